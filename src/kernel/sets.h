/*
 * Set operations on strictly increasing arrays. On any other input the result is unspecified, but
 * stays within its array.
 */
#ifndef EXS_KERNEL_SETS_H
#define EXS_KERNEL_SETS_H

#include <stdbool.h>

#include "base/bits.h"

typedef struct ExsSet {
    const uint64_t *keys;
    size_t count;
} ExsSet;

/* The part below the bound. */
ExsSet exs_set_below(ExsSet set, uint64_t bound);

/* Writes the smallest keys of the union, at most `room` of them, and returns how many. */
size_t exs_set_union(ExsSet a, ExsSet b, uint64_t *out, size_t room);

/* Writes the keys of a that are in b, or that are not. `out` has room for a, and may be a's own
 * array. */
size_t exs_set_filter(ExsSet a, ExsSet b, bool keep_shared, uint64_t *out);

#endif
