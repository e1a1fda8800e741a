// The shape model on the order statistics or the cells that a fit keeps.
#pragma once

#include "core/automatic/posterior.h"
#include "core/distribution/kept.h"

namespace roguetail {

// It is worked out afresh, so a stored fit of any format has one.
Posterior shape_posterior(const KeptFit& fit);

// The probability of each shape, by name; and the evidence that the fit's gamma is too low, because
// the power law is `shifted` or tapered.
Record describe_shapes(const KeptFit& fit);

// For each shape that is in play, the posterior median of the quantiles at these cumulative
// hazards, given that shape. They ascend.
Record shape_quantiles(const KeptFit& fit, const Column& hazards);

}  // namespace roguetail
