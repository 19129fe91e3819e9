#include "exchange/datasketches/quantile.h"
#include "exchange/import.h"
#include "sketch/quantile/builder.h"
#include "support/exercise.h"
#include "unit/check.h"

static bool same_entries(const ExsQuantileView *a, const ExsQuantileView *b, bool as_floats)
{
    for (size_t i = 0; i < a->size; i++) {
        double value = as_floats ? (float)a->values[i] : a->values[i];
        bool ends_a_tie = i + 1 == a->size || !as_floats || (float)a->values[i + 1] != value;

        if (ends_a_tie && exs_view_weight_up_to(b, value) != a->cumulative[i])
            return false;
    }
    return a->count == b->count &&
           (as_floats || a->size == 0 || (a->min == b->min && a->max == b->max));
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

        CHECK(same_entries(&sketch.quantile, &read.quantile, false), "sample %zu", index);
        if (image.size > 0) {
            read = exs_read_datasketches(sketch.family, image.bytes, image.size);
            CHECK(same_entries(&sketch.quantile, &read.quantile, sketch.quantile.params.relative),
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

TEST(sketches_are_as_small_as_their_targets)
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

        CHECK(same_entries(&sketch.quantile, &read.quantile, false), "trial %zu", trial);
        if (params.relative)
            check_compactors(image);
        else if (image.bytes[0] == 5 && image.bytes[18] > 1)
            CHECK(exs_load(image.bytes + 20, 4) < exs_load(image.bytes + 24, 4),
                  "level 0 of trial %zu is empty", trial);
        free_scratch();
    }
}
