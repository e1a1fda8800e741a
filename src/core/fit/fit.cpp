#include "core/fit/fit.h"

#include <array>

#include "core/checks/evidence.h"
#include "core/checks/sketch.h"
#include "core/distribution/against_data.h"
#include "core/distribution/piece.h"
#include "core/fit/opening.h"
#include "core/fit/trimming.h"
#include "core/fit/usage.h"

namespace roguetail {
namespace {

// Adds how the observations were taken: see R/cells.R.
void describe_data(const Sample& sample, bool ranges, bool averaged, Record& frame) {
  constexpr std::array<std::pair<Kinds, const char*>, 6> kNames{{{kCounts | kBins, "counts"},
                                                                 {kBins, "breaks"},
                                                                 {kResolution, "resolution"},
                                                                 {kWeights, "weights"},
                                                                 {kCensoring, "censored"},
                                                                 {kUpper, "upper"}}};
  frame.set_flag("ranges", ranges || sample.has(kBins));
  if (sample.is_summarised()) frame.set_flag("summarised", true);
  frame.set_flag("read", averaged || ranges || sample.has(~kPlainKinds));
  if (sample.kinds() == 0) return;
  Record::Texts kinds;
  for (const auto& [kind, name] : kNames) {
    if (sample.has(kind)) kinds.emplace_back(name);
  }
  frame.set_texts("kinds", std::move(kinds));
  const Observations& data = sample.observations();
  Record given;
  if (sample.has(kResolution)) given.set("resolution", data.resolution);
  if (sample.has(kUpper)) given.set("upper", data.upper);
  if (sample.has(kBins)) {
    given.set("breaks", Column(data.breaks, data.breaks + data.size + 1));
    given.set("counts", Column(data.counts, data.counts + data.size));
  }
  frame.set_part("given", std::move(given));
}

// Adds the estimator's own path to a sketch, for plots.
void add_path(Sample& sample, const Plan& plan, Index trim, Record& sketch) {
  const auto [first, last] = usable_lengths(sample, plan, trim);
  const Column& ranks = sketch.column("rank");
  std::vector<Index> usable;
  std::size_t row = 0;  // of the first
  for (std::size_t i = 0; i + 1 < ranks.size() && ranks[i] <= real(last); ++i) {
    if (ranks[i] < real(first)) {
      ++row;
    } else {
      usable.push_back(static_cast<Index>(ranks[i]));
    }
  }
  if (usable.empty()) return;
  Column gamma(ranks.size(), or_missing(kNaN));
  Column se = gamma;
  estimate_path(sample, *plan.estimator, trim, Lengths(usable), &gamma[row], &se[row]);
  sketch.set("gamma", std::move(gamma));
  sketch.set("se", std::move(se));
}

double power_loglik(Sample& sample, const Plan& plan, Index trim, const TailEstimate& found,
                    const Record& statistics) {
  const double plain = statistics.get("loglik");
  if (!std::isnan(plain) && std::string_view(plan.estimator->law()) == "pareto") return plain;
  return power_log_likelihood(sample, *plan.estimator, law_settings(found.details, plan.methods),
                              trim, found.length.k, found.gamma);
}

Record law_fields(Sample& sample, const Plan& plan, Index trim, const TailEstimate& found) {
  const Index k = found.length.k;
  const Estimator& estimator = found.stand_in ? *found.stand_in : *plan.estimator;
  const ParametricFit* const law = found.law ? &*found.law : nullptr;
  Record out = sample_fields(sample, plan, estimator, trim, k, kept_rank(sample, plan, k), law);
  out.set("largest", out.part("frame").flag("read") ? Column() : largest_used(sample, trim, k));
  // A sketch has Hill's path already, and a likelihood's would be slow.
  const bool has_path = law != nullptr ? !estimator.maximises()
                                       : plan.methods.part("estimator").text("name") != "hill";
  if (has_path && !plan.custom) add_path(sample, plan, trim, *out.edit("sketch"));
  if (law != nullptr) {
    out.set_part("law", law_record(estimator.law(), law->law, law->tail));
    if (law->point.has("loglik")) out.set("loglik", law->point.get("loglik"));
  } else if (plan.traits().flag("maximises")) {
    out.set("loglik", power_loglik(sample, plan, trim, found, out.part("statistics")));
  }
  return out;
}

Record estimate_fields(const Sample& sample, const Plan& plan, Index trim, TailEstimate found) {
  Record fit{{"gamma", {found.gamma}},
             {"alpha", {found.gamma <= 0 ? kInf : 1 / found.gamma}},
             {"se", {found.se}},
             {"conf_int", {or_missing(found.ends.low), or_missing(found.ends.high)}},
             {"lean", {std::isnan(found.skew) ? 0 : found.skew}},
             {"threshold", {found.threshold}}};
  const double n = real(sample.size());
  fit.set_count("k", real(found.length.k), n);
  fit.set_count("trim", real(trim), n);
  fit.set_count("n", n, n);
  fit.set_count("n_positive", real(sample.positive()), n);
  const bool profiled = found.law && found.law->point.has("loglik");
  fit.set_texts("interval", {plan.bias_aware ? "bias_aware" : profiled ? "profile" : "classical"});
  const bool is_default = plan.averaged || plan.methods.flag("default");
  fit.set_texts("estimator", {is_default ? "auto" : plan.methods.part("estimator").text("name")});
  const char* const given = std::isnan(plan.threshold) ? "fixed" : "threshold";
  fit.set_texts("selector", {plan.selector ? plan.methods.part("selector").text("name") : given});
  fit.set_part("details", std::move(found.details));
  if (plan.selector) fit.set_part("selection", std::move(found.length.selection));
  fit.set_part("methods", plan.methods);
  return fit;
}

Record findings_of(Sample& sample, const Plan& plan, const Record& fit, double strict) {
  const KeptFit kept(fit);
  Record out{{"high", {sample.largest_finite()}}};
  if (!fit.part("saturation").flag("searched")) {
    out.set_part("untrimmed",
                 find_saturation(sample, static_cast<Index>(kept.trim), plan.traits()));
  }
  if (kept.kind != FitKind::kAutomatic) {
    out.set_part("refuted", find_refuted(kept, strict, sample.poller()));
  }
  if (kept.kind == FitKind::kLogGamma) {
    out.set_part("hazard", hazard_scale_statistics(sample, *plan.estimator, kept));
  }
  if (kept.has("censored")) out.set("censored_share", censored_share(fit));
  if (kept.cells.has("high")) out.set("top_edge", kept.cells.column("high").at(0));
  return out;
}

}  // namespace

TailFit fit_tail(const Observations& observations, const Settings& settings,
                 const Resources& resources, Poll poll) {
  const Plan* const if_signed = settings.if_signed ? &*settings.if_signed : nullptr;
  const auto [held, plan] = open_sample(observations, settings.plan, if_signed,
                                        settings.options.get("most_sorted", kInf), poll);
  Sample& sample = *held;
  Record saturation = resolve_saturation(sample, settings.options, plan.traits());
  const auto trim = static_cast<Index>(saturation.get("trim"));
  TailEstimate found = estimate_tail(sample, plan, trim, settings.options.get("z"), resources);
  Record fit = law_fields(sample, plan, trim, found);
  fit.append(estimate_fields(sample, plan, trim, std::move(found)));
  fit.set("level", settings.options.get("level"));
  fit.set("format", settings.options.get("format"), Record::Type::kIntegers);
  fit.set("extremal_index", fit.part("statistics").get("extremal"));
  fit.set_part("saturation", std::move(saturation));
  settle(fit);
  Record findings = findings_of(sample, plan, fit, settings.options.get("strict"));
  return {std::move(fit), std::move(findings)};
}

Record sample_fields(Sample& sample, const Plan& plan, const Estimator& estimator, Index trim,
                     Index k, Index last_rank, const ParametricFit* law) {
  Record out = gather_evidence(sample, estimator, trim, k, last_rank, law);
  Record* const frame = out.edit("frame");
  if (frame == nullptr) return out;
  describe_data(sample, law != nullptr ? law->ranges : estimator.discrete(), plan.averaged, *frame);
  // A tail with no edge lies within the trimmed values' own run of ties.
  const double edge = frame->get("edge");
  if (law != nullptr ? std::isnan(edge) : frame->flag("read") && !(edge > 0)) {
    throw_no_estimate(plan, k);
  }
  return out;
}

Record find_refuted(const KeptFit& fit, double strict, Poll poll) {
  const bool classical = fit.fields.text("interval") != "bias_aware" && !fit.of_maxima();
  Record found = refuted_quantile(fit, classical ? kUsualZ : 0, strict, poll);
  if (found.size() > 0) found.set_flag("of_interval", classical);
  return found;
}

}  // namespace roguetail
