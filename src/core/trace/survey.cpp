#include "core/trace/survey.h"

#include <array>

namespace roguetail {
namespace {

// The third moment is taken about the mean of each of so many parts, which a drift hardly moves.
constexpr Index kMostParts = 200;
constexpr Index kShortestPart = 256;
constexpr double kLeastSkew = 0.01;  // of the absolute third moment; less is a symmetric wave
constexpr double kClearSkew = 0.1;   // a steep sea has about this much

// A rest stays within the first share of the trace's range, and a pulse leaves it by the second.
// The rest is so many times as long as the pulse, and longer than a run that noise gives by chance.
constexpr double kRestShare = 0.12;
constexpr double kPulseShare = 0.3;
constexpr Index kRestOverPulse = 8;
constexpr Index kShortestRest = 32;

// A trace is smooth if its slow spread is this many times its noise from sample to sample.
constexpr double kSmooth = 10;

// A rail has this many times the mean count of the next few codes, which chance seldom gives.
constexpr double kRailRatio = 3;
constexpr std::size_t kCodesBelow = 6;

// Short blocks often fall between pulses, and long ones show slow noise. So many are enough.
constexpr Index kShortBlock = 64;
constexpr Index kShortBlocks = 2000;
constexpr Index kLongBlock = 256;
constexpr Index kLongBlocks = 500;
constexpr double kQuietest = 0.02;  // the quantile of the blocks that stands for pure noise
constexpr double kRoughness = 3.6;  // their median fourth difference, for Gaussian noise of sd 1
// A step over this share of the range is a pulse with no noise, and not a digitiser's.
constexpr double kLargestStep = 0.2;
constexpr double kRoundingNoise = 0.4;  // steps: between uniform rounding and a flickering code
constexpr double kLeastNoise = 1e-14;   // of the range: the rounding of doubles

// In Gaussian noise of sd 1, the quartiles lie 0.67 from the median, and these two quantiles lie
// 0.97 and 2.2 below the lower quartile. The ratios allow for sampling error around those.
constexpr double kNearQuantile = 0.05;
constexpr double kFarQuantile = 0.002;
constexpr double kMostAsymmetry = 1.8;
constexpr Bounds kNearOverQuartile{1.1, 1.5};
constexpr double kLeastFarOverNear = 1.8;
// A spread of only so many times the rounding noise has no shape to test.
constexpr double kFewCodes = 5;

// Calls `use` with at most `most` blocks, spread evenly over the trace.
template <typename Use>
void for_blocks(const Trace& trace, Index size, Index most, const Use& use) {
  size = std::min(size, trace.size);
  const Index count = std::min(most, trace.size / size);
  std::vector<double> block(size);
  for (Index b = 0; b < count; ++b) {
    const Index first = b * (trace.size / count);
    for (Index i = 0; i < size; ++i) block[i] = trace[first + i];
    use(block);
  }
}

double skew_of(const Trace& trace) {
  const Index count = std::clamp<Index>(trace.size / kShortestPart, 1, kMostParts);
  double cubes = 0;
  double sizes = 0;
  for (Index b = 0; b < count; ++b) {
    trace.poll();
    const Index first = b * trace.size / count;
    const Index end = (b + 1) * trace.size / count;
    double sum = 0;
    for (Index i = first; i < end; ++i) sum += trace[i];
    const double mean = sum / real(end - first);
    for (Index i = first; i < end; ++i) {
      const double cube = square(trace[i] - mean) * (trace[i] - mean);
      cubes += cube;
      sizes += std::abs(cube);
    }
  }
  return sizes > 0 ? cubes / sizes : 0;
}

double onset_of(const Trace& trace) {
  const auto [low, high] = range_of(trace);
  const double band = kRestShare * (high - low);
  double onset = 0;
  double sum = 0;
  for (Index i = 0, rest = 0, longest = kShortestRest; i < trace.size; sum += trace[i++], ++rest) {
    trace.poll_at(i);
    const double departure = trace[i] * real(rest) - sum;
    if (std::abs(departure) <= band * real(rest)) continue;
    const double way = std::copysign(1.0, departure);
    const auto height = [&](Index at) { return way * (trace[at] - sum / real(rest)); };
    const Index end = rest > longest ? std::min(trace.size, i + rest / kRestOverPulse) : i;
    double most = 0;
    Index at = i;
    for (; at < end && height(at) > band; ++at) most = std::max(most, height(at));
    if (at < end && most > kPulseShare * (high - low)) {
      onset = way;
      longest = rest;
    }
    sum = 0;
    rest = 0;
  }
  return onset;
}

}  // namespace

bool Polarity::down() const { return onset != 0 ? onset < 0 : skew < -kLeastSkew; }

bool Polarity::close() const { return onset != 0 ? onset * skew < 0 : std::abs(skew) < kClearSkew; }

Polarity find_polarity(const Trace& trace) { return {skew_of(trace), onset_of(trace)}; }

bool Noise::smooth() const { return fine < spread / kSmooth; }

// A rail holds far more samples than each of the codes just below it.
double find_rail(const Trace& trace) {
  struct Code {
    double value = -kInf;
    double count = 0;
  };
  std::array<Code, kCodesBelow + 1> top{};
  for (Index i = 0; i < trace.size; ++i) {
    trace.poll_at(i);
    const double value = trace[i];
    if (value < top.back().value) continue;
    auto* const place = std::find_if(top.begin(), top.end(),
                                     [value](const Code& code) { return code.value <= value; });
    if (place->value < value) {
      std::move_backward(place, top.end() - 1, top.end());
      *place = {value, 0};
    }
    ++place->count;
  }
  double below = 0;
  for (std::size_t i = 1; i < top.size(); ++i) below += top[i].count / kCodesBelow;
  const bool heaped = top.back().count > 0 && top[0].count >= kRailRatio * below;
  return heaped ? top[0].value : kInf;
}

Noise find_noise(const Trace& trace) {
  double step = kInf;
  std::vector<double> roughness;
  for_blocks(trace, kShortBlock, kShortBlocks, [&](const std::vector<double>& y) {
    std::vector<double> fourth;
    for (std::size_t i = 1; i < y.size(); ++i) {
      if (y[i] != y[i - 1]) step = std::min(step, std::abs(y[i] - y[i - 1]));
      if (i >= 4)
        fourth.push_back(std::abs(y[i] + y[i - 4] - 4 * (y[i - 1] + y[i - 3]) + 6 * y[i - 2]));
    }
    roughness.push_back(quantile_of(fourth, 0.5));
  });
  std::vector<double> residuals;
  for_blocks(trace, kLongBlock, kLongBlocks, [&](std::vector<double>& y) {
    const double middle = quantile_of(y, 0.5);
    for (const double value : y) residuals.push_back(value - middle);
  });
  const double rounding = std::max(kLeastNoise, step < kLargestStep ? kRoundingNoise * step : 0);
  const double fine = std::max(rounding, quantile_of(roughness, kQuietest) / kRoughness);
  const double quartile = quantile_of(residuals, 0.25);
  const double upper = quantile_of(residuals, 0.75);
  const double lower = -quartile;
  const double near = quartile - quantile_of(residuals, kNearQuantile);
  const double far = quartile - quantile_of(residuals, kFarQuantile);
  // Ringing widens the one, and rounding may close the other.
  const double spread = std::min(near, kNearOverQuartile.high * lower + 2 * rounding);
  const bool gaussian = upper < kMostAsymmetry * lower && near > kNearOverQuartile.low * lower &&
                        far > kLeastFarOverNear * near;
  return {rounding, fine, std::max(fine, spread),
          gaussian || near <= std::max(2 * fine, kFewCodes * rounding)};
}

}  // namespace roguetail
