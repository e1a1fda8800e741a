// Bindings for samples. R has checked every argument.
#include <array>
#include <cstring>

#include "convert.h"
#include "core/base/fingerprint.h"
#include "core/sample/grid.h"
#include "core/sample/inflation.h"
#include "core/sample/runs.h"
#include "core/sample/saturation.h"

namespace rt = roguetail;
using Rcpp::Named;

namespace {

// The fields of a tail_data, in its order. An absent one is NULL, and only a pool has the last two.
enum Field { kValues, kCounts, kBreaks, kResolution, kWeights, kCensored, kUpper, kHighest, kPool };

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
  if (Rf_xlength(data) > kPool) {
    readings.highest = column(kHighest);
    if (!Rf_isNull(field(kPool))) readings.order = as_record(Rcpp::List(field(kPool))["order"]);
  }
  return readings;
}

Rcpp::List summary_as_list(const rt::Summary& summary) {
  std::array<std::vector<double>, 3> columns;
  for (const rt::Row& row : summary) {
    columns[0].push_back(row.low);
    columns[1].push_back(row.high);
    columns[2].push_back(rt::real(row.count));
  }
  rt::Record record;
  record.set("x", std::move(columns[0]));
  record.set("highest", std::move(columns[1]));
  record.set("counts", std::move(columns[2]));
  return as_list(record);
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

// `data` is a vector of doubles, or a tail_data. If it is to be `summarised`, it has bare values.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_open(SEXP data, bool any_sign, bool summarised) {
  const rt::Readings readings = as_readings(data);
  const rt::Poll poll = Rcpp::checkUserInterrupt;
  const Rcpp::XPtr<rt::Sample> handle(
      summarised
          ? new rt::Sample(readings,
                           rt::summarise_in_own_unit(readings.values, readings.size, poll), poll)
          : new rt::Sample(readings, poll, any_sign),
      true, R_NilValue, data);
  const auto count = [&](rt::Index value) { return Rcpp::RObject(as_count(*handle, value)); };
  return Rcpp::List::create(
      Named("handle") = handle, Named("n") = count(handle->size()),
      Named("positive") = count(handle->positive()), Named("ranked") = count(handle->ranked()),
      Named("over_range") = count(handle->over_range()), Named("low") = handle->smallest_positive(),
      Named("high") = handle->largest_finite());
}

// The rows of a pool of these values alone, and what their order shows.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_summarise(const Rcpp::NumericVector& x) {
  const rt::Summary summary = rt::summarise(x.begin(), x.size(), Rcpp::checkUserInterrupt);
  rt::Sample sample({x.begin(), x.size()}, summary, Rcpp::checkUserInterrupt);
  const rt::Serial serial =
      sample.positive() > sample.over_range() ? sample.serial() : rt::Serial{};
  rt::Record order;
  rt::add_serial(order, serial);
  if (serial.order == rt::Order::kClustered) {
    const rt::Inflation inflation(sample, sample.positive());
    order.set("estimate", inflation.estimates());
    order.set("share", inflation.shares());
  }
  return Rcpp::List::create(Named("rows") = summary_as_list(summary),
                            Named("order") = as_list(order));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_merge(const Rcpp::NumericVector& x, const Rcpp::NumericVector& highest,
                      const Rcpp::NumericVector& counts) {
  std::vector<rt::Row> rows(x.size());
  for (R_xlen_t i = 0; i < x.size(); ++i) rows[i] = {x[i], highest[i], as_index(counts[i])};
  return summary_as_list(rt::merge(std::move(rows)));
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
