/* One item of a topk, with its counts. */
#ifndef EXS_SKETCH_TOPK_ENTRY_H
#define EXS_SKETCH_TOPK_ENTRY_H

#include "sketch/topk/item.h"

typedef struct ExsTopkEntry {
    uint64_t hash;
    uint64_t count;
    uint64_t doubt;
    ExsTopkItem item;
} ExsTopkEntry;

/* Sets the hash of each entry whose form doesn't keep one. */
void exs_topk_hash_entries(ExsTopkEntry *entries, size_t count);

/*
 * An odd multiplier that spreads hashes over a table's slots. It differs from one process to the
 * next, so nobody can choose items that collide, and no result depends on it.
 */
static inline uint64_t exs_topk_salt(const void *address)
{
    return exs_mix((uintptr_t)address) | 1;
}

#endif
