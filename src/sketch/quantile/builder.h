/*
 * A KLL or REQ sketch that takes values and merges. Values wait in the intake, which is all that a
 * small group ever needs. state.h has what lies behind it.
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
