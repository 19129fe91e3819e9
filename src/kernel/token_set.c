#include "kernel/token_set.h"

#define PREFETCHED 24

/* Puts a new entry in the first free slot. False if the bucket is full of others. */
EXS_INLINE bool add_to_bucket(uint32_t *bucket, uint32_t entry, uint32_t *used)
{
    typedef uint32_t Four __attribute__((vector_size(16)));
    typedef uint64_t Two __attribute__((vector_size(16)));
    Four low;
    Four high;

    memcpy(&low, bucket, sizeof low);
    memcpy(&high, bucket + 4, sizeof high);

    Two hits = (Two)((low == entry) | (high == entry));

    if (hits[0] | hits[1])
        return true;

    Two frees = (Two)(-(low == 0) - (high == 0));
    uint64_t halves = frees[0] + frees[1];
    uint32_t free_slots = (uint32_t)(halves + (halves >> 32));

    if (free_slots == 0)
        return false;
    bucket[EXS_TOKEN_BUCKET - free_slots] = entry;
    ++*used;
    return true;
}

/* Mixed again, because a caller's hashes may be poor. */
EXS_INLINE uint32_t *home_of(const ExsTokenSet *set, uint32_t token)
{
    size_t buckets = set->size / EXS_TOKEN_BUCKET;

    return set->slots + (((token * EXS_GOLDEN) >> 32) * buckets >> 32) * EXS_TOKEN_BUCKET;
}

size_t exs_token_set_add(ExsTokenSet *set, const uint32_t *tokens, size_t count, uint32_t limit)
{
    ExsTokenSet local = *set;
    size_t taken = 0;

    /* Among many groups a set has left the cache, and a wrong guess below would stop the loads. */
    for (size_t i = 0; i < EXS_MIN(count, PREFETCHED) && i * EXS_TOKEN_BUCKET < local.size; i++)
        __builtin_prefetch(home_of(&local, tokens[i]));
    for (; taken < count && local.used <= limit; taken++) {
        uint32_t *bucket = home_of(&local, tokens[taken]);

        while (EXS_UNLIKELY(!add_to_bucket(bucket, tokens[taken] + 1, &local.used))) {
            bucket += EXS_TOKEN_BUCKET;
            bucket = bucket == local.slots + local.size ? local.slots : bucket;
        }
    }
    set->used = local.used;
    return taken;
}

void exs_token_set_list(const ExsTokenSet *set, uint32_t *out)
{
    const uint32_t *end = set->slots + set->size;

    for (const uint32_t *slot = set->slots; slot < end; slot++) {
        uint32_t entry = *slot;

        *out = entry - 1;
        out += entry != 0;
    }
}
