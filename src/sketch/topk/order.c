#include "sketch/topk/order.h"

/* Below this, insertion beats merging. */
#define SHORT_RUN 8

static uint64_t median_of_three(uint64_t a, uint64_t b, uint64_t c)
{
    return EXS_MAX(EXS_MIN(a, b), EXS_MIN(EXS_MAX(a, b), c));
}

/* Quickselect without branches on the values. Most counts tie, so one pass is often enough. */
ExsCut exs_find_cut(uint64_t *values, size_t count, size_t keep)
{
    uint64_t random = exs_topk_salt(values);

    for (size_t passed = 0;; random = exs_mix(random)) {
        uint64_t pivot = median_of_three(values[random % count], values[(random >> 20) % count],
                                         values[(random >> 40) % count]);
        size_t above = 0;
        size_t below = 0;

        for (size_t i = 0; i < count; i++) {
            above += values[i] > pivot;
            below += values[i] < pivot;
        }
        if (keep >= passed + above && keep < passed + count - below)
            return (ExsCut){pivot, passed + above};

        /* Inverting all bits reverses the order, so one loop keeps either side. */
        uint64_t flip = keep < passed + above ? 0 : UINT64_MAX;
        size_t left = 0;

        for (size_t i = 0; i < count; i++) {
            uint64_t value = values[i];

            values[left] = value;
            left += (value ^ flip) > (pivot ^ flip);
        }
        passed += flip ? count - below : 0;
        count = left;
        exs_check_interrupts();
    }
}

bool exs_topk_entry_is_before(const ExsTopkEntry *a, const ExsTopkEntry *b)
{
    int order = exs_topk_compare_items(a->item, b->item);

    return order != 0 ? order < 0 : a->hash < b->hash;
}

EXS_INLINE bool is_before(const ExsKeyedEntry *a, const ExsKeyedEntry *b)
{
    if (EXS_UNLIKELY(a->key == b->key))
        return exs_topk_entry_is_before(a->entry, b->entry);
    return a->key < b->key;
}

static void sort_short_run(ExsKeyedEntry *keyed, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        ExsKeyedEntry moving = keyed[i];
        size_t at = i;

        for (; at > 0 && is_before(&moving, &keyed[at - 1]); at--)
            keyed[at] = keyed[at - 1];
        keyed[at] = moving;
    }
}

/* A merge leaves long stretches in order, and those cost one comparison each. */
static void merge_sort(ExsKeyedEntry *keyed, size_t count, ExsKeyedEntry *spare)
{
    if (count <= SHORT_RUN) {
        sort_short_run(keyed, count);
        return;
    }

    size_t half = count / 2;
    const ExsKeyedEntry *left = spare;
    const ExsKeyedEntry *right = keyed + half;
    const ExsKeyedEntry *end = keyed + count;

    merge_sort(keyed, half, spare);
    merge_sort(keyed + half, count - half, spare);
    if (!is_before(right, right - 1))
        return;
    if (count > 1024)
        exs_check_interrupts();
    memcpy(spare, keyed, half * sizeof *keyed);
    while (left < spare + half && right < end) {
        bool takes_right = is_before(right, left);

        *keyed++ = *(takes_right ? right : left);
        right += takes_right;
        left += !takes_right;
    }
    memcpy(keyed, left, (size_t)(spare + half - left) * sizeof *keyed);
}

void exs_sort_keyed(ExsKeyedEntry *keyed, size_t count)
{
    ExsKeyedEntry *spare =
        count > SHORT_RUN ? exs_alloc(EXS_SCRATCH, count / 2 * sizeof *spare) : NULL;

    merge_sort(keyed, count, spare);
    exs_free(spare);
}

/* The form, and the first seven bytes after those that all items share. */
static uint64_t key_of(ExsTopkItem item, size_t shared)
{
    uint64_t key = (uint64_t)item.form << 56;

    if (item.size >= shared + 8)
        return key | __builtin_bswap64(exs_load(item.bytes + shared, 8)) >> 8;
    for (size_t i = shared; i < item.size; i++)
        key |= (uint64_t)item.bytes[i] << (48 - 8 * (i - shared));
    return key;
}

ExsTopkEntry *exs_topk_sorted(const ExsTopkEntry *entries, size_t count)
{
    ExsTopkEntry *sorted = exs_alloc(EXS_SCRATCH, count * sizeof *sorted);
    ExsKeyedEntry *keyed = exs_alloc(EXS_SCRATCH, count * sizeof *keyed);
    ExsTopkItem prefix = count > 0 ? entries[0].item : (ExsTopkItem){0};

    for (size_t i = 1; i < count && prefix.size > 0; i++)
        prefix.size = (uint32_t)exs_topk_shared_prefix(prefix, entries[i].item);
    for (size_t i = 0; i < count; i++)
        keyed[i] = (ExsKeyedEntry){key_of(entries[i].item, prefix.size), &entries[i]};
    exs_sort_keyed(keyed, count);
    for (size_t i = 0; i < count; i++)
        sorted[i] = *keyed[i].entry;
    exs_free(keyed);
    return sorted;
}

typedef enum Criterion {
    UPPER_BOUND,
    COUNT,
    HASH,
} Criterion;

EXS_INLINE uint64_t merit_of(const ExsTopkEntry *entry, Criterion criterion)
{
    return criterion == HASH ? entry->hash : entry->count + (criterion == COUNT ? 0 : entry->doubt);
}

/* Returns how many entries of at least that merit it moved to the front. */
static size_t move_forward(ExsTopkEntry *entries, size_t count, Criterion criterion, uint64_t least)
{
    size_t moved = 0;

    for (size_t i = 0; i < count; i++) {
        ExsTopkEntry entry = entries[i];

        entries[i] = entries[moved];
        entries[moved] = entry;
        moved += merit_of(&entry, criterion) >= least;
    }
    return moved;
}

uint64_t exs_topk_keep_highest(ExsTopkEntry *entries, size_t count, size_t keep)
{
    uint64_t *merits = exs_alloc(EXS_SCRATCH, count * sizeof *merits);
    uint64_t highest_dropped = 0;

    /* Each round settles those above and below the cut, and leaves its ties to the next. */
    for (Criterion criterion = UPPER_BOUND; criterion <= HASH && keep > 0; criterion++) {
        for (size_t i = 0; i < count; i++)
            merits[i] = merit_of(&entries[i], criterion);

        ExsCut cut = exs_find_cut(merits, count, keep);

        count = move_forward(entries, count, criterion, cut.value);
        if (cut.above > 0)
            move_forward(entries, count, criterion, cut.value + 1);
        entries += cut.above;
        count -= cut.above;
        keep -= cut.above;
        if (criterion == UPPER_BOUND)
            highest_dropped = cut.value;
    }
    exs_free(merits);
    return highest_dropped;
}
