#include "sketch/topk/order.h"

/* Below this, insertion beats merging. */
#define SHORT_RUN 8

/* Below this, merging beats a radix sort's tables. */
#define MIN_RADIX_SORT 96

/* Items can be made so that each level of keys tells only one from the rest. */
#define MAX_RADIX_DEPTH 6

/* The median of three values picked at random. */
static uint64_t pivot_among(const uint64_t *values, size_t count, uint64_t *random)
{
    uint64_t picks[3];

    for (size_t i = 0; i < EXS_COUNT_OF(picks); i++)
        picks[i] = values[(exs_mix(*random += EXS_GOLDEN) >> 32) * count >> 32];
    return EXS_MAX(EXS_MIN(picks[0], picks[1]), EXS_MIN(EXS_MAX(picks[0], picks[1]), picks[2]));
}

/* Quickselect without branches on the values. Most counts tie, so one pass is often enough. */
ExsCut exs_find_cut(uint64_t *values, size_t count, size_t keep)
{
    uint64_t random = exs_topk_salt(values);

    for (size_t passed = 0;;) {
        uint64_t pivot = pivot_among(values, count, &random);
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

/* A union of sketches leaves long stretches in order, and those cost one comparison each. */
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
    uint64_t bytes = exs_load_few(item.bytes + shared, EXS_MIN(item.size - shared, 7));

    return (uint64_t)item.form << 56 | __builtin_bswap64(bytes) >> 8;
}

static void set_keys(ExsKeyedEntry *keyed, size_t count)
{
    ExsTopkItem prefix = keyed[0].entry->item;

    for (size_t i = 1; i < count && prefix.size > 0; i++)
        prefix.size = (uint32_t)exs_topk_shared_prefix(prefix, keyed[i].entry->item);
    for (size_t i = 0; i < count; i++)
        keyed[i].key = key_of(keyed[i].entry->item, prefix.size);
}

/* By key alone: a pass for each byte in which the keys differ, from the lowest. */
static void radix_sort(ExsKeyedEntry *keyed, size_t count, ExsKeyedEntry *spare)
{
    ExsKeyedEntry *from = keyed;
    uint64_t differing = 0;

    for (size_t i = 0; i < count; i++)
        differing |= keyed[i].key ^ keyed[0].key;
    for (int shift = 0; shift < 64; shift += 8) {
        if ((uint8_t)(differing >> shift) == 0)
            continue;

        ExsKeyedEntry *to = from == keyed ? spare : keyed;
        uint32_t starts[256] = {0};

        exs_check_interrupts();
        for (size_t i = 0; i < count; i++)
            starts[(uint8_t)(from[i].key >> shift)]++;
        for (uint32_t byte = 0, start = 0; byte < 256; byte++) {
            start += starts[byte];
            starts[byte] = start - starts[byte];
        }
        for (size_t i = 0; i < count; i++)
            to[starts[(uint8_t)(from[i].key >> shift)]++] = from[i];
        from = to;
    }
    if (from != keyed)
        memcpy(keyed, from, count * sizeof *keyed);
}

/* Items whose keys tie, as those under one folder of a site do, get new keys from further on. */
static void sort_by_item(ExsKeyedEntry *keyed, size_t count, ExsKeyedEntry *spare, int depth)
{
    if (count < 2)
        return;
    set_keys(keyed, count);
    if (count < MIN_RADIX_SORT || depth == MAX_RADIX_DEPTH) {
        merge_sort(keyed, count, spare);
        return;
    }
    radix_sort(keyed, count, spare);
    for (size_t start = 0, end = 1; end <= count; end++) {
        if (end == count || keyed[end].key != keyed[start].key) {
            sort_by_item(keyed + start, end - start, spare, depth + 1);
            start = end;
        }
    }
}

ExsTopkEntry *exs_topk_sorted(const ExsTopkEntry *entries, size_t count)
{
    ExsTopkEntry *sorted = exs_alloc(EXS_SCRATCH, count * sizeof *sorted);
    ExsKeyedEntry *keyed = exs_alloc(EXS_SCRATCH, 2 * count * sizeof *keyed);

    for (size_t i = 0; i < count; i++)
        keyed[i].entry = &entries[i];
    sort_by_item(keyed, count, keyed + count, 0);
    for (size_t i = 0; i < count; i++)
        sorted[i] = *keyed[i].entry;
    exs_free(keyed);
    return sorted;
}
