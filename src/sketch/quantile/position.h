/* Where a view's entries stand among the items, and how sure that is. For the view's readers. */
#ifndef EXS_SKETCH_QUANTILE_POSITION_H
#define EXS_SKETCH_QUANTILE_POSITION_H

#include "sketch/quantile/view.h"

/* The entry that holds the item at a position, counted from 1; the nearest if there is none. */
size_t exs_entry_at(const ExsQuantileView *view, double position);

/* For ranks that lie beyond `entries` entries, counted from the protected end. */
double exs_variance_beyond(const ExsQuantileView *view, size_t entries);

/* Whether it stands for copies of its value, and not for the values around it. */
bool exs_is_run_of_ties(const ExsQuantileView *view, size_t entry);

/* Whether the view is not exact, but has a finite mean to check its entries against. */
bool exs_has_exact_mean(const ExsQuantileView *view);

/*
 * Whether it is a wild value at either end that a compaction happened to keep for its neighbours,
 * so that the sum denies it most of its weight. Readers give that weight to the entry beside it.
 */
bool exs_is_overweight(const ExsQuantileView *view, size_t entry);

#endif
