/* Packed counters against the plain ones that they were made from, under every set of kernels. */
#include "sketch/cms/builder.h"
#include "sketch/cms/estimate.h"
#include "sketch/stored.h"
#include "support/cms.h"
#include "unit/check.h"

/* Most are a base plus `bits` bits. Some have up to ten more, and a few fill the counter. */
static ExsPlainCounters random_counters(size_t count, size_t size, size_t bits)
{
    uint8_t *bytes = exs_alloc(EXS_SCRATCH, count * size);
    uint64_t limit = UINT64_MAX >> (64 - 8 * size);
    uint64_t base = random_below(2) ? 0 : random_bits() >> (32 + random_below(32)) & limit / 2;
    size_t larger = random_below(3) * 20;
    size_t largest = random_below(3);

    for (size_t i = 0; i < count; i++) {
        size_t pick = random_below(100);
        size_t width = pick < largest ? 63 : pick < larger ? bits + random_below(11) : bits;
        uint64_t value = pick + 1 < largest ? UINT64_MAX : random_bits() >> 1 >> (63 - width);

        exs_store(bytes + i * size, size, exs_saturating_add(base, value, limit));
    }
    return (ExsPlainCounters){bytes, size};
}

static void check_lookups(const ExsPackedCounters *packed, ExsPlainCounters plain)
{
    bool any_full = false;

    for (uint32_t cell = 0; cell < packed->count; cell++) {
        uint32_t cells[] = {cell, (uint32_t)random_below(packed->count)};
        uint64_t value = exs_plain_at(plain, cell);

        CHECK(exs_packed_least(packed, cells, 1) == value, "cell %u", cell);
        CHECK(exs_packed_least(packed, cells, 2) == EXS_MIN(value, exs_plain_at(plain, cells[1])),
              "cells %u and %u", cell, cells[1]);
        any_full |= value >= UINT32_MAX;
    }
    CHECK(exs_packed_reaches(packed, UINT32_MAX) == any_full, "%d", any_full);
}

static void check_sums(const ExsPackedCounters *packed, ExsPlainCounters plain, size_t size,
                       bool may_overflow)
{
    ExsPlainCounters before = random_counters(packed->count, size, 30);
    uint8_t *sums = exs_alloc_zero(EXS_SCRATCH, packed->count * size);
    size_t wrong = 0;

    if (may_overflow)
        memcpy(sums, before.bytes, packed->count * size);
    exs_packed_add(sums, size, packed, may_overflow);
    for (size_t cell = 0; cell < packed->count; cell++)
        wrong += exs_plain_at((ExsPlainCounters){sums, size}, cell) !=
                 exs_saturating_add(may_overflow ? exs_plain_at(before, cell) : 0,
                                    exs_plain_at(plain, cell), UINT64_MAX >> (64 - 8 * size));
    CHECK(wrong == 0, "%s: %zu wrong at %u low bits", exs_kernels->name, wrong, packed->low_bits);
}

TEST(cms_packed_counters_are_the_plain_ones)
{
    uint32_t splits[2] = {0};

    for (size_t trial = 0; trial < 800; trial++) {
        size_t count = trial % 199 == 0 ? 20000 + trial / 199 : 1 + random_below(1500);
        size_t size = (size_t)1 << (trial % 8 < 2 ? trial % 2 : 2 + trial % 2);
        ExsPlainCounters plain = random_counters(count, size, random_below(25));
        ExsCensus census = {.least = UINT64_MAX};
        ExsWriter writer = {0};
        ExsPackedCounters packed;

        exs_take_census(&census, plain.bytes, size, count);
        if (!exs_packed_write(&writer, plain, count, &census, SIZE_MAX))
            continue;

        /* An exact fit, so that the sanitizer sees a read outside. */
        uint8_t *bytes = memcpy(exs_alloc(EXS_SCRATCH, writer.size), writer.bytes, writer.size);
        ExsReader reader = {bytes, bytes + writer.size, "counters"};

        exs_packed_read(&reader, count, &packed);
        exs_read_end(&reader);
        exs_packed_check(&packed, size == 8 ? UINT64_MAX : UINT32_MAX);
        splits[packed.flags != NULL] |= UINT32_C(1) << packed.low_bits;
        check_lookups(&packed, plain);
        for (size_t way = 0; way < 4; way++) {
            exs_use_kernels(exs_find_kernels(way & 1 ? "auto" : "portable"));
            check_sums(&packed, plain, size == 8 || trial % 3 == 0 ? 8 : 4, way & 2);
        }
        free_scratch();
    }
    CHECK(splits[0] == 0xFFFFFE && splits[1] == 0xFFFFFF, "%x and %x", splits[0], splits[1]);
}

static ExsWriter content_of(const uint8_t *bytes, size_t size)
{
    ExsContent content = exs_stored_content(bytes, size);
    ExsWriter writer = {0};

    exs_write_uint(&writer, 1, content.encoding);
    exs_write_bytes(&writer, content.bytes.at, exs_remaining(&content.bytes));
    return writer;
}

TEST(cms_packed_has_the_content_of_its_plain_encoding)
{
    ExsSketch sketch = cms_of(exs_cms_params(2048, 5, 32), 60000, 10000);
    ExsWriter packed = stored_bytes(&sketch);
    ExsWriter plain = {0};

    exs_write_bytes(&plain, "\xA1\x42\x02\x00\x80\x10\x05\xE0\xD4\x03", 10);
    exs_cms_copy_counters(&sketch.cms, exs_write_space(&plain, 2 * 10240), 2);
    CHECK(packed.bytes[1] == 0x45 && packed.size < plain.size / 2, "%zu bytes", packed.size);
    CHECK(same_bytes(content_of(packed.bytes, packed.size), content_of(plain.bytes, plain.size)),
          "they differ");
}

TEST(cms_of_skewed_counts_is_small)
{
    ExsCmsBuilder *paths = exs_cms_create(EXS_SCRATCH, exs_cms_params(2048, 5, 32));
    ExsCmsBuilder *quotients = exs_cms_create(EXS_SCRATCH, exs_cms_params(2048, 5, 32));

    for (uint64_t i = 1; i <= 3000000; i++) {
        exs_cms_add(paths, hash_of_item((uint64_t)pow(1e6, random_unit())), EXS_UNKNOWN_KINDS, 1);
        exs_cms_add(quotients, hash_of_item(3000000 / i), EXS_UNKNOWN_KINDS, 1);
    }

    ExsSketch sketches[] = {exs_finish(&exs_cms_family, paths),
                            exs_finish(&exs_cms_family, quotients)};
    size_t sizes[] = {stored_bytes(&sketches[0]).size, stored_bytes(&sketches[1]).size};

    note("%zu and %zu bytes", sizes[0], sizes[1]);
    CHECK(sizes[0] <= 17000 && sizes[1] <= 10000, "%zu and %zu bytes", sizes[0], sizes[1]);
}

TEST(cms_packed_damage_is_found_and_reaches_nothing_else)
{
    const Subject *subject = subject_of(&exs_cms_family);
    size_t packed_samples = 0;

    for (size_t index = 0; index < subject->sample_count; index++) {
        ExsSketch sketch = subject->sample(index);
        ExsWriter stored = stored_bytes(&sketch);
        uint8_t original[2048];
        size_t refused = 0;

        if (stored.bytes[1] != 0x45)
            continue;
        packed_samples++;
        memcpy(original, stored.bytes, stored.size);
        for (size_t trial = 0; trial < 4 * stored.size; trial++) {
            uint8_t flips = (uint8_t)(1 + random_below(255));

            exs_use_kernels(exs_find_kernels(trial & 1 ? "auto" : "portable"));
            original[trial / 4] ^= flips;
            refused += !exercise_cms(original, stored.size);
            original[trial / 4] ^= flips;
            free_scratch();
        }

        /* The rest only move counts within a row or the padding, or hit a row that is full. */
        CHECK(refused > (sketch.cms.params.widened ? 0 : 3 * stored.size), "sample %zu: %zu of %zu",
              index, refused, 4 * stored.size);
    }
    CHECK(packed_samples == 5, "%zu samples are packed", packed_samples);
}
