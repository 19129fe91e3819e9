/*
 * Count-Min (Cormode and Muthukrishnan, 2005). Counters saturate and there is no conservative
 * update, so a merge is exact addition and the order of the items doesn't matter.
 *
 * A cell is a counter's index, row * width + column.
 */
#ifndef EXS_SKETCH_CMS_CMS_H
#define EXS_SKETCH_CMS_CMS_H

#include "sketch/cms/packed.h"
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

/* Counters that are handled between two chances to cancel. */
#define EXS_CMS_PIECE ((size_t)1 << 18)

typedef struct ExsCmsParams {
    ExsHash hash;
    int32_t width;
    uint8_t depth;
    uint8_t counter_bits;
    bool compat;  /* counters are placed as ExDataSketch places them */
    bool widened; /* 64-bit counters have taken in a 32-bit one that was full */
} ExsCmsParams;

typedef enum ExsCmsForm {
    EXS_CMS_ITEMS,  /* hashes with their counts; only within an aggregate */
    EXS_CMS_SPARSE, /* the cells that are not zero, with their counts */
    EXS_CMS_PLAIN,
    EXS_CMS_PACKED,
} ExsCmsForm;

/* A sketch at rest. It borrows its arrays. */
typedef struct ExsCmsView {
    ExsCmsParams params;
    uint64_t total;
    ExsKinds kinds;
    ExsCmsForm form;
    union {
        struct {
            size_t used;
            const uint64_t *keys; /* hashes in any order, or cells in increasing order */
            const uint64_t *counts;
        };
        ExsPlainCounters plain; /* no wider than counter_bits */
        ExsPackedCounters packed;
    };
} ExsCmsView;

static inline size_t exs_cms_cell_count(const ExsCmsParams *params)
{
    return (size_t)params->width * (size_t)params->depth;
}

static inline size_t exs_cms_counter_size(const ExsCmsParams *params)
{
    return (size_t)params->counter_bits / 8;
}

static inline size_t exs_cms_plain_size(const ExsCmsParams *params)
{
    return exs_cms_cell_count(params) * exs_cms_counter_size(params);
}

static inline uint64_t exs_cms_counter_limit(const ExsCmsParams *params)
{
    return params->counter_bits == 32 ? UINT32_MAX : UINT64_MAX;
}

/* From here up a counter is full: what it tells may be less than what was added to it. */
static inline uint64_t exs_cms_full_count(const ExsCmsParams *params)
{
    return params->counter_bits == 32 || params->widened ? UINT32_MAX : EXS_CMS_MAX_TOTAL;
}

/* Part of the format. Past an eighth, the sparse form saves too little to pay for decoding it. */
static inline size_t exs_cms_most_sparse_cells(const ExsCmsParams *params)
{
    return exs_cms_cell_count(params) / 8;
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

static inline ExsParams exs_cms_param_values(const ExsCmsParams *params)
{
    return (ExsParams){{params->width, params->depth, params->counter_bits,
                        (int64_t)params->hash.seed, params->compat}};
}

/* Default params of that shape. Fails with EXS_BAD_PARAMETER or EXS_OVER_LIMIT. */
ExsCmsParams exs_cms_params(int64_t width, int64_t depth, int64_t counter_bits);

/* Fails unless the two put an item into the same cells. */
void exs_cms_check_same_cells(const ExsCmsParams *a, const ExsCmsParams *b);

/* Gives the view room in scratch memory for `used` keys, and after them as many counts. */
static inline uint64_t *exs_cms_make_list(ExsCmsView *view, ExsCmsForm form, size_t used)
{
    uint64_t *keys = exs_alloc(EXS_SCRATCH, 2 * used * sizeof(uint64_t));

    view->form = form;
    view->used = used;
    view->keys = keys;
    view->counts = keys + used;
    return keys;
}

/* The rest are for any form but that of items. */

/* Adds a plain or packed view to counters of 4 or 8 bytes, which are no narrower than its own. */
void exs_cms_add_counters(uint8_t *into, size_t size, const ExsCmsView *view, bool may_overflow);

/* Writes every counter, at `size` bytes each, which must hold the largest. */
void exs_cms_copy_counters(const ExsCmsView *view, uint8_t *out, size_t size);

/* The same sketch in plain form. New counters are in scratch memory. */
ExsCmsView exs_cms_expand(const ExsCmsView *view);

/* What exs_cms_expand() allocates for a view that is not plain. */
size_t exs_cms_expanded_size(const ExsCmsView *view);

/* The same sketch in sparse or plain form, whose counters can be walked. */
static inline ExsCmsView exs_cms_unpack(const ExsCmsView *view)
{
    return view->form == EXS_CMS_PACKED ? exs_cms_expand(view) : *view;
}

/* Frees what one of those two made from `view`. */
void exs_cms_release(const ExsCmsView *made, const ExsCmsView *view);

bool exs_cms_has_full_counter(const ExsCmsView *view);

#endif
