// A tail as a likelihood reads it: a few hundred weighted ranges above an origin.
#pragma once

#include <array>
#include <unordered_map>

#include "core/sample/cells.h"

namespace roguetail {

// An exact value has equal ends. A trimmed or censored one has no upper end.
struct Range {
  double low;
  double high;
  double weight;
  double squares;
};

struct Tail {
  std::vector<Range> ranges;  // from the top down
  double origin = kNaN;
  double upper = kInf;  // observations above this were not recorded
  double offset = 0;    // what merging cells took from any law's log-likelihood
  double trimmed = 0;   // the number of observations that the first range stands for, if it is open
  double whole = kNaN;  // for whole numbers, the shift of their rounding

  void add(double low, double high, const Mass& mass);
  // The highest value that an observation is known to have reached.
  double top() const;
  Mass mass() const;
};

Tail tail_of(const Cells& cells);

// Whether a fit takes observations as ranges. An `automatic` one does wherever ties matter.
bool reads_ranges(Sample& sample, Index trim, bool automatic);

// Tails of any length. Close exact values are replaced by two with the same first three moments,
// which is Gauss's rule for their sum, so that a likelihood costs about ln k.
class TailReader {
 public:
  // A law of `maxima` may have its lower end right below the origin.
  TailReader(Sample& sample, Index trim, bool ranges, bool maxima = false);

  // Exact values start at `origin`, and ranges at their own edge. A `fine` tail has ten times the
  // ranges, and gives the log-likelihood itself to about 1e-9.
  Tail read(Index k, double origin, bool fine = false);

 private:
  struct Rule {
    std::array<Range, 4> points;
    int size = 0;
  };
  struct Walk;

  void cover(Index first, Index size, const Walk& walk, Tail& tail);
  Rule rule(Index first, Index last);

  Sample& sample_;
  Index trim_;
  bool maxima_;
  std::optional<Grid> grid_;  // none for exact values
  Mass trimmed_;
  std::unordered_map<Index, Rule> rules_;
};

}  // namespace roguetail
