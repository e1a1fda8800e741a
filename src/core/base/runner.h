// How the core asks for parallel work, without knowing who provides the threads.
#pragma once

#include <functional>

#include "core/base/common.h"

namespace roguetail {

class Runner {
 public:
  using Step = std::function<void(Index task, int worker)>;

  virtual ~Runner() = default;
  // Unless these two are overridden, the calling thread does all the work.
  virtual int workers() const { return 1; }

  // Runs `work` for each task, then `merge` on the same worker. Merges happen one at a time and
  // in the order of the tasks, so that sums do not depend on the number of workers.
  virtual void run(Index tasks, const Step& work, const Step& merge) {
    for (Index task = 0; task < tasks; ++task) {
      work(task, 0);
      merge(task, 0);
    }
  }

  // Throws if the run is being stopped. Long tasks call it now and then, from any worker.
  virtual void check() = 0;
};

}  // namespace roguetail
