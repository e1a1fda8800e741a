#include "core/fit/trimming.h"

#include <array>

namespace roguetail {
namespace {

Record saturation_fields(const Sample& sample, const char* kind, Index trim, double limit,
                         Index unsure = 0) {
  const double n = real(sample.size());
  Record out;
  out.set_flag("saturated", trim > 0);
  out.set("limit", limit);
  out.set_count("trim", real(trim), n);
  out.set_texts("kind", {kind});
  out.set_count("over_range", real(sample.over_range()), n);
  out.set_count("usable", real(sample.ranked() - trim), n);
  out.set_count("unsure", real(unsure), n);
  return out;
}

Record over_range_only(const Sample& sample, Index unsure = 0) {
  if (sample.over_range() == 0) return saturation_fields(sample, "none", 0, kInf, unsure);
  const Observations& bins = sample.observations();
  const double limit = sample.has(kBins) ? bins.breaks[bins.size - 1] : sample.largest_finite();
  return saturation_fields(sample, "over_range", sample.over_range(), limit, unsure);
}

Record given_trim(Sample& sample, double trim) {
  const double most = real(sample.ranked() - 2);
  if (trim > most) {
    throw Error("k", "`trim` is " + count_text(trim) + ", but there are only " +
                         count_text(most + 2) + " usable values. It can be at most " +
                         count_text(most) + ".");
  }
  const auto count = static_cast<Index>(trim);
  if (count <= sample.over_range()) return over_range_only(sample);
  return saturation_fields(sample, "trim", count, sample.value(count));
}

Record given_limit(const Sample& sample, double limit) {
  const Index trim = sample.count_at_least(limit);
  return trim == 0 ? over_range_only(sample) : saturation_fields(sample, "level", trim, limit);
}

Expected expected_by(const Record& traits) {
  if (traits.flag("models_detector")) return Expected::kDetector;
  return traits.flag("may_end") ? Expected::kEnd : Expected::kAnything;
}

}  // namespace

Record find_saturation(Sample& sample, Index trimmed, const Record& traits) {
  constexpr std::array<const char*, 4> kNames{"none", "hard", "smeared", "soft"};
  const Saturation found = detect_saturation(sample, trimmed, expected_by(traits));
  if (found.kind == PileKind::kNone) return over_range_only(sample, found.unsure);
  // Noise scatters a pile about the limit; otherwise the limit is where the values end.
  const Index rank =
      trimmed + (found.kind == PileKind::kSmeared ? (found.trim - trimmed + 1) / 2 : 1);
  return saturation_fields(sample, kNames.at(static_cast<std::size_t>(found.kind)), found.trim,
                           sample.value(rank), found.unsure);
}

Record resolve_saturation(Sample& sample, const Record& settings, const Record& traits) {
  const bool searched = !settings.has("trim") && settings.text("saturation") == "auto";
  Record found = searched                     ? find_saturation(sample, sample.over_range(), traits)
                 : settings.has("trim")       ? given_trim(sample, settings.get("trim"))
                 : settings.has("saturation") ? given_limit(sample, settings.get("saturation"))
                                              : over_range_only(sample);
  const double trim = found.get("trim");
  const bool piled = searched && trim > real(sample.over_range());
  if (found.get("usable") < (piled ? real(kMinTail + 1) : 2)) {
    throw Error("saturated",
                "No usable range is left below the saturation near " +
                    number_text(found.get("limit")) + ": " + count_text(trim) + " of the " +
                    count_text(real(sample.ranked())) +
                    " usable values are affected. Attenuate the signal and measure again, or set "
                    "`saturation` to a reading that you trust.");
  }
  found.set_flag("searched", searched);
  return found;
}

}  // namespace roguetail
