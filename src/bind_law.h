#pragma once

#include "convert.h"
#include "core/laws/fitted.h"

// A law as a fit keeps it, with the tail that it was fitted to: see R/own-law.R.
Rcpp::List law_as_list(const char* name, const roguetail::FittedLaw& fit,
                       const roguetail::Tail& tail);
