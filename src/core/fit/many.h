// Many samples fitted with one set of settings, on threads.
#pragma once

#include "core/fit/fit.h"

namespace roguetail {

// Fits that differ only in their numbers: they have the same fields, texts and flags. R checks
// them all at once.
struct Stack {
  Column places;  // among the samples, from 1
  // Each number is a column, with a row for each place, and a pair of them is a part of two such
  // columns. Tables are left out.
  TailFit columns;
};

struct Batch {
  std::vector<Stack> stacks;
  // One of each for a sample. If it failed, it has the type and the text of that failure.
  Record::Texts packed;  // what a Distribution needs of its fit, from serialise()
  Record::Texts failure_types;
  Record::Texts failures;
};

// The runner's threads take a sample each, or for a single sample, its resamples. `poll` is for
// the calling thread alone. Only a single sample may have a user's methods.
Batch fit_many(const std::vector<Observations>& samples, const Settings& settings,
               const Resources& resources, Poll poll);

}  // namespace roguetail
