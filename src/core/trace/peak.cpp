#include "core/trace/peak.h"

namespace roguetail {
namespace {

constexpr double kSpike = 0.9;  // a top that falls by this share in one sample fits no parabola
// A pulse of so many noise widths is hardly lifted by noise. Failing those, the top few stand in.
constexpr double kStrong = 20;
constexpr double kFewestStrong = 10;
constexpr double kMostRatio = 1.5;  // of a mean to its peak; more is a glitch
constexpr double kMostGap = 6;  // noise widths between the two; more is a pulse that is not on time
constexpr double kMostLift = 3;   // noise widths, by which noise lifts a highest sample
constexpr double kPeakError = 2;  // the mean squared error of that sample, in noise variances

}  // namespace

double highest(const Trace& trace, Run run, Index span, double baseline) {
  span = std::min(span, run.last - run.first + 1);
  double sum = 0;
  double most = -kInf;
  Index top = run.first;
  for (Index i = run.first; i <= run.last; ++i) {
    sum = span == 1 ? trace[i] : sum + trace[i] - (i - span >= run.first ? trace[i - span] : 0);
    if (i - run.first + 1 >= span && sum > most) {
      most = sum;
      top = i;
    }
  }
  const double height = most / real(span) - baseline;
  if (span > 1 || top == 0 || top == trace.size - 1) return height;
  const double before = trace[top] - trace[top - 1];
  const double after = trace[top] - trace[top + 1];
  const bool smooth = std::min(before, after) >= 0 && std::max(before, after) < kSpike * height;
  return height + (smooth && before != after ? square(before - after) / (8 * (before + after)) : 0);
}

double weighted(const Trace& trace, Run run, double due, double width) {
  // Each weight is the last one times a ratio, and each ratio the last times a constant.
  const double shrink = std::exp(-1 / square(width));
  double ratio = std::exp((due - real(run.first) - 0.5) / square(width));
  double weight = 1;
  double sum = 0;
  double total = 0;
  for (Index i = run.first; i <= run.last; ++i) {
    sum += weight * trace[i];
    total += weight;
    weight *= ratio;
    ratio *= shrink;
  }
  return sum / total;
}

void blend(std::vector<double>& peaks, const std::vector<double>& means, double noise) {
  std::vector<double> finite;
  for (std::size_t k = 0; k < peaks.size(); k += stride_for(peaks.size(), kEnoughPulses)) {
    if (peaks[k] > 0 && peaks[k] < kInf) finite.push_back(peaks[k]);
  }
  if (finite.empty()) return;
  const double strong =
      std::min(kStrong * noise,
               quantile_of(finite, std::max(0.0, 1 - kFewestStrong / real(length(finite)))));
  double count = 0;
  double sum = 0;
  double squares = 0;
  for (std::size_t k = 0; k < peaks.size(); ++k) {
    if (!(peaks[k] >= strong && peaks[k] < kInf)) continue;
    const double ratio = std::clamp(means[k] / peaks[k], 0.0, kMostRatio);
    ++count;
    sum += ratio;
    squares += square(ratio) - square(noise / peaks[k]) / 2;
  }
  const double scale = sum / count;
  if (!(scale > 0)) return;
  const double scatter = std::max(0.0, squares / count / square(scale) - 1);
  for (std::size_t k = 0; k < peaks.size(); ++k) {
    const double mean = means[k] / scale;
    if (std::abs(peaks[k] - mean) > kMostGap * noise) continue;
    const double mean_error =
        scatter * square(std::max(mean, peaks[k] - kMostLift * noise) / noise);
    peaks[k] = mean + (peaks[k] - mean) * mean_error / (mean_error + kPeakError);
  }
}

}  // namespace roguetail
