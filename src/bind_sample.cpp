// Bindings for samples. R has checked every argument.
#include <cstring>

#include "convert.h"
#include "core/base/fingerprint.h"
#include "core/checks/agreement.h"
#include "core/fit/opening.h"
#include "core/fit/trimming.h"
#include "core/sample/descriptive.h"
#include "core/sample/pooled_order.h"

namespace rt = roguetail;

namespace {

rt::Record summary_rows(const rt::Summary& summary) {
  rt::Record rows;
  rows.set_each("x", summary, [](const rt::Row& row) { return row.low; });
  rows.set_each("highest", summary, [](const rt::Row& row) { return row.high; });
  rows.set_each("counts", summary, [](const rt::Row& row) { return row.count; });
  return rows;
}

// All that a pool needs of one sample.
Rcpp::List pool_part(const rt::Summary& summary, rt::Sample* sample) {
  double n = 0;
  for (const rt::Row& row : summary) n += rt::real(row.count);
  rt::Record out = rt::order_totals(sample, n);
  out.set_part("rows", summary_rows(summary));
  out.set_part("probes", rt::sample_probes(out.part("rows")));
  return as_list(out);
}

rt::Summary merged_rows(const Rcpp::List& rows) {
  const Rcpp::NumericVector x = rows["x"];
  const Rcpp::NumericVector highest = rows["highest"];
  const Rcpp::NumericVector counts = rows["counts"];
  std::vector<rt::Row> all(x.size());
  for (R_xlen_t i = 0; i < x.size(); ++i) all[i] = {x[i], highest[i], as_index(counts[i])};
  return rt::merge(std::move(all));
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

// If it is to be `checked`, it must have a tail.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_open(SEXP series, bool any_sign, bool checked) {
  auto sample =
      std::make_unique<rt::Sample>(as_observations(series), Rcpp::checkUserInterrupt, any_sign);
  if (checked) rt::check_spread(*sample);
  const Rcpp::XPtr<rt::Sample> handle(sample.release(), true, R_NilValue, series);
  const double n = rt::real(handle->size());
  rt::Record about{{"low", {handle->smallest_positive()}}, {"high", {handle->largest_finite()}}};
  about.set_count("n", n, n);
  about.set_count("positive", rt::real(handle->positive()), n);
  about.set_count("ranked", rt::real(handle->ranked()), n);
  about.set_count("over_range", rt::real(handle->over_range()), n);
  Rcpp::List opened = as_list(about);
  opened.push_back(handle, "handle");
  return opened;
}

// `x` is bare values, or rows with counts.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_summarise(SEXP x) {
  if (TYPEOF(x) == VECSXP) return pool_part(merged_rows(x), nullptr);
  const rt::Summary summary = rt::summarise(REAL(x), Rf_xlength(x), Rcpp::checkUserInterrupt);
  rt::Sample sample({REAL(x), Rf_xlength(x)}, summary, Rcpp::checkUserInterrupt);
  return pool_part(summary, &sample);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_merge(const Rcpp::List& rows) { return as_list(summary_rows(merged_rows(rows))); }

// [[Rcpp::export(rng = false)]]
Rcpp::List core_pooled_order(const std::vector<double>& totals) {
  return as_list(rt::pooled_order(totals));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_compare_samples(SEXP rows, SEXP samples, SEXP probes) {
  return as_list(rt::compare_samples(as_record(rows), as_record(samples), as_record(probes),
                                     Rcpp::checkUserInterrupt),
                 NA_REAL);
}

// [[Rcpp::export(rng = false)]]
void core_close(SEXP handle) { Rcpp::XPtr<rt::Sample>(handle).release(); }

// [[Rcpp::export(rng = false)]]
double core_count_above(SEXP handle, double threshold) {
  return rt::real(as_sample(handle).count_above(threshold));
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
  rt::Runs runs = rt::read_runs(as_sample(handle));
  rt::Record out;
  out.set("x", std::move(runs.low));
  out.set("rank", std::move(runs.last));
  out.set("share", std::move(runs.share));
  return as_list(out);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_run_lengths(SEXP handle, double first, double last) {
  return rt::run_lengths(as_sample(handle), as_index(first), as_index(last));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_find_saturation(SEXP handle, double trimmed, SEXP traits) {
  return as_list(rt::find_saturation(as_sample(handle), as_index(trimmed), as_record(traits)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_resolve_saturation(SEXP handle, SEXP settings, SEXP traits) {
  return as_list(rt::resolve_saturation(as_sample(handle), as_record(settings), as_record(traits)));
}

// For bench/tune-saturation.R.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_weigh_pile(SEXP handle) {
  rt::Sample& sample = as_sample(handle);
  const rt::Saturation found = rt::detect_saturation(sample, sample.over_range());
  return as_list({{"at_stake", {rt::real(found.at_stake)}},
                  {"likelihoods", {found.likelihoods.begin(), found.likelihoods.end()}}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_mean_excess(SEXP handle) {
  return as_list(rt::mean_excess(rt::read_runs(as_sample(handle)), Rcpp::checkUserInterrupt),
                 NA_REAL);
}

// `weights` has one element for all of `x`, or one for each. Values over `top` stand at it.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_rogue(const Rcpp::NumericVector& x, const Rcpp::NumericVector& weights, double top,
                      bool counted) {
  std::vector<rt::Weighted> values;
  const R_xlen_t n = x.size();
  const bool each = weights.size() > 1;
  rt::reserve_large(values, n);
  for (R_xlen_t i = 0; i < n; ++i) {
    rt::poll_in_loop(Rcpp::checkUserInterrupt, i);
    const double weight = weights[each ? i : 0];
    if (weight > 0) values.push_back({std::min(x[i], top), weight});
  }
  return as_list(rt::rogue_statistics(std::move(values), counted, Rcpp::checkUserInterrupt),
                 NA_REAL);
}
