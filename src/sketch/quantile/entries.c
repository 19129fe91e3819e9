#include "sketch/quantile/entries.h"

#include "kernel/kernel.h"

/* A list this many times as long as the keys looked for is searched rather than scanned. */
#define SEARCH_RATIO 32

/* One this many times as long as another comes in runs that are worth a branch. */
#define SPARSE_RATIO 4

static ExsEntries allocate(ExsArena *arena, size_t capacity)
{
    double *keys = exs_alloc(arena, capacity * (sizeof(double) + sizeof(uint64_t)));

    return (ExsEntries){keys, (uint64_t *)(keys + capacity), 0, capacity};
}

static void append(ExsEntries *to, const ExsEntries *from, size_t start, size_t end)
{
    if (start == end)
        return;
    memcpy(to->keys + to->size, from->keys + start, (end - start) * sizeof(double));
    memcpy(to->weights + to->size, from->weights + start, (end - start) * sizeof(uint64_t));
    to->size += end - start;
}

void exs_entries_reserve(ExsEntries *entries, ExsArena *arena, size_t capacity)
{
    if (capacity <= entries->capacity)
        return;

    /* The host rounds small allocations up to a power of two anyway. */
    ExsEntries larger =
        allocate(arena, capacity <= 512 ? exs_ceil_power_of_two(capacity) : capacity * 5 / 4);

    append(&larger, entries, 0, entries->size);
    exs_free(entries->keys);
    *entries = larger;
}

void exs_entries_free(ExsEntries *entries)
{
    exs_free(entries->keys);
    *entries = (ExsEntries){0};
}

uint64_t exs_entries_weight(const ExsEntries *entries)
{
    uint64_t weight = 0;

#pragma GCC unroll 4
    for (size_t i = 0; i < entries->size; i++)
        weight += entries->weights[i];
    return weight;
}

/* Adds the weights of the keys that are there already, and leaves the others in `other`. */
static void take_known_keys(ExsEntries *entries, ExsEntries *other)
{
    const double *keys = entries->keys;
    size_t last = entries->size - 1;
    bool search = entries->size / SEARCH_RATIO > other->size;
    size_t unknown = 0;

    for (size_t i = 0, at = 0, size = other->size; i < size; i++) {
        double key = other->keys[i];

        if (search)
            at = exs_count_up_to(keys + 1, last, key);
        while (at < last && keys[at] < key)
            at++;
        if (keys[at] == key) {
            entries->weights[at] += other->weights[i];
        } else {
            other->keys[unknown] = key;
            other->weights[unknown++] = other->weights[i];
        }
    }
    other->size = unknown;
}

void exs_entries_take(ExsEntries *entries, ExsArena *arena, ExsEntries *other)
{
    if (entries->size > 0)
        take_known_keys(entries, other);
    exs_entries_reserve(entries, arena, entries->size + other->size);

    /* From the back, so that what lies below the new keys stays where it is. */
    for (size_t kept = entries->size, left = other->size; left > 0; left--) {
        double key = other->keys[left - 1];

        for (; kept > 0 && entries->keys[kept - 1] > key; kept--) {
            entries->keys[kept + left - 1] = entries->keys[kept - 1];
            entries->weights[kept + left - 1] = entries->weights[kept - 1];
        }
        entries->keys[kept + left - 1] = key;
        entries->weights[kept + left - 1] = other->weights[left - 1];
    }
    entries->size += other->size;
    exs_entries_free(other);
}

ExsEntries exs_entries_of_sorted(const double *keys, size_t count, uint64_t weight)
{
    ExsEntries entries = allocate(EXS_SCRATCH, count);
    uint64_t run = 0;
    size_t size = 0;

    /* Where a run of ties ends can't be predicted, so there is no branch on it. */
    for (size_t i = 0; i < count; i++) {
        uint64_t ends = i + 1 == count || exs_double_bits(keys[i]) != exs_double_bits(keys[i + 1]);

        run += weight;
        entries.keys[size] = keys[i];
        entries.weights[size] = run;
        run &= ends - 1;
        size += ends;
    }
    entries.size = size;
    return entries;
}

ExsEntries exs_entries_of_unsorted(const ExsEntries *pairs)
{
    double *sorted = exs_alloc(EXS_SCRATCH, pairs->size * sizeof(double));

    memcpy(sorted, pairs->keys, pairs->size * sizeof(double));
    exs_sort(sorted, pairs->size);

    ExsEntries entries = exs_entries_of_sorted(sorted, pairs->size, 0);

    exs_free(sorted);
    for (size_t i = 0; i < pairs->size; i++)
        entries.weights[exs_count_up_to(entries.keys, entries.size, pairs->keys[i]) - 1] +=
            pairs->weights[i];
    return entries;
}

ExsEntries exs_entries_of_view(const ExsQuantileView *view)
{
    const ExsQuantileView from = *view;
    ExsEntries entries = allocate(EXS_SCRATCH, from.size);
    uint64_t before = 0;

    for (size_t i = 0; i < from.size; i++) {
        size_t to = exs_view_from_protected(&from, i);

        entries.keys[to] = exs_flip(from.params.hra, from.values[i]);
        entries.weights[to] = from.cumulative[i] - before;
        before = from.cumulative[i];
    }
    entries.size = from.size;
    return entries;
}

/* The keys of a list that come before all of another's. */
static size_t count_before(const ExsEntries *list, const ExsEntries *other)
{
    if (list->size == 0 || other->size == 0)
        return list->size;

    size_t count = exs_count_up_to(list->keys, list->size, other->keys[0]);

    return count - (count > 0 && list->keys[count - 1] == other->keys[0]);
}

static ExsEntries merged(const ExsEntries *a, const ExsEntries *b)
{
    const ExsEntries longer = a->size > b->size ? *a : *b;
    const ExsEntries shorter = a->size > b->size ? *b : *a;
    ExsEntries entries = allocate(EXS_SCRATCH, a->size + b->size);
    bool is_sparse = longer.size / SPARSE_RATIO > shorter.size;
    size_t i = count_before(&longer, &shorter);
    size_t j = count_before(&shorter, &longer);

    exs_check_interrupts();
    append(&entries, &longer, 0, i);
    append(&entries, &shorter, 0, j);

    double *keys = entries.keys;
    uint64_t *weights = entries.weights;
    size_t size = entries.size;

    for (; i < longer.size && j < shorter.size; size++) {
        for (; is_sparse && i + 1 < longer.size && longer.keys[i] < shorter.keys[j]; i++) {
            keys[size] = longer.keys[i];
            weights[size++] = longer.weights[i];
        }

        /* Elsewhere, which list is next is a coin toss, so it is chosen without a branch. */
        uint64_t from_longer = longer.keys[i] <= shorter.keys[j];
        uint64_t from_shorter = shorter.keys[j] <= longer.keys[i];

        keys[size] = EXS_MIN(longer.keys[i], shorter.keys[j]);
        weights[size] =
            (longer.weights[i] & (0 - from_longer)) + (shorter.weights[j] & (0 - from_shorter));
        i += from_longer;
        j += from_shorter;
    }
    entries.size = size;
    append(&entries, &longer, i, longer.size);
    append(&entries, &shorter, j, shorter.size);
    return entries;
}

void exs_entries_include(ExsEntries *entries, const ExsEntries *other)
{
    if (other->size == 0)
        return;

    ExsEntries both = merged(entries, other);

    exs_free(entries->keys);
    *entries = both;
}

void exs_entries_join(ExsEntries *entries, ExsEntries *other)
{
    if (entries->size == 0) {
        exs_free(entries->keys);
        *entries = *other;
        return;
    }
    exs_entries_include(entries, other);
    exs_entries_free(other);
}

void exs_entries_to_view(ExsEntries *entries, ExsQuantileView *view)
{
    double *keys = entries->keys;
    uint64_t *weights = entries->weights;

    for (size_t low = 0, high = view->params.hra ? entries->size : 0; low < high; low++) {
        double key = keys[low];
        uint64_t weight = weights[low];

        keys[low] = exs_flip(true, keys[--high]);
        weights[low] = weights[high];
        keys[high] = exs_flip(true, key);
        weights[high] = weight;
    }
    view->values = keys;
    view->cumulative = weights;
    view->size = (uint32_t)entries->size;
    exs_view_accumulate(view);
}
