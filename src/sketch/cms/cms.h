/*
 * Count-Min (Cormode and Muthukrishnan, 2005). Counters saturate and there is no conservative
 * update, so a merge is exact addition and the order of the items doesn't matter.
 *
 * A cell is a counter's index, row * width + column. Dense counters are little-endian bytes, in
 * memory as on disk.
 */
#ifndef EXS_SKETCH_CMS_CMS_H
#define EXS_SKETCH_CMS_CMS_H

#include <stdbool.h>

#include "base/host.h"
#include "sketch/hash_identity.h"
#include "sketch/kinds.h"
#include "sketch/params.h"

#define EXS_CMS_DEFAULT_WIDTH 2048
#define EXS_CMS_DEFAULT_DEPTH 5
#define EXS_CMS_DEFAULT_COUNTER_BITS 32
#define EXS_CMS_MAX_DEPTH 128
#define EXS_CMS_MAX_BYTES (256 << 20)
#define EXS_CMS_MAX_CELLS (EXS_CMS_MAX_BYTES / 4)
#define EXS_CMS_MAX_TOTAL ((uint64_t)INT64_MAX)

typedef struct ExsCmsParams {
    ExsHash hash;
    int32_t width;
    uint8_t depth;
    uint8_t counter_bits;
    bool compat; /* counters are placed as ExDataSketch places them */
} ExsCmsParams;

/* A sketch at rest. It borrows its arrays. */
typedef struct ExsCmsView {
    ExsCmsParams params;
    uint64_t total;
    ExsKinds kinds;
    const uint8_t *counters; /* NULL while sparse */
    size_t counter_size;     /* 1, 2, 4 or 8 bytes, and no more than counter_bits */
    size_t used;             /* sparse: the cells that are not zero */
    const uint64_t *cells;   /* strictly increasing */
    const uint64_t *counts;
} ExsCmsView;

typedef struct ExsCmsBuilder {
    uint8_t *counters; /* NULL while sparse */
    ExsCmsParams params;
    uint64_t total;
    ExsKinds kinds;
    union {
        uint64_t *slots; /* sparse: an open-addressed map of count * EXS_CMS_MAX_CELLS + cell */
        uint64_t *batch; /* dense: hashes that are in the total, but not yet in the counters */
    };
    uint32_t slot_count;
    uint32_t used; /* of either */
} ExsCmsBuilder;

_Static_assert(sizeof(ExsCmsBuilder) <= 128, "the server rounds each group's state up to 2^n bytes");

EXS_INLINE ExsParams exs_cms_param_values(const ExsCmsParams *params)
{
    return (ExsParams){{params->width, params->depth, params->counter_bits,
                        (int64_t)params->hash.seed, params->compat}};
}

static inline size_t exs_cms_cell_count(const ExsCmsParams *params)
{
    return (size_t)params->width * (size_t)params->depth;
}

static inline size_t exs_cms_counter_size(const ExsCmsParams *params)
{
    return (size_t)params->counter_bits / 8;
}

static inline uint64_t exs_cms_counter_limit(const ExsCmsParams *params)
{
    return params->counter_bits == 32 ? UINT32_MAX : UINT64_MAX;
}

/*
 * The item's column in the next row; *state starts as its hash. Each row mixes the state anew,
 * so that two items which meet in one row are no likelier to meet in another.
 */
EXS_INLINE size_t exs_cms_next_mixed_column(uint64_t *state, uint64_t width)
{
    *state = (*state ^ (*state >> 32)) * UINT64_C(0xD1342543DE82EF95);
    return ((*state >> 32) * width) >> 32;
}

EXS_INLINE size_t exs_cms_next_column(const ExsCmsParams *params, uint64_t *state)
{
    if (!params->compat)
        return exs_cms_next_mixed_column(state, (uint64_t)params->width);

    size_t column = *state % (uint64_t)params->width;

    *state += EXS_GOLDEN;
    return column;
}

/* A counter of a dense view. */
EXS_INLINE uint64_t exs_cms_dense_at(const ExsCmsView *view, size_t cell)
{
    switch (view->counter_size) {
    case 1:
        return view->counters[cell];
    case 2:
        return exs_load(view->counters + 2 * cell, 2);
    case 4:
        return exs_load(view->counters + 4 * cell, 4);
    default:
        return exs_load(view->counters + 8 * cell, 8);
    }
}

/* Default params of that shape. Fails with EXS_BAD_PARAMETER or EXS_OVER_LIMIT. */
ExsCmsParams exs_cms_params(int64_t width, int64_t depth, int64_t counter_bits);

/* Fails unless the two put an item into the same cells. */
void exs_cms_check_same_cells(const ExsCmsParams *a, const ExsCmsParams *b);

/* All of the builder's memory comes from the arena. */
ExsCmsBuilder *exs_cms_create(ExsArena *arena, ExsCmsParams params);

/* Fails for a negative increment. */
void exs_cms_add(ExsCmsBuilder *builder, uint64_t hash, ExsKinds kinds, int64_t increment);

#define EXS_CMS_BATCH_SIZE 256

EXS_INLINE bool exs_cms_has_batch_room(const ExsCmsBuilder *builder)
{
    return builder->counters && builder->used < EXS_CMS_BATCH_SIZE &&
           builder->total < EXS_CMS_MAX_TOTAL;
}

void exs_cms_apply_batch(ExsCmsBuilder *builder);

/*
 * exs_cms_add() with an increment of 1. Hashes are applied a batch at a time: with many groups,
 * every row would otherwise wait for memory.
 */
EXS_INLINE void exs_cms_add_one(ExsCmsBuilder *builder, uint64_t hash, ExsKinds kinds)
{
    if (EXS_UNLIKELY(!exs_cms_has_batch_room(builder))) {
        exs_cms_apply_batch(builder);
        exs_cms_add(builder, hash, kinds, 1);
        return;
    }
    builder->total++;
    exs_kinds_add(&builder->kinds, kinds, "cms", false);
    builder->batch[builder->used++] = hash;
}

/* Fails for parameters that don't merge. */
void exs_cms_merge(ExsCmsBuilder *builder, const ExsCmsView *view);

/* The results are in scratch memory, or borrow from the argument. */
ExsCmsView exs_cms_finish(ExsCmsBuilder *builder);
ExsCmsView exs_cms_expand(const ExsCmsView *view);

/* Writes every counter, at `size` bytes each, which must hold the largest. */
void exs_cms_copy_counters(const ExsCmsView *view, uint8_t *out, size_t size);

#endif
