/* topk's guarantee, against exact counts. */
#include <stdlib.h>

#include "sketch/stored.h"
#include "sketch/topk/order.h"
#include "support/topk.h"
#include "unit/check.h"

enum {
    DISTINCT = 4096
};

typedef enum Stream {
    ZIPF,
    FLAT,
    SORTED_RUNS,
    BURSTY,
    DRIFTING,
    LATE_HEAVY,
    STREAM_COUNT,
} Stream;

/* Item i comes about 1 / i of the time. */
static uint64_t skewed_item(size_t bits)
{
    size_t octave = (size_t)1 << random_below(bits);

    return octave + random_below(octave) - 1;
}

static uint64_t item_at(Stream stream, size_t row, size_t rows)
{
    switch (stream) {
    case ZIPF:
        return skewed_item(12);
    case FLAT:
        return row * 7919 % DISTINCT;
    case SORTED_RUNS:
        return row * row / rows * DISTINCT / rows;
    case BURSTY:
        return row / 50 % 3 ? random_below(DISTINCT) : exs_mix(row / 50) % DISTINCT;
    case DRIFTING:
        return (skewed_item(10) + row * DISTINCT / rows) % DISTINCT;
    default:
        return row > rows * 9 / 10 && row % 2 ? 7 : random_below(DISTINCT);
    }
}

typedef struct Truth {
    ExsTopkForm form;
    uint64_t total;
    uint64_t counts[DISTINCT];
} Truth;

static Truth *new_truth(ExsTopkForm form)
{
    Truth *truth = exs_alloc_zero(EXS_SCRATCH, sizeof *truth);

    truth->form = form;
    return truth;
}

static void add_row(ExsTopkBuilder *builder, Truth *truth, uint64_t item, uint64_t weight)
{
    topk_add(builder, truth->form, item, weight);
    truth->counts[item] += weight;
    truth->total += weight;
}

/* The worst case for an entry: its own lower bound, against every other item's upper bound. */
static void check_certainty(const ExsTopkView *view, size_t places)
{
    ExsTopkRanking ranking = exs_topk_rank(view, places);
    size_t ahead_of_last = 0;

    for (size_t i = 0; i < ranking.size; i++) {
        const ExsTopkEntry *entry = ranking.entries[i];
        size_t rivals = view->threshold >= entry->count ? places : 0;

        for (const ExsTopkEntry *other = view->entries; other < view->entries + view->size;
             other++) {
            rivals += other != entry && other->count + other->doubt >= entry->count;
            ahead_of_last +=
                i == ranking.size - 1 &&
                (other->count > entry->count || (other->count == entry->count && other < entry));
        }
        CHECK((entry->count > ranking.rival) == (rivals < places), "rank %zu of %zu", i, places);
    }
    CHECK(ranking.size == 0 || ahead_of_last == ranking.size - 1, "%zu ahead", ahead_of_last);
}

static void check_guarantee(const ExsSketch *sketch, const Truth *truth, size_t trial)
{
    ExsTopkView view = sketch->topk;
    size_t distinct = 0;

    sketch->family->ops->validate(sketch);
    exs_topk_index(&view);
    for (uint64_t item = 0; item < DISTINCT; item++) {
        ExsTopkEntry wanted = topk_item(truth->form, item);
        ExsTopkEntry entry = exs_topk_look_up(&view, wanted.hash);
        uint64_t count = truth->counts[item];

        distinct += count > 0;
        CHECK(entry.count <= count && count <= entry.count + entry.doubt, "trial %zu", trial);
        CHECK(entry.count == 0 || exs_topk_compare_items(entry.item, wanted.item) == 0,
              "trial %zu has other bytes for an item", trial);
    }
    CHECK(view.total == truth->total, "trial %zu", trial);
    CHECK(view.size == EXS_MIN(distinct, (size_t)view.capacity), "trial %zu", trial);
    CHECK(view.threshold <= view.total / ((size_t)view.capacity + 1), "trial %zu", trial);
    CHECK((view.threshold == 0) == (distinct <= (size_t)view.capacity), "trial %zu", trial);
    check_certainty(&view, 1 + random_below(20));
}

static int32_t random_capacity(void)
{
    return 1 + (int32_t)random_below((size_t)1 << random_below(11));
}

static uint64_t random_weight(size_t trial)
{
    return trial % 5 < 3 ? 1 : 1 + random_below((size_t)1 << random_below(trial % 5 == 3 ? 4 : 44));
}

TEST(topk_bounds_hold_on_any_stream)
{
    for (size_t trial = 0; trial < 240; trial++) {
        Truth *truth = new_truth((ExsTopkForm)(trial / STREAM_COUNT % EXS_TOPK_PENDING));
        ExsTopkBuilder *builder = exs_topk_create(EXS_SCRATCH, random_capacity());
        size_t rows = random_below((size_t)16 << random_below(12));

        for (size_t row = 0; row < rows; row++)
            add_row(builder, truth, item_at(trial % STREAM_COUNT, row, rows), random_weight(trial));

        ExsSketch sketch = exs_finish(&exs_topk_family, builder);
        ExsSketch again = exs_finish(&exs_topk_family, builder);

        check_guarantee(&sketch, truth, trial);
        CHECK(same_sketch(&sketch, &again), "finishing changed the builder in trial %zu", trial);
        free_scratch();
    }
}

/* One of the ways in which SQL can bring sketches together. */
static ExsSketch merge_somehow(const ExsSketch *parts, size_t count, size_t trial)
{
    if (count == 1) {
        ExsSketch part = parts[0];

        if (random_below(20) == 0)
            part.topk = exs_topk_downsize(&part.topk, (part.topk.capacity + 1) / 2);
        return part;
    }

    size_t way = random_below(4);
    size_t split = way == 0 ? count - 1 : 1 + random_below(count - 1);

    if (way < 2) {
        ExsSketch a = merge_somehow(parts, split, trial);
        ExsSketch b = merge_somehow(parts + split, count - split, trial);
        ExsSketch ab = merged(&a, &b);
        ExsSketch ba = merged(&b, &a);

        CHECK(same_sketch(&ab, &ba), "a || b is not b || a in trial %zu", trial);
        return ab;
    }

    void *leader = NULL;
    void *worker = NULL;
    ExsWriter state = {0};
    ExsSketch partial;

    for (size_t i = 0; i < count; i++) {
        void **builder = i < split ? &leader : &worker;

        *builder = exs_merge_into(EXS_SCRATCH, *builder, &parts[i]);
    }
    exs_write_partial(&state, &exs_topk_family, worker);
    exs_read_partial(&exs_topk_family, state.bytes, state.size, &partial);
    exs_topk_family.ops->validate(&partial);
    return exs_finish(&exs_topk_family, exs_merge_into(EXS_SCRATCH, leader, &partial));
}

TEST(topk_bounds_hold_after_any_merges_and_downsizing)
{
    for (size_t trial = 0; trial < 180; trial++) {
        Truth *truth = new_truth(trial % 7 ? EXS_TOPK_INTEGER : EXS_TOPK_TEXT);
        ExsSketch parts[40];
        size_t count = 2 + random_below(EXS_COUNT_OF(parts) - 1);
        size_t rows = 1 + random_below((size_t)4 << random_below(10));
        int32_t capacity = random_capacity();

        for (size_t part = 0; part < count; part++) {
            ExsTopkBuilder *builder =
                exs_topk_create(EXS_SCRATCH, trial % 4 ? capacity : capacity + random_capacity());

            for (size_t row = part * rows; row < (part + 1) * rows; row++)
                add_row(builder, truth, item_at(trial % STREAM_COUNT, row, count * rows),
                        random_weight(trial));
            parts[part] = exs_finish(&exs_topk_family, builder);
        }

        ExsSketch whole = merge_somehow(parts, count, trial);
        ExsTopkBuilder *updated = exs_thaw(&whole);

        check_guarantee(&whole, truth, trial);
        for (size_t row = 0; row < 500; row++)
            add_row(updated, truth, random_below(DISTINCT), 1);
        whole = exs_finish(&exs_topk_family, updated);
        check_guarantee(&whole, truth, trial);
        free_scratch();
    }
}

TEST(topk_is_certain_of_nothing_on_flat_data)
{
    for (size_t distinct = 11; distinct < 40000; distinct *= 3) {
        ExsTopkBuilder *builder = exs_topk_create(EXS_SCRATCH, EXS_TOPK_DEFAULT_CAPACITY);

        for (size_t row = 0; row < 5 * distinct; row++)
            topk_add(builder, EXS_TOPK_INTEGER, row % distinct, 1);

        ExsTopkView view = exs_topk_finish(builder, false);
        ExsTopkRanking ranking = exs_topk_rank(&view, 10);

        CHECK(ranking.size == 10 && ranking.entries[0]->count <= ranking.rival, "%zu", distinct);
    }
}

TEST(topk_rolls_up_the_leaders_of_skewed_data_almost_exactly)
{
    ExsTopkBuilder *rollup = exs_topk_create(lasting_arena(), EXS_TOPK_DEFAULT_CAPACITY);
    uint64_t counts[100] = {0};
    double error = 0;

    for (size_t part = 0; part < 100; part++) {
        ExsTopkBuilder *builder = exs_topk_create(EXS_SCRATCH, EXS_TOPK_DEFAULT_CAPACITY);

        for (size_t row = 0; row < 10000; row++) {
            uint64_t item = skewed_item(20);

            topk_add(builder, EXS_TOPK_INTEGER, item, 1);
            if (item < EXS_COUNT_OF(counts))
                counts[item]++;
        }

        ExsTopkView view = exs_topk_finish(builder, false);

        exs_topk_merge(rollup, &view);
        free_scratch();
    }

    ExsTopkView view = exs_topk_finish(rollup, false);

    for (uint64_t item = 0; item < EXS_COUNT_OF(counts); item++) {
        uint64_t count = exs_topk_look_up(&view, topk_item(EXS_TOPK_INTEGER, item).hash).count;

        error += (1 - (double)count / (double)counts[item]) / 100;
    }
    note("mean error of the top 100: %.4f%%", 100 * error);
    CHECK(error >= 0 && error < 0.001, "%f", error);
}

static int by_falling_value(const void *a, const void *b)
{
    return (*(const uint64_t *)a < *(const uint64_t *)b) -
           (*(const uint64_t *)a > *(const uint64_t *)b);
}

typedef enum Plan {
    ONE_AGGREGATE,
    WORKERS,
    MERGED_PARTS,
    CHAIN_OF_PARTS,
    PLAN_COUNT,
} Plan;

/* Each item comes in one burst of rows, or in one row if that is over 100. */
static ExsTopkView sketch_by(Plan plan, int32_t capacity, const uint64_t *weights, size_t items)
{
    size_t parts = plan == ONE_AGGREGATE ? 1 : plan == WORKERS ? 3 : 25;
    void *total = NULL;

    for (size_t part = 0; part < parts; part++) {
        ExsTopkBuilder *builder = exs_topk_create(EXS_SCRATCH, capacity);
        ExsWriter state = {0};

        for (size_t item = items * part / parts; item < items * (part + 1) / parts; item++)
            for (uint64_t row = 0, rows = weights[item] > 100 ? 1 : weights[item]; row < rows;
                 row++)
                topk_add(builder, EXS_TOPK_TEXT, item, weights[item] / rows);

        ExsSketch sketch = exs_finish(&exs_topk_family, builder);

        if (plan == WORKERS) {
            exs_write_partial(&state, &exs_topk_family, builder);
            exs_read_partial(&exs_topk_family, state.bytes, state.size, &sketch);
        }
        total = exs_merge_into(EXS_SCRATCH, total, &sketch);
        if (plan == CHAIN_OF_PARTS) {
            sketch = exs_finish(&exs_topk_family, total);
            total = exs_thaw(&sketch);
        }
    }

    ExsSketch whole = exs_finish(&exs_topk_family, total);

    return store_and_reload(&whole).topk;
}

static uint64_t weight_at(size_t shape, size_t item, size_t items)
{
    double normal = sqrt(-2 * log(1 - random_unit())) * cos(6.283185307 * random_unit());

    switch (shape) {
    case 0:
        return 100 + items - item;
    case 1:
        return 101 + item;
    case 2:
        return 101 + (uint64_t)(1000 * exp(1.2 * normal));
    default:
        return item % (items / 10) == 0 ? 5 : 1;
    }
}

TEST(topk_lists_leaders_whose_weight_came_at_once)
{
    const size_t items = 40000;

    for (size_t trial = 0; trial < (size_t)8 * PLAN_COUNT; trial++) {
        uint64_t *weights = exs_alloc(lasting_arena(), 2 * items * sizeof *weights);
        uint64_t *sorted = weights + items;
        int32_t capacity = trial / PLAN_COUNT % 2 ? 100 : EXS_TOPK_DEFAULT_CAPACITY;

        for (size_t item = 0; item < items; item++)
            weights[item] = sorted[item] = weight_at(trial / PLAN_COUNT / 2, item, items);
        qsort(sorted, items, sizeof *sorted, by_falling_value);

        ExsTopkView view = sketch_by(trial % PLAN_COUNT, capacity, weights, items);
        ExsTopkRanking ranking = exs_topk_rank(&view, 10);

        for (size_t place = 0; place < 10; place++)
            CHECK(ranking.entries[place]->count == sorted[place], "trial %zu, %zu", trial, place);
        CHECK(view.threshold <= view.total / ((size_t)capacity + 1), "trial %zu", trial);
        free_everything();
    }
}

/* One row at a time leaves no error to spare, and then the guarantee comes first. */
TEST(topk_keeps_its_guarantee_through_single_updates)
{
    for (int32_t capacity = 1; capacity < 40; capacity += 1 + capacity) {
        Truth *truth = new_truth(EXS_TOPK_INTEGER);
        ExsTopkBuilder *builder = exs_topk_create(EXS_SCRATCH, capacity);

        for (size_t row = 0; row < 1500; row++) {
            add_row(builder, truth, row, row < (size_t)capacity ? 20 : 1 + random_below(3));

            ExsSketch sketch = exs_finish(&exs_topk_family, builder);

            CHECK(sketch.topk.threshold <= truth->total / ((size_t)capacity + 1), "row %zu", row);
            if (row % 500 == 499)
                check_guarantee(&sketch, truth, row);
            builder = exs_thaw(&sketch);
        }
        free_scratch();
    }
}

static void add_one(const void *builder)
{
    topk_add((ExsTopkBuilder *)builder, EXS_TOPK_TEXT, 1, 1);
}

static void merge_with_itself(const void *sketch)
{
    merged(sketch, sketch);
}

TEST(topk_refuses_a_total_beyond_bigint)
{
    ExsTopkBuilder *builder = exs_topk_create(EXS_SCRATCH, 1);

    topk_add(builder, EXS_TOPK_TEXT, 1, INT64_MAX / 2);
    topk_add(builder, EXS_TOPK_TEXT, 2, INT64_MAX / 2);
    CHECK(!fails(add_one, builder), "%s", last_failure.message);
    CHECK(fails(add_one, builder) && last_failure.code == EXS_OUT_OF_RANGE, "an update");

    ExsSketch full = exs_finish(&exs_topk_family, builder);

    full = store_and_reload(&full);
    CHECK(full.topk.total == INT64_MAX && full.topk.threshold == INT64_MAX / 2 &&
              full.topk.entries[0].count == INT64_MAX / 2 + 1,
          "the largest total");
    CHECK(fails(merge_with_itself, &full) && last_failure.code == EXS_OUT_OF_RANGE, "a merge");
}

TEST(topk_of_a_few_items_is_small)
{
    size_t before = memory_in_use;
    ExsTopkBuilder *builder = exs_topk_create(EXS_SCRATCH, EXS_TOPK_MAX_CAPACITY);

    for (uint64_t row = 0; row < 300; row++)
        topk_add(builder, EXS_TOPK_TEXT, 101 + row % 3, 1);
    CHECK(memory_in_use - before <= 256, "%zu bytes in memory", memory_in_use - before);

    ExsSketch sketch = exs_finish(&exs_topk_family, builder);

    CHECK(stored_bytes(&sketch).size <= 24, "%zu bytes stored", stored_bytes(&sketch).size);
}

TEST(topk_selection_agrees_with_sorting)
{
    for (size_t trial = 0; trial < 2000; trial++) {
        uint64_t values[100];
        uint64_t sorted[100];
        size_t count = 1 + random_below(EXS_COUNT_OF(values));
        size_t keep = random_below(count);

        for (size_t i = 0; i < count; i++)
            values[i] = sorted[i] = random_bits() >> trial % 64;
        qsort(sorted, count, sizeof *sorted, by_falling_value);

        ExsCut cut = exs_find_cut(values, count, keep);

        CHECK(cut.value == sorted[keep] && sorted[cut.above] == cut.value &&
                  (cut.above == 0 || sorted[cut.above - 1] > cut.value),
              "trial %zu", trial);
    }
}

/* Few letters and long shared stretches, so that keys tie at every depth. */
TEST(topk_sorts_items_that_are_much_alike)
{
    for (size_t trial = 0; trial < 60; trial++) {
        size_t count = random_below((size_t)1 << (1 + trial % 12));
        ExsTopkEntry *entries = exs_alloc(EXS_SCRATCH, count * sizeof *entries);
        uint64_t hashes = 0;

        for (size_t i = 0; i < count; i++) {
            size_t size = random_below(90);
            uint8_t *bytes = exs_alloc(EXS_SCRATCH, size);

            for (size_t at = 0; at < size; at++)
                bytes[at] = random_below(2 + trial) ? 0 : (uint8_t)(255 * random_below(2));
            entries[i] = (ExsTopkEntry){.hash = random_bits(),
                                        .item = {bytes, (uint32_t)size, (ExsTopkForm)(i % 9 / 8)}};
            hashes += entries[i].hash;
        }

        const ExsTopkEntry *sorted = exs_topk_sorted(entries, count);

        for (size_t i = 0; i < count; i++) {
            CHECK(i == 0 || exs_topk_entry_is_before(&sorted[i - 1], &sorted[i]), "%zu", trial);
            hashes -= sorted[i].hash;
        }
        CHECK(hashes == 0, "trial %zu lost an entry", trial);
        free_scratch();
    }
}
