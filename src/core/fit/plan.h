// What the arguments of a fit ask for. R/fit.R makes its `methods`.
#pragma once

#include "core/selectors/selector.h"

namespace roguetail {

struct Plan {
  // A user's estimator or selector takes the place of the one that `methods` names.
  explicit Plan(Record described, std::unique_ptr<Estimator> own_estimator = nullptr,
                std::unique_ptr<Selector> own_selector = nullptr);

  Record methods;
  bool custom;  // whether the estimator is a user's
  std::unique_ptr<Estimator> estimator;
  std::unique_ptr<Selector> selector;  // null for a given `k` or `threshold`, and for maxima
  double k;                            // these two are NaN unless they are given
  double threshold;
  bool bias_aware;  // whether the automatic rule chooses k, and so gives the interval
  bool averaged;    // whether it gives the estimate too

  const Record& traits() const { return methods.part("traits"); }
  // The name of the "estimator" or of the "selector", in quotes.
  std::string quoted(const char* role) const { return '"' + methods.part(role).text("name") + '"'; }
  // Throws unless the estimator honours this kind of sample.
  void require(const Sample& sample) const;
};

bool allows_for_clusters(const Record& methods);

}  // namespace roguetail
