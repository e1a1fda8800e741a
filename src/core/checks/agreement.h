// Whether independent samples have one law. ?tail_pool and ?tail_test set out the rules.
#pragma once

#include "core/base/record.h"

namespace roguetail {

// `rows` are a pool's, from the top down: `x`, `highest` and `counts`.

// The values at which one sample is compared with the rest, as `level`, and its `count` of
// observations from each up. `step` 0 lies above its largest.
Record sample_probes(const Record& rows);

// `samples` has each one's `n` and `inflation`, and `probes` all their probes, each with its
// `sample` counted from 1. The result says whether each sample `differs`, and has the `level`,
// `ratio` and `p_value` of its least likely probe. Its `scatter` is that of their rates, beyond
// chance.
Record compare_samples(const Record& rows, const Record& samples, const Record& probes, Poll poll);

// Cochran's `statistic` for one gamma, its `p_value`, and that `common` gamma. A power law's errors
// are relative, so it is taken in ln(gamma) if every interval's `low` end is positive.
Record homogeneity(const Column& gamma, const Column& se, const Column& low);

}  // namespace roguetail
