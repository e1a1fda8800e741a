// A fit as R keeps it, which must be in the current format: see R/fit-format.R and R/cells.R.
#pragma once

#include "core/laws/fitted.h"

namespace roguetail {

// R/fit-format.R describes these, and kept.cpp names them in this order.
enum class FitKind { kAutomatic, kPower, kLogGamma, kParametric, kModel };

// Where the fitted tail starts.
struct Anchor {
  double threshold;
  double share;  // of the recorded observations that lie above it
  double se;     // of the logarithm of that share
  double upper;  // values above this were not recorded
};

struct KeptFit {
  // The record must outlive this, as a temporary one does within its own expression.
  explicit KeptFit(const Record& fit);

  const Record& fields;
  const Record& sketch;
  const Record& cells;
  const Record& frame;
  const Record& statistics;
  FitKind kind;
  bool on_cells;  // whether the estimate came from the cells, so that all that follows must too
  double n;
  double k;
  double trim;
  double gamma;

  // Whether the data had "weights", "breaks" and so on.
  bool has(const char* data_kind) const { return frame.lists("kinds", data_kind); }
  bool is_default() const { return fields.text("estimator") == "auto"; }
  bool names_gpd() const { return !is_default() && fields.part("law").lists("name", "gpd"); }
  bool of_maxima() const { return fields.part("methods").part("traits").get("maxima", 0) != 0; }
  bool selects_k() const { return fields.part("selection").has("k"); }
  bool failed_a_check() const { return fields.part("diagnostics").lists("verdict", "failed"); }
  // The rows of `cells` that make up the untrimmed tail, counted from 0.
  Index first_row() const { return static_cast<Index>(frame.get("first")) - 1; }
  Index last_row() const { return static_cast<Index>(frame.get("last")) - 1; }
  // The upper limit as the user gave it, before any rounding.
  double given_upper() const { return frame.part("given").get("upper", kInf); }
  // Whether it keeps or uses values of zero or less.
  bool is_signed() const;
  Anchor anchor() const;
  // The factor by which clusters raise the variance of the share above a rank.
  double share_inflation(double rank) const;

  // The tail down to the last kept rank that is at most `length`. A `sharp` one puts the values
  // between two kept ones at their mean, which is nearer to the likelihood of the values
  // themselves.
  Tail tail(double length, bool sharp = false) const;
  // A power law has no covariance here: its error is that of gamma_interval().
  FittedLaw law() const;

 private:
  double inflation_;
  // Only the default has measured its clusters at more than the threshold.
  const Column* inflation_ranks_ = nullptr;
  const Column* inflations_ = nullptr;
};

// A law, and the tail that it was fitted to, in the form that a fit keeps: see R/parametric.R.
Record law_record(const char* name, const FittedLaw& fit, const Tail& tail);

// From the `name` and the `frame` of such a record.
FittedLaw bare_law(const Record& law);
Theta theta_of(const Record& estimate);

// Those of a power law. What its estimator found, such as a shape, comes before what it was given.
Record law_settings(Record details, const Record& methods);

}  // namespace roguetail
