// The gaps between clear pulses suggest a period. It is steady if their phases against it agree
// within stretches of pulses, and from each stretch to the next.
#include "core/trace/clock.h"

#include <array>
#include <complex>

#include "core/numerics/special.h"
#include "core/trace/period.h"

namespace roguetail {
namespace {

using Times = std::vector<double>;

// Pulses in a stretch: enough for a sure phase, or few enough to follow one that wanders. The
// period is refined on ever longer stretches.
constexpr Index kStiff = 64;
constexpr Index kSupple = 8;
constexpr std::array<Index, 3> kRefining{4, 16, kStiff};
// So many pulses are enough to refine the period, to try its multiples, and to see a rhythm.
constexpr Index kEnoughToRefine = 16384;
constexpr Index kEnoughForMultiples = 1024;
constexpr std::size_t kEnoughForRhythm = 2000;

constexpr double kMostlyClipped = 0.9;  // of the peaks: clipping then says nothing of ringing
constexpr double kClearlyLower = 0.1;   // of the last peak's height, which noise does not explain
constexpr double kSamePeriod = 0.1;     // estimates within this share are of one period
constexpr double kCrowded = 0.8;        // peaks for each period, at which nearly every pulse shows

// Coherences. Random phases stay far below the first in a stiff stretch, and below the second in a
// supple one. The third, a jitter of 2% of the period, is convincing in only a few pulses.
constexpr double kLoose = 0.5;
constexpr double kTight = 0.8;
constexpr double kExact = 0.99;
constexpr Index kFewestExact = 4;
// The least steadiness of stiff stretches, and of supple ones, whose phases are noisier.
constexpr double kStiffSteadiness = 0.9;
constexpr double kSuppleSteadiness = 0.6;

// A random phase falls in a range as tight as a coherence c with a probability of about
// sqrt((1 - c) / kChanceScale). The odds against chance must outweigh the many periods that are
// tried.
constexpr double kChanceScale = 1.15;
constexpr double kLeastIncoherence = 1e-3;  // the times are no more precise
constexpr double kLeastLogOdds = 12;

// A multiple of the period is taken if it keeps this share of the coherence. The first stretch must
// span several of it, and fewer pulses cannot tell.
constexpr double kKeptCoherence = 0.85;
constexpr double kFewestCycles = 6;
constexpr double kMostMultiple = 40;
constexpr Index kFewestForMultiples = 12;

// Between the first and the last decile, even gaps and like heights stay within these ratios. A
// missing pulse would double a gap, and ringing dies away by more.
constexpr double kEvenGaps = 1.4;
constexpr double kLikeHeights = 4;
constexpr double kTwoGaps = 1.5;  // a shorter period than this many even gaps is their own

// Ever smaller shares of the highest peaks are tried. A choice of them needs more than the three
// that define a beat.
constexpr std::array<double, 5> kShares{1, 0.25, 0.06, 0.015, 0.004};
constexpr Index kFewestChosen = 7;

double height_of(const Trace& trace, Excursion peak) {
  return trace[peak.top] - trace[peak.trough];
}

// When it rose through half its height, which is sharp even if its top is flat.
double time_of(const Trace& trace, Excursion peak) {
  const double half = (trace[peak.top] + trace[peak.trough]) / 2;
  Index i = peak.top - 1;
  while (i > peak.trough && trace[i] > half) --i;
  return real(i) + (half - trace[i]) / (trace[i + 1] - trace[i]);
}

// Each peak of a pulse's ringing is lower than the last, or clipped like it. Many true pulses are
// too, but the rest are enough.
std::vector<Excursion> leading(const Trace& trace, const std::vector<Excursion>& found,
                               double rail) {
  const auto clipped = [&](Excursion peak) { return trace[peak.top] >= rail; };
  const bool mostly_clipped = real(std::count_if(found.begin(), found.end(), clipped)) >
                              kMostlyClipped * real(length(found));
  std::vector<Excursion> kept;
  kept.reserve(found.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Excursion last = found[i > 0 ? i - 1 : 0];
    const bool lower =
        trace[last.top] - trace[found[i].top] > kClearlyLower * height_of(trace, last);
    if (i == 0 || !(lower || (clipped(last) && !mostly_clipped))) kept.push_back(found[i]);
  }
  return kept;
}

// The times of the highest `share` of the peaks.
Times times_of(const Trace& trace, const std::vector<Excursion>& peaks, double share) {
  Times times;
  times.reserve(peaks.size());
  double least = 0;
  if (share < 1) {
    for (const Excursion peak : peaks) times.push_back(height_of(trace, peak));
    least = quantile_of(times, 1 - share);
    times.clear();
  }
  for (const Excursion peak : peaks) {
    if (height_of(trace, peak) >= least) times.push_back(time_of(trace, peak));
  }
  return times;
}

struct Track {
  Times time;             // the middle of each stretch,
  Times lag;              // and the periods by which its pulses trail the plain beat
  double coherence = 0;   // 1 if each stretch's pulses have one phase
  double steadiness = 1;  // and if each stretch has that of the last
};

Track follow(const Times& times, Index count, double period, Index stretch) {
  Track track;
  const Index parts = std::max<Index>(1, count / stretch);
  double agreement = 0;
  for (Index part = 0; part < parts; ++part) {
    const Index first = part * count / parts;
    const Index end = (part + 1) * count / parts;
    std::complex<double> sum;
    double middle = 0;
    for (Index i = first; i < end; ++i) {
      const double cycles = times[i] / period;
      sum += std::polar(1.0, 2 * kPi * (cycles - std::floor(cycles)));
      middle += times[i] / real(end - first);
    }
    double lag = std::arg(sum) / (2 * kPi);
    if (part > 0) {
      lag += std::round(track.lag.back() - lag);
      agreement += std::cos(2 * kPi * (lag - track.lag.back()));
    }
    track.time.push_back(middle);
    track.lag.push_back(lag);
    track.coherence += std::abs(sum) / real(count);
  }
  if (parts > 1) track.steadiness = agreement / real(parts - 1);
  return track;
}

// Takes the drift of the phase into the period, over ever longer stretches.
double refined(const Times& times, double period) {
  const Index count = std::min<Index>(length(times), kEnoughToRefine);
  for (const Index stretch : kRefining) {
    const Track track = follow(times, count, period, stretch);
    Times slopes;
    for (std::size_t i = 1; i < track.time.size(); ++i) {
      slopes.push_back((track.lag[i] - track.lag[i - 1]) / (track.time[i] - track.time[i - 1]));
    }
    if (!slopes.empty()) period = 1 / (1 / period - quantile_of(slopes, 0.5));
  }
  return period;
}

Clock clock_of(const Track& track, double period, Index size) {
  const auto cycles = [&](std::size_t i) { return track.time[i] / period - track.lag[i]; };
  const std::size_t last = track.time.size() - 1;
  const double mean = (track.time[last] - track.time[0]) / (cycles(last) - cycles(0));
  Clock clock{std::abs(mean / period - 1) < kSamePeriod ? mean : period};
  clock.ticks.reserve(static_cast<std::size_t>(real(size) / period) + 8);
  std::size_t knot = 0;
  auto cycle = static_cast<Index>(std::floor(cycles(0) - track.time[0] / clock.period)) - 1;
  for (; clock.ticks.empty() || clock.ticks.back() < real(size); ++cycle) {
    while (knot < last && cycles(knot + 1) <= real(cycle)) ++knot;
    const double past = real(cycle) - cycles(knot);
    const double pace = past < 0 || knot == last ? clock.period
                                                 : (track.time[knot + 1] - track.time[knot]) /
                                                       (cycles(knot + 1) - cycles(knot));
    clock.ticks.push_back(track.time[knot] + past * pace);
  }
  return clock;
}

// A few pulses fit some period by chance. Each but two tells more, the tighter their phases are.
bool beyond_chance(Index count, double coherence, double period) {
  const double tight = std::log(kChanceScale / std::max(kLeastIncoherence, 1 - coherence)) / 2;
  const double each = coherence > kTight ? std::min(tight, std::log(period)) : square(coherence);
  return real(count - 2) * each > kLeastLogOdds;
}

// Stray peaks can make a fraction of the period fit the gaps best.
double whole_period(const Times& times, double period) {
  const Index count = std::min<Index>(length(times), kEnoughForMultiples);
  if (count < kFewestForMultiples) return period;
  const double enough =
      kKeptCoherence * std::max(kLoose, follow(times, count, period, kStiff).coherence);
  const double longest = (times[std::min(count, kStiff) - 1] - times[0]) / kFewestCycles;
  for (auto multiple = static_cast<int>(std::min(kMostMultiple, longest / period)); multiple > 1;
       --multiple) {
    if (follow(times, count, multiple * period, kStiff).coherence > enough) {
      return multiple * period;
    }
  }
  return period;
}

// `peaks` is the number of all excursions. Where there is one for nearly every period, none is lost
// by taking them as they come, so the beat must be plainer.
Clock steady_clock(const Trace& trace, const Times& times, double period, Index peaks) {
  if (!(period > kLeastEstimate && period < real(trace.size))) return {};
  const Index count = length(times);
  const bool crowded = real(peaks) > kCrowded * real(trace.size) / period;
  for (const Index stretch : {kStiff, kSupple}) {
    trace.poll();
    const Track track = follow(times, count, period, stretch);
    const bool few = count < 2 * kStiff && stretch == kStiff;
    const bool clear =
        few ? beyond_chance(count, track.coherence, period) ||
                  (crowded && count == peaks && count >= kFewestExact && track.coherence > kExact)
            : count >= kStiff;
    const double least = crowded || stretch == kSupple ? kTight : kLoose;
    if (clear && track.coherence > least &&
        track.steadiness > (stretch == kStiff ? kStiffSteadiness : kSuppleSteadiness)) {
      return clock_of(track, period, trace.size);
    }
    if (crowded) break;
  }
  return {};
}

// Peaks that come evenly and are alike in height are all pulses, though some may look like ringing.
// This is their spacing if they come evenly, and whether they are alike.
struct Rhythm {
  double gap = kNaN;
  bool alike = false;
};

Rhythm rhythm_of(const Trace& trace, const std::vector<Excursion>& found) {
  Times gaps;
  Times heights;
  for (std::size_t i = 1; i < std::min(found.size(), kEnoughForRhythm); ++i) {
    gaps.push_back(time_of(trace, found[i]) - time_of(trace, found[i - 1]));
    heights.push_back(height_of(trace, found[i]));
  }
  if (gaps.size() < 2 || quantile_of(gaps, 0.9) > kEvenGaps * quantile_of(gaps, 0.1)) return {};
  return {quantile_of(gaps, 0.5),
          quantile_of(heights, 0.9) < kLikeHeights * quantile_of(heights, 0.1)};
}

}  // namespace

Clock find_clock(const Trace& trace, const std::vector<Excursion>& found, double rail,
                 double period) {
  const Rhythm rhythm = rhythm_of(trace, found);
  const std::vector<Excursion> peaks = rhythm.alike ? found : leading(trace, found, rail);
  const bool given = !std::isnan(period);
  if (peaks.empty()) return {};
  // Where noise makes most of the peaks, the highest still keep the beat.
  for (const double share : kShares) {
    const Times times = times_of(trace, peaks, share);
    if (length(times) < (share < 1 ? kFewestChosen : 3)) break;
    double rough = rough_period(times, period);
    if (std::isnan(rough)) continue;
    rough = refined(times, rough);
    if (given && std::abs(rough / period - 1) > kSamePeriod) continue;
    if (!given) rough = whole_period(times, rough);
    // Evenly spaced peaks are not noise, so the beat of a few of them must suit them all.
    if (!given && share < 1 && rough < kTwoGaps * rhythm.gap) continue;
    Clock clock = steady_clock(trace, times, rough, length(found));
    if (!clock.ticks.empty()) return clock;
  }
  if (!given) return {};
  // Too few pulses show to test a given period, and they only set its phase.
  const Times times = times_of(trace, peaks, 1);
  const Track track = follow(times, length(times), period, kStiff);
  return length(times) < kFewestForBeat && track.coherence > kTight
             ? clock_of(track, period, trace.size)
             : Clock{};
}

}  // namespace roguetail
