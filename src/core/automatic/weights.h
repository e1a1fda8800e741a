// How far each candidate is believed.
#pragma once

#include "core/automatic/trends.h"

namespace roguetail {

// The estimate trusts long, precise fits. The interval does less, and so allows for their bias.
enum class WeightsFor { kEstimate, kInterval };

// A weight for each candidate. They sum to 1.
std::vector<double> weigh(const Trends& trends, WeightsFor purpose);

// The best candidate's weight for the estimate before that scaling, to compare two models of one
// sample.
double best_log_weight(const Trends& trends);

double weighted_mean(const Trends& trends, const std::vector<double>& weights, std::size_t term);

}  // namespace roguetail
