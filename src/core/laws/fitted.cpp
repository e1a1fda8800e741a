#include "core/laws/fitted.h"

#include <cstring>

#include "core/laws/likelihood.h"
#include "core/numerics/profile.h"
#include "core/numerics/special.h"

namespace roguetail {
namespace {

constexpr int kSlices = 40;
constexpr int kRoughSlices = 6;
// For a law of maxima, each half of a slice has a chord for so many of the slices.
constexpr int kSlicesPerChord = 6;
constexpr double kOnSurface = 1e-6;  // a smaller fall of the log-likelihood is rounding

Jet gamma_of(const Law& law) { return law.quantities()[0].value; }

// The ends of the first parameter at which the profile has fallen by `drop`.
Bounds first_interval(const TailLikelihood& likelihood, const Profile& peak, const Bounds& limits,
                      double drop) {
  const double from = peak.theta[0];
  double step = 0.1 * (1 + std::abs(from));
  if (peak.curvature < 0) step = std::min(10 * step, std::sqrt(-2 * drop / peak.curvature));
  const auto end = [&](double limit) {
    Profile near = peak;
    return profile_end([&](double first) { return likelihood.profile(first, near); }, from,
                       peak.value, drop, step, limit);
  };
  return {end(limits.low), end(limits.high)};
}

Profile peak_of(const TailLikelihood& likelihood, const Theta& theta) {
  Profile near;
  near.theta = theta;
  likelihood.profile(theta[0], near);
  return near;
}

// A law's likelihood may always have a local maximum on a `bound`. The search that ended at `top`
// may have missed that one, or stepped over a higher one on its way there.
Summit<Profile> best_beside(const TailLikelihood& likelihood, Summit<Profile> top,
                            const Theta& start, const Theta& bound) {
  constexpr int kHalvings = 5;  // a maximum nearer to the bound than this is hardly higher
  const auto search = [&](const Theta& from) {
    const Summit<Profile> other = likelihood.maximise(from);
    if (other.found && !(other.height.value <= top.height.value)) top = other;
  };
  if (!(likelihood(bound).value <= top.height.value)) search(bound);
  Profile near;
  near.theta = start;
  for (int i = 0; i < kHalvings && top.height.theta[0] == bound[0]; ++i) {
    const Profile here = likelihood.profile((near.theta[0] + bound[0]) / 2, near);
    if (here.slope * (start[0] - bound[0]) > 0) search(here.theta);
  }
  return top;
}

// The sandwich variance of the first parameter, over the plain one.
double weights_inflation(const TailLikelihood& likelihood, const Tail& tail, const Profile& peak) {
  const auto unweighted = [](const Range& range) { return range.weight == range.squares; };
  if (std::all_of(tail.ranges.begin(), tail.ranges.end(), unweighted)) return 1;
  const Mass mass = tail.mass();
  const std::vector<Jet> terms = likelihood.terms(peak.theta);
  double variance = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    variance += tail.ranges[i].squares * square(terms[i].a + peak.drift * terms[i].b);
  }
  const double ratio = variance * square(mass.weight / mass.squares) / -peak.curvature;
  return ratio > 0 && ratio < kInf ? ratio : 1;
}

const char* bound_of(const Law& law, const Theta& theta) {
  const Limits limits = law.limits();
  for (int i = 0; i < 2; ++i) {
    const bool low = theta[i] == limits[i].low;
    if (low != (theta[i] == limits[i].high)) return law.at_bound(i, low);
  }
  return nullptr;
}

std::vector<Theta> ellipse(const FittedLaw& fit, double z) {
  const Covariance& c = fit.covariance;
  const double drift = c.ab / c.aa;
  const double across = z * std::sqrt(std::max(0.0, c.bb - drift * c.ab));
  std::vector<Theta> points;
  for (int i = 0; i < 2 * kSlices; ++i) {
    const double angle = kPi * i / kSlices;
    const double move = z * std::sqrt(c.aa * fit.variance_factor) * std::cos(angle);
    points.push_back({fit.theta[0] + move, fit.theta[1] + drift * move + across * std::sin(angle)});
  }
  return points;
}

// Each point of an outline in two parameters stands for a chord in the third of a law of maxima.
// `floor` is the log-likelihood at the region's surface.
void add_chord(const TailLikelihood& likelihood, const Theta& theta, double floor,
               std::vector<Theta>& points) {
  const MaximaLikelihood maxima = likelihood.of_maxima(theta);
  const double best = maxima.best().value;
  const Height top = maxima.along(best);
  if (!usable(top)) return;
  const double left = std::max(0.0, top.value - floor);
  for (const double limit : {-kInf, kInf}) {
    const auto f = [&](double third) { return maxima.along(third); };
    const double step = std::sqrt(-2 * left / top.curvature);
    points.push_back(
        {theta[0], theta[1],
         left > kOnSurface ? profile_end(f, best, top.value, left, step, limit) : best});
  }
}

}  // namespace

double Covariance::of(const Quantity& x, const Quantity& y) const {
  const auto slopes = [this](const Quantity& q) {
    return std::pair(q.value.a + q.c * ca, q.value.b + q.c * cb);
  };
  const auto [xa, xb] = slopes(x);
  const auto [ya, yb] = slopes(y);
  return (xa * ya * aa + (xa * yb + xb * ya) * ab + xb * yb * bb + x.c * y.c * cc) * x.unit *
         y.unit;
}

Law& FittedLaw::at(const Theta& where) const {
  law->place(frame);
  law->move_to(where);
  return *law;
}

void FittedLaw::inflate(double factor) {
  inflation *= factor;
  for (double* entry : {&covariance.aa, &covariance.ab, &covariance.bb, &covariance.cc}) {
    *entry *= factor;
  }
}

bool FittedLaw::has_gamma() const {
  return exists() && std::strcmp(at(theta).quantities()[0].name, "gamma") == 0;
}

double FittedLaw::gamma() const {
  if (!exists()) return kNaN;
  return has_gamma() ? gamma_of(at(theta)).value : at(theta).index();
}

double FittedLaw::se() const {
  if (!has_gamma()) return gamma() == 0 ? 0 : kNaN;
  return std::abs(gamma_of(at(theta)).a) * std::sqrt(covariance.aa * variance_factor);
}

std::pair<double, double> FittedLaw::invariant() const {
  const Jet found = at(theta).invariant();
  return {found.value, square(found.a) * covariance.aa};
}

FittedLaw fit_law(std::shared_ptr<Law> law, Tail tail, const Theta* near) {
  FittedLaw fit;
  fit.law = std::move(law);
  fit.tail = std::move(tail);
  fit.frame = Frame::of(fit.tail);
  const auto seen = [](const Range& range) { return range.high < kInf; };
  if (!(fit.frame.span() > 0 && fit.frame.span() < kInf) ||
      !(fit.law->any_sign() || fit.frame.origin > 0) ||
      std::none_of(fit.tail.ranges.begin(), fit.tail.ranges.end(), seen)) {
    return fit;
  }
  const TailLikelihood likelihood(*fit.law, fit.tail);
  Summit<Profile> top = likelihood.maximise(near != nullptr ? *near : fit.law->start(fit.tail));
  if (near != nullptr && !top.smooth) top = likelihood.maximise(fit.law->start(fit.tail));
  if (const auto bound = fit.law->second_start()) {
    top = best_beside(likelihood, top, fit.law->start(fit.tail), *bound);
  }
  const Profile& peak = top.height;
  if (!usable(peak)) return fit;

  fit.theta = peak.theta;
  fit.converged = top.found;
  fit.bound = bound_of(*fit.law, fit.theta);
  double variance = -1 / peak.curvature;
  if (!top.smooth) {
    // At a bound or a kink the curvature is no guide, so the error is where the profile has fallen
    // by 1/2.
    const Bounds ends = first_interval(likelihood, peak, fit.law->limits()[0], 0.5);
    variance = square(std::max(peak.theta[0] - ends.low, ends.high - peak.theta[0]));
  }
  const double across = peak.stiffness > 0 ? 1 / peak.stiffness : 0;
  fit.covariance = {variance, variance * peak.drift, variance * square(peak.drift) + across};
  if (fit.law->of_maxima()) {
    const MaximaLikelihood maxima = likelihood.of_maxima(fit.theta);
    const Jet third = maxima.best();
    fit.theta[2] = third.value;
    fit.covariance.ca = third.a;
    fit.covariance.cb = third.b;
    fit.covariance.cc = -1 / maxima.along(third.value).curvature;
  }
  fit.inflate(weights_inflation(likelihood, fit.tail, peak));
  return fit;
}

double log_likelihood(Law& law, const Tail& tail, const Theta& theta) {
  const TailLikelihood likelihood(law, tail);
  return likelihood.complete(likelihood(theta).value);
}

Bounds gamma_interval(const FittedLaw& fit, double z) {
  if (!fit.has_gamma()) return {fit.se(), fit.se()};
  const double half_width = z * std::sqrt(fit.covariance.aa * fit.variance_factor);
  Bounds ends{fit.theta[0] - half_width, fit.theta[0] + half_width};
  if (!fit.tail.ranges.empty()) {
    const TailLikelihood likelihood(*fit.law, fit.tail);
    ends = first_interval(likelihood, peak_of(likelihood, fit.theta), fit.law->limits()[0],
                          fit.inflation * fit.variance_factor * z * z / 2);
  }
  const auto gamma = [&fit](double first) {
    return first == kInf ? 0 : gamma_of(fit.at({first, fit.theta[1]})).value;
  };
  const auto [low, high] = std::minmax({gamma(ends.low), gamma(ends.high)});
  return {low, high < (1 - 1e-9) * kMostGamma ? high : kInf};
}

std::vector<Theta> region(const FittedLaw& fit, double z, Outline outline) {
  if (fit.tail.ranges.empty()) return ellipse(fit, z);
  const TailLikelihood likelihood(*fit.law, fit.tail);
  const Limits limits = fit.law->limits();
  const Profile peak = peak_of(likelihood, fit.theta);
  const double drop = fit.inflation * fit.variance_factor * z * z / 2;
  const Bounds ends = first_interval(likelihood, peak, limits[0], drop);
  // An end at the largest value errs by an exponential variable, not a normal one.
  const bool at_top = fit.law->may_end() && fit.theta[1] == limits[1].high;
  const double across = fit.inflation * (at_top ? -std::log(2 * normal_tail(z)) : z * z / 2);

  const int slices = outline == Outline::kRough ? kRoughSlices : kSlices;
  const int chords = fit.law->of_maxima() ? 1 + slices / kSlicesPerChord : 1;
  std::vector<Theta> points;
  const auto add = [&](const Theta& theta) {
    if (!fit.law->of_maxima()) return points.push_back(theta);
    add_chord(likelihood, theta, peak.value - drop, points);
  };
  for (const double end : {ends.low, ends.high}) {
    if (!std::isfinite(end)) continue;
    Profile near = peak;
    for (int i = 0; i <= slices / 2; ++i) {
      const double first = fit.theta[0] + (end - fit.theta[0]) * std::sin(kPi * i / slices);
      const Profile ridge = likelihood.profile(limits[0].clamp(first), near);
      if (!usable(ridge)) continue;
      add(ridge.theta);
      const double left = across * (1 - (peak.value - ridge.value) / drop);
      if (!(left > kOnSurface && fit.law->uses_second())) continue;
      const double step = ridge.stiffness > 0 ? std::sqrt(2 * left / ridge.stiffness) : 0.1;
      const auto f = [&](double second) {
        return likelihood.along_second({ridge.theta[0], second});
      };
      for (const double limit : {limits[1].low, limits[1].high}) {
        const double middle = ridge.theta[1];
        const double side =
            profile_end(f, middle, ridge.value, left, std::min(step, 1 + std::abs(middle)), limit);
        for (int j = 1; j < chords; ++j) {
          add({ridge.theta[0], middle + (side - middle) * std::sin(kPi * j / (2 * chords))});
        }
        add({ridge.theta[0], side});
      }
    }
  }
  return points;
}

}  // namespace roguetail
