// One tail_fit(), from observations to all the numbers that it keeps and that its checks read.
#pragma once

#include "core/distribution/kept.h"
#include "core/fit/estimate.h"

namespace roguetail {

struct Settings {
  Plan plan;
  std::optional<Plan> if_signed;  // see open_sample()
  // `saturation` and any `trim`; the confidence `level` and its normal quantile `z`; the limit
  // `strict` of the check of the order statistics' bounds; the number of the fit's `format`; and
  // any `most_sorted`.
  Record options;
};

struct TailFit {
  Record fit;  // as R keeps it: see R/fit.R
  // What only its checks need: the sample's `high` value; the `untrimmed` saturation, if none was
  // searched for; any `refuted` quantile; the `hazard` statistics of a law that nears a power law;
  // any `censored_share`; and the `top_edge` of any cells.
  Record findings;
};

TailFit fit_tail(const Observations& observations, const Settings& settings,
                 const Resources& resources, Poll poll);

// The fields of a fit that describe its sample: those of gather_evidence(), with the whole `frame`.
// `law` is null for a power law.
Record sample_fields(Sample& sample, const Plan& plan, const Estimator& estimator, Index trim,
                     Index k, Index last_rank, const ParametricFit* law);

// As refuted_quantile(), for the intervals or the estimates that this kind of fit answers for.
Record find_refuted(const KeptFit& fit, double strict, Poll poll);

}  // namespace roguetail
