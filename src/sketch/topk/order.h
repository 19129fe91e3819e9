/* Selecting and sorting a topk's entries. */
#ifndef EXS_SKETCH_TOPK_ORDER_H
#define EXS_SKETCH_TOPK_ORDER_H

#include "sketch/topk/entry.h"

typedef struct ExsCut {
    uint64_t value; /* the largest after the first `keep` */
    size_t above;   /* how many are larger than that; at most `keep` */
} ExsCut;

/* Requires keep < count. Overwrites the values. */
ExsCut exs_find_cut(uint64_t *values, size_t count, size_t keep);

/* The stored order: by item, and by hash where two are spelled alike. */
bool exs_topk_entry_is_before(const ExsTopkEntry *a, const ExsTopkEntry *b);

typedef struct ExsKeyedEntry {
    uint64_t key;
    const ExsTopkEntry *entry;
} ExsKeyedEntry;

/* By key, and then in the stored order. */
void exs_sort_keyed(ExsKeyedEntry *keyed, size_t count);

/* A copy in the stored order. */
ExsTopkEntry *exs_topk_sorted(const ExsTopkEntry *entries, size_t count);

#endif
