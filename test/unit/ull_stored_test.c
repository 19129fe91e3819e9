/* The stored forms of an UltraLogLog, and its partial states. */
#include "exchange/hash4j.h"
#include "sketch/stored.h"
#include "sketch/ull/estimate.h"
#include "sketch/ull/stored.h"
#include "unit/check.h"

static ExsSketch reloaded(const ExsSketch *sketch)
{
    ExsWriter stored = stored_bytes(sketch);

    return exs_decode(stored.bytes, stored.size);
}

/* From the plain registers of a sketch with the default hash. */
static void check_packing(const ExsSketch *plain, unsigned forms_seen[4])
{
    const ExsUllView *view = &plain->ull;
    ExsWriter stored = stored_bytes(plain);
    ExsSketch packed = exs_decode(stored.bytes, stored.size);
    ExsContent content = exs_stored_content(stored.bytes, stored.size);
    ExsSketch other = ull_of(view->params, random_bits(), random_below(EXS_MIN(view->size, 9999)));
    ExsSketch unions[] = {merged(&other, plain), merged(&other, &packed)};
    ExsUllView start = packed.ull;

    forms_seen[packed.ull.form]++;
    exs_ull_check_registers(&packed.ull);
    exs_peek_ull(stored.bytes, EXS_MIN(stored.size, EXS_ULL_PEEK_SIZE), &start);
    CHECK(content.encoding == 1 && exs_remaining(&content.bytes) == 1 + view->size &&
              content.bytes.at[0] == (view->params.p | view->params.max_only << 5) &&
              memcmp(content.bytes.at + 1, view->bytes, view->size) == 0,
          "p=%d: the content is not the plain encoding", view->params.p);
    CHECK(exs_ull_estimate(packed.ull.form == EXS_ULL_REGISTERS ? &packed.ull : &start) ==
              exs_ull_estimate(view),
          "p=%d: the estimate", view->params.p);
    CHECK(same_sketch(&unions[0], &unions[1]) && same_sketch(&packed, plain) &&
              stored.size <= view->size + 4,
          "p=%d", view->params.p);
    free_scratch();
}

TEST(a_packed_ull_is_its_plain_registers)
{
    unsigned forms_seen[4] = {0};

    for (int32_t p = 8; p <= 19; p += 1 + p / 15) {
        for (size_t count = 1; count < 400000; count = count * 5 / 2) {
            ExsUllParams params = {.p = p, .max_only = count <= exs_ull_max_tokens(p) + 1};
            ExsSketch sketch = ull_of(params, (uint64_t)count << 32, count);

            sketch.ull.kinds = exs_kinds_of(EXS_KIND_NUMBER);
            check_packing(&sketch, forms_seen);
        }
    }
    for (size_t values = 1; values <= 200; values += 1 + values / 4) {
        uint8_t registers[4096];

        for (size_t i = 0; i < sizeof registers; i++)
            registers[i] = (uint8_t)(255 - random_below(values));

        ExsSketch made_up = exs_read_registers(registers, sizeof registers, (ExsHash){0});

        check_packing(&made_up, forms_seen);
    }
    CHECK(forms_seen[EXS_ULL_REGISTERS] && forms_seen[EXS_ULL_PACKED] && forms_seen[EXS_ULL_LISTED],
          "a form was left out");
}

TEST(a_dense_ull_takes_about_half_its_registers)
{
    static const size_t cases[][3] = {
        {14, 5000, 3700},    {14, 16384, 6700},  {14, 50000, 9100},
        {14, 1550000, 9400}, {20, 17000, 24000},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ExsSketch sketch = ull_of((ExsUllParams){.p = (int32_t)cases[i][0]}, 0, cases[i][1]);
        size_t size = stored_bytes(&sketch).size;

        note("%zu items at p=%zu: %zu bytes", cases[i][1], cases[i][0], size);
        CHECK(size <= cases[i][2], "%zu items: %zu bytes", cases[i][1], size);
    }
}

TEST(a_ull_covers_just_the_hashes_that_leave_it_alone)
{
    size_t outcomes[3] = {0};

    for (size_t trial = 0; trial < 600; trial++) {
        ExsUllParams params = {.p = 9 + (int32_t)random_below(5), .max_only = trial % 3 == 0};
        size_t count = random_below((size_t)2 << random_below(14));
        ExsSketch built = ull_of(params, 0, count);
        ExsSketch sketch = reloaded(&built);
        uint64_t hash = hash_of_item(random_below(2 * count + 1));
        ExsSketch updated = exs_finish(&exs_ull_family, exs_ull_add(exs_thaw(&sketch), hash));
        bool covers = exs_ull_covers(&sketch.ull, hash);

        CHECK(covers == same_sketch(&sketch, &updated), "trial %zu", trial);
        outcomes[covers]++;
        if (exs_ull_try_insert(&sketch.ull, hash)) {
            CHECK(same_sketch(&sketch, &updated), "trial %zu: inserted", trial);
            outcomes[2]++;
        }
        free_scratch();
    }
    CHECK(outcomes[0] > 100 && outcomes[1] > 100 && outcomes[2] > 50, "%zu, %zu and %zu",
          outcomes[0], outcomes[1], outcomes[2]);
}

/* Whether a group stays in its log, or moves to a pile or to registers, and when, must not show. */
TEST(repeats_and_partial_states_leave_a_ull_as_it_is)
{
    for (size_t trial = 0; trial < 1500; trial++) {
        ExsUllParams params = {.p = 4 + (int32_t)random_below(9)};
        size_t distinct = 1 + random_below((size_t)1 << random_below(12));
        ExsUllBuilder *part = exs_ull_create(EXS_SCRATCH, params);
        void *whole = NULL;

        for (size_t i = 0; i < distinct; i++) {
            exs_ull_add(part, hash_of_item(i));
            while (random_below(4) > 0)
                exs_ull_add(part, hash_of_item(random_below(i + 1)));
            if (i + 1 < distinct && random_below(distinct) > 2)
                continue;

            ExsWriter state = {0};
            ExsSketch partial;

            exs_write_partial(&state, &exs_ull_family, part);
            exs_read_partial(&exs_ull_family, state.bytes, state.size, &partial);
            whole = exs_merge_into(EXS_SCRATCH, whole, &partial);
            if (trial % 2 == 1)
                part = exs_ull_create(EXS_SCRATCH, params);
        }

        ExsSketch combined = exs_finish(&exs_ull_family, whole);
        ExsSketch direct = ull_of(params, 0, distinct);

        CHECK(same_sketch(&combined, &direct) &&
                  combined.ull.token_count ==
                      (distinct <= exs_ull_max_tokens(params.p) ? distinct : 0),
              "trial %zu", trial);
        free_scratch();
    }
}

TEST(a_ull_at_its_most_tokens_stays_sparse_through_any_repeats)
{
    for (int32_t p = 12; p <= 17; p++) {
        ExsUllParams params = {.p = p};
        size_t most = exs_ull_max_tokens(p);
        ExsSketch once = ull_of(params, 0, most);
        ExsUllBuilder *builder = exs_thaw(&once);

        for (size_t i = 0; i < 12 * most; i++)
            exs_ull_add(builder, hash_of_item(random_below(most)));

        ExsSketch repeated = exs_finish(&exs_ull_family, builder);

        CHECK(exs_ull_is_sparse(&repeated.ull) && same_sketch(&once, &repeated), "p=%d", p);
        for (size_t i = 0; i < 20; i++)
            exs_ull_add(builder, hash_of_item(most + i));

        ExsSketch grown = exs_finish(&exs_ull_family, builder);
        ExsSketch direct = ull_of(params, 0, most + 20);

        CHECK(!exs_ull_is_sparse(&grown.ull) && same_sketch(&grown, &direct), "p=%d", p);
        free_scratch();
    }
}

typedef struct Damage {
    const char *bytes;
    size_t size;
    const char *message;
} Damage;

static void admit(const void *argument)
{
    const Damage *damage = argument;
    ExsSketch sketch = exs_decode((const uint8_t *)damage->bytes, damage->size);

    exs_ull_check_registers(&sketch.ull);
}

static void admit_partial(const void *argument)
{
    const Damage *damage = argument;
    ExsSketch sketch;

    exs_read_partial(&exs_ull_family, (const uint8_t *)damage->bytes, damage->size, &sketch);
}

#define DAMAGE(bytes, message)                                                                     \
    {                                                                                              \
        bytes, sizeof(bytes) - 1, message                                                          \
    }

/* At p=4: fifteen registers of 0, and one of 12. */
#define HISTOGRAM "\x04\x01\x00\x0C\x04\x1F"
#define PACKED "\xA1\x32" HISTOGRAM
#define LISTED "\xA1\x33" HISTOGRAM

TEST(each_damage_to_a_packed_ull_is_named)
{
    static const Damage damages[] = {
        DAMAGE(PACKED "\x01\x02\x00\x01\x08\x0C", NULL),
        DAMAGE(LISTED "\x08\x0C\x04\x0F", NULL),
        DAMAGE("\xA1\x32\x04\x01\x00\x0C\x04\x2F", "does not add up"),
        DAMAGE(PACKED "\x03\x02\x00\x01\x08\x0C", "cannot be 3 bits wide"),
        DAMAGE(PACKED "\x01\x03\x00\x01\x08\x0C", "escapes do not match"),
        DAMAGE(PACKED "\x01\x00\x00\x01\x08\x0C", "escapes do not match"),
        DAMAGE(PACKED "\x01\x02\x00\x11\x08\x0C", "the number of escapes is 17"),
        DAMAGE(PACKED "\x01\x02\x00\x01\x08\x10", "not that of the registers"),
        DAMAGE(PACKED "\x01\x02\x00\x01\x08\x0C\x00", "left over"),
        DAMAGE(PACKED "\x01\x02\x00\x01\x08", "truncated"),
        DAMAGE(PACKED "\x01\x02\x00\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01",
               "more than 4 tiers"),
        DAMAGE("\xA1\x32\x04\x01\x00\x0D\x04\x1F\x01\x02\x00\x01\x08\x0D",
               "register 1 cannot hold 13"),
        DAMAGE(LISTED "\x08\x0C\x05\x10", "past the last register"),
        DAMAGE(LISTED "\x08\x00\x04\x0F", "not that of the registers"),
        DAMAGE("\xA1\x33\x04\x01\x00\x0C\x04\x2E\x08\x0C\x0C\x00", "too many registers"),
        DAMAGE("\xA1\x33\x44\x03\x01\x00\x0C\x04\x1F\x08\x0C\x00", "only a max-only"),
        DAMAGE("\xA1\x33\x64\x02\x01\x00\x0C\x04\x1F\x08\x0C\x00", "the ceiling is 2"),
        DAMAGE("\xA1\x33\x64\x03\x01\x00\x10\x04\x1F\x08\x10\x00", "register 0 cannot hold 16"),
        DAMAGE("\xA1\x34" HISTOGRAM, "unknown encoding 4"),
        DAMAGE("\xA1\x3C\x04" HISTOGRAM, "unknown encoding 12"),
        DAMAGE("\xB1\x30\x08\x00\x04\x26\x00\x00\x00", NULL),
        DAMAGE("\xB1\x30\x08\x00\x04\xFF\xFF\xFF\xFF", "a token is out of range"),
        DAMAGE("\xB1\x30\x08\x00\x04\x26\x00\x00", "left over"),
        DAMAGE("\xB1\x30\x0A\x00" HISTOGRAM, "the encoding is 10"),
    };

    for (size_t i = 0; i < COUNT_OF(damages); i++) {
        const Damage *damage = &damages[i];
        bool failed = fails(damage->bytes[0] == '\xB1' ? admit_partial : admit, damage);

        CHECK(damage->message ? failed && strstr(last_failure.message, damage->message) : !failed,
              "case %zu: %s", i, failed ? last_failure.message : "accepted");
    }
}

/* A value from a table is not validated, so every use must stay within bounds by itself. */
static void use_unchecked(const void *argument)
{
    const ExsWriter *stored = argument;
    ExsSketch sketch = exs_decode(stored->bytes, stored->size);

    exs_ull_estimate(&sketch.ull);
    exs_ull_covers(&sketch.ull, random_bits());
    merged(&sketch, &sketch);

    ExsSketch again = reloaded(&sketch);
    ExsUllView plain = exs_ull_of_registers(sketch.ull.params, exs_ull_registers(&sketch.ull));

    CHECK(exs_ull_estimate(&again.ull) == exs_ull_estimate(&plain),
          "the histogram that was written is not that of the registers");
}

TEST(a_packed_ull_that_was_damaged_at_rest_is_used_safely)
{
    static const char *const versions[] = {"portable", "avx2", "avx512"};
    const ExsKernels *before = exs_kernels;

    for (size_t trial = 0; trial < 1500; trial++) {
        const ExsKernels *kernels = exs_find_kernels(versions[trial % COUNT_OF(versions)]);
        ExsUllParams params = {.p = 11 + (int32_t)random_below(3), .max_only = trial % 2};
        ExsSketch sketch = ull_of(params, (uint64_t)trial << 32, trial % 2 ? 100 : 3000);
        ExsWriter stored = stored_bytes(&sketch);
        size_t head = EXS_STORED_HEADER_SIZE + 1;

        /* An exact fit, so that the sanitizer sees a read past the end. */
        stored.bytes = memcpy(exs_alloc(EXS_SCRATCH, stored.size), stored.bytes, stored.size);
        stored.bytes[head + random_below(stored.size - head)] ^= 1 << random_below(8);
        exs_use_kernels(kernels ? kernels : before);
        CHECK(!fails(use_unchecked, &stored) || last_failure.code == EXS_BAD_BYTES, "%s",
              last_failure.message);
        free_scratch();
    }
    exs_use_kernels(before);
}
