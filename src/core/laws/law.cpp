#include "core/laws/law.h"

#include "core/numerics/special.h"

namespace roguetail {

double Law::quantile(double log_p) const {
  const auto x = [this](double along) {
    return any_sign() ? frame_.origin + along * frame_.span() : frame_.x(along * top_z_);
  };
  // An interval may reach a little below the origin, as far as the law's formula does.
  const auto gap = [&](double along) {
    const double value = log_survival_at(x(along));
    return std::isnan(value) ? -along : std::max(-1e300, value) - log_p;
  };
  const double sign = log_p > 0 ? -1 : 1;
  double near = 0;
  double far = sign / 2;
  for (; std::isfinite(far + x(far)) && sign * gap(far) > 0; far *= 1.25) near = far;
  if (!std::isfinite(far + x(far))) return log_p > 0 ? frame_.origin : kInf;
  return log_p == 0 ? frame_.origin
                    : x(find_root(gap, std::min(near, far), std::max(near, far), 0));
}

Quantity with_unit(const char* name, double unit, Jet log_value) {
  log_value.value = unit * std::exp(log_value.value);
  return {name, log_value, log_value.value};
}

Record::Texts parameter_names(const std::string& law) {
  const std::unique_ptr<Law> any = Laws::make(law);
  any->place({1, 2});
  any->move_to({1, 1, 1});
  Record::Texts names;
  for (const Quantity& each : any->quantities()) names.emplace_back(each.name);
  names.resize(any->parameters());
  return names;
}

double rough_rate(const Law& law, const Tail& tail, double Position::*part) {
  double events = 0;
  double exposure = 0;
  for (const Range& range : tail.ranges) {
    const bool open = range.high == kInf;
    events += open ? 0 : range.weight;
    exposure +=
        range.weight * law.position(open ? range.low : range.low / 2 + range.high / 2).*part;
  }
  return events / exposure;
}

}  // namespace roguetail
