// The settings of a tail_fit() with k = "auto", as R/fit.R and R/fit-core.R would make them.
#pragma once

#include "core/fit/fit.h"

// `estimator` is "auto", or the name of a law.
inline roguetail::Settings automatic_settings(const std::string& estimator) {
  using roguetail::Record;
  const auto named = [](const std::string& name) {
    Record method;
    method.set_texts("name", {name});
    return method;
  };
  const bool averaged = estimator == "auto";
  const auto law = roguetail::make_estimator(averaged ? "hill" : estimator, {});
  Record traits;
  traits.set_flag("any_sign", law->any_sign());
  traits.set_flag("may_end", law->may_end());
  traits.set_flag("maxima", law->of_maxima());
  Record methods;
  methods.set_part("estimator", named(averaged ? "hill" : estimator));
  methods.set_part("traits", traits);
  if (!law->of_maxima()) methods.set_part("selector", named("auto"));
  methods.set_flag("bias_aware", !law->of_maxima());
  methods.set_flag("averaged", averaged);
  Record options{{"level", {0.95}}, {"z", {1.959963984540054}}, {"strict", {4.5}}, {"format", {0}}};
  options.set_texts("saturation", {"auto"});
  return {roguetail::Plan(methods), {}, options};
}
