// Bindings for the supercontinuum model. R has checked every argument.
#include "convert.h"
#include "core/model/fit.h"
#include "core/model/scg.h"

namespace rt = roguetail;
using Rcpp::Named;

namespace {

// `model` is from model_values().
rt::ScgModel as_model(const Rcpp::List& model) {
  return rt::ScgModel({model["shape"], model["rate"], model["gain"], model["pump_noise"],
                       model["floor"], model["limit"], model["detector_noise"], model["offset"],
                       model["depletion"]});
}

Rcpp::NumericVector map_values(const Rcpp::NumericVector& x, const rt::Function& f) {
  Rcpp::NumericVector out(Rcpp::no_init(x.size()));
  for (R_xlen_t i = 0; i < x.size(); ++i) {
    if (i % 8 == 7) Rcpp::checkUserInterrupt();
    out[i] = std::isnan(x[i]) ? x[i] : f(x[i]);
  }
  return out;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_log_density(const Rcpp::NumericVector& x, const Rcpp::List& model) {
  return map_values(x, [law = as_model(model)](double v) { return law.log_density(v); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_log_probability(const Rcpp::NumericVector& q, const Rcpp::List& model,
                                         bool lower) {
  return map_values(
      q, [law = as_model(model), lower](double v) { return law.log_probability(v, lower); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_quantile(const Rcpp::NumericVector& log_p, const Rcpp::List& model,
                                  bool lower) {
  return map_values(log_p,
                    [law = as_model(model), lower](double v) { return law.quantile(v, lower); });
}

// `shapes` are the pump's and the other's. `fixed` is in the order of model_parameters, with NA for
// a free one. `dark` has the offset and the noise, each with its error.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_fit_model(SEXP handle, const Rcpp::NumericVector& shapes,
                          const Rcpp::NumericVector& fixed, const Rcpp::NumericVector& dark,
                          double threshold, double trim, double limit, bool open_pile) {
  rt::Assumptions given{shapes[0], {}, {dark[0], dark[1]}, {dark[2], dark[3]}};
  std::copy_n(fixed.begin(), rt::kParameters, given.fixed.begin());
  const rt::ScgFit fit = rt::fit_scg(
      as_sample(handle), {given, shapes[1], threshold, as_index(trim), limit, open_pile});
  return Rcpp::List::create(
      Named("estimates") = as_list(fit.estimates), Named("maximum") = as_list(fit.maximum),
      Named("groups") = as_list(fit.groups), Named("profile") = as_list(fit.profile),
      Named("modes_profile") = as_list(fit.modes_profile),
      Named("depletion_profile") = as_list(fit.depletion_profile),
      Named("rival") = as_list(fit.rival), Named("doubts") = as_list(fit.doubts));
}
