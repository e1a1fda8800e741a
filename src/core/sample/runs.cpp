#include "core/sample/runs.h"

namespace roguetail {

Runs read_runs(Sample& sample) {
  sample.sort_to(sample.ranked());
  const Table* table = sample.table();
  const std::vector<double> shares =
      table != nullptr ? table->shares_above() : std::vector<double>();
  const auto share_to = [&](Index rank) {
    if (table == nullptr) return real(rank) / real(sample.size());
    return shares[rank > 0 ? table->place(rank) + 1 : 0];
  };
  Runs runs{{}, {}, {}, share_to(sample.over_range())};
  const Index most = table != nullptr ? length(table->rows()) : sample.ranked();
  for (std::vector<double>* column : {&runs.low, &runs.last, &runs.share})
    reserve_large(*column, most);
  for (Index done = sample.over_range(); done < sample.ranked();) {
    sample.poll_at(length(runs.low));
    done = sample.run_end(done + 1);
    runs.low.push_back(sample.span(done, done).low);
    runs.last.push_back(real(done));
    runs.share.push_back(share_to(done));
  }
  return runs;
}

}  // namespace roguetail
