#include "core/trace/frames.h"

#include "core/trace/baseline.h"

namespace roguetail {
namespace {

// The samples of one frame that lie in a window, and within the trace.
struct Run {
  Index first;
  Index last;

  Run(const Trace& trace, double start, Window window)
      : first(std::max<Index>(0, std::llround(start + window.from))),
        last(std::min<Index>(trace.size - 1, std::llround(start + window.to))) {}
  double count() const { return real(std::max<Index>(0, last - first + 1)); }
  double sum(const Trace& trace) const {
    double total = 0;
    for (Index i = first; i <= last; ++i) total += trace[i];
    return total;
  }
  // Each is infinite if a sample is clipped.
  double most(const Trace& trace, double rail) const {
    double high = -kInf;
    for (Index i = first; i <= last; ++i) high = std::max(high, trace[i]);
    return high < rail ? high : kInf;
  }
  double swing(const Trace& trace, double level, double rail) const {
    double low = level;
    for (Index i = first; i <= last; ++i) low = std::min(low, trace[i]);
    return std::max(level - low, most(trace, rail) - level);
  }
};

std::vector<double> quiet_means(const Trace& trace, const std::vector<double>& starts,
                                Window quiet) {
  std::vector<double> means;
  means.reserve(starts.size());
  for (const double start : starts) {
    trace.poll_at(length(means));
    const Run run(trace, start, quiet);
    means.push_back(run.sum(trace) / run.count());
  }
  // A frame at an end may have no quiet samples.
  const auto known =
      std::find_if(means.begin(), means.end(), [](double mean) { return !std::isnan(mean); });
  double last = known == means.end() ? trace[0] : *known;
  for (double& mean : means) last = mean = std::isnan(mean) ? last : mean;
  return means;
}

// The spread of the samples within a quiet stretch, or infinity if it is too short to tell.
double quiet_spread(const Trace& trace, const std::vector<double>& starts, Window quiet) {
  std::vector<double> spreads;
  for (std::size_t k = 0; k < starts.size(); k += 1 + starts.size() / 1000) {
    const Run run(trace, starts[k], quiet);
    if (run.count() < 4) continue;
    const double mean = run.sum(trace) / run.count();
    double squares = 0;
    for (Index i = run.first; i <= run.last; ++i) squares += square(trace[i] - mean);
    spreads.push_back(std::sqrt(squares / (run.count() - 1)));
  }
  return spreads.empty() ? kInf : quantile_of(spreads, 0.6);
}

// The baseline drifts on for this share of a period, from a quiet stretch to its pulse.
void carry_forward(std::vector<double>& levels, double share) {
  for (std::size_t k = 0; k + 1 < levels.size(); ++k)
    levels[k] += share * (levels[k + 1] - levels[k]);
}

// The highest mean of `span` samples in a row. For single ones, a smooth top is interpolated.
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
  const bool smooth = std::min(before, after) >= 0 && std::max(before, after) < 0.9 * height;
  return height + (smooth && before != after ? square(before - after) / (8 * (before + after)) : 0);
}

// The mean of a run, with Gaussian weights about the time at which the pulse is due.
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

// The highest sample is too high where noise hides the pulse. The weighted mean is not, but it
// feels the pulse's timing and shape. So the strong pulses scale that mean and show its scatter,
// and each peak leans on the one that is better at its size.
void blend(std::vector<double>& peaks, const std::vector<double>& means, double noise) {
  std::vector<double> finite;
  for (std::size_t k = 0; k < peaks.size(); k += 1 + peaks.size() / 200000) {
    if (peaks[k] > 0 && peaks[k] < kInf) finite.push_back(peaks[k]);
  }
  if (finite.empty()) return;
  const double strong =
      std::min(20 * noise, quantile_of(finite, std::max(0.0, 1 - 10 / real(length(finite)))));
  double count = 0;
  double sum = 0;
  double squares = 0;
  for (std::size_t k = 0; k < peaks.size(); ++k) {
    if (!(peaks[k] >= strong && peaks[k] < kInf)) continue;
    const double ratio = std::clamp(means[k] / peaks[k], 0.0, 1.5);
    ++count;
    sum += ratio;
    squares += square(ratio) - square(noise / peaks[k]) / 2;
  }
  const double scale = sum / count;
  if (!(scale > 0)) return;
  const double scatter = std::max(0.0, squares / count / square(scale) - 1);
  for (std::size_t k = 0; k < peaks.size(); ++k) {
    const double mean = means[k] / scale;
    if (std::abs(peaks[k] - mean) > 6 * noise) continue;
    const double doubt = scatter * square(std::max(mean, peaks[k] - 3 * noise) / noise);
    peaks[k] = mean + (peaks[k] - mean) * doubt / (doubt + 2);
  }
}

// A wake would pass for a pulse, and there are as many wakes as giants. So a pulse that it covers
// takes the value of another period's that is small too.
void stand_in(Pulses& pulses) {
  if (pulses.hidden.empty()) return;
  std::vector<double> values;
  for (std::size_t k = 0; k < pulses.value.size(); k += 1 + pulses.value.size() / 200000) {
    if (!std::isnan(pulses.value[k])) values.push_back(pulses.value[k]);
  }
  std::vector<double> sorted = values;
  const double small = quantile_of(sorted, 0.75);
  values.erase(
      std::remove_if(values.begin(), values.end(), [small](double value) { return value > small; }),
      values.end());
  std::size_t next = values.size() / 2;
  for (const double k : pulses.hidden) {
    pulses.value[static_cast<std::size_t>(k)] = values[next++ % values.size()];
  }
}

Record describe(const Shape& shape, double middle) {
  Record record;
  record.set("mean", shape.mean);
  record.set("middle", middle);
  record.set("whole", {shape.whole.from, shape.whole.to});
  record.set("quiet", {shape.quiet.from, shape.quiet.to});
  return record;
}

}  // namespace

Pulses measure_frames(const Trace& trace, Frames frames, const Gauge& gauge) {
  const Shape shape = mean_shape(trace, frames, gauge.rail);
  const double middle = (shape.half.from + shape.half.to) / 2;
  const double width = std::max(0.6, shape.half.width() / 2.355);
  const auto about = [&](double reach) {
    return Window{std::max(0.0, middle - reach), std::min(real(frames.size - 1), middle + reach)};
  };
  std::vector<double>& starts = frames.starts;
  starts.erase(std::upper_bound(starts.begin(), starts.end(), real(trace.size) - 0.75 - middle),
               starts.end());
  starts.erase(starts.begin(), std::lower_bound(starts.begin(), starts.end(), -0.25 - middle));

  Pulses pulses;
  pulses.shape = describe(shape, middle);
  const double quiet = std::sqrt(shape.quiet.width() + 1);
  const std::vector<double> quiet_levels = quiet_means(trace, starts, shape.quiet);
  const double spread = std::max(gauge.noise.rounding, quiet_spread(trace, starts, shape.quiet));
  const Baseline baseline = smooth_baseline(quiet_levels, gauge.noise.rounding / quiet, spread);
  pulses.noise = std::min({baseline.error * quiet, gauge.noise.level(), 2 * spread});
  pulses.baseline = baseline.levels;
  if (frames.adjoin) {
    carry_forward(pulses.baseline,
                  (middle - (shape.quiet.from + shape.quiet.to) / 2) / real(frames.size));
  }

  const Index span = 1 + static_cast<Index>(shape.half.width() / 8);
  std::vector<double> means(gauge.area ? 0 : starts.size());
  pulses.time.resize(starts.size());
  pulses.value.resize(starts.size());
  const double ripple = 6 * std::max(pulses.noise, spread < kInf ? spread : baseline.error);
  double last = 0;  // the height of the last period
  for (Index k = 0; k < length(starts); ++k) {
    trace.poll_at(k);
    double& level = pulses.baseline[k];
    const Run crest(trace, starts[k], about(2.5 * width));
    const double height = crest.most(trace, gauge.rail) - level;
    const double calm = frames.adjoin ? baseline.levels[k] : quiet_levels[k];
    const double swing =
        last > 2 * ripple ? Run(trace, starts[k], shape.quiet).swing(trace, calm, gauge.rail) : 0;
    const bool wake = swing > ripple && last >= 2 * swing;
    if (wake && height <= swing) pulses.hidden.push_back(real(k));
    // The baseline has jumped, unless a pulse has reached into its stretch.
    if (!wake && height < kInf && baseline.strays(quiet_levels[k], baseline.levels[k])) {
      level = quiet_levels[k];
    }
    if (!std::isnan(gauge.baseline)) level = gauge.baseline;
    last = std::max(height, wake ? swing : 0);

    pulses.time[k] = starts[k] + middle;
    if (height == kInf) {
      pulses.value[k] = kInf;
    } else if (gauge.area) {
      const Run whole(trace, starts[k], shape.whole);
      const bool clipped = whole.most(trace, gauge.rail) == kInf;
      pulses.value[k] = clipped ? kInf : whole.sum(trace) - level * whole.count();
    } else {
      pulses.value[k] = highest(trace, crest, span, level);
      means[k] = weighted(trace, crest, pulses.time[k], width) - level;
    }
  }
  for (const double k : pulses.hidden) pulses.value[static_cast<std::size_t>(k)] = kNaN;
  if (!gauge.area) blend(pulses.value, means, pulses.noise);
  stand_in(pulses);
  return pulses;
}

}  // namespace roguetail
