#include "core/fit/plan.h"

#include "core/estimators/parametric.h"

namespace roguetail {

Plan::Plan(Record described, std::unique_ptr<Estimator> own_estimator,
           std::unique_ptr<Selector> own_selector)
    : methods(std::move(described)),
      custom(own_estimator != nullptr),
      estimator(std::move(own_estimator)),
      selector(std::move(own_selector)),
      k(methods.get("k", kNaN)),
      threshold(methods.get("threshold", kNaN)),
      bias_aware(methods.flag("bias_aware")),
      averaged(methods.flag("averaged")) {
  const Record& named = methods.part("estimator");
  const Record& rule = methods.part("selector");
  if (!estimator) estimator = make_estimator(named.text("name"), named.part("settings"));
  if (!selector && rule.size() > 0) {
    selector = Selectors::make(rule.text("name"), rule.part("settings"));
  }
}

void Plan::require(const Sample& sample) const {
  sample.require(estimator->takes(), "The estimator " + quoted("estimator"),
                 "Use the default, or \"hill\".");
}

bool allows_for_clusters(const Record& methods) {
  return methods.flag("bias_aware") || methods.flag("clusters");
}

}  // namespace roguetail
