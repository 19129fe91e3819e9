#include "sketch/cms/tables.h"

#define FIRST_ITEM_TABLE_SIZE 128

/* A sorting key is a cell above an index. Both have at most 26 bits, so it is exact as a double. */
#define INDEX_BITS 26
#define INDEX_MASK ((UINT64_C(1) << INDEX_BITS) - 1)

size_t exs_item_table_size(size_t items)
{
    size_t size = FIRST_ITEM_TABLE_SIZE;

    while (exs_most_items(exs_item_slots_in(size)) < items)
        size *= 2;
    return size;
}

bool exs_move_items(ExsItemSlot *into, size_t into_count, const ExsItemSlot *slots, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        exs_check_interrupts_at(i);
        if (slots[i].count == 0)
            continue;

        ExsItemSlot *slot = exs_find_item(into, into_count, slots[i].hash);

        if (!slot)
            return false;
        *slot = slots[i];
    }
    return true;
}

bool exs_move_cells(uint64_t *into, size_t into_count, const uint64_t *slots, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        exs_check_interrupts_at(i);
        if (slots[i] == 0)
            continue;

        uint64_t *slot = exs_find_cell(into, into_count, slots[i] % EXS_CMS_MAX_CELLS);

        if (!slot)
            return false;
        *slot = slots[i];
    }
    return true;
}

void exs_list_items(ExsCmsView *view, const ExsItemSlot *slots, size_t used)
{
    uint64_t *hashes = exs_cms_make_list(view, EXS_CMS_ITEMS, used);

    /* An empty slot is copied too, and then overwritten: no branch could guess which they are. */
    for (size_t i = 0, listed = 0; listed < used; i++) {
        exs_check_interrupts_at(i);
        hashes[listed] = slots[i].hash;
        hashes[used + listed] = slots[i].count;
        listed += slots[i].count != 0;
    }
}

EXS_INLINE double sorting_key(uint64_t cell, size_t index)
{
    return (double)(int64_t)(cell << INDEX_BITS | index);
}

void exs_list_cells(ExsCmsView *view, const uint64_t *slots, size_t slot_count, size_t used)
{
    double *keys = exs_alloc(EXS_SCRATCH, used * sizeof(double));
    uint64_t *cells = exs_cms_make_list(view, EXS_CMS_SPARSE, used);

    for (size_t i = 0, listed = 0; i < slot_count && listed < used; i++) {
        exs_check_interrupts_at(i);
        keys[listed] = sorting_key(slots[i] % EXS_CMS_MAX_CELLS, i);
        listed += slots[i] != 0;
    }
    exs_sort(keys, used);
    for (size_t i = 0; i < used; i++) {
        uint64_t slot = slots[(uint64_t)(int64_t)keys[i] & INDEX_MASK];

        exs_check_interrupts_at(i);
        cells[i] = slot % EXS_CMS_MAX_CELLS;
        cells[used + i] = slot / EXS_CMS_MAX_CELLS;
    }
    exs_free(keys);
}

static void place_sparsely(ExsCmsView *view, uint64_t *states, const uint64_t *counts, size_t items)
{
    const ExsCmsParams params = view->params;
    size_t entries = items * params.depth;
    double *keys = exs_alloc(EXS_SCRATCH, entries * sizeof(double));
    uint64_t *cells = exs_cms_make_list(view, EXS_CMS_SPARSE, entries);
    uint64_t *sums = cells + entries;
    uint64_t last_cell = UINT64_MAX;
    uint64_t sum = 0;
    size_t used = 0;

    for (size_t row = 0; row < params.depth; row++) {
        for (size_t i = 0; i < items; i++) {
            exs_check_interrupts_at(row * items + i);
            keys[row * items + i] = sorting_key(
                row * (size_t)params.width + exs_cms_next_column(&params, &states[i]), i);
        }
    }
    exs_sort(keys, entries);
    for (size_t i = 0; i < entries; i++) {
        uint64_t key = (uint64_t)(int64_t)keys[i];
        uint64_t is_new = key >> INDEX_BITS != last_cell;

        exs_check_interrupts_at(i);
        last_cell = key >> INDEX_BITS;
        sum = (sum & (is_new - 1)) + counts[key & INDEX_MASK];
        used += is_new;
        cells[used - 1] = last_cell;
        sums[used - 1] = sum;
    }
    view->used = used;
    exs_free(keys);
}

static void place_plainly(ExsCmsView *view, uint64_t *states, const uint64_t *counts, size_t items)
{
    const ExsCmsParams params = view->params;
    size_t size = view->total <= UINT32_MAX ? 4 : 8;
    uint8_t *counters = exs_alloc_zero(EXS_SCRATCH, exs_cms_cell_count(&params) * size);

    for (size_t row = 0; row < exs_cms_cell_count(&params); row += (size_t)params.width) {
        exs_check_interrupts();
        for (size_t i = 0; i < items; i++) {
            uint8_t *at = counters + (row + exs_cms_next_column(&params, &states[i])) * size;

            exs_check_interrupts_at(i);
            if (size == 4)
                exs_store(at, 4, exs_load(at, 4) + counts[i]);
            else
                exs_store(at, 8, exs_load(at, 8) + counts[i]);
        }
    }
    view->form = EXS_CMS_PLAIN;
    view->plain = (ExsPlainCounters){counters, size};
}

void exs_place_items(ExsCmsView *view)
{
    uint64_t *hashes = (uint64_t *)view->keys;

    if (view->used * view->params.depth <= exs_cms_most_sparse_cells(&view->params))
        place_sparsely(view, hashes, view->counts, view->used);
    else
        place_plainly(view, hashes, view->counts, view->used);
    exs_free(hashes);
}
