// By R's own calls: Rcpp's wrappers for each field would be a twentieth of a small fit's time.
#include "convert.h"

namespace rt = roguetail;

Rcpp::List as_list(const rt::Record& record, double nan) {
  const auto size = rt::length(record.fields()) + rt::length(record.all_texts()) +
                    rt::length(record.part_names());
  const Rcpp::Shield<SEXP> list(Rf_allocVector(VECSXP, size));
  const Rcpp::Shield<SEXP> names(Rf_allocVector(STRSXP, size));
  R_xlen_t place = 0;
  const auto add = [&](const std::string& name, SEXP value) {
    SET_VECTOR_ELT(list, place, value);
    SET_STRING_ELT(names, place++, Rf_mkChar(name.c_str()));
    return value;
  };
  for (const auto& [name, values] : record.fields()) {
    double* const out = REAL(add(name, Rf_allocVector(REALSXP, rt::length(values))));
    std::transform(values.begin(), values.end(), out,
                   [nan](double x) { return std::isnan(x) && !R_IsNA(x) ? nan : x; });
  }
  for (const auto& [name, texts] : record.all_texts()) add(name, Rcpp::wrap(texts));
  for (const std::string& name : record.part_names())
    add(name, as_list(record.part(name.c_str()), nan));
  Rf_setAttrib(list, R_NamesSymbol, names);
  return Rcpp::List(list);
}

rt::Record as_record(SEXP list) {
  rt::Record record;
  const Rcpp::Shield<SEXP> names(Rf_getAttrib(list, R_NamesSymbol));
  for (R_xlen_t i = 0; TYPEOF(list) == VECSXP && i < Rf_xlength(names); ++i) {
    const char* name = CHAR(STRING_ELT(names, i));
    SEXP value = VECTOR_ELT(list, i);
    if (Rf_isNumeric(value)) record.set(name, Rcpp::as<rt::Column>(value));
    if (Rf_isString(value)) record.set_texts(name, Rcpp::as<rt::Record::Texts>(value));
    if (TYPEOF(value) == VECSXP) record.set_part(name, as_record(value));
  }
  return record;
}
