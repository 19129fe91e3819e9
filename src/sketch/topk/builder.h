/*
 * A topk that takes updates: the summary of Misra and Gries (1982), pruned in batches, which also
 * keeps each item's own weight since it was admitted.
 *
 * Pruning raises the threshold by the median excess of the entries' upper bounds over it, and drops
 * those with no excess left. A survivor is known not to have lost that weight, so it gains it as
 * credit: its doubt is the threshold minus its credit. Counts, credits and thresholds all simply
 * add in a merge.
 *
 * Each unit that the threshold rises takes a unit of excess from more than `capacity` entries, and
 * only added weight makes excess. So the threshold is at most total / (capacity + 1), after any
 * merges. The table is several times wider than the capacity, which keeps it far below that.
 *
 * A newcomer's upper bound starts at the threshold, so by that alone any of them would push out an
 * item that is known to be heavy, but came early. So the entries with the highest counts survive
 * too. Where the threshold passes one's upper bound, that bound rises with it.
 */
#ifndef EXS_SKETCH_TOPK_BUILDER_H
#define EXS_SKETCH_TOPK_BUILDER_H

#include "sketch/topk/view.h"

/* Replaces each EXS_TOPK_PENDING item by one of a stored form, in scratch memory. */
typedef void ExsTopkSpeller(uint32_t type, ExsTopkEntry *entries, size_t count);

typedef struct ExsTopkCounter {
    uint64_t hash;
    uint64_t count;
    uint32_t depth; /* from the end of the block back to the item's bytes */
    uint32_t size : 24;
    uint32_t form : 8;
} ExsTopkCounter;

/*
 * The table is one block of a power of two of bytes, which is what the server would round it to:
 *
 *   slots | counters, in order of admission -> free <- their items' bytes | end
 */
typedef struct ExsTopkBuilder {
    uint32_t *slots; /* a counter's position plus 1, or 0 */
    ExsTopkCounter *counters;
    uint8_t *end;
    uint64_t salt;
    uint64_t total;
    uint32_t slot_count;
    uint32_t size;
    uint32_t room; /* the size at which the table must grow or be pruned */
    uint32_t depth;
    ExsKinds kinds;
    int32_t capacity;
    bool is_unbounded;
    bool is_union; /* of sketches that were each accepted, so it drops items rather than fail */
    uint64_t threshold;
    uint64_t *credits;     /* by position; NULL while all are 0 */
    uint64_t least_leader; /* the count that it took to survive the last pruning without excess */

    /* Set by a host that adds pending items. */
    ExsTopkSpeller *spell;
    uint32_t pending_type;
} ExsTopkBuilder;

ExsTopkBuilder *exs_topk_create(ExsArena *arena, int32_t capacity);

/* An empty side leaves the other's capacity alone. Otherwise the smaller is kept. */
void exs_topk_merge(ExsTopkBuilder *builder, const ExsTopkView *from);

/* Leaves the builder as it was. The view borrows its items' bytes. */
ExsTopkView exs_topk_finish(const ExsTopkBuilder *builder, bool partial);

/* About the bytes of a builder that has seen so many distinct short items. */
double exs_topk_memory(int32_t capacity, double distinct);

ExsTopkView exs_topk_downsize(const ExsTopkView *view, int64_t capacity);

_Noreturn void exs_topk_reject_total(void);

/* Grows or prunes the table until an item of that size fits. */
void exs_topk_make_room(ExsTopkBuilder *builder, size_t item_size);

EXS_INLINE size_t exs_topk_home(const ExsTopkBuilder *builder, uint64_t hash)
{
    return ((hash * builder->salt) >> 32) * builder->slot_count >> 32;
}

/* The hash's slot, which holds 0 if the item isn't kept. */
EXS_INLINE uint32_t *exs_topk_slot(const ExsTopkBuilder *builder, uint64_t hash)
{
    size_t slot = exs_topk_home(builder, hash);

    while (builder->slots[slot] != 0 && builder->counters[builder->slots[slot] - 1].hash != hash)
        slot = (slot + 1) & (builder->slot_count - 1);
    return &builder->slots[slot];
}

EXS_INLINE bool exs_topk_has_bytes(const ExsTopkBuilder *builder, size_t item_size)
{
    size_t behind = (size_t)(builder->end - (uint8_t *)&builder->counters[builder->size]);

    return behind - builder->depth >= sizeof(ExsTopkCounter) + item_size;
}

/* Most items are short, and two overlapping moves beat a call. The ranges may overlap too. */
EXS_INLINE void exs_topk_move_bytes(uint8_t *to, const uint8_t *from, size_t size)
{
    if (size >= 4 && size <= 16) {
        size_t step = size / 8 * 4 - size / 16 * 4;
        uint64_t parts[] = {exs_load(from, 4), exs_load(from + step, 4),
                            exs_load(from + size - 4 - step, 4), exs_load(from + size - 4, 4)};

        exs_store(to, 4, parts[0]);
        exs_store(to + step, 4, parts[1]);
        exs_store(to + size - 4 - step, 4, parts[2]);
        exs_store(to + size - 4, 4, parts[3]);
    } else if (size > 0) {
        memmove(to, from, size);
    }
}

/* Puts an item into its empty slot. There must be room. */
EXS_INLINE void exs_topk_place(ExsTopkBuilder *builder, uint32_t *slot, uint64_t hash,
                               ExsTopkItem item, uint64_t count)
{
    uint32_t depth = builder->depth + item.size;
    uint32_t position = builder->size;

    builder->depth = depth;
    builder->size = position + 1;
    builder->counters[position] = (ExsTopkCounter){hash, count, depth, item.size, item.form};
    *slot = position + 1;
    exs_topk_move_bytes(builder->end - depth, item.bytes, item.size);
}

/*
 * Adding an item takes two steps, so that only a new one's bytes are needed. This is the first: it
 * returns NULL if the item is kept and now counted, and else the slot for exs_topk_admit(). The
 * weight is from 1 to INT64_MAX, and the caller has added the item's kinds.
 */
EXS_INLINE uint32_t *exs_topk_count(ExsTopkBuilder *builder, uint64_t hash, uint64_t weight)
{
    uint32_t *slot = exs_topk_slot(builder, hash);

    if (EXS_UNLIKELY(builder->total + weight > INT64_MAX))
        exs_topk_reject_total();
    builder->total += weight;
    if (*slot == 0)
        return slot;
    builder->counters[*slot - 1].count += weight;
    return NULL;
}

EXS_INLINE void exs_topk_admit(ExsTopkBuilder *builder, uint32_t *slot, uint64_t hash,
                               ExsTopkItem item, uint64_t weight)
{
    if (EXS_UNLIKELY(builder->size >= builder->room || !exs_topk_has_bytes(builder, item.size))) {
        exs_topk_make_room(builder, item.size);
        slot = exs_topk_slot(builder, hash);
    }
    exs_topk_place(builder, slot, hash, item, weight);
}

#endif
