/*
 * A key is what a theta keeps of a 63-bit hash: its leading `precision` significant bits, under a
 * count of the bits dropped, as in a float. Keys have the order of their hashes and no holes
 * between them, so their gaps are short; and unlike a fixed number of leading bits, they tell items
 * apart equally well under any threshold.
 */
#ifndef EXS_SKETCH_THETA_KEYS_H
#define EXS_SKETCH_THETA_KEYS_H

#include "codec/bytes.h"
#include "kernel/sets.h"

/* At this precision a key is its hash. */
#define EXS_WHOLE_HASH 63

/* Above every hash and every key. As a threshold it says that nothing was dropped. */
#define EXS_NO_THRESHOLD ((uint64_t)INT64_MAX)

EXS_INLINE uint64_t exs_key_of(uint64_t hash, int precision)
{
    int dropped = exs_bit_width(hash >> (precision - 1) | 1) - 1;

    return ((uint64_t)dropped << (precision - 1)) + (hash >> dropped);
}

/* The least hash that has the key. */
EXS_INLINE uint64_t exs_hash_of_key(uint64_t key, int precision)
{
    uint64_t octave = key >> (precision - 1);
    uint64_t dropped = octave - (octave > 0);

    return (key - (dropped << (precision - 1))) << (dropped & 63);
}

/* The least hash that a threshold keeps out. */
static inline uint64_t exs_hash_limit(uint64_t threshold, int precision)
{
    return threshold == EXS_NO_THRESHOLD ? threshold : exs_hash_of_key(threshold, precision);
}

/* Rounds down, so that all that lies below the result was seen. */
static inline uint64_t exs_coarsen_threshold(uint64_t threshold, int from, int to)
{
    if (threshold == EXS_NO_THRESHOLD || from == to)
        return threshold;
    return exs_key_of(exs_hash_of_key(threshold, from), to);
}

/* The keys at a lower precision, without repeats. `out` may be the set's own array. */
ExsSet exs_coarsen_keys(ExsSet set, int from, int to, uint64_t *out);

/* Eight bytes each. The reader's result is in scratch memory. */
void exs_write_whole_keys(ExsWriter *writer, ExsSet set);
uint64_t *exs_read_whole_keys(ExsReader *reader, size_t count);

/* Whether the keys increase strictly, from above 0 to below the bound. */
bool exs_keys_are_in_order(ExsSet set, uint64_t bound);

/* Sorts and drops repeats. Returns how many keys are left. */
size_t exs_sort_keys(uint64_t *keys, size_t count, int precision);

/* Drops repeats and keeps the order, at less than half the cost of sorting. */
#define EXS_MAX_SIFTED_KEYS 8192
size_t exs_sift_keys(uint64_t *keys, size_t count);

#endif
