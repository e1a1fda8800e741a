// Conversions between R's lists and the core's types.
#pragma once

#include <Rcpp/Lightest>

#include "core/base/random.h"
#include "core/sample/sample.h"

template <typename Vector>
Vector unset_vector(roguetail::Index size) {
  Vector values(Rcpp::no_init(size));
  roguetail::prefer_large_pages(values.begin(), size);
  return values;
}

inline Rcpp::NumericVector unset_numbers(roguetail::Index size) {
  return unset_vector<Rcpp::NumericVector>(size);
}

// A value that is not a number becomes `nan`.
Rcpp::List as_list(const roguetail::Record& record, double nan = R_NaN);
// It passes over what is neither numbers, text nor a list.
roguetail::Record as_record(SEXP list);

// Of bare doubles, or of a list from complete_series(). It must outlive them.
roguetail::Observations as_observations(SEXP series);

inline constexpr roguetail::Random kRandom{R::runif, R_unif_index, R::rnorm, R::rgamma, R::rpois};

// Counts and ranks travel as doubles, because they may pass R's integers.
inline roguetail::Index as_index(double count) { return static_cast<roguetail::Index>(count); }

inline roguetail::Sample& as_sample(SEXP handle) { return *Rcpp::XPtr<roguetail::Sample>(handle); }
