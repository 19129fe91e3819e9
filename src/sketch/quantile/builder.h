/*
 * A KLL or REQ sketch that takes values and merges. It works wide: it keeps several times the
 * items of a stored sketch, and is narrowed once, on a copy, when a view is asked for.
 */
#ifndef EXS_SKETCH_QUANTILE_BUILDER_H
#define EXS_SKETCH_QUANTILE_BUILDER_H

#include "sketch/quantile/levels.h"

typedef struct ExsQuantileBuilder {
    /* Values are written past the count of level 0, and accounted for a batch at a time. */
    double *next;
    double *end;
    double sign; /* turns a value into a key */
    ExsQuantileParams params;
    uint64_t count;
    double min_key;
    double max_key;
    ExsLevels levels;
} ExsQuantileBuilder;

/* Fails for a k out of range. All of the builder's memory comes from the arena. */
ExsQuantileBuilder *exs_quantile_create(ExsArena *arena, ExsQuantileParams params);

void exs_quantile_check_k(bool relative, int64_t k);
void exs_quantile_make_room(ExsQuantileBuilder *builder);

/* Adding zero turns -0.0 into 0.0, so that equal keys have equal bits. */
EXS_INLINE double exs_quantile_flip(double sign, double value)
{
    return value * sign + 0.0;
}

/* The value is not NaN. */
EXS_INLINE void exs_quantile_add(ExsQuantileBuilder *builder, double value)
{
    if (EXS_UNLIKELY(builder->next == builder->end))
        exs_quantile_make_room(builder);
    *builder->next++ = exs_quantile_flip(builder->sign, value);
}

/* Fails for a negative weight, and for a count past 2^63 - 1. */
void exs_quantile_add_weighted(ExsQuantileBuilder *builder, double value, int64_t weight);

/* Fails for parameters that don't merge. */
void exs_quantile_merge(ExsQuantileBuilder *builder, const ExsQuantileView *view);

/* The view is in scratch memory. Without `narrow` it keeps every item, for a later merge. */
ExsQuantileView exs_quantile_finish(const ExsQuantileBuilder *builder, bool narrow);

/* The view as it is stored at a k no larger than its own. */
ExsQuantileView exs_quantile_downsize(const ExsQuantileView *view, int32_t k);

#endif
