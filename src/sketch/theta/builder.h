/* A theta that takes items and other sketches: the union of all that it is given. */
#ifndef EXS_SKETCH_THETA_BUILDER_H
#define EXS_SKETCH_THETA_BUILDER_H

#include "sketch/theta/view.h"

/* As many as bring a builder to 128 bytes, which is all that a very small group then takes. */
#define EXS_THETA_FIRST_KEYS 6

/*
 * A row only appends its key: with many groups, a probe of a table would wait for memory. A full
 * array is rid of its repeats, and then grown or, at 2k keys, cut back to the k smallest.
 */
typedef struct ExsThetaBuilder {
    uint64_t limit; /* the threshold as a hash */
    uint64_t *keys;
    uint32_t count;
    uint32_t capacity;
    uint32_t sorted; /* so many keys, at the front, increase */
    int32_t precision;
    ExsThetaParams params;
    uint64_t threshold; /* keys that came before it was lowered may lie above it */
    ExsKinds kinds;
    uint64_t first_keys[EXS_THETA_FIRST_KEYS];
} ExsThetaBuilder;

/* All of the builder's memory comes from the arena. k is within its range. */
ExsThetaBuilder *exs_theta_create(ExsArena *arena, ExsThetaParams params);

ExsThetaBuilder *exs_theta_add_to_full(ExsThetaBuilder *builder, uint64_t key);

/* Without a branch on `is_kept`, which is a toss-up while the set is a few times k. */
EXS_INLINE ExsThetaBuilder *exs_theta_add_key(ExsThetaBuilder *builder, uint64_t key, bool is_kept)
{
    uint32_t count = builder->count;

    if (EXS_UNLIKELY(count == builder->capacity))
        return is_kept ? exs_theta_add_to_full(builder, key) : builder;
    builder->keys[count] = key;
    builder->count = count + is_kept;
    return builder;
}

/*
 * The caller records the item's kinds. As in DataSketches, the lowest bit of the hash is dropped
 * and what is then 0 is no item. Returns the builder, so that a caller can end in a jump.
 */
EXS_INLINE ExsThetaBuilder *exs_theta_add(ExsThetaBuilder *builder, uint64_t hash)
{
    const uint64_t seldom = EXS_NO_THRESHOLD / 16;
    uint64_t limit = builder->limit;

    /* Under a low limit, nearly every row leaves here. Under a high one, none does. */
    hash >>= 1;
    if (hash >= (limit < seldom ? limit : EXS_NO_THRESHOLD))
        return builder;
    return exs_theta_add_key(builder, exs_key_of(hash, builder->precision), hash - 1 < limit - 1);
}

/* Keeps the smaller k. Fails for another hash or kinds that clash. An empty side has no say. */
void exs_theta_merge(ExsThetaBuilder *builder, const ExsThetaView *view);

/* Borrows from the builder, which can go on. */
ExsThetaView exs_theta_finish(ExsThetaBuilder *builder);

#endif
