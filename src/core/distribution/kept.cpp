#include "core/distribution/kept.h"

#include "core/numerics/interpolate.h"

namespace roguetail {
namespace {

FitKind kind_of(const std::string& name) {
  const Record::Texts names{"automatic", "power", "loggamma", "parametric", "model"};
  return static_cast<FitKind>(std::find(names.begin(), names.end(), name) - names.begin());
}

// Fits of format 8 and before keep nothing of a third parameter.
template <std::size_t Size>
std::array<double, Size> padded(const Column& kept) {
  std::array<double, Size> all{};
  std::copy_n(kept.begin(), std::min(Size, kept.size()), all.begin());
  return all;
}

Tail stored_tail(const Record& kept) {
  Tail tail{{},
            kept.get("origin"),
            kept.get("upper"),
            kept.get("offset"),
            kept.get("trimmed"),
            kept.get("whole")};
  for (std::size_t i = 0; i < kept.column("low").size(); ++i) {
    tail.add(kept.column("low")[i], kept.column("high").at(i),
             {0, kept.column("weight").at(i), kept.column("squares").at(i)});
  }
  return tail;
}

// The kept values are exact, and each of the others lies between two of them.
Tail sketch_tail(const KeptFit& fit, double k, bool sharp) {
  const Column& rank = fit.sketch.column("rank");
  const Column& x = fit.sketch.column("x");
  const Index first = count_up_to(rank, fit.trim);
  const Index last = count_up_to(rank, k + 1) - 1;
  Tail tail{{}, x.at(last), kInf, 0, fit.trim};
  tail.add(x.at(first), kInf, {0, fit.trim, fit.trim});
  for (Index i = first; i < last; ++i) {
    const double count = rank[i + 1] - rank[i] - 1;
    const double mean = sharp ? fit.sketch.column("between").at(i + 1) : kNaN;
    const Bounds range = std::isfinite(mean) ? Bounds{mean, mean} : Bounds{x[i + 1], x[i]};
    tail.add(x[i], x[i], Mass::of(1));
    tail.add(range.low, range.high, {0, count, count});
    if (range.high > range.low) tail.offset -= count * std::log(range.high - range.low);
  }
  return tail;
}

Tail cell_tail(const KeptFit& fit, double k) {
  const Record& frame = fit.frame;
  Index last = fit.last_row();
  double edge = frame.get("edge");
  if (k != fit.k) {
    const Column& high = fit.cells.column("high");
    last = std::max(fit.first_row(), count_up_to(fit.cells.column("rank"), k) - 1);
    edge =
        std::min(fit.cells.column("low").at(last), last + 1 < length(high) ? high[last + 1] : kInf);
  }
  Cells cells;
  for (Index i = fit.first_row(); i <= last; ++i) {
    const auto at = [&](const char* name) { return fit.cells.column(name).at(i); };
    const Mass all{at("count"), at("seen") + at("censored"), at("squares")};
    cells.list.push_back({{at("x"), at("low"), at("high"), static_cast<Index>(at("rank")),
                           all * (at("seen") / all.weight), all * (at("censored") / all.weight)},
                          edge,
                          static_cast<Index>(at("distinct"))});
  }
  cells.end = cells.list.size();
  cells.over_range = {fit.trim, frame.get("trimmed"), frame.get("trimmed_squares")};
  cells.upper = frame.get("upper");
  cells.grid = {frame.get("step"), frame.get("origin")};
  cells.rounding = {frame.get("shift"), frame.get("zeta")};
  return tail_of(cells);
}

}  // namespace

KeptFit::KeptFit(const Record& fit)
    : fields(fit),
      sketch(fit.part("sketch")),
      cells(fit.part("cells")),
      frame(fit.part("frame")),
      statistics(fit.part("statistics")),
      kind(kind_of(fit.text("kind"))),
      on_cells(frame.get("read", 0) != 0),
      n(fit.get("n")),
      k(fit.get("k")),
      trim(fit.get("trim")),
      gamma(fit.get("gamma")),
      inflation_(fit.part("usage").flag("widened") ? statistics.get("inflation", 1) : 1) {
  const Record& blocks = fit.part("selection").part("curve");
  if (blocks.has("inflation")) {
    inflation_ranks_ = &blocks.column("k");
    inflations_ = &blocks.column("inflation");
  }
}

bool KeptFit::is_signed() const {
  return kind == FitKind::kParametric &&
         std::min(sketch.column("x").back(), fields.part("law").column("frame").at(0)) <= 0;
}

Anchor KeptFit::anchor() const {
  const double upper = on_cells ? frame.get("upper") : kInf;
  if (of_maxima()) return {-kInf, 1, 0, upper};
  const Record& usage = fields.part("usage");
  const double variance = on_cells ? cells.column("variance").at(last_row()) : 1 / k - 1 / n;
  return {usage.get("threshold"), usage.get("share"), std::sqrt(variance), upper};
}

double KeptFit::share_inflation(double rank) const {
  if (inflations_ == nullptr) return inflation_;
  return inflations_->at(std::max<Index>(1, count_up_to(*inflation_ranks_, rank)) - 1);
}

Tail KeptFit::tail(double length, bool sharp) const {
  const bool parametric = kind == FitKind::kParametric;
  if (parametric && length == k) return stored_tail(fields.part("law").part("tail"));
  const bool exact = !cells.has("rank") || (statistics.get("exact") != 0 && !parametric);
  return exact ? sketch_tail(*this, length, sharp) : cell_tail(*this, length);
}

FittedLaw KeptFit::law() const {
  if (kind != FitKind::kParametric) {
    const Record settings = law_settings(fields.part("details"), fields.part("methods"));
    const double origin = anchor().threshold;
    FittedLaw power;
    power.law = Laws::make(kind == FitKind::kLogGamma ? "loggamma" : "pareto", settings);
    power.frame = {origin, std::min(2 * origin, std::numeric_limits<double>::max())};
    power.theta = {1 / gamma, 0};
    return power;
  }
  FittedLaw fit = bare_law(fields.part("law"));
  const Record& estimate = fields.part("law").part("estimate");
  const auto [aa, ab, bb, ca, cb, cc] = padded<6>(estimate.column("covariance"));
  fit.theta = theta_of(estimate);
  fit.covariance = {aa, ab, bb, ca, cb, cc};
  fit.inflation = estimate.get("inflation");
  fit.variance_factor = estimate.get("doubt");
  if (estimate.get("profiled") != 0) fit.tail = tail(k);
  return fit;
}

Record law_settings(Record details, const Record& methods) {
  details.append(methods.part("estimator").part("settings"));
  return details;
}

Theta theta_of(const Record& estimate) { return padded<3>(estimate.column("theta")); }

FittedLaw bare_law(const Record& law) {
  const Column& frame = law.column("frame");
  FittedLaw fit;
  fit.law = Laws::make(law.text("name"));
  fit.frame = {frame.at(0), frame.at(1), frame.size() > 2 ? frame[2] : 0};
  return fit;
}

Record law_record(const char* name, const FittedLaw& fit, const Tail& tail) {
  Record ranges;
  for (const Range& range : tail.ranges) {
    ranges.add_row({{"low", range.low},
                    {"high", range.high},
                    {"weight", range.weight},
                    {"squares", range.squares}});
  }
  ranges.add_row({{"origin", tail.origin},
                  {"upper", tail.upper},
                  {"offset", tail.offset},
                  {"trimmed", tail.trimmed},
                  {"whole", tail.whole}});
  Record out{{"frame", {fit.frame.origin, fit.frame.top}}};
  out.set_texts("name", {name});
  out.set_texts("label", {fit.law->label()});
  out.set_texts("bound", {fit.bound != nullptr ? fit.bound : ""});
  const auto [aa, ab, bb, ca, cb, cc] = fit.covariance;
  out.set_part("estimate", {{"theta", {fit.theta.begin(), fit.theta.end()}},
                            {"covariance", {aa, ab, bb, ca, cb, cc}},
                            {"inflation", {fit.inflation}},
                            {"doubt", {fit.variance_factor}},
                            {"df", {real(fit.law->degrees(tail))}},
                            {"profiled", {fit.tail.ranges.empty() ? 0.0 : 1.0}}});
  out.set_part("tail", std::move(ranges));
  return out;
}

}  // namespace roguetail
