#include "sketch/quantile/entries.h"

#include "kernel/kernel.h"

/* A list this many times as long as the keys looked for is searched rather than scanned. */
#define SEARCH_RATIO 32

/* One this many times as long as another comes in runs that are worth copying whole. */
#define SPARSE_RATIO 16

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

#pragma GCC unroll 4
    for (; size + 1 < count; size++) {
        if (exs_double_bits(keys[size]) == exs_double_bits(keys[size + 1]))
            break;
        entries.keys[size] = keys[size];
        entries.weights[size] = weight;
    }

    /* Once there are ties, where a run ends can't be predicted, so there is no branch on it. */
    for (size_t i = size; i < count; i++) {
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

/* The keys of a list that are below a key. */
static size_t count_below(const ExsEntries *list, double key)
{
    size_t count = exs_count_up_to(list->keys, list->size, key);

    return count - (count > 0 && list->keys[count - 1] == key);
}

/* Where a merge stands in its two lists and in its result. */
typedef struct Cursor {
    size_t a;
    size_t b;
    size_t out;
} Cursor;

/* Which list is next is a coin toss, so it is chosen without a branch. */
EXS_INLINE void take_least(const ExsEntries *a, const ExsEntries *b, const ExsEntries *out,
                           Cursor *at)
{
    double a_key = a->keys[at->a];
    double b_key = b->keys[at->b];
    uint64_t from_a = a_key <= b_key;
    uint64_t from_b = b_key <= a_key;

    out->keys[at->out] = EXS_MIN(a_key, b_key);
    out->weights[at->out++] =
        (a->weights[at->a] & (0 - from_a)) + (b->weights[at->b] & (0 - from_b));
    at->a += from_a;
    at->b += from_b;
}

EXS_INLINE size_t safe_steps(Cursor at, Cursor end)
{
    return EXS_MIN(end.a - at.a, end.b - at.b);
}

/* Sets the result's size to where the cursor ends. */
static void merge_to(ExsEntries a, ExsEntries b, ExsEntries *result, Cursor at, Cursor end)
{
    ExsEntries out = *result;

    while (at.a < end.a && at.b < end.b)
        take_least(&a, &b, &out, &at);
    result->size = at.out;
    append(result, &a, at.a, end.a);
    append(result, &b, at.b, end.b);
}

/* Each step waits for the one before, so the two halves of the lists' overlap go side by side. */
static void merge_evenly(ExsEntries a, ExsEntries b, ExsEntries *result)
{
    const ExsEntries out = *result;
    const Cursor end = {a.size, b.size, 0};
    Cursor low = {count_below(&a, b.keys[0]), count_below(&b, a.keys[0]), 0};
    size_t half = (low.a + count_below(&a, b.keys[b.size - 1])) / 2;
    size_t split = half < a.size ? count_below(&b, a.keys[half]) : 0;
    const Cursor middle = {half, split, half + split};
    Cursor high = middle;

    append(result, &a, 0, low.a);
    append(result, &b, 0, low.b);
    low.out = result->size;
    for (size_t steps; (steps = EXS_MIN(safe_steps(low, middle), safe_steps(high, end))) > 0;) {
        for (; steps > 0; steps--) {
            take_least(&a, &b, &out, &low);
            take_least(&a, &b, &out, &high);
        }
    }
    merge_to(a, b, result, low, middle);

    size_t low_size = result->size;

    merge_to(a, b, result, high, end);
    if (low_size < middle.out) {
        size_t high_size = result->size - middle.out;

        memmove(out.keys + low_size, out.keys + middle.out, high_size * sizeof(double));
        memmove(out.weights + low_size, out.weights + middle.out, high_size * sizeof(uint64_t));
        result->size = low_size + high_size;
    }
}

static void merge_sparsely(const ExsEntries *longer, const ExsEntries *shorter, ExsEntries *out)
{
    size_t done = 0;

    for (size_t i = 0; i < shorter->size; i++) {
        size_t below = count_below(longer, shorter->keys[i]);
        bool is_tied = below < longer->size && longer->keys[below] == shorter->keys[i];

        append(out, longer, done, below);
        out->keys[out->size] = shorter->keys[i];
        out->weights[out->size++] = shorter->weights[i] + (is_tied ? longer->weights[below] : 0);
        done = below + is_tied;
    }
    append(out, longer, done, longer->size);
}

/* Into an empty list with room for both. */
static void merge(const ExsEntries *a, const ExsEntries *b, ExsEntries *out)
{
    const ExsEntries *longer = a->size > b->size ? a : b;
    const ExsEntries *shorter = a->size > b->size ? b : a;

    exs_check_interrupts();
    if (shorter->size <= longer->size / SPARSE_RATIO)
        merge_sparsely(longer, shorter, out);
    else
        merge_evenly(*longer, *shorter, out);
}

void exs_entries_merge(ExsEntries *entries, ExsArena *arena, const ExsEntries *other)
{
    if (other->size == 0)
        return;

    ExsEntries both = allocate(arena, entries->size + other->size);

    merge(entries, other, &both);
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
    exs_entries_merge(entries, EXS_SCRATCH, other);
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
