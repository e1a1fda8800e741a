#include "core/trace/survey.h"

#include <array>

namespace roguetail {
namespace {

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

}  // namespace

bool points_down(const Trace& trace) {
  const Index count = std::clamp<Index>(trace.size / 256, 1, 200);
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
  return cubes < -0.01 * sizes;
}

// A rail holds far more samples than each of the levels just below it.
double find_rail(const Trace& trace) {
  struct Code {
    double value = -kInf;
    double count = 0;
  };
  std::array<Code, 7> top{};
  for (Index i = 0; i < trace.size; ++i) {
    trace.poll_at(i);
    const double value = trace[i];
    if (value < top.back().value) continue;
    auto* const place = std::find_if(top.begin(), top.end(),
                                     [value](const Code& level) { return level.value <= value; });
    if (place->value < value) {
      std::move_backward(place, top.end() - 1, top.end());
      *place = {value, 0};
    }
    ++place->count;
  }
  double below = 0;
  for (std::size_t i = 1; i < top.size(); ++i) below += top[i].count / 6;
  const bool heaped = top.back().count > 0 && top[0].count >= 3 * below;
  return heaped ? top[0].value : kInf;
}

Noise find_noise(const Trace& trace) {
  double step = kInf;
  std::vector<double> roughness;
  for_blocks(trace, 64, 2000, [&](const std::vector<double>& y) {
    std::vector<double> fourth;
    for (std::size_t i = 1; i < y.size(); ++i) {
      if (y[i] != y[i - 1]) step = std::min(step, std::abs(y[i] - y[i - 1]));
      if (i >= 4)
        fourth.push_back(std::abs(y[i] + y[i - 4] - 4 * (y[i - 1] + y[i - 3]) + 6 * y[i - 2]));
    }
    roughness.push_back(quantile_of(fourth, 0.5));
  });
  std::vector<double> residuals;
  for_blocks(trace, 256, 500, [&](std::vector<double>& y) {
    const double middle = quantile_of(y, 0.5);
    for (const double value : y) residuals.push_back(value - middle);
  });
  // Steps that are a good part of the range are pulses with no noise, and not a digitiser's.
  const double rounding = std::max(1e-14, step < 0.2 ? 0.4 * step : 0);
  const double fine = std::max(rounding, quantile_of(roughness, 0.02) / 3.6);
  // For Gaussian noise, that roughness is 3.6 widths, and these are 0.67, 0.67, 0.97 and 2.2.
  const double quartile = quantile_of(residuals, 0.25);
  const double upper = quantile_of(residuals, 0.75);
  const double lower = -quartile;
  const double near = quartile - quantile_of(residuals, 0.05);
  const double far = quartile - quantile_of(residuals, 0.002);
  // Ringing widens the one, and rounding may close the other.
  const double spread = std::min(near, 1.5 * lower + 2 * rounding);
  const bool gaussian = upper < 1.8 * lower && near > 1.1 * lower && far > 1.8 * near;
  return {rounding, fine, std::max(fine, spread),
          gaussian || near <= std::max(2 * fine, 5 * rounding)};
}

}  // namespace roguetail
