// How far each candidate is believed.
#pragma once

#include "core/automatic/trends.h"

namespace roguetail {

// The estimate trusts long, precise fits. The interval does less, and so allows for their bias.
enum class Trust { kBold, kCautious };

// A weight for each candidate. They sum to 1.
std::vector<double> weigh(const Trends& trends, Trust trust);

// The best candidate's bold weight before that scaling, to compare two accounts of one sample.
double best_log_weight(const Trends& trends);

double weighted_mean(const Trends& trends, const std::vector<double>& weights, std::size_t term);

}  // namespace roguetail
