/*
 * An exphist that takes updates: a hash table of pages. A count is a byte plus, in a group that has
 * needed them, a word. So a small group stays small, and a row is one increment.
 */
#ifndef EXS_SKETCH_EXPHIST_BUILDER_H
#define EXS_SKETCH_EXPHIST_BUILDER_H

#include "base/host.h"
#include "sketch/exphist/view.h"

typedef struct ExsPageTable {
    int32_t *numbers; /* by slot */
    uint8_t *bytes;   /* 16 for each slot */
    uint64_t *words;  /* likewise, or NULL */
    uint32_t mask;
    uint32_t used;
} ExsPageTable;

typedef struct ExsExphistBuilder {
    ExsPageTable table;
    ExsSumWindow window; /* closed with explicit edges */
    int32_t shift;       /* from the finest scale to its own, which finishing may lower further */
    ExsExphistTotals totals;
    ExsExphistLayout layout;
    ExsAccumulator *sum; /* what is not in the window, or NULL */
} ExsExphistBuilder;

ExsExphistBuilder *exs_exphist_create(ExsArena *arena, ExsExphistLayout layout);

/* Not NaN. Fails for a negative weight, and for a count past 2^63 - 1. */
void exs_exphist_add(ExsExphistBuilder *builder, double value, int64_t weight);

/* Fails for other edges, or the other layout. */
void exs_exphist_merge(ExsExphistBuilder *builder, const ExsExphistView *from);

ExsExphistView exs_exphist_finish(const ExsExphistBuilder *builder);

/* About the bytes of a builder of so many rows and distinct values. */
double exs_exphist_memory(ExsExphistLayout layout, double rows, double distinct);

/*
 * The slot that has the page, or the free one where it belongs. Neighbouring pages start in
 * neighbouring slots, so those of one sign seldom meet.
 */
EXS_INLINE uint32_t exs_page_slot(const ExsPageTable *table, int32_t number)
{
    uint32_t slot = (uint32_t)number & table->mask;

    while (EXS_UNLIKELY(table->numbers[slot] != number) && table->numbers[slot] != INT32_MIN)
        slot = (slot + ((uint32_t)((uint64_t)number * EXS_GOLDEN >> 40) | 1)) & table->mask;
    return slot;
}

/* An ordinary value. False, with nothing done, for any that needs exs_exphist_add(), and for NaN.
 */
EXS_INLINE bool exs_exphist_try_add(ExsExphistBuilder *builder, double value)
{
    const ExsPageTable *table = &builder->table;
    ExsExphistTotals *totals = &builder->totals;
    int32_t key = exs_normal_key(value) >> builder->shift;
    uint32_t slot = exs_page_slot(table, key >> EXS_PAGE_BITS);
    uint8_t *count = &table->bytes[slot * EXS_PAGE_KEYS + (key & (EXS_PAGE_KEYS - 1))];

    if (EXS_UNLIKELY(table->numbers[slot] != key >> EXS_PAGE_BITS || *count == UINT8_MAX ||
                     totals->count == INT64_MAX || !exs_window_try_add(&builder->window, value)))
        return false;
    totals->count++;
    totals->min = value < totals->min ? value : totals->min;
    totals->max = value > totals->max ? value : totals->max;
    ++*count;
    return true;
}

#endif
