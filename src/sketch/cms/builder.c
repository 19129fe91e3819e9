#include "sketch/cms/builder.h"

/* Room for three items at the default depth. */
#define FIRST_CELL_SLOTS 32

ExsCmsBuilder *exs_cms_create(ExsArena *arena, ExsCmsParams params)
{
    ExsCmsBuilder *builder = exs_alloc(arena, sizeof *builder);

    *builder = (ExsCmsBuilder){.params = params, .form = EXS_CMS_ITEMS};
    builder->params.widened = false;
    return builder;
}

static void *allocate_cleared(ExsCmsBuilder *builder, size_t size)
{
    return exs_alloc_zero(exs_arena_of(builder), size);
}

static size_t counters_size(const ExsCmsParams *params)
{
    return sizeof(ExsCmsCounters) + exs_cms_plain_size(params);
}

static size_t largest_table(const ExsCmsParams *params)
{
    return counters_size(params) / 2;
}

static __attribute__((noinline)) void report_full(ExsCmsBuilder *builder)
{
    bool is_narrow = builder->params.counter_bits == 32;

    exs_suspect(EXS_FULL_COUNTER, false,
                is_narrow ? "Use 64-bit counters: build with a counter_width of 64, or merge into "
                            "cms_new(counter_width => 64)."
                          : "Count in a larger unit.",
                "a counter of the cms is full, so estimates stop at %llu",
                (unsigned long long)(is_narrow ? UINT32_MAX : EXS_CMS_MAX_TOTAL));
    builder->known_full = true;
}

/* What a counter comes to with `count` more. Another sketch's full counter is no news. */
EXS_INLINE uint64_t raised(ExsCmsBuilder *builder, uint64_t counter, uint64_t count, bool is_merged)
{
    uint64_t sum = exs_saturating_add(counter, count, exs_cms_counter_limit(&builder->params));
    uint64_t full = builder->params.counter_bits == 32 ? UINT32_MAX : EXS_CMS_MAX_TOTAL;

    if (EXS_UNLIKELY(sum >= full) && counter < full && !(is_merged && count >= full))
        report_full(builder);
    return sum;
}

EXS_INLINE void add_plain(ExsCmsBuilder *builder, size_t cell, uint64_t count, bool is_merged)
{
    if (builder->params.counter_bits == 32) {
        uint8_t *at = builder->counters->bytes + 4 * cell;

        exs_store(at, 4, raised(builder, exs_load(at, 4), count, is_merged));
    } else {
        uint8_t *at = builder->counters->bytes + 8 * cell;

        exs_store(at, 8, raised(builder, exs_load(at, 8), count, is_merged));
    }
}

static void cells_to_plain(ExsCmsBuilder *builder)
{
    uint64_t *slots = builder->cells;

    builder->counters = allocate_cleared(builder, counters_size(&builder->params));
    builder->form = EXS_CMS_PLAIN;
    for (size_t i = 0; slots && i < builder->slot_count; i++) {
        exs_check_interrupts_at(i);
        add_plain(builder, slots[i] % EXS_CMS_MAX_CELLS, slots[i] / EXS_CMS_MAX_CELLS, true);
    }
    exs_free(slots);
    builder->slot_count = builder->used = 0;
}

/* Makes room for that many cells in all, if need be by turning plain. */
static void reserve_cells(ExsCmsBuilder *builder, size_t cells)
{
    if (cells <= builder->slot_count / 2)
        return;

    size_t most_slots = largest_table(&builder->params) / sizeof(uint64_t);
    size_t slot_count = EXS_MAX(FIRST_CELL_SLOTS, exs_ceil_power_of_two(2 * cells));

    /* Growing by four where it can halves the moves. */
    if (slot_count == 2 * (size_t)builder->slot_count && 2 * slot_count <= most_slots)
        slot_count *= 2;
    if (slot_count <= most_slots) {
        uint64_t *slots = allocate_cleared(builder, slot_count * sizeof(uint64_t));

        if (exs_move_cells(slots, slot_count, builder->cells, builder->slot_count)) {
            exs_free(builder->cells);
            builder->cells = slots;
            builder->slot_count = (unsigned)slot_count;
            return;
        }
        exs_free(slots);
    }
    cells_to_plain(builder);
}

static bool try_add_sparse(ExsCmsBuilder *builder, size_t cell, uint64_t count, bool is_merged)
{
    if (EXS_UNLIKELY(builder->used >= builder->slot_count / 2)) {
        reserve_cells(builder, builder->used + 1);
        if (builder->form == EXS_CMS_PLAIN)
            return false;
    }

    uint64_t *slot = exs_find_cell(builder->cells, builder->slot_count, cell);

    if (!slot || (builder->params.counter_bits == 64 &&
                  count > EXS_MAX_CELL_COUNT - *slot / EXS_CMS_MAX_CELLS)) {
        cells_to_plain(builder);
        return false;
    }
    count = raised(builder, *slot / EXS_CMS_MAX_CELLS, count, is_merged);
    builder->used += *slot == 0;
    *slot = count * EXS_CMS_MAX_CELLS + cell;
    return true;
}

EXS_INLINE void add_to_cell(ExsCmsBuilder *builder, size_t cell, uint64_t count, bool is_merged)
{
    if (builder->form == EXS_CMS_PLAIN || !try_add_sparse(builder, cell, count, is_merged))
        add_plain(builder, cell, count, is_merged);
}

static void add_to_rows(ExsCmsBuilder *builder, uint64_t hash, uint64_t count)
{
    const ExsCmsParams params = builder->params;

    for (size_t row = 0; row < exs_cms_cell_count(&params); row += (size_t)params.width)
        add_to_cell(builder, row + exs_cms_next_column(&params, &hash), count, false);
}

/* Places the items, if the builder has that form, with room for `more` cells. */
static void leave_items(ExsCmsBuilder *builder, size_t more)
{
    if (builder->form != EXS_CMS_ITEMS)
        return;

    ExsItemSlot *slots = builder->items;
    size_t slot_count = builder->slot_count;
    size_t cells = (size_t)builder->used * builder->params.depth + more;

    builder->form = EXS_CMS_SPARSE;
    builder->cells = NULL;
    builder->slot_count = builder->used = 0;
    reserve_cells(builder, cells);
    for (size_t i = 0; i < slot_count; i++) {
        if (slots[i].count == 0)
            continue;
        exs_check_interrupts();
        add_to_rows(builder, slots[i].hash, slots[i].count);
    }
    exs_free(slots);
}

static void make_plain(ExsCmsBuilder *builder)
{
    leave_items(builder, exs_cms_cell_count(&builder->params) + sizeof(ExsCmsCounters));
    if (builder->form == EXS_CMS_SPARSE)
        cells_to_plain(builder);
}

/* Makes room for that many items in all. False if a table is no longer worth its size. */
static bool reserve_items(ExsCmsBuilder *builder, size_t items)
{
    if (items <= exs_most_items(builder->slot_count))
        return true;

    size_t size = exs_item_table_size(items);

    if (size > largest_table(&builder->params))
        return false;

    size_t slot_count = exs_item_slots_in(size);
    ExsItemSlot *slots = allocate_cleared(builder, size);

    if (!exs_move_items(slots, slot_count, builder->items, builder->slot_count)) {
        exs_free(slots);
        return false;
    }
    exs_free(builder->items);
    builder->items = slots;
    builder->slot_count = (unsigned)slot_count;
    return true;
}

/* The count is in the total. While that is below a full counter, no sum of items can fill one. */
static bool try_add_item(ExsCmsBuilder *builder, uint64_t hash, uint64_t count)
{
    if (builder->total >= exs_cms_full_count(&builder->params) || !reserve_items(builder, 1))
        return false;

    ExsItemSlot *slot = exs_find_item(builder->items, builder->slot_count, hash);
    size_t most = exs_most_items(builder->slot_count);

    if (!slot || (slot->count == 0 && builder->used >= most)) {
        if (!reserve_items(builder, most + 1))
            return false;
        slot = exs_find_item(builder->items, builder->slot_count, hash);
    }
    if (!slot || count > UINT32_MAX - slot->count)
        return false;
    builder->used += slot->count == 0;
    *slot = (ExsItemSlot){hash, slot->count + (uint32_t)count};
    return true;
}

/* The count is in the total. */
static void place_count(ExsCmsBuilder *builder, uint64_t hash, uint64_t count)
{
    if (builder->form == EXS_CMS_ITEMS && try_add_item(builder, hash, count))
        return;
    leave_items(builder, builder->params.depth);
    add_to_rows(builder, hash, count);
}

/* Their counts are in the total, which is below 2^32. */
static void add_items(ExsCmsBuilder *builder, const uint64_t *hashes, const uint64_t *counts,
                      size_t count)
{
    ExsItemSlot *slots = builder->items;
    size_t slot_count = builder->slot_count;
    size_t room = exs_most_items(slot_count) - builder->used;
    size_t added = 0;

    /* While there is room, an item that is new takes no branch of its own. */
    for (; added < count && room > 0; added++) {
        ExsItemSlot *slot = exs_find_item(slots, slot_count, hashes[added]);

        if (!slot)
            break;
        exs_check_interrupts_at(added);
        room -= slot->count == 0;
        *slot = (ExsItemSlot){hashes[added], slot->count + (uint32_t)(counts ? counts[added] : 1)};
    }
    builder->used = (uint32_t)(exs_most_items(slot_count) - room);
    for (; added < count; added++) {
        exs_check_interrupts();
        place_count(builder, hashes[added], counts ? counts[added] : 1);
    }
}

static void add_waiting_items(ExsCmsBuilder *builder)
{
    uint64_t hashes[EXS_ITEM_BATCH_SIZE];
    size_t count = builder->waiting;

    if (count == 0)
        return;
    for (size_t i = 0; i < count; i++) {
        hashes[i] = exs_load(exs_cms_waiting_hashes(builder) + 8 * i, 8);
        __builtin_prefetch(&builder->items[exs_home_of_item(hashes[i], builder->slot_count)]);
    }
    builder->waiting = 0;
    add_items(builder, hashes, NULL, count);
}

/* A row at a time, so that the work stays within a few pages. The hashes become rows' states. */
static void apply_batch(ExsCmsBuilder *builder)
{
    if (builder->form != EXS_CMS_PLAIN)
        return;

    const ExsCmsParams params = builder->params;
    size_t width = (size_t)params.width;
    size_t count = builder->used;
    uint64_t *states = builder->counters->batch;

    for (size_t row = 0; row < exs_cms_cell_count(&params); row += width) {
        if (params.compat || params.counter_bits != 32 || builder->total >= UINT32_MAX) {
            for (size_t i = 0; i < count; i++)
                add_plain(builder, row + exs_cms_next_column(&params, &states[i]), 1, false);
            continue;
        }

        /* No counter is above the total, so none can become full. */
        uint8_t *counters = builder->counters->bytes + 4 * row;

#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            uint8_t *counter = counters + 4 * exs_cms_next_mixed_column(&states[i], width);

            exs_store(counter, 4, exs_load(counter, 4) + 1);
        }
    }
    builder->used = 0;
}

static void add_count(ExsCmsBuilder *builder, uint64_t hash, uint64_t count)
{
    add_waiting_items(builder);
    builder->total = exs_saturating_add(builder->total, count, EXS_CMS_MAX_TOTAL);
    place_count(builder, hash, count);
}

void exs_cms_add_one(ExsCmsBuilder *builder, uint64_t hash)
{
    apply_batch(builder);
    add_count(builder, hash, 1);
}

void exs_cms_add(ExsCmsBuilder *builder, uint64_t hash, ExsKinds kinds, int64_t increment)
{
    if (increment <= 0) {
        exs_check_parameter("increment", increment, 0, INT64_MAX);
        return;
    }
    exs_kinds_add(&builder->kinds, kinds, "cms", false);
    if (increment > 1)
        add_count(builder, hash, (uint64_t)increment);
    else if (!exs_cms_try_add_one(builder, hash))
        exs_cms_add_one(builder, hash);
}

ExsCmsView exs_cms_finish(ExsCmsBuilder *builder, bool partial)
{
    ExsCmsView view = {.params = builder->params, .total = builder->total, .kinds = builder->kinds};

    add_waiting_items(builder);
    if (builder->form == EXS_CMS_ITEMS) {
        exs_list_items(&view, builder->items, builder->used);
        if (!partial)
            exs_place_items(&view);
    } else if (builder->form == EXS_CMS_SPARSE) {
        exs_list_cells(&view, builder->cells, builder->slot_count, builder->used);
    } else {
        apply_batch(builder);
        view.form = EXS_CMS_PLAIN;
        view.plain =
            (ExsPlainCounters){builder->counters->bytes, exs_cms_counter_size(&view.params)};

        /* Merges of whole arrays saturate without a word. */
        if (!builder->known_full && exs_cms_has_full_counter(&view))
            report_full(builder);
    }
    return view;
}

static void widen(ExsCmsBuilder *builder)
{
    if (builder->form == EXS_CMS_ITEMS) {
        builder->params.counter_bits = 64;
        return;
    }

    ExsCmsView narrow = exs_cms_finish(builder, true);
    ExsCmsParams params = builder->params;

    params.counter_bits = 64;
    params.widened = exs_cms_has_full_counter(&narrow);
    if (builder->form == EXS_CMS_PLAIN) {
        ExsCmsCounters *counters = exs_alloc(exs_arena_of(builder), counters_size(&params));

        exs_cms_copy_counters(&narrow, counters->bytes, 8);
        exs_free(builder->counters);
        builder->counters = counters;
    }
    builder->params = params;
}

static void merge_items(ExsCmsBuilder *builder, const ExsCmsView *view)
{
    /* The union is at least as large. Whether it is larger shows as it is made. */
    if (builder->form == EXS_CMS_ITEMS && !reserve_items(builder, view->used))
        leave_items(builder, view->used * view->params.depth);
    if (builder->form == EXS_CMS_ITEMS && builder->total + view->total < UINT32_MAX) {
        builder->total += view->total;
        add_items(builder, view->keys, view->counts, view->used);
        return;
    }
    for (size_t i = 0; i < view->used; i++) {
        exs_check_interrupts();
        add_count(builder, view->keys[i], view->counts[i]);
    }
}

void exs_cms_merge(ExsCmsBuilder *builder, const ExsCmsView *view)
{
    exs_cms_check_same_cells(&builder->params, &view->params);
    exs_kinds_merge(&builder->kinds, view->kinds, "cms", false);
    add_waiting_items(builder);
    if (builder->params.counter_bits < view->params.counter_bits)
        widen(builder);
    if (view->form == EXS_CMS_ITEMS) {
        merge_items(builder, view);
        return;
    }
    if (exs_cms_has_full_counter(view)) {
        builder->known_full = true;
        builder->params.widened |=
            view->params.widened || view->params.counter_bits < builder->params.counter_bits;
    }
    builder->total = exs_saturating_add(builder->total, view->total, EXS_CMS_MAX_TOTAL);
    if (view->form != EXS_CMS_SPARSE) {
        uint64_t limit = exs_cms_counter_limit(&builder->params);

        make_plain(builder);
        exs_cms_add_counters(builder->counters->bytes, exs_cms_counter_size(&builder->params), view,
                             builder->total >= EXS_MIN(limit, EXS_CMS_MAX_TOTAL));
        return;
    }
    if (view->total > 0 || view->used > 0)
        leave_items(builder, view->used);
    for (size_t i = 0; i < view->used; i++) {
        exs_check_interrupts_at(i);
        add_to_cell(builder, view->keys[i], view->counts[i], true);
    }
}

static ExsCmsParams smaller_params(const ExsCmsParams *params, int64_t width, int64_t depth)
{
    ExsCmsParams smaller = *params;

    exs_check_parameter("width", width, 1, params->width);
    exs_check_parameter("depth", depth, 1, params->depth);
    if (params->width % width != 0)
        exs_fail(EXS_BAD_PARAMETER, "For any other width, rebuild the sketch from its items.",
                 "width must divide the sketch's width of %d, which %lld does not", params->width,
                 (long long)width);
    smaller.width = (int32_t)width;
    smaller.depth = (uint8_t)depth;
    return smaller;
}

/*
 * A row's state doesn't depend on the size. A column is a fraction of the width, so neighbours
 * join; in compat mode it is a remainder, so columns that are a new width apart do.
 */
ExsCmsView exs_cms_downsize(const ExsCmsView *view, int64_t width, int64_t depth)
{
    ExsCmsBuilder *builder =
        exs_cms_create(EXS_SCRATCH, smaller_params(&view->params, width, depth));
    const ExsCmsView from = exs_cms_unpack(view);
    bool is_sparse = from.form == EXS_CMS_SPARSE;
    uint32_t old_width = (uint32_t)from.params.width;
    uint32_t new_width = (uint32_t)width;
    uint32_t factor = old_width / new_width;
    size_t end = old_width * (size_t)depth;

    builder->total = from.total;
    builder->kinds = from.kinds;
    builder->known_full = true; /* add_to_cell() reports those that become so */
    if (is_sparse)
        leave_items(builder, 0);
    else
        make_plain(builder);
    for (size_t i = 0; is_sparse ? i < from.used && from.keys[i] < end : i < end; i++) {
        uint32_t cell = (uint32_t)(is_sparse ? from.keys[i] : i);

        exs_check_interrupts_at(i);
        add_to_cell(builder,
                    from.params.compat ? cell / old_width * new_width + cell % new_width
                                       : cell / factor,
                    is_sparse ? from.counts[i] : exs_plain_at(from.plain, i), true);
    }
    exs_cms_release(&from, view);

    ExsCmsView smaller = exs_cms_finish(builder, false);

    /* The counters that were full may all have been in rows that are gone. */
    smaller.params.widened = from.params.widened;
    smaller.params.widened &= exs_cms_has_full_counter(&smaller);
    return smaller;
}

size_t exs_cms_builder_size(const ExsCmsParams *params, double items)
{
    size_t too_many = largest_table(params) / sizeof(ExsItemSlot) + 1;
    size_t table = exs_item_table_size((size_t)EXS_MIN(items, (double)too_many));

    return sizeof(ExsCmsBuilder) + (table > largest_table(params) ? counters_size(params) : table);
}
