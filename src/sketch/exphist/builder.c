#include "sketch/exphist/builder.h"

#include "base/memory.h"
#include "kernel/kernel.h"
#include "kernel/sixteen.h"

#define FREE INT32_MIN
#define FIRST_SLOTS 8

/*
 * The slot that has the page, or the free one where it belongs. Neighbouring pages start in
 * neighbouring slots, so those of one sign seldom meet.
 */
EXS_INLINE uint32_t slot_of(const ExsPageTable *table, int32_t number)
{
    uint32_t slot = (uint32_t)number & table->mask;

    while (EXS_UNLIKELY(table->numbers[slot] != number) && table->numbers[slot] != FREE)
        slot = (slot + ((uint32_t)((uint64_t)number * EXS_GOLDEN >> 40) | 1)) & table->mask;
    return slot;
}

static size_t slots_for(size_t pages)
{
    return EXS_MAX(exs_ceil_power_of_two(pages + pages / 4 + 1), FIRST_SLOTS);
}

static ExsPageTable new_table(ExsArena *arena, size_t slots)
{
    ExsPageTable table = {.numbers = exs_alloc(arena, slots * sizeof(int32_t)),
                          .bytes = exs_alloc_zero(arena, slots * EXS_PAGE_KEYS),
                          .mask = (uint32_t)slots - 1};

    for (size_t slot = 0; slot < slots; slot++)
        table.numbers[slot] = FREE;
    return table;
}

static void free_table(const ExsPageTable *table)
{
    exs_free(table->numbers);
    exs_free(table->bytes);
    exs_free(table->words);
}

static uint64_t *words_of(ExsPageTable *table, size_t slot)
{
    if (EXS_UNLIKELY(!table->words))
        table->words = exs_alloc_zero(exs_arena_of(table->numbers),
                                      ((size_t)table->mask + 1) * EXS_PAGE_KEYS * sizeof(uint64_t));
    return table->words + slot * EXS_PAGE_KEYS;
}

static void make_room(ExsPageTable *table, size_t pages)
{
    if (slots_for(pages) <= (size_t)table->mask + 1)
        return;

    ExsPageTable old = *table;

    *table = new_table(exs_arena_of(old.numbers), slots_for(pages));
    table->used = old.used;
    for (size_t from = 0; from <= old.mask; from++) {
        if (old.numbers[from] == FREE)
            continue;

        size_t to = slot_of(table, old.numbers[from]);

        table->numbers[to] = old.numbers[from];
        memcpy(table->bytes + to * EXS_PAGE_KEYS, old.bytes + from * EXS_PAGE_KEYS, EXS_PAGE_KEYS);
        if (old.words)
            memcpy(words_of(table, to), words_of(&old, from), EXS_PAGE_KEYS * sizeof(uint64_t));
    }
    free_table(&old);
}

EXS_INLINE size_t claim_slot(ExsPageTable *table, int32_t number)
{
    size_t slot = slot_of(table, number);

    if (EXS_UNLIKELY(table->numbers[slot] == FREE)) {
        make_room(table, ++table->used);
        slot = slot_of(table, number);
        table->numbers[slot] = number;
    }
    return slot;
}

static void add_pages(ExsPageTable *table, const ExsExphistView *from)
{
    make_room(table, from->page_count);
    for (size_t i = 0; i < from->page_count; i++)
        exs_add_sixteen(words_of(table, claim_slot(table, from->pages[i].number)),
                        from->pages[i].counts);
}

ExsExphistBuilder *exs_exphist_create(ExsArena *arena, ExsExphistLayout layout)
{
    size_t edges_size = layout.edge_count * sizeof(double);
    ExsExphistBuilder *builder = exs_alloc(arena, sizeof *builder + edges_size);

    if (edges_size > 0)
        layout.edges = memcpy(builder + 1, layout.edges, edges_size);
    *builder = (ExsExphistBuilder){.table = new_table(arena, FIRST_SLOTS),
                                   .window = EXS_CLOSED_WINDOW,
                                   .shift = EXS_MAX_SCALE - layout.max_scale,
                                   .totals = exs_exphist_empty(layout).totals,
                                   .layout = layout};
    return builder;
}

/* All but the sum, at the builder's own scale. */
static ExsExphistView counts_of(const ExsExphistBuilder *builder)
{
    const ExsPageTable *table = &builder->table;
    ExsExphistView view = {.layout = builder->layout,
                           .totals = builder->totals,
                           .scale = EXS_MAX_SCALE - builder->shift,
                           .pages = exs_alloc(EXS_SCRATCH, table->used * sizeof(ExsExphistPage))};
    double *numbers = exs_alloc(EXS_SCRATCH, (table->used + 1) * sizeof(double));

    for (size_t slot = 0; slot <= table->mask; slot++) {
        numbers[view.page_count] = table->numbers[slot];
        view.page_count += table->numbers[slot] != FREE;
    }
    exs_sort(numbers, view.page_count);
    for (size_t i = 0; i < view.page_count; i++) {
        ExsExphistPage *page = &view.pages[i];
        size_t first = (size_t)slot_of(table, (int32_t)numbers[i]) * EXS_PAGE_KEYS;
        uint8_t bytes[EXS_PAGE_KEYS];

        page->number = (int32_t)numbers[i];
        memcpy(bytes, table->bytes + first, sizeof bytes);
        for (size_t key = 0; key < EXS_PAGE_KEYS; key++)
            page->counts[key] = bytes[key];
        if (table->words)
            exs_add_sixteen(page->counts, table->words + first);
    }
    exs_free(numbers);
    return view;
}

/* To that scale, or further if its buckets are too many. */
static void lower_scale(ExsExphistBuilder *builder, int scale)
{
    ExsExphistView own = counts_of(builder);
    ExsExphistView lower = exs_exphist_at_scale(&own, scale);

    if (lower.page_count > 0)
        lower = exs_exphist_fitted(&lower);
    if (lower.scale < own.scale) {
        ExsPageTable old = builder->table;

        builder->table = new_table(exs_arena_of(builder), slots_for(lower.page_count));
        builder->shift = EXS_MAX_SCALE - lower.scale;
        free_table(&old);
        add_pages(&builder->table, &lower);
    }
    exs_free(own.pages);
}

/* The result doesn't depend on when the scale drops, so it is only looked at as the table grows. */
static void limit_memory(ExsExphistBuilder *builder, uint32_t mask_before)
{
    if (EXS_UNLIKELY(builder->table.mask > mask_before) &&
        builder->table.used * EXS_PAGE_KEYS > (uint32_t)builder->layout.max_buckets)
        lower_scale(builder, EXS_MAX_SCALE - builder->shift);
}

static ExsAccumulator *sum_of(ExsExphistBuilder *builder)
{
    if (!builder->sum)
        builder->sum = exs_alloc_zero(exs_arena_of(builder), sizeof(ExsAccumulator));
    return builder->sum;
}

static void add_to_sum(ExsExphistBuilder *builder, double value, uint64_t weight)
{
    ExsSumWindow *window = &builder->window;

    if (weight > 1 || !isnormal(value) || builder->layout.is_explicit) {
        exs_accumulate(sum_of(builder), &value, &weight, 1);
    } else if (!exs_window_try_add(window, value)) {
        if (window->low != 0 || window->high != 0)
            exs_accumulate_window(sum_of(builder), window);
        *window = exs_window_around(value);
        exs_window_try_add(window, value);
    }
}

static void add_to_bucket(ExsExphistBuilder *builder, int32_t key, uint64_t weight)
{
    ExsPageTable *table = &builder->table;
    uint32_t mask = table->mask;
    size_t slot = claim_slot(table, key >> EXS_PAGE_BITS);
    uint8_t *byte = &table->bytes[slot * EXS_PAGE_KEYS + (key & (EXS_PAGE_KEYS - 1))];
    uint64_t count = *byte + weight;

    if (count > UINT8_MAX)
        words_of(table, slot)[key & (EXS_PAGE_KEYS - 1)] += count;
    *byte = count > UINT8_MAX ? 0 : (uint8_t)count;
    limit_memory(builder, mask);
}

/* An extreme that is not known stays so. */
static void count_in(ExsExphistTotals *totals, uint64_t count, double min, double max)
{
    if (count > INT64_MAX - totals->count)
        exs_fail(EXS_OUT_OF_RANGE, NULL, "an exphist sketch cannot count more than %lld items",
                 (long long)INT64_MAX);
    totals->count += count;
    totals->min = min < totals->min || isnan(min) ? min : totals->min;
    totals->max = max > totals->max || isnan(max) ? max : totals->max;
}

void exs_exphist_add(ExsExphistBuilder *builder, double value, int64_t weight)
{
    ExsExphistTotals *totals = &builder->totals;
    uint64_t count = (uint64_t)weight;

    if (EXS_UNLIKELY(weight <= 0)) {
        exs_check_parameter("weight", weight, 0, INT64_MAX);
        return;
    }
    value += 0.0;
    count_in(totals, count, value, value);
    if (isinf(value)) {
        *(value < 0 ? &totals->negative_infinities : &totals->positive_infinities) += count;
    } else if (value == 0 && !builder->layout.is_explicit) {
        totals->zeros += count;
    } else {
        add_to_sum(builder, value, count);
        add_to_bucket(builder,
                      builder->layout.is_explicit
                          ? exs_explicit_key(&builder->layout, value)
                          : exs_bucket_key(value, EXS_MAX_SCALE - builder->shift),
                      count);
    }
}

/* Counts values up to the first that needs exs_exphist_add(), and returns how many. */
static size_t add_ordinary(ExsExphistBuilder *builder, const double *values, size_t count)
{
    const ExsPageTable table = builder->table;
    const int32_t shift = builder->shift;
    ExsSumWindow window = builder->window;
    ExsExphistTotals *totals = &builder->totals;
    double min = totals->min;
    double max = totals->max;
    size_t done = 0;

    for (count = EXS_MIN(count, INT64_MAX - totals->count); done < count; done++) {
        double value = values[done];
        int32_t key = exs_normal_key(value) >> shift;
        uint32_t slot = slot_of(&table, key >> EXS_PAGE_BITS);
        uint8_t *byte = &table.bytes[slot * EXS_PAGE_KEYS + (key & (EXS_PAGE_KEYS - 1))];

        if (EXS_UNLIKELY(table.numbers[slot] != key >> EXS_PAGE_BITS || *byte == UINT8_MAX ||
                         !exs_window_try_add(&window, value)))
            break;
        min = value < min ? value : min;
        max = value > max ? value : max;
        ++*byte;
    }
    builder->window = window;
    totals->count += done;
    totals->min = min;
    totals->max = max;
    return done;
}

void exs_exphist_settle(ExsExphistBuilder *builder)
{
    size_t count = builder->waiting_count;

    builder->waiting_count = 0;
    for (size_t at = 0; at < count; at++) {
        at += add_ordinary(builder, builder->waiting + at, count - at);
        if (at < count)
            exs_exphist_add(builder, builder->waiting[at], 1);
    }
}

static _Noreturn void refuse_merge(const ExsExphistLayout *a, const ExsExphistLayout *b)
{
    const char *hint = "Keep the edges that both have with exphist_coarsen().";
    size_t same = 0;

    if (a->is_explicit != b->is_explicit)
        exs_fail(EXS_BAD_PARAMETER,
                 "Keep them apart, as with GROUP BY exphist_info(sketch)->'edges'.",
                 "cannot merge an exphist that has explicit edges with one that has exponential "
                 "buckets");
    if (a->edge_count != b->edge_count)
        exs_fail(EXS_BAD_PARAMETER, hint,
                 "cannot merge exphists of different edges: one has %u, and the other %u",
                 a->edge_count, b->edge_count);
    while (a->edges[same] == b->edges[same])
        same++;
    exs_fail(EXS_BAD_PARAMETER, hint,
             "cannot merge exphists of different edges: one has %.15g where the other has %.15g",
             a->edges[same], b->edges[same]);
}

void exs_exphist_merge(ExsExphistBuilder *builder, const ExsExphistView *from)
{
    ExsExphistLayout *layout = &builder->layout;
    ExsExphistTotals *totals = &builder->totals;

    if (exs_compare_layouts(layout, &from->layout) != 0)
        refuse_merge(layout, &from->layout);
    count_in(totals, from->totals.count, from->totals.min, from->totals.max);
    totals->zeros += from->totals.zeros;
    totals->negative_infinities += from->totals.negative_infinities;
    totals->positive_infinities += from->totals.positive_infinities;
    totals->zero_threshold = EXS_MAX(totals->zero_threshold, from->totals.zero_threshold);
    layout->max_scale = EXS_MIN(layout->max_scale, from->layout.max_scale);
    layout->max_buckets = EXS_MIN(layout->max_buckets, from->layout.max_buckets);
    exs_accumulate_whole(sum_of(builder), from->sum);
    if (from->scale < EXS_MAX_SCALE - builder->shift)
        lower_scale(builder, from->scale);

    ExsExphistView alike = exs_exphist_at_scale(from, EXS_MAX_SCALE - builder->shift);
    uint32_t mask = builder->table.mask;

    add_pages(&builder->table, &alike);
    limit_memory(builder, mask);
}

ExsExphistView exs_exphist_finish(ExsExphistBuilder *builder)
{
    exs_exphist_settle(builder);

    ExsExphistView view = counts_of(builder);
    ExsAccumulator total = builder->sum ? *builder->sum : (ExsAccumulator){0};

    exs_accumulate_window(&total, &builder->window);
    view.sum = exs_accumulated_whole(&total);
    return exs_exphist_fitted(&view);
}

double exs_exphist_memory(ExsExphistLayout layout, double rows, double distinct)
{
    /* Latencies span about a dozen octaves, and their fullest bucket has a 200th of them. */
    double pages = fmin(ldexp(12, layout.max_scale - EXS_PAGE_BITS), layout.max_buckets / 4.0);
    double slots = (double)slots_for((size_t)(-pages * expm1(-distinct / pages)));
    bool has_words = rows / fmin(distinct / 4, 200) > UINT8_MAX;

    /* Groups grow side by side, so the tables that they outgrew are left, and take as much again.
     */
    return sizeof(ExsExphistBuilder) +
           (2 * slots - FIRST_SLOTS) *
               (sizeof(int32_t) + EXS_PAGE_KEYS * (has_words ? 1 + sizeof(uint64_t) : 1));
}
