// Observations with how they were taken, and the cell that every kind of observation becomes.
#pragma once

#include "core/sample/timeline.h"

namespace roguetail {

// The ways in which a sample can be more than bare values, as bits.
using Kinds = unsigned;
inline constexpr Kinds kCounts = 1U;
inline constexpr Kinds kBins = 2U;
inline constexpr Kinds kResolution = 4U;
inline constexpr Kinds kWeights = 8U;
inline constexpr Kinds kCensoring = 16U;
inline constexpr Kinds kUpper = 32U;
inline constexpr Kinds kPooled = 64U;  // some counts are of cells, not of single values
inline constexpr Kinds kEveryKind = 127U;
// Those that leave each reading a value of its own, with no weight, flag or limit.
inline constexpr Kinds kPlainKinds = kCounts | kPooled;

// The arrays have `size` elements, hold no NaN, and must outlive the sample. Null means absent.
struct Observations {
  const double* values = nullptr;
  Index size = 0;
  const double* counts = nullptr;
  const double* breaks = nullptr;  // size + 1 of them, ascending, in place of the values
  const double* weights = nullptr;
  const int* censored = nullptr;
  double resolution = 0;
  double upper = kInf;
  const double* highest = nullptr;  // a pool's rows descend, and reach from each value up to this
  Record order = {};                // what its samples showed of their order: see pooled_order.h
  Timeline timeline = {};           // for the values that have weight

  Kinds kinds() const {
    const Kinds counted = breaks != nullptr ? kBins : kCounts;
    return (counts != nullptr ? counted : 0) | (resolution > 0 ? kResolution : 0) |
           (weights != nullptr ? kWeights : 0) | (censored != nullptr ? kCensoring : 0) |
           (upper < kInf ? kUpper : 0) | (highest != nullptr ? kPooled : 0);
  }
};

// Some observations. Without sampling weights, all three are their number.
struct Mass {
  double count = 0;
  double weight = 0;
  double squares = 0;

  static Mass of(Index count) { return {real(count), real(count), real(count)}; }
  Mass operator+(const Mass& other) const {
    return {count + other.count, weight + other.weight, squares + other.squares};
  }
  Mass& operator+=(const Mass& other) { return *this = *this + other; }
  Mass operator*(double share) const { return {count * share, weight * share, squares * share}; }
};

// A range of values with the observations in it. An exact value has equal ends.
struct Cell {
  double value;  // its lowest observation; for a bin or a summary's cell, the middle
  double low;
  double high;
  Index last;  // its last rank
  Mass seen;
  Mass censored;  // known only to be at least this large

  Mass all() const { return seen + censored; }
};

}  // namespace roguetail
