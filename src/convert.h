// Conversions between R's lists and the core's types.
#pragma once

#include <Rcpp/Lightest>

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

// By R's own calls: Rcpp's wrappers for each field would be a twentieth of a small fit's time.
inline Rcpp::List as_list(const roguetail::Record& record) {
  const auto size = roguetail::length(record.fields());
  const Rcpp::Shield<SEXP> list(Rf_allocVector(VECSXP, size));
  const Rcpp::Shield<SEXP> names(Rf_allocVector(STRSXP, size));
  for (R_xlen_t i = 0; i < size; ++i) {
    const auto& [name, values] = record.fields()[i];
    SET_STRING_ELT(names, i, Rf_mkChar(name.c_str()));
    SEXP column = SET_VECTOR_ELT(list, i, Rf_allocVector(REALSXP, roguetail::length(values)));
    std::copy(values.begin(), values.end(), REAL(column));
  }
  Rf_setAttrib(list, R_NamesSymbol, names);
  return Rcpp::List(list);
}

inline roguetail::Record as_record(const Rcpp::List& list) {
  roguetail::Record record;
  if (list.size() == 0) return record;
  const auto names = Rcpp::as<Rcpp::CharacterVector>(list.names());
  for (R_xlen_t i = 0; i < list.size(); ++i) {
    record.set(names[i], Rcpp::as<std::vector<double>>(list[i]));
  }
  return record;
}

// Counts and ranks travel as doubles, because they may pass R's integers.
inline roguetail::Index as_index(double count) { return static_cast<roguetail::Index>(count); }

// An integer where the sample's size allows, as R's own length() is.
inline SEXP as_count(const roguetail::Sample& sample, roguetail::Index count) {
  return sample.size() <= std::numeric_limits<int>::max()
             ? Rf_ScalarInteger(static_cast<int>(count))
             : Rf_ScalarReal(roguetail::real(count));
}

inline roguetail::Sample& as_sample(SEXP handle) { return *Rcpp::XPtr<roguetail::Sample>(handle); }
