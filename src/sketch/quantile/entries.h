/*
 * Lists of distinct keys in increasing order, each with a weight. A key is a value, negated where
 * the high ranks are protected, so the protected end is always the front.
 */
#ifndef EXS_SKETCH_QUANTILE_ENTRIES_H
#define EXS_SKETCH_QUANTILE_ENTRIES_H

#include "base/host.h"
#include "sketch/quantile/view.h"

/* Starts as {0}. */
typedef struct ExsEntries {
    double *keys;
    uint64_t *weights; /* in the allocation of the keys */
    size_t size;
    size_t capacity;
} ExsEntries;

/* Turns a value into a key, and back. Adding zero gives equal keys equal bits. */
EXS_INLINE double exs_flip(bool hra, double value)
{
    return (hra ? -value : value) + 0.0;
}

void exs_entries_reserve(ExsEntries *entries, ExsArena *arena, size_t capacity);
void exs_entries_free(ExsEntries *entries);
uint64_t exs_entries_weight(const ExsEntries *entries);

/* Adds the other list, and frees it. It is quickest where most of the keys are there already. */
void exs_entries_take(ExsEntries *entries, ExsArena *arena, ExsEntries *other);

/* These make lists in scratch memory. */
ExsEntries exs_entries_of_sorted(const double *keys, size_t count, uint64_t weight);
ExsEntries exs_entries_of_unsorted(const ExsEntries *pairs);
ExsEntries exs_entries_of_view(const ExsQuantileView *view);

/* Adds the other list, and moves to the arena. It is quickest where most of the keys are new. */
void exs_entries_merge(ExsEntries *entries, ExsArena *arena, const ExsEntries *other);

/* The same for two lists in scratch memory, of which the other is used up. */
void exs_entries_join(ExsEntries *entries, ExsEntries *other);

/* Makes the list the view's entries, in place. */
void exs_entries_to_view(ExsEntries *entries, ExsQuantileView *view);

#endif
