// Threads and interrupts. Threads live only within one run(), so a forked R process stays safe.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

#include "core/base/runner.h"

namespace roguetail {

class ThreadRunner final : public Runner {
 public:
  // Called on the creating thread alone, with the share of the run that is done. It throws to stop.
  using Watch = std::function<void(double done)>;

  ThreadRunner(int threads, Watch watch) : threads_(threads), watch_(std::move(watch)) {}

  int workers() const override { return threads_; }

  void run(Index tasks, const Step& work, const Step& merge) override {
    tasks_ = tasks;
    next_ = merged_ = 0;
    if (threads_ == 1) {
      for (; merged_ < tasks; ++merged_) {
        work(merged_, 0);
        merge(merged_, 0);
      }
      return;
    }
    std::vector<std::thread> pool;
    guarded([&] {
      for (int worker = 0; worker < std::min<Index>(threads_, tasks); ++worker) {
        pool.emplace_back([&, worker] { guarded([&] { serve(worker, work, merge); }); });
      }
      while (!wait_for_end()) watch_(real(merged_) / real(tasks_));
    });
    for (std::thread& thread : pool) thread.join();
    if (failure_) std::rethrow_exception(failure_);
  }

  void check() override {
    if (threads_ > 1) {
      if (stopped_) throw Stopped();
    } else if (Clock::now() - watched_ > kPeriod) {
      watch_(real(merged_) / real(tasks_));
      watched_ = Clock::now();
    }
  }

 private:
  using Clock = std::chrono::steady_clock;
  struct Stopped : std::exception {};
  static constexpr std::chrono::milliseconds kPeriod{50};

  void serve(int worker, const Step& work, const Step& merge) {
    for (Index task = next_++; task < tasks_; task = next_++) {
      work(task, worker);
      std::unique_lock<std::mutex> lock(mutex_);
      turn_.wait(lock, [&] { return stopped_ || merged_ == task; });
      if (stopped_) return;
      merge(task, worker);
      if (++merged_ == tasks_) end_.notify_all();
      turn_.notify_all();
    }
  }

  bool wait_for_end() {
    std::unique_lock<std::mutex> lock(mutex_);
    return end_.wait_for(lock, kPeriod, [&] { return stopped_ || merged_ == tasks_; });
  }

  // Keeps the first exception for the creating thread, and stops everyone else.
  template <typename Action>
  void guarded(Action action) {
    try {
      action();
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      stopped_ = true;
      turn_.notify_all();
      end_.notify_all();
    }
  }

  int threads_;
  Watch watch_;
  Index tasks_ = 1;
  std::atomic<Index> next_{0};
  std::atomic<Index> merged_{0};
  std::atomic<bool> stopped_{false};
  std::exception_ptr failure_;
  std::mutex mutex_;
  std::condition_variable turn_;
  std::condition_variable end_;
  Clock::time_point watched_ = Clock::now();
};

}  // namespace roguetail
