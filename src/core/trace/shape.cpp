#include "core/trace/shape.h"

#include <numeric>

namespace roguetail {
namespace {

// Of very many frames, stretches of this length are read, up to about this many in all.
constexpr Index kStretch = 1024;
constexpr Index kEnoughFrames = 131072;
// A frame after one that is so many times higher may hold its ringing.
constexpr double kRingingRatio = 2;
constexpr std::size_t kFewestClean = 3;  // with fewer, the others are better than noise alone
// The mean is of the highest fifth of the frames: enough to average the noise, but within a budget
// of samples, for speed.
constexpr Index kHighestPart = 5;
constexpr Index kFewestAveraged = 10;
constexpr Index kAlwaysAffordable = 30;
constexpr Index kMostAveraged = 1000;
constexpr Index kMostSamples = 2000000;

// This quantile of the mean shape lies under the pulse, and above any undershoot.
constexpr double kBaseQuantile = 0.3;
// A Gaussian is at 0.2% of its height this many times further out than it falls from a half to a
// quarter. A flat top has steeper sides.
constexpr double kFoot = 4.2;
constexpr double kRiseMargin = 1.5;  // samples before a rise, which jitter may reach into
// A longer quiet stretch than a third of a frame would feel drift.
constexpr double kQuietParts = 3;
// A pulse this early in its frame has its baseline in as much of the frame's end.
constexpr double kEarlyShare = 0.25;
// Ringing counts while it is over this share of the height, and this many times the ripple.
constexpr double kLeastRinging = 0.01;
constexpr double kRingingOverRipple = 5;

struct Frame {
  double start;
  double height;
};

// The highest frames, leaving out where it can those that are clipped or may hold the last one's
// ringing.
std::vector<Frame> clearest(const Trace& trace, const Frames& frames, double rail) {
  std::vector<Frame> clean;
  std::vector<Frame> others;
  double last = 0;
  for (Index k = 0; k < length(frames.starts); ++k) {
    if (k % kStretch == 0) {
      trace.poll();
      k += length(frames.starts) / kEnoughFrames * kStretch;
      if (k >= length(frames.starts)) break;
    }
    const double start = frames.starts[k];
    if (start < 0 || start + real(frames.size) > real(trace.size)) continue;
    const auto first = static_cast<Index>(start);
    double low = kInf;
    double high = -kInf;
    for (Index i = first; i < first + frames.size; ++i) {
      low = std::min(low, trace[i]);
      high = std::max(high, trace[i]);
    }
    const double before = std::exchange(last, high < rail ? high - low : kInf);
    if (!(high > low)) continue;
    if (high < rail && before < kRingingRatio * (high - low)) {
      clean.push_back({start, high - low});
    } else if (clean.size() < kFewestClean) {
      others.push_back({start, high - low});
    }
  }
  if (clean.size() < kFewestClean) clean.insert(clean.end(), others.begin(), others.end());
  const Index wanted = std::clamp<Index>(length(clean) / kHighestPart, kFewestAveraged,
                                         std::max(kAlwaysAffordable, kMostSamples / frames.size));
  const auto end = clean.begin() + std::min({wanted, length(clean), kMostAveraged});
  std::partial_sort(clean.begin(), end, clean.end(),
                    [](const Frame& a, const Frame& b) { return a.height > b.height; });
  clean.erase(end, clean.end());
  return clean;
}

// No frame counts for more than those a fifth of the way down, or one giant would be the shape.
std::vector<double> mean_of(const Trace& trace, const std::vector<Frame>& chosen, Index size) {
  std::vector<double> mean(size);
  if (chosen.empty()) return mean;
  const double enough =
      chosen[std::min(chosen.size() - 1, kFewestClean - 1 + chosen.size() / kHighestPart)].height;
  for (const auto [start, height] : chosen) {
    trace.poll();
    const auto first = static_cast<Index>(start);
    const double past = start - real(first);
    const double weight = square(std::min(1.0, height / enough)) / height;
    for (Index i = 0; i < size; ++i) {
      const double here = trace[first + i] - trace[first];
      const double slope = past > 0 ? trace[first + i + 1] - trace[first + i] : 0;
      mean[i] += weight * (here + past * slope);
    }
  }
  return mean;
}

// Where the shape falls through half its height, on the way from its top to one end.
double crossing(const std::vector<double>& mean, Index top, Index step, double half) {
  Index i = top;
  while (i + step >= 0 && i + step < length(mean) && mean[i + step] > half) i += step;
  if (i + step < 0 || i + step >= length(mean)) return real(i) + 0.5 * real(step);
  return real(i) + real(step) * (mean[i] - half) / (mean[i] - mean[i + step]);
}

// Between the end of the last pulse's fall and this one's rise, and as late as can be.
Window quiet_window(const std::vector<double>& mean, Index top, double fall, double rise) {
  const double last = real(length(mean) - 1);
  const double to = std::ceil(rise - kRiseMargin);
  const double from = std::max({0.0, std::ceil(fall), to - std::floor(last / kQuietParts)});
  if (from <= to) return {from, to};
  const double between = std::round((fall + rise) / 2);
  if (between >= 0 && between < real(top)) return {between, between};
  if (real(top) < kEarlyShare * real(length(mean)))
    return {std::ceil((1 - kEarlyShare) * last), last};
  const double trough = real(std::min_element(mean.begin(), mean.begin() + top) - mean.begin());
  return {trough, trough};
}

}  // namespace

PulseShape mean_shape(const Trace& trace, const Frames& frames, double rail) {
  PulseShape shape{mean_of(trace, clearest(trace, frames, rail), frames.size), {}, {}, {}};
  std::vector<double>& mean = shape.mean;
  const Index top = std::max_element(mean.begin(), mean.end()) - mean.begin();
  std::vector<double> sorted = mean;
  const double low = quantile_of(sorted, kBaseQuantile);
  if (!(mean[top] > low)) {
    throw Error("too_short",
                "No pulse shows in the trace. Check the channel, and record more of it.");
  }
  const double half = (mean[top] + low) / 2;
  shape.half = {crossing(mean, top, -1, half), crossing(mean, top, 1, half)};
  const auto foot = [&](Index step, double at_half) {
    return at_half + kFoot * (crossing(mean, top, step, (half + low) / 2) - at_half);
  };
  const double last = real(frames.size - 1);
  const Window feet{foot(-1, shape.half.from), foot(1, shape.half.to)};
  shape.whole = {std::max(0.0, std::ceil(feet.from - 0.5)),
                 std::min(last, std::floor(feet.to + 0.5))};
  const double fall = frames.adjoin ? feet.to - real(frames.size) : -kInf;
  shape.quiet = quiet_window(mean, top, fall, feet.from);

  const auto first = mean.begin() + static_cast<Index>(shape.quiet.from);
  const auto end = mean.begin() + static_cast<Index>(shape.quiet.to) + 1;
  const double level = std::min(half, std::accumulate(first, end, 0.0) / real(end - first));
  const double height = mean[top] - level;
  for (double& value : mean) value = (value - level) / height;
  const double ripple = std::sqrt(std::inner_product(first, end, first, 0.0) / real(end - first));
  const double limit = shape.quiet.from > real(top) ? shape.quiet.from - 1 : last;
  for (Index i = top; real(i) <= limit; ++i) {
    if (std::abs(mean[i]) > std::max(kLeastRinging, kRingingOverRipple * ripple))
      shape.whole.to = std::max(shape.whole.to, real(i));
  }
  return shape;
}

}  // namespace roguetail
