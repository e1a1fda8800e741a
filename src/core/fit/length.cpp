#include "core/fit/length.h"

#include "core/estimators/parametric.h"

namespace roguetail {
namespace {

Index count_maxima(const Sample& sample, Index trim) {
  if (sample.ranked() < sample.size()) {
    throw Error("method",
                "A law of maxima cannot honour a value of -Inf, or a bin that reaches down to it. "
                "Give a finite lower edge, or use \"gpd\".");
  }
  check_enough_maxima(real(sample.size() - trim), "Collect more, or use \"gpd\" on all the data.");
  return sample.size();
}

// A law of either sign starts at the threshold itself, so it needs no value below its tail.
Index length_above(Sample& sample, const Plan& plan, Index trim) {
  const Index most = sample.ranked() - (plan.estimator->any_sign() ? 0 : 1);
  const Index k = std::min(sample.count_above(plan.threshold), most);
  if (k <= trim) {
    throw Error("k", "No untrimmed value lies above `threshold` = " + number_text(plan.threshold) +
                         ". Choose one below " + number_text(sample.value(trim + 1)) + ".");
  }
  if (k < sample.ranked()) usable_lengths(sample, plan, trim, {real(k)});
  return k;
}

Length given_length(Sample& sample, const Plan& plan, Index trim) {
  if (plan.estimator->of_maxima()) return {count_maxima(sample, trim), {}};
  if (std::isnan(plan.k)) return {length_above(sample, plan, trim), {}};
  usable_lengths(sample, plan, trim, {plan.k});
  return {static_cast<Index>(plan.k), {}};
}

Length selected_length(Sample& sample, const Plan& plan, Index trim, const Resources& resources) {
  sample.require(plan.selector->takes(*plan.estimator), "The rule " + plan.quoted("selector"),
                 "Use k = \"auto\", or give `k` or `threshold` as a number.");
  Choice choice = select(*plan.selector, {sample, trim, *plan.estimator, resources.runner,
                                          resources.seed, plan.averaged});
  Record selection;
  selection.set_count("k", real(choice.k), real(sample.size()));
  selection.set("bound", choice.bound, Record::Type::kIntegers);
  selection.set_texts("fallback", {choice.selection.fallback});
  selection.set_part("details", std::move(choice.selection.details));
  if (choice.selection.curve.size() > 0) {
    selection.set_part("curve", std::move(choice.selection.curve));
  }
  return {choice.k, std::move(selection)};
}

Index count_exceedances(Sample& sample, const ParametricEstimator& estimator, Index trim, Index k) {
  const Index count = estimator.exceedances(sample, trim, k);
  if (count <= trim) {
    throw Error("k", "The top " + count_text(real(k - trim)) +
                         " usable values all equal the threshold, so none exceeds it. Use a `k` "
                         "well over " +
                         count_text(real(sample.count_at_least(sample.value(k)))) + ".");
  }
  return count;
}

void check_asked(const Sample& sample, Index trim, double first, const Column& ks) {
  const double last = real(sample.ranked() - 1);
  for (const double k : ks) {
    if (k >= first && k <= last) continue;
    std::string message = "`k` is " + count_text(k) + ", but it must be from " + count_text(first) +
                          " to " + count_text(last) + " here.";
    if (k >= first) {
      message += " The threshold is the value after the k largest.";
      if (sample.ranked() < sample.size())
        message += " It must be positive, or for \"gpd\" finite.";
    } else if (trim > 0) {
      message += " It counts from the very top, and so includes the " + count_text(real(trim)) +
                 " trimmed values.";
    }
    throw Error("k", message);
  }
}

}  // namespace

Length choose_length(Sample& sample, const Plan& plan, Index trim, const Resources& resources) {
  plan.require(sample);
  Length length = plan.selector ? selected_length(sample, plan, trim, resources)
                                : given_length(sample, plan, trim);
  // The automatic method reads ties as ranges.
  if (const ParametricEstimator* law = plan.estimator->parametric(); law && !plan.bias_aware) {
    length.k = count_exceedances(sample, *law, trim, length.k);
  }
  return length;
}

std::pair<Index, Index> usable_lengths(Sample& sample, const Plan& plan, Index trim,
                                       const Column& asked) {
  const Index first = trim + plan.estimator->fewest();
  const Index last = plan.estimator->last_k(sample, trim);
  if (first > last) {
    throw Error("too_short",
                plan.quoted("estimator") + " needs at least " + count_text(real(first - trim + 1)) +
                    " positive, untrimmed values. Collect more data, or use \"hill\".");
  }
  check_asked(sample, trim, real(first), asked);
  return {first, last};
}

void check_enough_maxima(double count, const std::string& remedy) {
  // Three parameters fit fewer almost exactly.
  constexpr double kFewest = 5;
  if (count < kFewest) {
    throw Error("too_short", "There are only " + count_text(count) + " usable maxima, and " +
                                 count_text(kFewest) + " are needed. " + remedy);
  }
}

// Plots show some of the range below the threshold, but a given k forces no whole sort.
Index kept_rank(const Sample& sample, const Plan& plan, Index k) {
  constexpr Index kLeastKept = 10000;
  return plan.selector || sample.kinds() != 0 ? sample.ranked() : std::max(4 * k, kLeastKept);
}

}  // namespace roguetail
