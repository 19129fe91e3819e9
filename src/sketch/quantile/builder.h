/*
 * A KLL or REQ sketch that takes values and merges. A value goes one way, and only as far as it
 * must:
 *
 *   intake      waits there, unsorted, which is all that a small group ever needs
 *   tally       in state.h: exact, as entries of a key and a weight, while the distinct keys fit;
 *               and after that for the heavy ones
 *   thinning    else its sorted run gives evenly spaced picks, which are fewer the lighter the run
 *   levels      which pile up there, and are compacted at several times the stored size
 *   finish      joins all of these in one list of entries, and leaves the builder as it was
 *   narrow      cuts that to the budget: by regrid if it is mostly new, or by halving if it is a
 *               stored sketch with a little added
 *   view        at rest, and read by ranks, interpolation, moments and trimmed_mean over position
 *   stored      as bytes, with its history; items spells it as other libraries' levels
 *
 * A merged sketch's entries join at the tally or the thinning, and a worker's come by partial.
 * Every step that loses something records it in the error_profile, which the bounds come from.
 */
#ifndef EXS_SKETCH_QUANTILE_BUILDER_H
#define EXS_SKETCH_QUANTILE_BUILDER_H

#include "sketch/quantile/intake.h"

typedef struct ExsQuantileState ExsQuantileState;

typedef struct ExsQuantileBuilder {
    ExsQuantileParams params;
    ExsQuantileState *state; /* NULL while the intake holds everything */
    ExsIntake intake;
} ExsQuantileBuilder;

/* Fails for a k out of range. All of the builder's memory comes from the arena. */
ExsQuantileBuilder *exs_quantile_create(ExsArena *arena, ExsQuantileParams params);

/* About the bytes of a builder after so many rows, with so many distinct values among them. */
double exs_quantile_memory(ExsQuantileParams params, double rows, double distinct);

/* The same for a column of that many distinct values in all; 0 if they are not few. */
double exs_quantile_memory_among_few(double rows, double distinct);

bool exs_quantile_is_empty(const ExsQuantileBuilder *builder);
void exs_quantile_add_slowly(ExsQuantileBuilder *builder, double value);

/* The value is not NaN. */
EXS_INLINE void exs_quantile_add(ExsQuantileBuilder *builder, double value)
{
    if (EXS_UNLIKELY(!exs_intake_try_add(&builder->intake, value)))
        exs_quantile_add_slowly(builder, value);
}

/* Fails for a negative weight, and for a count past 2^63 - 1. */
void exs_quantile_add_weighted(ExsQuantileBuilder *builder, double value, int64_t weight);

/* Fails for parameters that don't merge. */
void exs_quantile_merge(ExsQuantileBuilder *builder, const ExsQuantileView *view);

/* The view is in scratch memory. Without `narrow` it keeps every entry, for a later merge. */
ExsQuantileView exs_quantile_finish(const ExsQuantileBuilder *builder, bool narrow);

/* The view, of any number of entries, as it is stored at a k no larger than its own. */
ExsQuantileView exs_quantile_downsize(const ExsQuantileView *view, int32_t k);

#endif
