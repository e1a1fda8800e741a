// Bindings for the supercontinuum model. R has checked every argument.
#include "convert.h"
#include "core/model/fit.h"
#include "core/model/scg.h"

namespace rt = roguetail;
using Rcpp::Named;

namespace {

rt::Pump as_pump(const std::string& name) {
  return name == "bsv" ? rt::Pump::kBsv : rt::Pump::kThermal;
}

rt::ScgModel as_model(const Rcpp::List& model) {
  return rt::ScgModel({as_pump(model["pump"]), model["rate"], model["gain"], model["pump_noise"],
                       model["floor"], model["limit"], model["detector_noise"]});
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

// `fixed` holds gamma, gain, pump noise, floor and detector noise, with NA for a free one.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_fit_model(SEXP handle, const std::string& pump, const Rcpp::NumericVector& fixed,
                          double threshold, double trim, double limit) {
  const rt::Point given{fixed[0], fixed[1], fixed[2], fixed[3], fixed[4]};
  const rt::ScgFit fit =
      rt::fit_scg(as_sample(handle), {as_pump(pump), given, threshold, as_index(trim), limit});
  return Rcpp::List::create(
      Named("estimates") = as_list(fit.estimates), Named("maximum") = as_list(fit.maximum),
      Named("groups") = as_list(fit.groups), Named("profile") = as_list(fit.profile),
      Named("rival") = as_list(fit.rival));
}
