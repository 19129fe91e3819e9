/*
 * Putting a sorted run of keys into the levels. A run that is light beside what they hold need not
 * go in whole: evenly spaced picks from a random start have no bias, and a rank is cut by one
 * spacing of each run at most. With spacings of a * sqrt(the run's weight * the levels'), the
 * variances of all runs add up to (a * the levels' weight)^2 / 4 at most, in any order. For a REQ,
 * those weights are the ones nearer the protected end.
 */
#ifndef EXS_SKETCH_QUANTILE_THINNING_H
#define EXS_SKETCH_QUANTILE_THINNING_H

#include "sketch/quantile/levels.h"

/* Sorted keys, each of weight 1. */
void exs_thin_keys(ExsLevels *levels, const double *keys, size_t count);

/* Frees the list. */
void exs_thin_entries(ExsLevels *levels, ExsEntries *entries);

/* Only its entries. */
void exs_thin_view(ExsLevels *levels, const ExsQuantileView *view);

#endif
