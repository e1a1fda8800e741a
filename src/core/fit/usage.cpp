#include "core/fit/usage.h"

#include <numeric>

#include "core/distribution/shapes.h"
#include "core/fit/plan.h"

namespace roguetail {
namespace {

std::string kind_of(const Record& fit) {
  const Record& methods = fit.part("methods");
  if (methods.size() == 0) return "model";
  if (methods.flag("averaged")) return "automatic";
  if (fit.part("law").size() > 0) return "parametric";
  return methods.part("traits").text("law") == "loggamma" ? "loggamma" : "power";
}

double tail_sum(const Record& fit, const char* column) {
  const Record& frame = fit.part("frame");
  const auto top = fit.part("cells").column(column).begin();
  return std::accumulate(top + static_cast<Index>(frame.get("first")) - 1,
                         top + static_cast<Index>(frame.get("last")), 0.0);
}

// A fit that came from its cells uses each of them whole.
Record cell_usage(const Record& fit) {
  const Record& frame = fit.part("frame");
  const Record& law = fit.part("law");
  const double seen = tail_sum(fit, "seen");
  const double values = tail_sum(fit, "count");
  // Kish's effective size. The millionth keeps rounding from losing a whole value.
  const double worth =
      std::floor(seen * (seen + tail_sum(fit, "censored")) / tail_sum(fit, "squares") + 1e-6);
  const bool unequal = frame.lists("kinds", "weights") || frame.lists("kinds", "censored");
  const auto last = static_cast<std::size_t>(frame.get("last")) - 1;
  return {{"threshold", {law.has("frame") ? law.column("frame").at(0) : frame.get("edge")}},
          {"share", {fit.part("cells").column("share").at(last)}},
          {"values", {values}},
          {"effective", {unequal ? worth : values}}};
}

Record value_usage(const Record& fit) {
  const double n = fit.get("n");
  Record usage{{"threshold", {fit.get("threshold")}}, {"share", {fit.get("k") / n}}};
  for (const char* name : {"values", "effective"}) {
    usage.set_count(name, fit.get("k") - fit.get("trim"), n);
  }
  return usage;
}

Record usage_of(const Record& fit, const std::string& kind) {
  const Record& statistics = fit.part("statistics");
  const bool on_cells = fit.part("frame").flag("read");
  const bool clustered = static_cast<Order>(statistics.get("order")) == Order::kClustered;
  const bool widened =
      (clustered || statistics.has("seasonal")) && allows_for_clusters(fit.part("methods"));
  Record usage;
  usage.set_flag("on_cells", on_cells);
  usage.append(on_cells && kind != "model" ? cell_usage(fit) : value_usage(fit));
  if (kind == "automatic") {
    usage.set("modelled_to", fit.part("selection").part("details").get("modelled_to"));
  } else {
    usage.set_count("modelled_to", fit.get("k"), fit.get("n"));
  }
  usage.set_flag("widened", widened);
  usage.set_flag("clusters", clustered && (widened || kind == "parametric"));
  return usage;
}

}  // namespace

void settle(Record& fit) {
  const std::string kind = kind_of(fit);
  fit.set_part("usage", usage_of(fit, kind));
  fit.set_texts("kind", {kind});
  const KeptFit kept(fit);
  if (!kept.is_default() && !(kind == "power" && fit.part("methods").flag("bias_aware"))) return;
  Record found = describe_shapes(kept);
  fit.set_part("shapes", found.part("shapes"));
  found.drop({"shapes"});
  fit.edit("statistics")->append(std::move(found));
}

double censored_share(const Record& fit) {
  return tail_sum(fit, "censored") / (tail_sum(fit, "seen") + tail_sum(fit, "censored"));
}

}  // namespace roguetail
