/*
 * An exphist that takes updates: a hash table of pages. A count is a byte plus, in a group that has
 * needed them, a word. So a small group stays small. Rows wait to be counted a few at a time,
 * so that among many groups their cache misses overlap.
 */
#ifndef EXS_SKETCH_EXPHIST_BUILDER_H
#define EXS_SKETCH_EXPHIST_BUILDER_H

#include <math.h>

#include "base/host.h"
#include "sketch/exphist/view.h"

typedef struct ExsPageTable {
    int32_t *numbers; /* by slot */
    uint8_t *bytes;   /* 16 for each slot */
    uint64_t *words;  /* likewise, or NULL */
    uint32_t mask;
    uint32_t used;
} ExsPageTable;

/* As many as keep a builder within 256 bytes. */
#define EXS_WAITING_VALUES 13

typedef struct ExsExphistBuilder {
    uint32_t waiting_count;
    int32_t shift; /* from the finest scale to its own, which finishing may lower further */
    double waiting[EXS_WAITING_VALUES];
    ExsPageTable table;
    ExsSumWindow window; /* closed with explicit edges */
    ExsExphistTotals totals;
    ExsExphistLayout layout;
    ExsAccumulator *sum; /* what is not in the window, or NULL */
} ExsExphistBuilder;

ExsExphistBuilder *exs_exphist_create(ExsArena *arena, ExsExphistLayout layout);

/* Not NaN. Fails for a negative weight, and for a count past 2^63 - 1. */
void exs_exphist_add(ExsExphistBuilder *builder, double value, int64_t weight);

/* Fails for other edges, or the other layout. */
void exs_exphist_merge(ExsExphistBuilder *builder, const ExsExphistView *from);

ExsExphistView exs_exphist_finish(ExsExphistBuilder *builder);

/* About the bytes of a builder of so many rows and distinct values. */
double exs_exphist_memory(ExsExphistLayout layout, double rows, double distinct);

/* Takes a value that is not NaN, unless the waiting ones have to be counted first. */
EXS_INLINE bool exs_exphist_try_add(ExsExphistBuilder *builder, double value)
{
    if (EXS_UNLIKELY(builder->waiting_count == EXS_WAITING_VALUES || isnan(value)))
        return false;
    builder->waiting[builder->waiting_count++] = value;
    return true;
}

/* Counts the waiting values. Fails for a count past 2^63 - 1. */
void exs_exphist_settle(ExsExphistBuilder *builder);

/* Not NaN. */
static inline void exs_exphist_add_one(ExsExphistBuilder *builder, double value)
{
    if (builder->waiting_count == EXS_WAITING_VALUES)
        exs_exphist_settle(builder);
    builder->waiting[builder->waiting_count++] = value;
}

static inline bool exs_exphist_is_empty(const ExsExphistBuilder *builder)
{
    return builder->totals.count == 0 && builder->waiting_count == 0;
}

#endif
