/*
 * A Count-Min sketch that takes updates. Most groups of a rollup see few distinct items, so it
 * starts as a table of them, and places them in counters only when it must. It moves one way:
 *
 *   items    one entry an item, until they grow many or a stored sketch is merged in
 *   sparse   one entry a counter that is not zero
 *   plain    every counter
 */
#ifndef EXS_SKETCH_CMS_BUILDER_H
#define EXS_SKETCH_CMS_BUILDER_H

#include "sketch/cms/cms.h"
#include "sketch/cms/tables.h"

#define EXS_CMS_BATCH_SIZE 256

typedef struct ExsCmsCounters {
    uint64_t batch[EXS_CMS_BATCH_SIZE]; /* hashes that are in the total, but not yet counted */
    uint8_t bytes[];                    /* little-endian, in memory as on disk */
} ExsCmsCounters;

typedef struct ExsCmsBuilder {
    union {
        ExsItemSlot *items;
        uint64_t *cells;
        ExsCmsCounters *counters;
    };
    ExsCmsParams params;
    uint64_t total;
    ExsKinds kinds;
    uint32_t used; /* slots, or places in the batch */
    unsigned slot_count : 25;
    unsigned waiting : 4;    /* hashes after a table of items, which are in the total */
    unsigned known_full : 1; /* a full counter has been reported, or came in full */
    unsigned form : 2;       /* an ExsCmsForm */
} ExsCmsBuilder;

_Static_assert(sizeof(ExsCmsBuilder) <= 64, "the server rounds each group's state up to 2^n bytes");

/* All of the builder's memory comes from the arena. */
ExsCmsBuilder *exs_cms_create(ExsArena *arena, ExsCmsParams params);

/* Fails for a negative increment. A counter that becomes full is suspect, here or further on. */
void exs_cms_add(ExsCmsBuilder *builder, uint64_t hash, ExsKinds kinds, int64_t increment);

EXS_INLINE uint8_t *exs_cms_waiting_hashes(const ExsCmsBuilder *builder)
{
    return (uint8_t *)(builder->items + builder->slot_count);
}

EXS_INLINE bool exs_cms_try_table(ExsCmsBuilder *builder, uint64_t hash)
{
    /* At 0 there is no table yet, and near 2^32 a counter could become full. */
    if (builder->total - 1 >= UINT32_MAX - 2)
        return false;
    if (builder->slot_count < exs_item_slots_in(EXS_BATCHED_TABLE_SIZE))
        return exs_try_count_item(builder->items, builder->slot_count, hash);
    if (builder->waiting == EXS_ITEM_BATCH_SIZE)
        return false;
    exs_store(exs_cms_waiting_hashes(builder) + sizeof hash * builder->waiting++, 8, hash);
    return true;
}

/*
 * Counts an item of a kind that the builder has, if that takes no call. Plain counters take their
 * hashes a batch at a time: with many groups, every row would otherwise wait for memory.
 */
EXS_INLINE bool exs_cms_try_add_one(ExsCmsBuilder *builder, uint64_t hash)
{
    if (builder->form == EXS_CMS_PLAIN) {
        if (EXS_UNLIKELY(builder->used == EXS_CMS_BATCH_SIZE ||
                         builder->total == EXS_CMS_MAX_TOTAL))
            return false;
        builder->counters->batch[builder->used++] = hash;
    } else if (builder->form != EXS_CMS_ITEMS || !exs_cms_try_table(builder, hash)) {
        return false;
    }
    builder->total++;
    return true;
}

/* The same, with whatever call it takes. */
void exs_cms_add_one(ExsCmsBuilder *builder, uint64_t hash);

/* Fails for parameters that don't merge. With 64-bit counters on either side, so has the result. */
void exs_cms_merge(ExsCmsBuilder *builder, const ExsCmsView *view);

/*
 * The result is in scratch memory, or borrows from the builder. Only a partial one, which is for
 * merging again, can have the form of items.
 */
ExsCmsView exs_cms_finish(ExsCmsBuilder *builder, bool partial);

/* What a build at that size would have given. Fails unless the new width divides the old. */
ExsCmsView exs_cms_downsize(const ExsCmsView *view, int64_t width, int64_t depth);

/* The memory that a builder takes for about that many distinct items. */
size_t exs_cms_builder_size(const ExsCmsParams *params, double items);

#endif
