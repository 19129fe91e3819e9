/*
 * A topk at rest, and what can be read from it.
 *
 * A kept item's true count lies from its count to that plus its doubt. Any other item's lies from
 * 0 to the threshold. Always doubt <= threshold <= count + doubt, and the threshold is at most the
 * weight that the counts lack of the total, so no sum here can overflow.
 */
#ifndef EXS_SKETCH_TOPK_VIEW_H
#define EXS_SKETCH_TOPK_VIEW_H

#include "sketch/kinds.h"
#include "sketch/topk/entry.h"

#define EXS_TOPK_DEFAULT_CAPACITY 1000
#define EXS_TOPK_MAX_CAPACITY 1000000

/* For the items of one sketch together. */
#define EXS_TOPK_MAX_BYTES ((size_t)1 << 28)

typedef struct ExsTopkView {
    int32_t capacity;
    bool is_unbounded; /* some part came without a total, so the doubts are too low */
    bool is_partial;   /* only for merging again: in no order, and perhaps over its capacity */
    ExsKinds kinds;
    uint64_t total;
    uint64_t threshold;
    size_t size;
    const ExsTopkEntry *entries; /* in the order of their items */
    const uint32_t *index;       /* by hash, or NULL */
} ExsTopkView;

/* What a partial result may keep, so that a parallel plan is about as accurate as a serial one. */
static inline size_t exs_topk_partial_size(int32_t capacity)
{
    return EXS_MAX(2 * (size_t)capacity, 256);
}

/* Fails if items of that many bytes are over the limit. */
void exs_topk_check_bytes(size_t bytes);

/* Makes look-ups take constant time. Returns false if two entries have one hash. */
bool exs_topk_index(ExsTopkView *view);

/* The entry with that hash, or for an item that isn't kept, its count and doubt. */
ExsTopkEntry exs_topk_look_up(const ExsTopkView *view, uint64_t hash);

typedef struct ExsTopkRanking {
    size_t size;
    const ExsTopkEntry **entries; /* by falling count, and then in the order of their items */
    uint64_t rival;               /* an entry whose count is above this is certain of a place */
} ExsTopkRanking;

/* The first `places` entries, at least one, or as many as there are. */
ExsTopkRanking exs_topk_rank(const ExsTopkView *view, size_t places);

/* The checks for bytes from outside. `reader` names them in messages. */
void exs_topk_validate(const ExsTopkView *view, const ExsReader *reader);

#endif
