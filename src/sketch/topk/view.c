#include "sketch/topk/view.h"

#include "sketch/topk/order.h"

void exs_topk_check_bytes(size_t bytes)
{
    if (bytes > EXS_TOPK_MAX_BYTES)
        exs_fail(EXS_OVER_LIMIT, "Use a smaller capacity, or shorter items.",
                 "the items of a topk are over the limit of %zu bytes", EXS_TOPK_MAX_BYTES);
}

/* At most a quarter are in use, so that most probes end at the first. */
static size_t slot_count(const ExsTopkView *view)
{
    return exs_ceil_power_of_two(4 * view->size + 1);
}

/* The slot that holds the hash's position plus 1, or the empty one where that belongs. */
static size_t slot_of(const ExsTopkView *view, uint64_t salt, size_t mask, uint64_t hash)
{
    size_t slot = ((hash * salt) >> 32) * (mask + 1) >> 32;

    while (view->index[slot] != 0 && view->entries[view->index[slot] - 1].hash != hash)
        slot = (slot + 1) & mask;
    return slot;
}

bool exs_topk_index(ExsTopkView *view)
{
    size_t slots = slot_count(view);
    uint32_t *index = exs_alloc_zero(EXS_SCRATCH, slots * sizeof *index);
    uint64_t salt = exs_topk_salt(index);
    bool are_distinct = true;

    view->index = index;
    for (size_t i = 0; i < view->size; i++) {
        size_t slot = slot_of(view, salt, slots - 1, view->entries[i].hash);

        are_distinct &= index[slot] == 0;
        index[slot] = (uint32_t)i + 1;
    }
    return are_distinct;
}

ExsTopkEntry exs_topk_look_up(const ExsTopkView *view, uint64_t hash)
{
    if (view->index) {
        size_t slot = slot_of(view, exs_topk_salt(view->index), slot_count(view) - 1, hash);

        if (view->index[slot] != 0)
            return view->entries[view->index[slot] - 1];
    } else {
        for (size_t i = 0; i < view->size; i++)
            if (view->entries[i].hash == hash)
                return view->entries[i];
    }
    return (ExsTopkEntry){.hash = hash, .doubt = view->threshold};
}

/*
 * An entry is certain if no more than `places` items, itself among them, can reach its count. A tie
 * could be put either way. Any number of items that aren't kept could reach the threshold, but no
 * kept one's upper bound is below it.
 */
static uint64_t strongest_rival(const ExsTopkView *view, size_t places, uint64_t *values)
{
    if (view->size <= places)
        return view->threshold;
    for (size_t i = 0; i < view->size; i++)
        values[i] = view->entries[i].count + view->entries[i].doubt;
    return exs_find_cut(values, view->size, places).value;
}

ExsTopkRanking exs_topk_rank(const ExsTopkView *view, size_t places)
{
    size_t size = EXS_MIN(places, view->size);
    uint64_t *values = exs_alloc(EXS_SCRATCH, view->size * sizeof *values);
    ExsKeyedEntry *keyed = exs_alloc(EXS_SCRATCH, size * sizeof *keyed);
    ExsTopkRanking ranking = {size, exs_alloc(EXS_SCRATCH, size * sizeof(ExsTopkEntry *)),
                              strongest_rival(view, places, values)};
    ExsCut cut = {0, size};

    for (size_t i = 0; i < view->size; i++)
        values[i] = view->entries[i].count;
    if (size < view->size)
        cut = exs_find_cut(values, view->size, size);

    size_t ties = size - cut.above;

    for (size_t i = 0, taken = 0; taken < size; i++) {
        const ExsTopkEntry *entry = &view->entries[i];

        if (entry->count < cut.value || (entry->count == cut.value && ties == 0))
            continue;
        ties -= entry->count == cut.value;
        keyed[taken++] = (ExsKeyedEntry){~entry->count, entry};
    }
    exs_sort_keyed(keyed, size);
    for (size_t i = 0; i < size; i++)
        ranking.entries[i] = keyed[i].entry;
    exs_free(keyed);
    exs_free(values);
    return ranking;
}

/* The kinds of item, as bits, that take each form. */
static uint64_t kinds_with_form(ExsTopkForm form)
{
    static const ExsKind only[] = {
        [EXS_TOPK_TEXT] = EXS_KIND_TEXT,
        [EXS_TOPK_INTEGER] = EXS_KIND_NUMBER,
        [EXS_TOPK_UUID] = EXS_KIND_UUID,
        [EXS_TOPK_BYTEA] = EXS_KIND_BYTEA,
    };

    if (exs_topk_keeps_hash(form))
        return UINT32_MAX & ~(exs_kinds_of(EXS_KIND_UUID).bits | exs_kinds_of(EXS_KIND_BYTEA).bits);
    return exs_kinds_of(only[form]).bits;
}

/* A mixed record would switch the guard off. Only a bytea can equal an item of another kind. */
static bool has_one_kind(ExsKinds kinds)
{
    uint64_t outer = kinds.bits & UINT32_MAX;

    if (outer & exs_kinds_of(EXS_KIND_BYTEA).bits)
        outer &= ~(exs_kinds_of(EXS_KIND_TEXT).bits | exs_kinds_of(EXS_KIND_UUID).bits);
    return !exs_kinds_are_unknown(kinds) && __builtin_popcountll(outer) == 1;
}

void exs_topk_validate(const ExsTopkView *view, const ExsReader *reader)
{
    ExsTopkView indexed = *view;

    if (view->total > 0 ? !has_one_kind(view->kinds) : !exs_kinds_are_none(view->kinds))
        exs_reject(reader, "a total of %llu cannot be of kind %s", (unsigned long long)view->total,
                   exs_describe_kinds(view->kinds));
    for (size_t i = 0; i < view->size; i++) {
        const ExsTopkEntry *entry = &view->entries[i];
        const char *fault = exs_topk_item_fault(entry->item);

        exs_check_interrupts();
        if (fault)
            exs_reject(reader, "an item %s", fault);
        if ((kinds_with_form(entry->item.form) & view->kinds.bits) == 0)
            exs_reject(reader, "an item is not of kind %s", exs_describe_kinds(view->kinds));
        if (i > 0 && !view->is_partial && exs_topk_entry_is_before(entry, entry - 1))
            exs_reject(reader, "the items are out of order");
    }
    if (!exs_topk_index(&indexed))
        exs_reject(reader, "an item is listed twice");
    exs_free((void *)indexed.index);
}
