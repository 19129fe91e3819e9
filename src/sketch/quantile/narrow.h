/*
 * The two ways to bring a list of entries down to the stored size. Both work on a list in scratch
 * memory, and record their error.
 *
 * Regridding makes the best of the budget, but moves every rank. That suits a sketch that is
 * mostly new. Halving touches only as much as it must, from the lightest entries up, so a sketch
 * can take any number of small additions without its error growing.
 */
#ifndef EXS_SKETCH_QUANTILE_NARROW_H
#define EXS_SKETCH_QUANTILE_NARROW_H

#include "sketch/quantile/entries.h"
#include "sketch/quantile/error_profile.h"

typedef struct ExsDraft {
    ExsQuantileParams params;
    ExsEntries entries;
    uint64_t weight;
    bool has_coarse_part; /* much of the weight came in one stored sketch */
    ExsErrorProfile error;
    uint32_t schedule_count;
    ExsSchedule *schedules; /* with room for every level, once there are any */
} ExsDraft;

/* Gives the draft these schedules, in scratch memory. */
void exs_draft_schedule(ExsDraft *draft, const ExsSchedule *schedules, uint32_t count);

/* With `evenly`, a REQ spends more entries on its far end, to answer as another sketch did. */
void exs_regrid(ExsDraft *draft, bool evenly);
void exs_halve_to_fit(ExsDraft *draft);

/*
 * The view on a grid of powers of two, for a format whose items have no other weights. A KLL's
 * grid has the spacing given, and a REQ's is its own.
 */
ExsQuantileView exs_view_on_grid(const ExsQuantileView *view, uint64_t spacing);

/* Sets the view's entries and history. */
void exs_draft_to_view(ExsDraft *draft, ExsQuantileView *view);

#endif
