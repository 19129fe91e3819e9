#include "sketch/cms/cms.h"

#include "kernel/counters.h"
#include "kernel/kernel.h"

/* Room for three items at the default depth. */
#define FIRST_SLOTS 32

/* The largest count that fits a slot beside its cell. */
#define MAX_SLOT_COUNT (UINT64_MAX / EXS_CMS_MAX_CELLS)

/* Counters that are added between two chances to cancel. */
#define MERGE_PIECE ((size_t)1 << 20)

ExsCmsParams exs_cms_params(int64_t width, int64_t depth, int64_t counter_bits)
{
    if (counter_bits != 32 && counter_bits != 64)
        exs_fail(EXS_BAD_PARAMETER, NULL, "counter_width must be 32 or 64, not %lld",
                 (long long)counter_bits);
    if (depth < 1 || depth > EXS_CMS_MAX_DEPTH)
        exs_fail(depth < 1 ? EXS_BAD_PARAMETER : EXS_OVER_LIMIT, NULL,
                 "depth must be between 1 and %d, not %lld", EXS_CMS_MAX_DEPTH, (long long)depth);

    int64_t widest = EXS_CMS_MAX_BYTES / (counter_bits / 8) / depth;

    if (width < 1 || width > widest)
        exs_fail(width < 1 ? EXS_BAD_PARAMETER : EXS_OVER_LIMIT,
                 width < 1 ? NULL : "The counters of a cms may take up to 256 MiB.",
                 "width must be between 1 and %lld at depth %lld, not %lld", (long long)widest,
                 (long long)depth, (long long)width);
    return (ExsCmsParams){
        .width = (int32_t)width, .depth = (uint8_t)depth, .counter_bits = (uint8_t)counter_bits};
}

void exs_cms_check_same_cells(const ExsCmsParams *a, const ExsCmsParams *b)
{
    if (a->width != b->width || a->depth != b->depth)
        exs_fail(EXS_BAD_PARAMETER, "Rebuild one side from its items with the other's dimensions.",
                 "cannot combine cms sketches with width=%d, depth=%d and width=%d, depth=%d",
                 a->width, a->depth, b->width, b->depth);
    if (a->compat != b->compat)
        exs_fail(EXS_BAD_PARAMETER,
                 "Sketches from ExDataSketch are in compat mode. Build yours with compat true.",
                 "cannot combine cms sketches with compat=%s and compat=%s",
                 a->compat ? "true" : "false", b->compat ? "true" : "false");
    exs_hash_check_same("cms", &a->hash, &b->hash);
}

ExsCmsBuilder *exs_cms_create(ExsArena *arena, ExsCmsParams params)
{
    ExsCmsBuilder *builder = exs_alloc(arena, sizeof *builder);

    *builder = (ExsCmsBuilder){.params = params};
    return builder;
}

EXS_INLINE void add_dense(ExsCmsBuilder *builder, size_t cell, uint64_t count)
{
    if (builder->params.counter_bits == 32) {
        uint8_t *at = builder->counters + 4 * cell;

        exs_store(at, 4, exs_saturating_add(exs_load(at, 4), count, UINT32_MAX));
    } else {
        uint8_t *at = builder->counters + 8 * cell;

        exs_store(at, 8, exs_saturating_add(exs_load(at, 8), count, UINT64_MAX));
    }
}

static size_t dense_size(const ExsCmsParams *params)
{
    return exs_cms_cell_count(params) * exs_cms_counter_size(params);
}

static void make_dense(ExsCmsBuilder *builder)
{
    if (builder->counters)
        return;

    uint64_t *batch = exs_alloc(exs_arena_of(builder), EXS_CMS_BATCH_SIZE * sizeof(uint64_t));

    builder->counters = exs_alloc_zero(exs_arena_of(builder), dense_size(&builder->params));
    for (size_t i = 0; i < builder->slot_count; i++) {
        exs_check_interrupts_at(i);
        add_dense(builder, builder->slots[i] % EXS_CMS_MAX_CELLS,
                  builder->slots[i] / EXS_CMS_MAX_CELLS);
    }
    exs_free(builder->slots);
    builder->batch = batch;
    builder->slot_count = builder->used = 0;
}

/* The cell's slot, or the empty one where it belongs. NULL if crafted cells have clogged the map.
 */
EXS_INLINE uint64_t *find_slot(uint64_t *slots, uint32_t slot_count, size_t cell)
{
    size_t at = exs_mix(cell + slot_count);

    for (size_t probes = 0; probes < 256; probes++, at++) {
        uint64_t *slot = &slots[at & (slot_count - 1)];

        if (*slot == 0 || *slot % EXS_CMS_MAX_CELLS == cell)
            return slot;
    }
    return NULL;
}

static void grow(ExsCmsBuilder *builder)
{
    uint32_t slot_count = EXS_MAX(FIRST_SLOTS, builder->slot_count * 4);

    if (slot_count * sizeof(uint64_t) > dense_size(&builder->params) / 2) {
        make_dense(builder);
        return;
    }

    uint64_t *slots = exs_alloc_zero(exs_arena_of(builder), slot_count * sizeof(uint64_t));

    for (size_t i = 0; i < builder->slot_count; i++) {
        exs_check_interrupts_at(i);
        if (builder->slots[i] == 0)
            continue;

        uint64_t *slot = find_slot(slots, slot_count, builder->slots[i] % EXS_CMS_MAX_CELLS);

        if (!slot) {
            exs_free(slots);
            make_dense(builder);
            return;
        }
        *slot = builder->slots[i];
    }
    exs_free(builder->slots);
    builder->slots = slots;
    builder->slot_count = slot_count;
}

static bool try_add_sparse(ExsCmsBuilder *builder, size_t cell, uint64_t count)
{
    if (builder->used >= builder->slot_count / 2)
        grow(builder);

    uint64_t *slot =
        builder->counters ? NULL : find_slot(builder->slots, builder->slot_count, cell);

    if (!slot)
        return false;
    count = exs_saturating_add(*slot / EXS_CMS_MAX_CELLS, count,
                               exs_cms_counter_limit(&builder->params));
    if (count > MAX_SLOT_COUNT)
        return false;
    builder->used += *slot == 0;
    *slot = count * EXS_CMS_MAX_CELLS + cell;
    return true;
}

EXS_INLINE void add_to_cell(ExsCmsBuilder *builder, size_t cell, uint64_t count)
{
    if (!builder->counters) {
        if (try_add_sparse(builder, cell, count))
            return;
        make_dense(builder);
    }
    add_dense(builder, cell, count);
}

void exs_cms_add(ExsCmsBuilder *builder, uint64_t hash, ExsKinds kinds, int64_t increment)
{
    const ExsCmsParams params = builder->params;

    if (increment <= 0) {
        exs_check_parameter("increment", increment, 0, INT64_MAX);
        return;
    }
    builder->total = exs_saturating_add(builder->total, (uint64_t)increment, EXS_CMS_MAX_TOTAL);
    exs_kinds_add(&builder->kinds, kinds, "cms", false);
    for (size_t row = 0; row < exs_cms_cell_count(&params); row += (size_t)params.width)
        add_to_cell(builder, row + exs_cms_next_column(&params, &hash), (uint64_t)increment);
}

/* A row at a time, so that the work stays within a few pages. The hashes become the rows' states.
 */
void exs_cms_apply_batch(ExsCmsBuilder *builder)
{
    const ExsCmsParams params = builder->params;
    size_t width = (size_t)params.width;
    size_t count = builder->used;
    uint64_t *states = builder->batch;

    if (!builder->counters)
        return;
    for (size_t row = 0; row < exs_cms_cell_count(&params); row += width) {
        if (params.compat || params.counter_bits != 32 || builder->total > UINT32_MAX) {
            for (size_t i = 0; i < count; i++)
                add_dense(builder, row + exs_cms_next_column(&params, &states[i]), 1);
            continue;
        }

        /* No counter is above the total, so none can overflow. */
        uint8_t *counters = builder->counters + 4 * row;

#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            uint8_t *counter = counters + 4 * exs_cms_next_mixed_column(&states[i], width);

            exs_store(counter, 4, exs_load(counter, 4) + 1);
        }
    }
    builder->used = 0;
}

static void add_counters(uint8_t *into, size_t size, const ExsCmsView *view)
{
    size_t cells = exs_cms_cell_count(&view->params);

    for (size_t start = 0; start < cells; start += MERGE_PIECE) {
        exs_check_interrupts();
        exs_add_counters(into + start * size, size, view->counters + start * view->counter_size,
                         view->counter_size, EXS_MIN(MERGE_PIECE, cells - start));
    }
}

void exs_cms_merge(ExsCmsBuilder *builder, const ExsCmsView *view)
{
    exs_cms_check_same_cells(&builder->params, &view->params);
    if (builder->params.counter_bits != view->params.counter_bits)
        exs_fail(EXS_BAD_PARAMETER,
                 "Rebuild one side from its items with the other's counter_width.",
                 "cannot combine cms sketches with counter_width=%d and counter_width=%d",
                 builder->params.counter_bits, view->params.counter_bits);
    builder->total = exs_saturating_add(builder->total, view->total, EXS_CMS_MAX_TOTAL);
    exs_kinds_add(&builder->kinds, view->kinds, "cms", false);
    if (view->counters) {
        make_dense(builder);
        add_counters(builder->counters, exs_cms_counter_size(&builder->params), view);
        return;
    }
    for (size_t i = 0; i < view->used; i++) {
        exs_check_interrupts_at(i);
        add_to_cell(builder, view->cells[i], view->counts[i]);
    }
}

/* Sorts cell * slot_count + slot, which is exact as a double, with the sorting kernel. */
static void list_cells(const ExsCmsBuilder *builder, ExsCmsView *view)
{
    double *keys = exs_alloc(EXS_SCRATCH, builder->used * sizeof(double));
    uint64_t *cells = exs_alloc(EXS_SCRATCH, builder->used * sizeof(uint64_t));
    uint64_t *counts = exs_alloc(EXS_SCRATCH, builder->used * sizeof(uint64_t));

    for (size_t i = 0; i < builder->slot_count; i++)
        if (builder->slots[i] != 0)
            keys[view->used++] =
                (double)(int64_t)(builder->slots[i] % EXS_CMS_MAX_CELLS * builder->slot_count + i);
    exs_sort(keys, view->used);
    for (size_t i = 0; i < view->used; i++) {
        uint64_t slot = builder->slots[(int64_t)keys[i] & (builder->slot_count - 1)];

        exs_check_interrupts_at(i);
        cells[i] = slot % EXS_CMS_MAX_CELLS;
        counts[i] = slot / EXS_CMS_MAX_CELLS;
    }
    exs_free(keys);
    view->cells = cells;
    view->counts = counts;
}

ExsCmsView exs_cms_finish(ExsCmsBuilder *builder)
{
    exs_cms_apply_batch(builder);

    ExsCmsView view = {
        .params = builder->params,
        .total = builder->total,
        .kinds = builder->kinds,
        .counters = builder->counters,
        .counter_size = exs_cms_counter_size(&builder->params),
    };

    if (!view.counters)
        list_cells(builder, &view);
    return view;
}

EXS_INLINE void copy_dense(const ExsCmsView *view, uint8_t *out, size_t size)
{
    const ExsCmsView from = *view;

    for (size_t cell = 0; cell < exs_cms_cell_count(&from.params); cell++) {
        exs_check_interrupts_at(cell);
        exs_store(out + cell * size, size, exs_cms_dense_at(&from, cell));
    }
}

void exs_cms_copy_counters(const ExsCmsView *view, uint8_t *out, size_t size)
{
    size_t bytes = exs_cms_cell_count(&view->params) * size;

    if (!view->counters) {
        memset(out, 0, bytes);
        for (size_t i = 0; i < view->used; i++)
            exs_store(out + view->cells[i] * size, size, view->counts[i]);
    } else if (size == view->counter_size) {
        memcpy(out, view->counters, bytes);
    } else if (size == 1) {
        copy_dense(view, out, 1);
    } else if (size == 2) {
        copy_dense(view, out, 2);
    } else if (size == 4) {
        copy_dense(view, out, 4);
    } else {
        copy_dense(view, out, 8);
    }
}

ExsCmsView exs_cms_expand(const ExsCmsView *view)
{
    ExsCmsView dense = *view;

    if (!view->counters) {
        uint8_t *counters = exs_alloc(EXS_SCRATCH, dense_size(&view->params));

        dense.counter_size = exs_cms_counter_size(&view->params);
        exs_cms_copy_counters(view, counters, dense.counter_size);
        dense.counters = counters;
    }
    return dense;
}
