#include "core/fit/opening.h"

namespace roguetail {
namespace {

// Fewer positive values than this say less of a tail than the negative ones below them do.
constexpr double kFewPositive = 100;

std::unique_ptr<Sample> hold(const Observations& observations, const Plan& plan, double most_sorted,
                             Poll poll) {
  const bool plain = (observations.kinds() & ~(kResolution | kUpper)) == 0;
  if (plan.averaged && plain && real(observations.size) > most_sorted) {
    return std::make_unique<Sample>(
        observations, summarise_in_own_unit(observations.values, observations.size, poll), poll);
  }
  return std::make_unique<Sample>(observations, poll, plan.estimator->any_sign());
}

bool has_negative_median(Sample& sample) {
  const Index middle = std::min(sample.ranked(), (sample.size() + 1) / 2);
  return middle > 0 && sample.value(middle) < 0;
}

[[noreturn]] void throw_one_value(const std::string& which, double value) {
  throw Error("constant", "Every " + which + " value of `x` is " + number_text(value) +
                              ": it has no tail. Check that this is the right column, and that "
                              "the detector is not saturated.");
}

void check_signed_spread(Sample& sample) {
  if (sample.ranked() - sample.over_range() < 2) {
    throw Error("too_short",
                "`x` has 1 finite value, and a tail needs at least 2. Collect more data.");
  }
  const double top = sample.value(sample.over_range() + 1);
  if (sample.count_at_least(top) == sample.ranked()) throw_one_value("finite", top);
}

bool is_all_zero(const Observations& observations) {
  return observations.values != nullptr &&
         std::all_of(observations.values, observations.values + observations.size,
                     [](double x) { return x == 0; });
}

const char* remedy_for_few(const Sample& sample) {
  if (sample.over_range() > 0) {
    return "Over-range readings have no size: attenuate the signal and measure again.";
  }
  return sample.size() > 2 ? "For a lower tail or a negative-going signal, use `-x`. \"gpd\" takes "
                             "either sign."
                           : "Collect more data.";
}

}  // namespace

Opened open_sample(const Observations& observations, const Plan& plan, const Plan* if_signed,
                   double most_sorted, Poll poll) {
  std::unique_ptr<Sample> sample = hold(observations, plan, most_sorted, poll);
  if (if_signed != nullptr &&
      real(sample->positive()) < std::min(kFewPositive, real(sample->size()) / 2)) {
    std::unique_ptr<Sample> whole = hold(observations, *if_signed, most_sorted, poll);
    if (has_negative_median(*whole)) {
      check_spread(*whole);
      return {std::move(whole), *if_signed};
    }
  }
  check_spread(*sample);
  return {std::move(sample), plan};
}

void check_spread(Sample& sample) {
  if (sample.ranked() > sample.positive()) return check_signed_spread(sample);
  if (sample.size() == 0) {
    throw Error("too_short", "`x` is empty. Pass the observations as a numeric vector.");
  }
  if (sample.has(kBins) && sample.smallest_positive() >= sample.largest_finite()) {
    throw Error("too_short",
                "Fewer than 2 bins above zero, with finite edges, hold any observations. Use finer "
                "bins; logarithmic ones suit a heavy tail.");
  }
  if (sample.positive() == 0 && sample.size() > 1 && is_all_zero(sample.observations())) {
    throw Error("constant too_short",
                "Every value of `x` is 0: it has no tail. Check that this is the right column.");
  }
  const Index finite = sample.positive() - sample.over_range();
  if (finite < 2) {
    const std::string found = finite == 0 ? "0 finite positive values" : "1 finite positive value";
    throw Error("too_short",
                "`x` has " + found + ", and a tail needs at least 2. " + remedy_for_few(sample));
  }
  if (sample.smallest_positive() == sample.largest_finite()) {
    throw_one_value("finite positive", sample.largest_finite());
  }
}

}  // namespace roguetail
