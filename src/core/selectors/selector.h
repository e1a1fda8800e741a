// What a rule for choosing the tail length must provide.
#pragma once

#include <cstdint>

#include "core/base/runner.h"
#include "core/estimators/estimator.h"

namespace roguetail {

struct Problem {
  Sample& sample;
  Index trim;
  const Estimator& estimator;
  Runner& runner;
  std::uint64_t seed;
  bool averaged = false;  // the rule's own estimate will be used, not the estimator's at its k

  // The untrimmed values, as a sample of their own. Its tail length u is k = trim + u.
  LogView logs() const { return sample.reranked_logs(trim, sample.positive()); }
};

struct Selection {
  double usable = 0;     // k - trim; select() rounds it down and keeps it within bounds
  std::string fallback;  // why the rule's own answer was not available, if it was not
  Record details;        // single numbers
  Record curve;          // the evidence, as columns of equal length
};

class Selector {
 public:
  virtual ~Selector() = default;
  // The kinds of sample that it honours, beyond bare values. Others are refused before choose().
  virtual Kinds takes(const Estimator& /*estimator*/) const { return 0; }
  // Whether it can look past the positive values, for an estimator that can.
  virtual bool any_sign() const { return false; }
  // There are more than kMinTail untrimmed values that it can use.
  virtual Selection choose(const Problem& problem) const = 0;
};

using Selectors = Registration<Selector>;

struct Choice {
  Index k;
  int bound;  // -1 or 1 if k was moved to its lower or upper bound
  Selection selection;
};

Choice select(const Selector& selector, const Problem& problem);

[[noreturn]] void throw_constant();

// Adds the columns `k` and `name` to a curve: value(u) at thinned tail lengths u of the problem.
void trace(Record& curve, const Problem& problem, const char* name, Index first, Index last,
           const std::function<double(Index)>& value);

}  // namespace roguetail
