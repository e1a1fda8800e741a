// By R's own calls: Rcpp's wrappers for each field would be a twentieth of a small fit's time.
#include "convert.h"

namespace rt = roguetail;

namespace {

using Type = rt::Record::Type;

SEXP as_vector(const rt::Column& values, Type type, double nan) {
  if (type == Type::kNumbers) {
    SEXP numbers = Rf_allocVector(REALSXP, rt::length(values));
    rt::prefer_large_pages(REAL(numbers), rt::length(values));
    std::transform(values.begin(), values.end(), REAL(numbers),
                   [nan](double x) { return std::isnan(x) && !R_IsNA(x) ? nan : x; });
    return numbers;
  }
  SEXP whole = Rf_allocVector(type == Type::kFlags ? LGLSXP : INTSXP, rt::length(values));
  std::transform(values.begin(), values.end(), INTEGER(whole), rt::as_integer);
  return whole;
}

Type type_of(SEXP numbers) {
  if (TYPEOF(numbers) == REALSXP) return Type::kNumbers;
  return TYPEOF(numbers) == LGLSXP ? Type::kFlags : Type::kIntegers;
}

// The fields of a tail_data, in its order. An absent one is NULL, and only a pool has the last two.
enum Field { kValues, kCounts, kBreaks, kResolution, kWeights, kCensored, kUpper, kHighest, kPool };

rt::Observations untimed(SEXP data) {
  if (TYPEOF(data) == REALSXP) return {REAL(data), Rf_xlength(data)};
  const auto field = [data](Field place) { return VECTOR_ELT(data, place); };
  const auto column = [&](Field place) {
    return Rf_isNull(field(place)) ? nullptr : REAL(field(place));
  };
  rt::Observations observations{column(kValues), Rf_xlength(field(kValues)), column(kCounts),
                                column(kBreaks), column(kWeights)};
  if (observations.breaks != nullptr) observations.size = Rf_xlength(field(kCounts));
  if (!Rf_isNull(field(kCensored))) observations.censored = LOGICAL(field(kCensored));
  if (!Rf_isNull(field(kResolution))) observations.resolution = *column(kResolution);
  if (!Rf_isNull(field(kUpper))) observations.upper = *column(kUpper);
  if (Rf_xlength(data) > kPool) {
    observations.highest = column(kHighest);
    if (!Rf_isNull(field(kPool))) observations.order = as_record(Rcpp::List(field(kPool))["order"]);
  }
  return observations;
}

}  // namespace

Rcpp::List as_list(const rt::Record& record, double nan) {
  const Rcpp::Shield<SEXP> list(Rf_allocVector(VECSXP, record.size()));
  const Rcpp::Shield<SEXP> names(Rf_allocVector(STRSXP, record.size()));
  R_xlen_t place = 0;
  const auto add = [&](const std::string& name, SEXP value) {
    SET_VECTOR_ELT(list, place, value);
    SET_STRING_ELT(names, place++, Rf_mkChar(name.c_str()));
    if (Rf_xlength(value) > rt::kPollStride) Rcpp::checkUserInterrupt();
  };
  record.each(
      [&](const std::string& name, const rt::Column& values, Type type) {
        add(name, as_vector(values, type, nan));
      },
      [&](const std::string& name, const rt::Record::Texts& texts) {
        add(name, Rcpp::wrap(texts));
      },
      [&](const std::string& name, const rt::Record& part) { add(name, as_list(part, nan)); });
  Rf_setAttrib(list, R_NamesSymbol, names);
  return Rcpp::List(list);
}

rt::Record as_record(SEXP list) {
  rt::Record record;
  const Rcpp::Shield<SEXP> names(Rf_getAttrib(list, R_NamesSymbol));
  for (R_xlen_t i = 0; TYPEOF(list) == VECSXP && i < Rf_xlength(names); ++i) {
    const char* name = CHAR(STRING_ELT(names, i));
    SEXP value = VECTOR_ELT(list, i);
    if (Rf_isNumeric(value)) record.set(name, Rcpp::as<rt::Column>(value), type_of(value));
    if (Rf_isString(value)) record.set_texts(name, Rcpp::as<rt::Record::Texts>(value));
    if (TYPEOF(value) == VECSXP) record.set_part(name, as_record(value));
  }
  return record;
}

rt::Observations as_observations(SEXP series) {
  if (TYPEOF(series) == REALSXP) return untimed(series);
  const Rcpp::List fields(series);
  rt::Observations observations = untimed(fields["data"]);
  if (fields.containsElementNamed("at")) {
    SEXP times = fields["at"];
    observations.timeline = {REAL(times), as_record(fields["record"])};
  }
  return observations;
}
