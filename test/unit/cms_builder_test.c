/* Every way through the builder, against a bare array of counters. */
#include "sketch/cms/estimate.h"
#include "sketch/cms/tally.h"
#include "sketch/stored.h"
#include "support/cms.h"
#include "unit/check.h"

#define TEXT exs_kinds_of(EXS_KIND_TEXT)

typedef struct Twin {
    ExsCmsParams params;
    uint64_t *counters;
} Twin;

static Twin twin_of(ExsCmsParams params)
{
    return (Twin){params, exs_alloc_zero(EXS_SCRATCH, exs_cms_cell_count(&params) * 8)};
}

static void add_to_twin(Twin *twin, uint64_t hash, uint64_t count)
{
    for (size_t row = 0; row < twin->params.depth; row++) {
        uint64_t *counter = &twin->counters[row * (size_t)twin->params.width +
                                            exs_cms_next_column(&twin->params, &hash)];

        *counter = exs_saturating_add(*counter, count, exs_cms_counter_limit(&twin->params));
    }
}

static bool matches(const ExsCmsView *view, const Twin *twin)
{
    ExsCmsView plain = exs_cms_expand(view);

    exs_cms_validate(view);
    for (size_t cell = 0; cell < exs_cms_cell_count(&twin->params); cell++)
        if (exs_plain_at(plain.plain, cell) != twin->counters[cell])
            return false;
    return true;
}

static ExsSketch stored_copy(ExsCmsBuilder *builder)
{
    ExsSketch sketch = exs_finish(&exs_cms_family, builder);
    ExsWriter bytes = stored_bytes(&sketch);

    return exs_decode(bytes.bytes, bytes.size);
}

static ExsSketch partial_copy(ExsCmsBuilder *builder)
{
    ExsWriter bytes = {0};
    ExsSketch sketch;

    exs_write_partial(&bytes, &exs_cms_family, builder);
    exs_read_partial(&exs_cms_family, bytes.bytes, bytes.size, &sketch);
    exs_cms_validate(&sketch.cms);
    return sketch;
}

/* Hashes are small numbers at times, as a user's own may be, and 0 is among them. */
static void add_rows(ExsCmsBuilder *builder, Twin *twins, size_t twin_count)
{
    size_t distinct = (size_t)1 << random_below(12);
    size_t weight_bits = random_below(3) ? 0 : random_below(42);
    bool is_raw = random_below(4) == 0;

    for (size_t rows = random_below((size_t)1 << random_below(13)); rows > 0; rows--) {
        uint64_t item = random_below(distinct);
        uint64_t hash = is_raw ? item : hash_of_item(item);
        uint64_t count = rows % 16 ? 1 : 1 + (random_bits() >> 1 >> (63 - weight_bits));

        exs_cms_add(builder, hash, TEXT, (int64_t)count);
        for (size_t i = 0; i < twin_count; i++)
            add_to_twin(&twins[i], hash, count);
    }
}

static ExsCmsParams any_params(int64_t width)
{
    ExsCmsParams params =
        exs_cms_params(width, 1 + (int64_t)random_below(6), random_below(2) ? 32 : 64);

    params.compat = random_below(4) == 0;
    return params;
}

TEST(cms_builder_matches_its_twin_through_updates_merges_and_partial_states)
{
    size_t forms[4] = {0};

    for (size_t trial = 0; trial < 600; trial++) {
        Twin twin = twin_of(any_params(1 + (int64_t)random_below((size_t)8 << random_below(11))));
        ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, twin.params);

        for (size_t step = 0; step < 4; step++) {
            size_t way = random_below(3);
            ExsCmsBuilder *part = way ? exs_cms_create(EXS_SCRATCH, twin.params) : builder;

            add_rows(part, &twin, 1);
            if (way) {
                ExsSketch sketch = way == 1 ? stored_copy(part) : partial_copy(part);

                forms[sketch.cms.form]++;
                exs_cms_merge(builder, &sketch.cms);
            }

            ExsSketch result = stored_copy(builder);

            CHECK(matches(&result.cms, &twin), "trial %zu, step %zu", trial, step);
        }
        free_scratch();
    }
    for (size_t form = 0; form < 4; form++)
        CHECK(forms[form] >= 10, "form %zu was merged %zu times", form, forms[form]);
}

TEST(cms_downsize_gives_the_counters_of_a_smaller_build)
{
    for (size_t trial = 0; trial < 300; trial++) {
        int64_t width = 1 + (int64_t)random_below((size_t)1 << random_below(10));
        ExsCmsParams large = any_params(width * (1 + (int64_t)random_below(9)));
        ExsCmsParams small = large;
        ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, large);

        small.width = (int32_t)width;
        small.depth = (uint8_t)(1 + random_below(large.depth));

        Twin twin = twin_of(small);

        add_rows(builder, &twin, 1);

        ExsSketch sketch = stored_copy(builder);
        ExsCmsView smaller = exs_cms_downsize(&sketch.cms, small.width, small.depth);

        CHECK(matches(&smaller, &twin) && smaller.total == sketch.cms.total, "trial %zu", trial);
        free_scratch();
    }
}

/* All of these share a home slot in the first tables, and so clog them. */
TEST(cms_builder_survives_crafted_hashes)
{
    Twin twin = twin_of(exs_cms_params(100000, 3, 32));
    ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, twin.params);
    size_t slot_count = exs_item_slots_in(exs_item_table_size(700));

    for (uint64_t hash = 0, added = 0; added < 700; hash++) {
        if (exs_home_of_item(hash, slot_count) == 0) {
            exs_cms_add(builder, hash, TEXT, 2);
            add_to_twin(&twin, hash, 2);
            added++;
        }
    }

    ExsCmsView view = exs_cms_finish(builder, false);

    CHECK(builder->slot_count != slot_count && matches(&view, &twin), "%u slots",
          (unsigned)builder->slot_count);
}

TEST(cms_builder_is_about_the_size_of_its_items)
{
    ExsCmsParams params = exs_cms_params(2048, 5, 32);

    for (size_t items = 1; items <= 2000; items += 1 + items / 3) {
        size_t before = memory_in_use;
        ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, params);

        for (size_t row = 0; row < 10 * items; row++)
            exs_cms_add(builder, hash_of_item(row % items), TEXT, 1);

        size_t size = memory_in_use - before;

        CHECK(size == exs_cms_builder_size(&params, (double)items), "%zu items: %zu", items, size);
        CHECK(size <= 192 + (items <= 268 ? 32 : 51) * items, "%zu items: %zu", items, size);
    }
}

/* Item 7 has that count, among that many others of 1. */
static ExsSketch heavy_among(int bits, int64_t count, size_t others)
{
    ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, exs_cms_params(1024, 4, bits));

    for (size_t i = 0; i < others; i++)
        exs_cms_add(builder, hash_of_item(100 + i), TEXT, 1);
    exs_cms_add(builder, hash_of_item(7), TEXT, count);
    return stored_copy(builder);
}

static bool was_reported(void)
{
    bool reported = suspicions[EXS_FULL_COUNTER] > 0;

    suspicions[EXS_FULL_COUNTER] = 0;
    return reported;
}

TEST(cms_reports_a_counter_when_it_becomes_full_and_only_then)
{
    was_reported();
    for (size_t others = 0; others <= 3000; others += 3000) {
        for (int bits = 32; bits <= 64; bits += 32) {
            int64_t half = bits == 32 ? INT64_C(1) << 31 : INT64_C(1) << 62;
            ExsSketch part = heavy_among(bits, half, others);
            ExsSketch light = heavy_among(bits, 1, others);

            merged(&part, &light);
            CHECK(!was_reported() && !exs_cms_has_full_counter(&part.cms), "%d bits", bits);

            ExsSketch full = merged(&part, &part);

            CHECK(was_reported() && exs_cms_has_full_counter(&full.cms), "%d bits", bits);
            merged(&full, &light);
            merged(&light, &full);
            merged(&full, &full);
            exs_cms_downsize(&full.cms, 512, 2);
            CHECK(!was_reported(), "%d bits, %zu others", bits, others);

            ExsCmsBuilder *builder = exs_thaw(&part);

            exs_cms_add(builder, hash_of_item(8), TEXT, half);
            exs_finish(&exs_cms_family, builder);
            CHECK(!was_reported(), "%d bits: a large total is no full counter", bits);

            ExsSketch two = exs_finish(&exs_cms_family, builder);

            exs_cms_downsize(&two.cms, 1, 1);
            CHECK(was_reported(), "%d bits: downsizing", bits);
            exs_cms_add(builder, hash_of_item(7), TEXT, half);
            CHECK(was_reported(), "%d bits: an update", bits);
        }
    }
}

TEST(cms_reports_a_counter_that_single_rows_fill)
{
    for (size_t others = 0; others <= 3000; others += 3000) {
        ExsSketch nearly = heavy_among(32, UINT32_MAX - 20, others);
        ExsCmsBuilder *builder = exs_thaw(&nearly);

        was_reported();
        for (size_t i = 0; i < 20; i++)
            exs_cms_add(builder, hash_of_item(7), TEXT, 1);

        ExsCmsView view = exs_cms_finish(builder, false);

        CHECK(was_reported() && exs_cms_estimate(&view, hash_of_item(7)) == UINT32_MAX, "%zu",
              others);
    }
}

TEST(cms_of_mixed_widths_keeps_a_full_counter_as_a_lower_bound)
{
    const uint64_t heavy = hash_of_item(7);

    for (size_t trial = 0; trial < 16; trial++) {
        bool is_full = trial & 1;
        int64_t count = is_full ? 10000000000 : 4000000000;
        ExsSketch narrow = heavy_among(32, count, trial & 2 ? 3000 : 0);
        ExsSketch wide = heavy_among(64, 1000000000, trial & 4 ? 3000 : 0);
        ExsSketch both = trial & 8 ? merged(&narrow, &wide) : merged(&wide, &narrow);
        ExsSketch other_way = trial & 8 ? merged(&wide, &narrow) : merged(&narrow, &wide);
        ExsCmsView view = stored_copy(exs_thaw(&both)).cms;
        ExsCountBounds bounds = exs_cms_bounds(&view, heavy, exs_cms_noise(&view, 0.99));
        uint64_t truth = (uint64_t)count + 1000000000;

        exs_cms_validate(&view);
        CHECK(view.params.counter_bits == 64 && same_sketch(&both, &other_way), "%zu", trial);
        CHECK(exs_cms_has_full_counter(&view) == is_full, "%zu", trial);
        CHECK(bounds.lower > UINT32_MAX && bounds.lower <= truth && truth <= bounds.upper, "%zu",
              trial);
        CHECK(is_full || bounds.upper < truth + 100, "%zu", trial);
        CHECK(exs_cms_bounds(&view, hash_of_item(100), 0).upper < 100, "%zu", trial);
        free_scratch();
    }
}

TEST(cms_partial_states_are_refused_or_sound_when_damaged)
{
    ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, exs_cms_params(2048, 5, 32));
    ExsWriter state = {0};
    uint8_t original[1024];
    size_t refused = 0;

    for (size_t i = 1; i <= 40; i++)
        exs_cms_add(builder, hash_of_item(i), TEXT, (int64_t)(i * i));
    exs_write_partial(&state, &exs_cms_family, builder);
    memcpy(original, state.bytes, state.size);
    for (size_t at = 0; at < state.size; at++) {
        CHECK(!exercise_cms(original, at), "cut to %zu bytes", at);
        for (int bit = 0; bit < 8; bit++) {
            original[at] ^= (uint8_t)(1 << bit);
            refused += !exercise_cms(original, state.size);
            original[at] ^= (uint8_t)(1 << bit);
            free_scratch();
        }
    }
    CHECK(exercise_cms(original, state.size), "the state itself is refused");

    /* Any other hash is as good, but each of the 40 counts has eight bits or more. */
    CHECK(refused > 8 * 40, "only %zu were refused", refused);
}

/* Groups see from one item to more than the roster lists, and counts that pass a byte. */
TEST(cms_tallies_match_their_twins_before_and_after_they_become_builders)
{
    size_t classes[8] = {0};

    for (size_t trial = 0; trial < 12; trial++) {
        ExsCmsParams params = any_params(trial % 4 ? 2048 : 9);
        ExsRoster *roster = exs_roster_create(EXS_SCRATCH, params, TEXT);

        for (size_t group = 0; group < 40; group++) {
            Twin twin = twin_of(params);
            size_t distinct = 1 + random_below((size_t)1 << random_below(trial < 8 ? 10 : 14));
            void *state = exs_tally_start(EXS_SCRATCH, roster, 0, 1);

            add_to_twin(&twin, 0, 1);
            for (size_t rows = random_below((size_t)1 << random_below(12)); rows > 0; rows--) {
                uint64_t hash =
                    trial % 3 ? hash_of_item(random_below(distinct)) : random_below(distinct);
                int64_t count = random_below(500) ? 1 : 1 + (int64_t)random_below(300);

                if (!exs_tally_class(state))
                    exs_cms_add(state, hash, TEXT, count);
                else if (count > 1 || !exs_tally_try_add_one(state, roster, hash))
                    state = exs_tally_add(state, hash, count);
                add_to_twin(&twin, hash, (uint64_t)count);
            }

            ExsSketch partial = partial_copy(state);
            ExsSketch direct = stored_copy(state);
            ExsSketch combined = stored_copy(exs_thaw(&partial));

            classes[exs_tally_class(state)]++;
            CHECK(matches(&direct.cms, &twin) && same_sketch(&direct, &combined) &&
                      direct.cms.kinds.bits == TEXT.bits,
                  "trial %zu, group %zu", trial, group);
        }
        free_scratch();
    }
    for (size_t size_class = 0; size_class <= 6; size_class++)
        CHECK(classes[size_class] > 0, "no group ended in class %zu", size_class);
}
