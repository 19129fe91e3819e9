#include "codec/packed.h"
#include "exchange/exsk/exsk.h"
#include "exchange/import.h"
#include "exchange/text.h"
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

TEST(every_form_round_trips)
{
    for (size_t index = 0; index < sample_count(); index++) {
        ExsSketch sketch = sample_sketch(index);
        ExsWriter text = write_form(TEXT_FORM, &sketch);
        ExsWriter frame = write_form(EXSK_FORM, &sketch);
        ExsSketch read = exs_import_text(sketch.family, (const char *)text.bytes);

        CHECK(same_sketch(&sketch, &read), "sample %zu", index);
        if (exs_has_exsk(sketch.family)) {
            size_t payload = exs_load(frame.bytes + 8, 2);

            read = exs_import(sketch.family, frame.bytes, frame.size);
            CHECK(same_sketch(&sketch, &read), "sample %zu", index);
            CHECK(exs_exsk_state_size(&sketch) ==
                      frame.size - payload - 8 - exs_load(frame.bytes + payload, 4),
                  "sample %zu", index);
        }
        free_scratch();
    }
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
        for (size_t index = form % 2; index < sample_count(); index += 1 + (form == TEXT_FORM) * 6)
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
