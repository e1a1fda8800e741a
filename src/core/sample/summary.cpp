// A cell is the values whose bit patterns agree but for the last `shift` bits. So cells nest, and
// the finest that fit can be found again whenever more values arrive.
#include "core/sample/summary.h"

#include <array>
#include <cmath>
#include <numeric>

#include "core/base/mix.h"

namespace roguetail {
namespace {

constexpr std::size_t kMostExact = 66000;  // every code of a 16-bit digitiser is kept
constexpr std::size_t kTop = 10000;        // failing that, this many of the largest distinct values
constexpr std::size_t kMostCells = 24000;  // and the rest in this many cells, or over half as many

constexpr int kKeyBits = 64;

int bit_length(std::uint64_t word) {
  int length = 0;
  for (int step = kKeyBits / 2; step > 0; step /= 2) {
    const int move = (word >> step) != 0 ? step : 0;
    word >>= move;
    length += move;
  }
  return length + static_cast<int>(word);
}

// Which values share a row.
struct Mesh {
  double scale = 1;
  double cut = -kInf;  // from here up, only equal ones
  int shift = 0;

  std::uint64_t key(double x) const { return x >= cut ? bits(x) : bits(x * scale) >> shift; }
  // The least shift that joins two values. Zero joins no other.
  int distance(double a, double b) const {
    return (a == 0) != (b == 0) ? kKeyBits : bit_length(bits(a * scale) ^ bits(b * scale));
  }
  bool joins(double a, double b) const {
    return a == b || (a < cut && b < cut && (a == 0) == (b == 0) && key(a) == key(b));
  }
};

constexpr auto kDescending = [](const Row& a, const Row& b) { return a.low > b.low; };

void join_rows(Summary& rows, const Mesh& mesh) {
  std::size_t size = 0;
  for (const Row row : rows) {
    if (size > 0 && mesh.joins(rows[size - 1].low, row.low)) {
      const Row& above = rows[size - 1];
      rows[size - 1] = {row.low, std::max(above.high, row.high), above.count + row.count};
    } else {
      rows[size++] = row;
    }
  }
  rows.resize(size);
}

// Makes a summary of descending rows, and gives its mesh. More values can only raise the cut and
// the shift, which is why their order does not matter.
Mesh settle(Summary& rows, double scale) {
  Mesh mesh{scale};
  join_rows(rows, mesh);
  const auto spread = [](const Row& row) { return row.low < row.high; };
  const auto exact =
      static_cast<std::size_t>(std::find_if(rows.begin(), rows.end(), spread) - rows.begin());
  if (exact == rows.size() && exact <= kMostExact) return mesh;

  const std::size_t top = std::min(exact, kTop);
  mesh.cut = top > 0 ? rows[top - 1].low : kInf;
  std::array<std::size_t, kKeyBits + 1> borders{};
  for (std::size_t i = top; i < rows.size(); ++i) {
    mesh.shift = std::max(mesh.shift, mesh.distance(rows[i].low, rows[i].high));
    if (i > top) ++borders[mesh.distance(rows[i - 1].low, rows[i].low)];
  }
  while (std::accumulate(borders.begin() + mesh.shift + 1, borders.end(), std::size_t{1}) >
         kMostCells) {
    ++mesh.shift;
  }
  join_rows(rows, mesh);
  return mesh;
}

// Rows that are found by hashing.
class Tally {
 public:
  explicit Tally(double scale) : mesh_{scale}, slots_(kSlots, kNone) {
    rows_.reserve(kMostExact + 1);
  }

  void add(const double* first, const double* last) {
    while ((first = count_known(first, last)) != last) add_new(*first++ + 0.0);
  }

  Summary finish() {
    tidy();
    return std::move(rows_);
  }

 private:
  static constexpr int kSlotBits = 17;
  static constexpr std::size_t kSlots = std::size_t{1} << kSlotBits;
  static constexpr std::uint32_t kNone = ~0U;

  // Fibonacci's hash, which gives neighbouring cells a slot each.
  static std::size_t home(std::uint64_t key) {
    return ((key ^ (key >> 32U)) * kGoldenStep) >> (kKeyBits - kSlotBits);
  }

  // Stops at the first value that is not within the row in its own slot. Adding 0 turns -0 to 0.
  const double* count_known(const double* first, const double* last) {
    const Mesh mesh = mesh_;
    const std::uint32_t* const slots = slots_.data();
    Row* const rows = rows_.data();
    for (; first != last; ++first) {
      const double x = *first + 0.0;
      const std::uint32_t place = slots[home(mesh.key(x))];
      if (place == kNone || x < rows[place].low || x > rows[place].high) break;
      ++rows[place].count;
    }
    return first;
  }

  std::uint32_t& slot_of(double x) {
    std::size_t slot = home(mesh_.key(x));
    while (slots_[slot] != kNone && !mesh_.joins(rows_[slots_[slot]].low, x)) {
      slot = (slot + 1) % kSlots;
    }
    return slots_[slot];
  }

  void add_new(double x) {
    std::uint32_t& place = slot_of(x);
    if (place != kNone) {
      Row& row = rows_[place];
      row = {std::min(row.low, x), std::max(row.high, x), row.count + 1};
      return;
    }
    place = static_cast<std::uint32_t>(rows_.size());
    rows_.push_back({x, x, 1});
    if (rows_.size() <= kMostExact) return;
    tidy();
    std::fill(slots_.begin(), slots_.end(), kNone);
    // Most values fall in cells, so those get their hash slots before the top values do.
    for (auto i = static_cast<std::uint32_t>(rows_.size()); i-- > 0;) slot_of(rows_[i].low) = i;
  }

  void tidy() {
    std::sort(rows_.begin() + sorted_, rows_.end(), kDescending);
    std::inplace_merge(rows_.begin(), rows_.begin() + sorted_, rows_.end(), kDescending);
    mesh_ = settle(rows_, mesh_.scale);
    sorted_ = length(rows_);
  }

  Mesh mesh_;
  std::vector<std::uint32_t> slots_;
  Summary rows_;
  Index sorted_ = 0;
};

// Stretches are taken in a scattered order. In a rising series, every value would else be a new
// top.
Summary tally(const double* values, Index n, double scale, Poll poll) {
  constexpr Index kStretch = Index{1} << 13;
  const Index stretches = (n + kStretch - 1) / kStretch;
  Index stride = stretches * 618 / 1000 + 1;
  while (std::gcd(stride, stretches) != 1 && stretches > 0) ++stride;
  Tally rows(scale);
  for (Index i = 0; i < stretches; ++i) {
    if (i % 128 == 127) poll();
    const Index first = i * stride % stretches * kStretch;
    rows.add(values + first, values + std::min(n, first + kStretch));
  }
  return rows.finish();
}

double largest_finite(const double* values, Index n) {
  // Several running maxima, so that the processor can update them in parallel.
  constexpr Index kLanes = 8;
  std::array<double, kLanes> most{};
  const auto take = [&](Index lane, double x) {
    most[lane] = std::max(most[lane], x < kInf ? x : 0);
  };
  Index i = 0;
  for (; i + kLanes <= n; i += kLanes) {
    for (Index lane = 0; lane < kLanes; ++lane) take(lane, values[i + lane]);
  }
  for (; i < n; ++i) take(0, values[i]);
  return *std::max_element(most.begin(), most.end());
}

}  // namespace

Summary summarise(const double* values, Index n, Poll poll) { return tally(values, n, 1, poll); }

// A power of two moves no cell, so the scale need only take the largest value to one of those.
Summary summarise_in_own_unit(const double* values, Index n, Poll poll) {
  int exponent = 0;
  const double fraction = std::frexp(largest_finite(values, n), &exponent);
  return tally(values, n, fraction > 0 ? 0.5 / fraction : 1, poll);
}

Summary merge(std::vector<Row> rows) {
  rows.erase(
      std::remove_if(rows.begin(), rows.end(), [](const Row& row) { return row.count == 0; }),
      rows.end());
  for (Row& row : rows) row = {row.low + 0.0, row.high + 0.0, row.count};
  std::stable_sort(rows.begin(), rows.end(), kDescending);
  settle(rows, 1);
  return rows;
}

}  // namespace roguetail
