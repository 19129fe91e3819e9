#include "sketch/theta/keys.h"

#include "base/memory.h"

/* Up to here, insertion beats counting. */
#define INSERTION_LIMIT 16

/* A pass with more buckets than this would miss the cache for each key. */
#define MAX_BUCKET_BITS 13

static size_t drop_adjacent_repeats(uint64_t *keys, size_t count)
{
    size_t kept = count > 0;

    for (size_t i = 1; i < count; i++) {
        bool is_new = keys[i] != keys[i - 1];

        keys[kept] = keys[i];
        kept += is_new;
    }
    return kept;
}

ExsSet exs_coarsen_keys(ExsSet set, int from, int to, uint64_t *out)
{
    for (size_t i = 0; i < set.count; i++)
        out[i] = exs_key_of(exs_hash_of_key(set.keys[i], from), to);
    return (ExsSet){out, drop_adjacent_repeats(out, set.count)};
}

void exs_write_whole_keys(ExsWriter *writer, ExsSet set)
{
    uint8_t *bytes = exs_write_space(writer, set.count * sizeof(uint64_t));

#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    for (size_t i = 0; i < set.count; i++)
        exs_store(bytes + i * sizeof(uint64_t), sizeof(uint64_t), set.keys[i]);
#else
    if (set.count > 0)
        exs_copy(bytes, set.keys, set.count * sizeof(uint64_t));
#endif
}

uint64_t *exs_read_whole_keys(ExsReader *reader, size_t count)
{
    size_t size = count * sizeof(uint64_t);
    const uint8_t *bytes = exs_read_bytes(reader, size);
    uint64_t *keys = exs_copy(exs_alloc(EXS_SCRATCH, size), bytes, size);

    for (size_t i = 0; i < count; i++)
        keys[i] = exs_little_endian(keys[i]);
    return keys;
}

bool exs_keys_are_in_order(ExsSet set, uint64_t bound)
{
    bool in_order = set.count == 0 || (set.keys[0] > 0 && set.keys[set.count - 1] < bound);

    for (size_t i = 1; i < set.count; i++)
        in_order &= set.keys[i - 1] < set.keys[i];
    return in_order;
}

/* Holds the greatest key back, so that a swap with the last one takes no branch. */
static void insertion_sort(const uint64_t *from, size_t count, uint64_t *to)
{
    uint64_t greatest = from[0];

    for (size_t i = 1; i < count; i++) {
        uint64_t key = EXS_MIN(from[i], greatest);
        size_t at = i - 1;

        greatest = EXS_MAX(from[i], greatest);
        for (; at > 0 && to[at - 1] > key; at--)
            to[at] = to[at - 1];
        to[at] = key;
    }
    to[count - 1] = greatest;
}

/*
 * Hashes are even over their range, so one pass into as many buckets as keys leaves little for
 * insertion to do. A crowded bucket is sorted over its own range, which bounds the work on any
 * input.
 */
static void bucket_sort(uint64_t *keys, size_t count, int precision, uint64_t *spare)
{
    uint64_t low = UINT64_MAX;
    uint64_t high = 0;

    for (size_t i = 0; i < count; i++) {
        uint64_t hash = exs_hash_of_key(keys[i], precision);

        low = EXS_MIN(low, hash);
        high = EXS_MAX(high, hash);
    }
    if (low == high)
        return;

    int bits = EXS_MIN(exs_bit_width(count) + 1, MAX_BUCKET_BITS);
    int shift = EXS_MAX(exs_bit_width(high - low) - bits, 0);
    size_t buckets = (size_t)((high - low) >> shift) + 1;
    uint32_t *next = exs_alloc_zero(EXS_SCRATCH, buckets * sizeof(uint32_t));
    uint32_t largest = 0;

    exs_check_interrupts();
    for (size_t i = 0; i < count; i++)
        next[(exs_hash_of_key(keys[i], precision) - low) >> shift]++;
    for (uint32_t bucket = 0, start = 0; bucket < buckets; bucket++) {
        uint32_t size = next[bucket];

        largest = EXS_MAX(largest, size);
        next[bucket] = start;
        start += size;
    }
    for (size_t i = 0; i < count; i++)
        spare[next[(exs_hash_of_key(keys[i], precision) - low) >> shift]++] = keys[i];
    if (largest > INSERTION_LIMIT)
        for (uint32_t bucket = 0, start = 0; bucket < buckets; start = next[bucket++])
            if (next[bucket] - start > INSERTION_LIMIT)
                bucket_sort(spare + start, next[bucket] - start, precision, keys + start);
    exs_free(next);
    insertion_sort(spare, count, keys);
}

size_t exs_sort_keys(uint64_t *keys, size_t count, int precision)
{
    if (count > INSERTION_LIMIT) {
        uint64_t *spare = exs_alloc(EXS_SCRATCH, count * sizeof(uint64_t));

        bucket_sort(keys, count, precision, spare);
        exs_free(spare);
    } else if (count > 1) {
        insertion_sort(keys, count, keys);
    }
    return drop_adjacent_repeats(keys, count);
}

size_t exs_sift_keys(uint64_t *keys, size_t count)
{
    /* A slot holds 1 + the index of a kept key. A quarter full at most, they seldom collide. */
    uint16_t slots[4 * EXS_MAX_SIFTED_KEYS];
    size_t size = 4 * exs_ceil_power_of_two(count);
    int shift = 65 - exs_bit_width(size);
    size_t kept = 0;

    memset(slots, 0, size * sizeof slots[0]);
    for (size_t i = 0; i < count; i++) {
        uint64_t key = keys[i];
        size_t at = (size_t)(key * EXS_GOLDEN >> shift);

        while (slots[at] != 0 && keys[slots[at] - 1] != key)
            at = (at + 1) & (size - 1);
        if (slots[at] == 0) {
            keys[kept++] = key;
            slots[at] = (uint16_t)kept;
        }
    }
    return kept;
}
