// Bindings for raw traces. R has checked every argument.
#include "convert.h"
#include "core/trace/extract.h"

namespace rt = roguetail;
using Rcpp::Named;

// [[Rcpp::export(rng = false)]]
Rcpp::List core_extract(const Rcpp::NumericVector& samples, const Rcpp::List& settings) {
  const rt::Record given = as_record(settings);
  const rt::Extraction asked{as_index(given.get("segment")), given.get("period"),
                             given.get("polarity"),          given.get("baseline"),
                             given.column("rails")[0],       given.column("rails")[1],
                             given.get("prominence"),        given.get("area") != 0};
  const rt::Extracted out =
      rt::extract_pulses(samples.begin(), samples.size(), asked, Rcpp::checkUserInterrupt);
  return Rcpp::List::create(Named("pulses") = as_list(out.pulses),
                            Named("found") = as_list(out.found),
                            Named("shape") = as_list(out.shape));
}
