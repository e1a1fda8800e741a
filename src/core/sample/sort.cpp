#include "core/sample/sort.h"

#include "core/base/mix.h"

namespace roguetail {
namespace {

constexpr Index kInsertionSize = 24;
constexpr Index kCacheSize = Index{1} << 16;  // values that can be scattered freely within cache
constexpr Index kWideBuckets = Index{1} << 12;
constexpr Index kScatterStride = Index{1} << 22;
constexpr Index kPageValues = Index{1} << 18;

using Counts = std::vector<std::uint32_t>;

// Keys ascend as values descend. This one keeps that order only among positive values, and puts all
// others outside their range.
std::uint64_t positive_key(double value) { return ~bits(value); }

std::uint64_t signed_key(const Placed& item) {
  constexpr std::uint64_t kSign = std::uint64_t{1} << 63U;
  const std::uint64_t pattern = bits(item.first + 0.0);  // the sum makes -0 a plain zero
  return (pattern & kSign) != 0 ? pattern : ~pattern & ~kSign;
}

// Maps the keys from `first` to `last` to at most `most` buckets, and any other past the last.
class Buckets {
 public:
  Buckets(std::uint64_t first, std::uint64_t last, Index most)
      : first_(first), span_(last - first) {
    while ((span_ >> shift_) >= static_cast<std::uint64_t>(most)) ++shift_;
  }
  std::size_t count() const { return (span_ >> shift_) + 1; }
  std::size_t inside(std::uint64_t key) const { return (key - first_) >> shift_; }
  std::size_t operator()(std::uint64_t key) const {
    return key - first_ > span_ ? count() : inside(key);
  }

 private:
  std::uint64_t first_;
  std::uint64_t span_;
  int shift_ = 0;
};

// `from` may be `to`. The first exchange has no branch, because it is the unpredictable one.
void insertion_sort(const double* from, double* to, Index n) {
  if (n == 0) return;
  double smallest = from[0];
  for (Index i = 1; i < n; ++i) {
    const double larger = std::max(smallest, from[i]);
    smallest = std::min(smallest, from[i]);
    Index place = i - 1;
    for (; place > 0 && to[place - 1] < larger; --place) to[place] = to[place - 1];
    to[place] = larger;
  }
  to[n - 1] = smallest;
}

void sort_range(double* values, double* scratch, Index n, Poll poll) {
  if (n <= kInsertionSize) {
    insertion_sort(values, values, n);
    return;
  }
  if (n > kCacheSize) poll();
  double low = values[0];
  double high = values[0];
  for (Index i = 1; i < n; ++i) {
    low = std::min(low, values[i]);
    high = std::max(high, values[i]);
  }
  if (low == high) return;

  const Buckets buckets(positive_key(high), positive_key(low),
                        n <= kCacheSize ? 2 * n : kWideBuckets / 8);
  Counts next(buckets.count(), 0);
  for (Index i = 0; i < n; ++i) ++next[buckets.inside(positive_key(values[i]))];
  std::vector<std::pair<Index, Index>> crowded;
  std::uint32_t start = 0;
  for (std::uint32_t& slot : next) {
    if (slot > kInsertionSize) crowded.emplace_back(start, slot);
    start += std::exchange(slot, start);
  }
  for (Index i = 0; i < n; ++i)
    scratch[next[buckets.inside(positive_key(values[i]))]++] = values[i];
  for (const auto& [first, size] : crowded) sort_range(scratch + first, values + first, size, poll);
  insertion_sort(scratch, values, n);
}

template <typename Visit>
void scan(const double* data, Index n, Poll poll, Visit visit) {
  for (Index first = 0; first < n; first += kScatterStride) {
    if (first > 0) poll();
    const Index last = std::min(n, first + kScatterStride);
    for (Index i = first; i < last; ++i) visit(data[i]);
  }
}

// The result is in `scratch` if it is to `move` there, and else in `items`.
void sort_items(Placed* items, Placed* scratch, Index n, bool move, Poll poll) {
  std::uint64_t first = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t last = 0;
  for (Index i = 0; n > kInsertionSize && i < n; ++i) {
    first = std::min(first, signed_key(items[i]));
    last = std::max(last, signed_key(items[i]));
  }
  if (first >= last) {
    Placed* const to = move ? scratch : items;
    for (Index i = 0; i < n; ++i) {
      const Placed item = items[i];
      Index place = i;
      for (; place > 0 && to[place - 1].first < item.first; --place) to[place] = to[place - 1];
      to[place] = item;
    }
    return;
  }
  const Buckets buckets(first, last, std::min(n / 2, kWideBuckets / 2));
  const auto bucket = [=](const Placed& item) { return buckets.inside(signed_key(item)); };
  Counts next(buckets.count(), 0);
  for (Index i = 0; i < n; ++i) ++next[bucket(items[i])];
  std::uint32_t start = 0;
  for (std::uint32_t& slot : next) start += std::exchange(slot, start);
  for (Index i = 0; i < n; ++i) {
    if (i % kPageValues == kCacheSize) poll();
    scratch[next[bucket(items[i])]++] = items[i];
  }
  start = 0;
  for (const std::uint32_t end : next) {
    if (end / kPageValues != start / kPageValues) poll();
    if (end > start) sort_items(scratch + start, items + start, end - start, !move, poll);
    start = end;
  }
}

}  // namespace

void sort_placed(std::vector<Placed>& items, Poll poll) {
  std::vector<Placed> scratch;
  reserve_large(scratch, length(items));
  while (scratch.size() < items.size()) {
    scratch.resize(std::min<std::size_t>(items.size(), scratch.size() + kScatterStride));
    poll();
  }
  sort_items(items.data(), scratch.data(), length(items), false, poll);
}

SortedTop sort_top(const double* data, Index n, double low, double high, Index wanted, Index offset,
                   Poll poll) {
  const Buckets buckets(positive_key(high), positive_key(low),
                        std::clamp<Index>(n / 64, 2, kWideBuckets));
  Counts next(buckets.count() + 1, 0);
  scan(data, n, poll, [&next, buckets](double value) { ++next[buckets(positive_key(value))]; });

  SortedTop top;
  top.size = offset;
  std::size_t used = 0;
  Index largest = 0;
  for (; used < buckets.count() && top.size < wanted; ++used) {
    largest = std::max<Index>(largest, next[used]);
    top.size += std::exchange(next[used], static_cast<std::uint32_t>(top.size));
  }
  top.values = allocate(top.size);
  double* values = top.values.get();
  // The scatter would claim every large page in its first moments, with no poll between them.
  for (Index i = kPageValues; i < top.size; i += kPageValues) {
    values[i] = 0;
    poll();
  }
  scan(data, n, poll, [&next, buckets, used, values](double value) {
    const std::size_t bucket = buckets(positive_key(value));
    if (bucket < used) values[next[bucket]++] = value;
  });

  const Buffer scratch = allocate(largest);
  Index first = offset;
  for (std::size_t bucket = 0; bucket < used; ++bucket) {
    if (first / kPollStride != next[bucket] / kPollStride) poll();
    sort_range(values + first, scratch.get(), next[bucket] - first, poll);
    first = next[bucket];
  }
  return top;
}

}  // namespace roguetail
