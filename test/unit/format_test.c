#include "codec/packed.h"
#include "exchange/datasketches/quantile.h"
#include "exchange/exsk/envelope.h"
#include "exchange/text.h"
#include "sketch/quantile/builder.h"
#include "sketch/stored.h"
#include "support/exercise.h"
#include "unit/check.h"

TEST(blocks_round_trip_at_every_width)
{
    for (int width = 0; width <= 64; width++) {
        for (size_t count = 1; count <= EXS_BLOCK; count++) {
            uint64_t values[EXS_BLOCK];
            uint64_t read[EXS_BLOCK];
            ExsWriter writer = {0};

            for (size_t i = 0; i < count; i++)
                values[i] = width == 0 ? 0 : random_bits() >> (64 - width);
            exs_write_block(&writer, values, count);

            ExsReader reader = {writer.bytes, writer.bytes + writer.size, "block"};

            exs_read_block(&reader, read, count);
            CHECK(exs_remaining(&reader) == 0 && memcmp(values, read, count * 8) == 0,
                  "%d bits, %zu", width, count);
        }
    }
}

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

TEST(every_form_round_trips)
{
    for (size_t index = 0; index < SAMPLE_COUNT; index++) {
        ExsSketch sketch = sample_sketch(index);
        ExsWriter text = write_form(TEXT_FORM, &sketch);
        ExsWriter frame = write_form(EXSK_FORM, &sketch);
        ExsWriter image = write_form(DATASKETCHES_FORM, &sketch);
        ExsSketch from_text = exs_import_text(sketch.family, (const char *)text.bytes);
        ExsSketch from_frame = exs_import(sketch.family, frame.bytes, frame.size);
        size_t payload = exs_load(frame.bytes + 8, 2);

        CHECK(same_sketch(&sketch, &from_text) && same_sketch(&sketch, &from_frame), "sample %zu",
              index);
        CHECK(sketch.family->ops->state_size(&sketch) ==
                  frame.size - payload - 8 - exs_load(frame.bytes + payload, 4),
              "sample %zu", index);
        if (image.size > 0) {
            ExsSketch from_image = exs_read_datasketches(sketch.family, image.bytes, image.size);

            CHECK(same_entries(&sketch.quantile, &from_text.quantile, false), "sample %zu", index);
            CHECK(same_entries(&sketch.quantile, &from_image.quantile,
                               sketch.quantile.params.relative),
                  "sample %zu", index);
        }
        free_scratch();
    }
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

static void damage(Form form, size_t index)
{
    ExsSketch sketch = sample_sketch(index);
    ExsWriter good = write_form(form, &sketch);
    uint8_t *bytes = exs_alloc(lasting_arena(), good.size);

    if (good.size == 0)
        return;
    memcpy(bytes, good.bytes, good.size);
    CHECK(exercise(form, bytes, good.size), "%s, sample %zu", form_names[form], index);

    /* Every byte of the headers, and some of the rest. */
    for (size_t at = 0; at < good.size; at += at < 80 ? 1 : 1 + random_below(good.size / 8)) {
        uint8_t kept = bytes[at];

        bytes[at] = at % 3 == 0 ? kept + 1 : at % 3 == 1 ? kept ^ 0x80 : (uint8_t)random_bits();
        exercise(form, bytes, good.size);
        bytes[at] = kept;

        /* Some beginnings of an image are whole ones: a KLL of floats, or 2^p registers. */
        CHECK(!exercise(form, bytes, at) || form == DATASKETCHES_FORM, "%s, sample %zu, cut at %zu",
              form_names[form], index, at);
    }
}

TEST(damaged_bytes_are_refused_or_usable)
{
    for (Form form = 0; form < FORM_COUNT; form++)
        for (size_t index = form % 2; index < SAMPLE_COUNT; index += 1 + (form == TEXT_FORM) * 6)
            damage(form, index);
}

static void import_as_kll(const void *writer)
{
    exs_import(&exs_kll_family, ((const ExsWriter *)writer)->bytes,
               ((const ExsWriter *)writer)->size);
}

TEST(any_flipped_bit_fails_the_checksum)
{
    ExsSketch sketch = sample_sketch(4);

    for (Form form = STORED_FORM; form <= EXSK_FORM; form += 2) {
        ExsWriter writer = write_form(form, &sketch);

        for (size_t bit = 0; bit < 8 * writer.size; bit++) {
            writer.bytes[bit / 8] ^= 1 << bit % 8;
            CHECK(fails(import_as_kll, &writer) && last_failure.code == EXS_BAD_BYTES, "bit %zu",
                  bit);
            writer.bytes[bit / 8] ^= 1 << bit % 8;
        }
    }
}

TEST(a_stale_or_foreign_extension_is_ignored)
{
    ExsSketch sparse = ull_of((ExsUllParams){.p = 10}, 0, 20);

    for (size_t at = 26; at < 34; at += 4) {
        ExsWriter frame = write_form(EXSK_FORM, &sparse);

        frame.bytes[at]++;
        frame.size -= EXS_CRC_SIZE;
        exs_write_checksum(&frame, 0);

        ExsUllView view = exs_read_exsk(&exs_ull_family, frame.bytes, frame.size).ull;

        CHECK(view.registers && memcmp(view.registers, exs_ull_registers(&sparse.ull), 1024) == 0,
              "byte %zu", at);
    }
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
