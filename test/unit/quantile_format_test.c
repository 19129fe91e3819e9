#include "exchange/datasketches/quantile.h"
#include "exchange/import.h"
#include "sketch/quantile/budget.h"
#include "sketch/quantile/builder.h"
#include "sketch/stored.h"
#include "support/exercise.h"
#include "unit/check.h"

static double weight_up_to(const ExsQuantileView *view, double value)
{
    size_t entries = exs_count_up_to(view->values, view->size, value);

    return entries > 0 ? (double)view->cumulative[entries - 1] : 0;
}

/* No rank of b is further from a's than that share of the count, or of a REQ's distance. */
static bool near_entries(const ExsQuantileView *a, const ExsQuantileView *b, bool as_floats,
                         double share)
{
    double total = (double)exs_view_weight(a);

    for (size_t i = 0; i < a->size; i++) {
        double value = as_floats ? (float)a->values[i] : a->values[i];
        bool ends_a_tie = i + 1 == a->size || !as_floats || (float)a->values[i + 1] != value;
        double below = (double)a->cumulative[i];
        double scale = !a->params.relative ? total : a->params.hra ? total - below : below;

        if (ends_a_tie && fabs(weight_up_to(b, value) - below) > share * scale)
            return false;
    }
    return a->count == b->count &&
           (as_floats || a->size == 0 || (a->min == b->min && a->max == b->max));
}

/* An image loses nothing while it has room for an item for each bit of each weight. */
static bool is_faithful(const ExsQuantileView *view, const ExsQuantileView *image, bool as_floats)
{
    bool fits = exs_view_retained(view) <= exs_quantile_budget(view->params, view->count);

    return near_entries(view, image, as_floats,
                        fits ? 0 : (view->params.relative ? 0.17 : 0.7) / view->params.k);
}

TEST(quantile_images_round_trip)
{
    for (size_t index = 0; index < sample_count(); index++) {
        ExsSketch sketch = sample_sketch(index);

        if (sketch.family != &exs_kll_family && sketch.family != &exs_req_family)
            continue;

        ExsWriter stored = write_form(STORED_FORM, &sketch);
        ExsWriter image = write_form(DATASKETCHES_FORM, &sketch);
        ExsSketch read = exs_import(sketch.family, stored.bytes, stored.size);

        CHECK(near_entries(&sketch.quantile, &read.quantile, false, 0), "sample %zu", index);
        if (image.size > 0) {
            read = exs_read_datasketches(sketch.family, image.bytes, image.size);
            CHECK(is_faithful(&sketch.quantile, &read.quantile, sketch.quantile.params.relative),
                  "sample %zu", index);
        }
        free_scratch();
    }
}

static void import_as_kll(const void *writer)
{
    exs_import(&exs_kll_family, ((const ExsWriter *)writer)->bytes,
               ((const ExsWriter *)writer)->size);
}

TEST(awkward_values_are_stored_without_loss)
{
    static const double awkward[] = {
        0,        1,          0.1,        0.1F,     1e-9,       123456.789,
        0x1p53,   0x1p53 + 2, 0x1p52 + 1, 0x1p63,   1e15 + 0.5, 0x1p-1074,
        0x1p-149, 0x1p128,    1.79e308,   INFINITY, 16777217,   0x1.fffffep127,
    };

    for (size_t trial = 0; trial < 5000; trial++) {
        double values[3];

        for (size_t i = 0; i < 3; i++)
            values[i] = awkward[random_below(COUNT_OF(awkward))] * (random_below(2) ? 1 : -1);

        ExsSketch sketch = quantile_of(trial % 2 ? default_kll : default_req, values, 3);

        sketch = store_and_reload(&sketch);
        exs_sort(values, 3);
        for (size_t i = 0; i < 3; i++)
            CHECK(exs_view_quantile(&sketch.quantile, ((double)i + 0.5) / 3) == values[i], "%a",
                  values[i]);
    }
}

TEST(values_of_any_magnitude_make_small_sketches)
{
    enum {
        COUNT = 1000000
    };
    double *values = exs_alloc(EXS_SCRATCH, COUNT * sizeof(double));

    for (size_t i = 0; i < COUNT; i++)
        values[i] = ldexp(random_unit() - 0.5, (int)random_below(2000) - 1000);

    ExsSketch kll = quantile_of(default_kll, values, COUNT);

    for (size_t i = 0; i < COUNT; i++)
        values[i] = (float)ldexp(random_unit() - 0.5, (int)random_below(200) - 100);

    ExsSketch req = quantile_of(default_req, values, COUNT);

    CHECK(stored_bytes(&kll).size <= 5000, "kll: %zu", stored_bytes(&kll).size);
    CHECK(stored_bytes(&req).size <= 8148, "req: %zu", stored_bytes(&req).size);
}

TEST(an_exact_sketch_cannot_owe_a_coin)
{
    ExsWriter writer = {0};

    exs_write_bytes(&writer, "\xa1\x12\x02\xc8\x01\x01\x01\x02\0\0\0\x80\0\0", 14);
    exs_write_checksum(&writer, 0);
    CHECK(fails(import_as_kll, &writer) && strstr(last_failure.message, "has been compacted"), "%s",
          last_failure.message);
}

TEST(a_damaged_sum_or_weight_is_named)
{
    /* After the header, k and one entry: no levels, and one step of variance 1. */
    static const struct {
        const char *tail;
        size_t size;
        const char *reason;
    } cases[] = {
        {"\4", 1, "the kind of sum"},
        {"\2\x81\x11", 3, "the sum's exponent"},
        {"\2\x80\x11\0\0", 5, "the sum is out of range"},
        {"\2\xe5\x10\0\0", 5, "the sum is out of range"},
        {"\1\0\0\x40\0", 5, "the least weight"},
        {"\1\0\0\x7e\1\1\1", 7, "the weights add up"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ExsWriter writer = {0};

        exs_write_bytes(&writer, "\xa1\x12\x0a\xc8\x01\x01\0\1\0\0\0\x80\x3f", 13);
        exs_write_bytes(&writer, cases[i].tail, cases[i].size);
        exs_write_checksum(&writer, 0);
        CHECK(fails(import_as_kll, &writer) && strstr(last_failure.message, cases[i].reason),
              "%zu: %s", i, last_failure.message);
    }
}

static void use_partial(const void *argument)
{
    const ExsWriter *writer = argument;
    ExsSketch sketch;

    exs_read_partial(&exs_req_family, writer->bytes, writer->size, &sketch);
    sketch = exs_finish(&exs_req_family, exs_thaw(&sketch));
    exercise_sketch(&sketch);
}

TEST(partial_states_lose_nothing_and_are_checked)
{
    static const double steps[] = {-7, 0.25, 0.1};

    for (size_t count = 0; count < 140; count += count < 60 ? 20 : 1) {
        ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, default_req);
        ExsWriter writer = {0};
        ExsSketch sketch;

        for (size_t i = 0; i < count; i++)
            exs_quantile_add(builder, (double)random_below(100) * steps[count % 3]);
        exs_write_partial(&writer, &exs_req_family, builder);
        exs_read_partial(&exs_req_family, writer.bytes, writer.size, &sketch);
        sketch = exs_finish(&exs_req_family, exs_thaw(&sketch));

        ExsSketch direct = exs_finish(&exs_req_family, builder);

        CHECK(same_sketch(&sketch, &direct), "%zu rows", count);
        for (size_t at = 0; at < EXS_MIN(writer.size, 16); at++) {
            uint8_t kept = writer.bytes[at];

            CHECK(fails(use_partial, &(ExsWriter){writer.bytes, at, 0}), "%zu cut at %zu", count,
                  at);
            writer.bytes[at] = at % 2 ? UINT8_MAX : (uint8_t)random_bits();
            CHECK(!fails(use_partial, &writer) || last_failure.code == EXS_BAD_BYTES,
                  "%zu, byte %zu: %s", count, at, last_failure.message);
            writer.bytes[at] = kept;
        }
        free_scratch();
    }
}

TEST(a_partial_state_cannot_hold_nan)
{
    ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, default_req);
    ExsWriter writer = {0};

    exs_quantile_add(builder, 0.1);
    exs_write_partial(&writer, &exs_req_family, builder);
    exs_store(writer.bytes + writer.size - 8, 8, exs_double_bits(NAN));
    CHECK(fails(use_partial, &writer) && strstr(last_failure.message, "NaN"), "%s",
          last_failure.message);
}

/* What the C++ library needs: an item in every level, and room for one more. */
static void check_compactors(ExsWriter image)
{
    ExsReader reader = {image.bytes + (image.bytes[6] > 1 ? 24 : 8), image.bytes + image.size,
                        "image"};
    double room = 0;

    if (image.bytes[6] == 0 || image.bytes[7] > 0)
        return;
    for (int h = 0; h < image.bytes[6]; h++) {
        const uint8_t *head = exs_read_bytes(&reader, 20);
        uint64_t items = exs_load(head + 16, 4);

        CHECK(items > 0, "level %d", h);
        room += 2.0 * exs_bits_float((uint32_t)exs_load(head + 8, 4)) * head[13] - (double)items;
        exs_read_bytes(&reader, 4 * items);
    }
    CHECK(room > 0, "%g", room);
}

TEST(weighted_sketches_make_usable_datasketches_images)
{
    for (size_t trial = 0; trial < 600; trial++) {
        const ExsFamily *family = trial % 2 ? &exs_req_family : &exs_kll_family;
        ExsQuantileParams params = {.k = 8, .relative = trial % 2, .hra = trial % 4 == 1};
        ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, params);

        if (trial < 4)
            exs_quantile_add_weighted(builder, 1, INT64_MAX);
        for (size_t i = 4; i <= trial; i++)
            exs_quantile_add_weighted(builder, (double)i,
                                      INT64_C(1) << trial % 7 * (i % 2) << trial % 3);

        ExsSketch sketch = exs_finish(family, builder);
        ExsWriter image = write_form(DATASKETCHES_FORM, &sketch);
        ExsSketch read = exs_read_datasketches(family, image.bytes, image.size);

        CHECK(is_faithful(&sketch.quantile, &read.quantile, false), "trial %zu", trial);
        if (params.relative)
            check_compactors(image);
        else if (image.bytes[0] == 5 && image.bytes[18] > 1)
            CHECK(exs_load(image.bytes + 20, 4) < exs_load(image.bytes + 24, 4),
                  "level 0 of trial %zu is empty", trial);
        free_scratch();
    }
}
