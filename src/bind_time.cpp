// Bindings for a record in time. R has checked every argument, and `times` ascend. Places are
// counted from 1.
#include "convert.h"

namespace rt = roguetail;

namespace {

std::vector<double> from_one(const rt::Places& places) {
  std::vector<double> counted;
  counted.reserve(places.size());
  for (const rt::Index place : places) counted.push_back(place < 0 ? NA_REAL : rt::real(place + 1));
  return counted;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_survey_times(const Rcpp::NumericVector& times) {
  return as_list(rt::survey_times(times.begin(), times.size()));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_run_starts(const Rcpp::NumericVector& x, const Rcpp::NumericVector& times,
                                    double threshold, double step, double gap, bool duration) {
  return from_one(
      rt::run_starts(x.begin(), times.begin(), x.size(), threshold, step, gap, duration));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_largest_between(const Rcpp::NumericVector& x,
                                         const std::vector<double>& starts) {
  rt::Places places;
  places.reserve(starts.size());
  for (const double start : starts) places.push_back(as_index(start) - 1);
  return from_one(rt::largest_between(x.begin(), places));
}
