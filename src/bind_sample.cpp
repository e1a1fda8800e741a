// Bindings for samples. R has checked every argument.
#include <cstring>

#include "convert.h"
#include "core/base/fingerprint.h"
#include "core/sample/grid.h"
#include "core/sample/runs.h"
#include "core/sample/saturation.h"

namespace rt = roguetail;
using Rcpp::Named;

namespace {

// The fields of a tail_data, in its order. An absent one is NULL.
enum Field { kValues, kCounts, kBreaks, kResolution, kWeights, kCensored, kUpper };

rt::Readings as_readings(SEXP data) {
  if (TYPEOF(data) == REALSXP) return {REAL(data), Rf_xlength(data)};
  const auto field = [data](Field place) { return VECTOR_ELT(data, place); };
  const auto column = [&](Field place) {
    return Rf_isNull(field(place)) ? nullptr : REAL(field(place));
  };
  rt::Readings readings{column(kValues), Rf_xlength(field(kValues)), column(kCounts),
                        column(kBreaks), column(kWeights)};
  if (readings.breaks != nullptr) readings.size = Rf_xlength(field(kCounts));
  if (!Rf_isNull(field(kCensored))) readings.censored = LOGICAL(field(kCensored));
  if (!Rf_isNull(field(kResolution))) readings.resolution = *column(kResolution);
  if (!Rf_isNull(field(kUpper))) readings.upper = *column(kUpper);
  return readings;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_decode_integer64(const Rcpp::NumericVector& x) {
  Rcpp::NumericVector out = unset_numbers(x.size());
  for (R_xlen_t i = 0; i < x.size(); ++i) {
    std::int64_t value = 0;
    std::memcpy(&value, x.begin() + i, sizeof value);
    out[i] =
        value == std::numeric_limits<std::int64_t>::min() ? NA_REAL : static_cast<double>(value);
  }
  return out;
}

// [[Rcpp::export(rng = false)]]
std::string core_fingerprint(const Rcpp::NumericVector& x) {
  return rt::fingerprint(x.begin(), x.size());
}

// `data` is a vector of doubles, or a tail_data.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_open(SEXP data, bool any_sign) {
  const Rcpp::XPtr<rt::Sample> handle(
      new rt::Sample(as_readings(data), Rcpp::checkUserInterrupt, any_sign), true, R_NilValue,
      data);
  const auto count = [&](rt::Index value) { return Rcpp::RObject(as_count(*handle, value)); };
  return Rcpp::List::create(
      Named("handle") = handle, Named("n") = count(handle->size()),
      Named("positive") = count(handle->positive()), Named("ranked") = count(handle->ranked()),
      Named("over_range") = count(handle->over_range()), Named("low") = handle->smallest_positive(),
      Named("high") = handle->largest_finite());
}

// [[Rcpp::export(rng = false)]]
void core_close(SEXP handle) { Rcpp::XPtr<rt::Sample>(handle).release(); }

// [[Rcpp::export(rng = false)]]
SEXP core_count(SEXP handle, double level, bool strictly) {
  const rt::Sample& sample = as_sample(handle);
  return as_count(sample, strictly ? sample.count_above(level) : sample.count_at_least(level));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_values(SEXP handle, double first, double last) {
  rt::Sample& sample = as_sample(handle);
  sample.sort_to(as_index(last));
  Rcpp::NumericVector out = unset_numbers(as_index(last - first + 1));
  rt::Index rank = as_index(first);
  for (double& value : out) value = sample.value(rank++);
  return out;
}

// A row for each distinct positive value or bin below the over-range ones.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_runs(SEXP handle) {
  const rt::Runs runs = rt::read_runs(as_sample(handle));
  return Rcpp::List::create(Named("x") = runs.low, Named("rank") = runs.last,
                            Named("share") = runs.share, Named("over_range") = runs.over_range);
}

// The kind of pile, and the number of values to trim.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_saturation(SEXP handle, double trimmed, bool may_end) {
  const rt::Saturation found = rt::detect_saturation(as_sample(handle), as_index(trimmed), may_end);
  return {static_cast<double>(found.pile), rt::real(found.trim)};
}

// The true levels at which readings pass each of `halfway`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_edges(const Rcpp::NumericVector& halfway, double step, double shift,
                               double zeta) {
  Rcpp::NumericVector out(Rcpp::no_init(halfway.size()));
  const rt::Rounding rounding{shift, zeta};
  for (R_xlen_t i = 0; i < out.size(); ++i) out[i] = rounding.edge(halfway[i], step);
  return out;
}
