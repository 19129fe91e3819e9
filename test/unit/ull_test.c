#include "exchange/exsk/exsk.h"
#include "exchange/hash4j.h"
#include "sketch/ull/estimate.h"
#include "support/exercise.h"
#include "unit/check.h"

static ExsUllParams at(int32_t p)
{
    return (ExsUllParams){.p = p};
}

/* The registers by their definition: every update is kept, and the top three are read off. */
static uint8_t *twin_registers(int32_t p, const uint64_t *hashes, size_t count)
{
    uint64_t *updates = exs_alloc_zero(EXS_SCRATCH, sizeof(uint64_t) << p);
    uint8_t *registers = exs_alloc_zero(EXS_SCRATCH, (size_t)1 << p);

    for (size_t i = 0; i < count; i++) {
        int zeros = 0;

        while (zeros < 64 - p && !((hashes[i] >> (63 - p - zeros)) & 1))
            zeros++;
        updates[hashes[i] >> (64 - p)] |= UINT64_C(1) << (zeros + p - 1);
    }
    for (size_t i = 0; i < (size_t)1 << p; i++) {
        int highest = exs_bit_width(updates[i]) - 1;

        if (updates[i] != 0)
            registers[i] = (uint8_t)(4 * (uint64_t)highest + ((updates[i] >> (highest - 2)) & 3));
    }
    return registers;
}

TEST(sparse_and_dense_registers_follow_the_definition)
{
    for (int32_t p = 4; p <= 17; p++) {
        for (size_t count = exs_ull_max_tokens(p) / 2; count <= 4 * (size_t)exs_ull_max_tokens(p);
             count *= 2) {
            uint64_t *hashes = exs_alloc(EXS_SCRATCH, count * sizeof(uint64_t));
            ExsUllBuilder *builder = exs_ull_create(EXS_SCRATCH, at(p));

            /* Some hashes get long runs of zeros, up to all of them. */
            for (size_t i = 0; i < count; i++) {
                hashes[i] =
                    i % 4 ? random_bits()
                          : random_bits() << (64 - p) | random_bits() >> p >> random_below(64);
                exs_ull_add(builder, hashes[i]);
            }

            ExsUllView view = exs_ull_finish(builder);

            CHECK(memcmp(exs_ull_registers(&view), twin_registers(p, hashes, count),
                         (size_t)1 << p) == 0,
                  "p=%d, %zu", p, count);
            free_scratch();
        }
    }
}

TEST(ull_merges_give_the_bytes_of_a_direct_build)
{
    for (size_t trial = 0; trial < 400; trial++) {
        ExsUllParams params = at(4 + (int32_t)random_below(8));
        size_t scale = 1 + (exs_ull_register_count(params.p) >> random_below(5));
        size_t sizes[3] = {random_below(scale), random_below(scale), random_below(scale)};
        ExsSketch a = ull_of(params, 0, sizes[0]);
        ExsSketch b = ull_of(params, sizes[0] / 2, sizes[0] - sizes[0] / 2 + sizes[1]);
        ExsSketch c = ull_of(params, sizes[0] + sizes[1], sizes[2]);
        ExsSketch all = ull_of(params, 0, sizes[0] + sizes[1] + sizes[2]);
        ExsSketch ab = merged(&a, &b);
        ExsSketch cb = merged(&c, &b);
        ExsSketch results[] = {merged(&ab, &c), merged(&c, &ab), merged(&a, &cb),
                               merged(&all, &all)};

        for (size_t i = 0; i < COUNT_OF(results); i++)
            CHECK(same_sketch(&results[i], &all), "trial %zu, grouping %zu", trial, i);
        free_scratch();
    }
}

TEST(downsizing_gives_the_bytes_of_a_direct_build)
{
    for (size_t trial = 0; trial < 300; trial++) {
        ExsUllParams params = {.p = 4 + (int32_t)random_below(10), .max_only = trial % 3 == 0};
        size_t count = random_below((size_t)1 << random_below(16));
        ExsSketch sketch = ull_of(params, (uint64_t)trial << 32, count);

        params.p = 4 + (int32_t)random_below((size_t)params.p - 3);
        sketch.ull = exs_ull_downsize(&sketch.ull, params.p);

        ExsSketch direct = ull_of(params, (uint64_t)trial << 32, count);

        CHECK(same_sketch(&sketch, &direct), "trial %zu", trial);
        free_scratch();
    }
}

TEST(small_sets_are_counted_exactly)
{
    for (size_t count = 0; count <= 1000; count += 1 + count / 20) {
        ExsSketch sketch = ull_of(at(14), (uint64_t)count << 32, count);
        ExsBounds bounds = exs_ull_bounds(&sketch.ull, 0.99);

        CHECK(exs_ull_estimate(&sketch.ull) == (double)count, "%zu", count);
        CHECK(bounds.lower == (double)count && bounds.upper == (double)count, "%zu", count);
    }
}

/* The constants of ull_estimate.c, from the Hurwitz zeta function as in Ertl (2024). */
TEST(standard_errors_follow_their_formulas)
{
    double ull = 1e-6;
    double hll = 1e-6;

    for (int i = 999998; i >= 0; i--) {
        ull += pow(i + 1.25, -2);
        hll += pow(i + 2, -2);
    }
    CHECK(fabs(4 * exs_ull_standard_error(at(4)) - sqrt(log(2) / ull)) < 1e-5, "%.7f",
          sqrt(log(2) / ull));
    CHECK(fabs(4 * exs_ull_standard_error((ExsUllParams){.p = 4, .max_only = true}) -
               sqrt(log(2) / hll)) < 1e-5,
          "%.7f", sqrt(log(2) / hll));
}

enum {
    CHECKPOINTS = 64
};

typedef struct Tally {
    double count;
    double bias;
    double squares;
    double misses[2];
    double half_widths;
} Tally;

static void tally_stream(ExsUllParams params, Tally *tallies)
{
    ExsUllBuilder *builder = exs_ull_create(EXS_SCRATCH, params);
    size_t added = 0;

    for (Tally *tally = tallies; tally->count > 0; tally++) {
        double count = ceil(tally->count);

        for (; added < (size_t)count; added++)
            exs_ull_add(builder, random_bits());

        ExsUllView view = exs_ull_finish(builder);
        ExsBounds bounds[2] = {exs_ull_bounds(&view, 0.9), exs_ull_bounds(&view, 0.99)};
        double error = exs_ull_estimate(&view) / count - 1;

        tally->bias += error;
        tally->squares += error * error;
        tally->half_widths += pow((bounds[1].upper - bounds[1].lower) / 2 / count, 2);
        for (int i = 0; i < 2; i++)
            tally->misses[i] += count < bounds[i].lower || count > bounds[i].upper;
    }
    free_scratch();
}

static void check_accuracy(ExsUllParams params, double trials, double target)
{
    double m = (double)exs_ull_register_count(params.p);
    Tally tallies[CHECKPOINTS] = {{0}};
    size_t used = 0;
    double mean_square = 0;

    /* From 1 to 50 m, and on both sides of the switch to dense. */
    for (size_t count = 1; count <= 50 * (size_t)m; count *= 2) {
        tallies[used++].count = (double)count;
        if (count == exs_ull_max_tokens(params.p))
            tallies[used++].count = (double)count + 1;
    }
    tallies[used++].count = 50 * m;
    for (int trial = 0; trial < trials; trial++)
        tally_stream(params, tallies);
    for (size_t i = 0; i < used; i++) {
        const Tally *tally = &tallies[i];
        double error = sqrt(tally->squares / trials);

        CHECK(error * sqrt(m) <= target * (1 + 3 / sqrt(2 * trials)), "p=%d, %g items: %g",
              params.p, tally->count, error * sqrt(m));
        /* The bias correction is made for large counts, and overshoots at the smallest. */
        CHECK(fabs(tally->bias / trials) <=
                  4 * error / sqrt(trials) + (params.max_only ? 1 : 0.3) / m,
              "p=%d, %g items: bias", params.p, tally->count);
        CHECK(tally->misses[0] <= allowed_misses(trials, 0.9) &&
                  tally->misses[1] <= allowed_misses(trials, 0.99),
              "p=%d, %g items: %g and %g misses", params.p, tally->count, tally->misses[0],
              tally->misses[1]);
        if (tally->count >= m)
            CHECK(sqrt(tally->half_widths / tally->squares) <= 1.3 * exs_deviations_for(0.99),
                  "p=%d, %g items: too wide", params.p, tally->count);
        if (i + 4 >= used)
            mean_square += error * error * m / 4;
    }
    note("p=%d%s: standard error %.3f / sqrt(m) at large counts", params.p,
         params.max_only ? ", max-only" : "", sqrt(mean_square));
    CHECK(sqrt(mean_square) <= target, "p=%d: %g", params.p, sqrt(mean_square));
}

TEST(ull_reaches_its_target_and_its_bounds_cover)
{
    check_accuracy(at(4), 3000, 0.835);
    check_accuracy(at(8), 2000, 0.78);
    check_accuracy(at(11), 600, 0.78);
    check_accuracy((ExsUllParams){.p = 8, .max_only = true}, 1000, 1.07);
}

TEST(full_registers_give_finite_estimates)
{
    for (int value = 240; value < 256; value++) {
        uint8_t registers[64];
        ExsSketch sketch = exs_read_registers(memset(registers, value, sizeof registers),
                                              sizeof registers, (ExsHash){0});
        ExsBounds bounds = exs_ull_bounds(&sketch.ull, 0.99);
        double estimate = exs_ull_estimate(&sketch.ull);

        CHECK(estimate > 0x1p58 && bounds.lower <= estimate && estimate <= bounds.upper &&
                  isfinite(bounds.upper),
              "%d", value);
    }
}

TEST(overlap_bounds_cover_the_truth_without_waste)
{
    static const size_t cases[][3] = {
        /* only in a, in both, only in b */
        {40, 20, 30},      {5000, 0, 5000}, {5000, 5000, 5000}, {0, 5000, 0},
        {200, 8000, 200},  {0, 2000, 9000}, {2, 1, 20000},      {50, 50, 20000},
        {400, 400, 20000}, {200, 0, 200},   {300, 100, 300},
    };
    enum {
        TRIALS = 300
    };

    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        double both = (double)cases[c][1];
        double misses[2] = {0};
        double squares = 0;
        double half_widths = 0;

        for (size_t trial = 0; trial < TRIALS; trial++) {
            ExsUllParams params = {.p = 10};
            ExsSketch a = ull_of(params, (uint64_t)trial << 32, cases[c][0] + cases[c][1]);

            params.max_only = trial % 10 == 0 && c > 0;

            ExsSketch b =
                ull_of(params, ((uint64_t)trial << 32) + cases[c][0], cases[c][1] + cases[c][2]);

            for (int i = 0; i < 2; i++) {
                ExsUllOverlap overlap = exs_ull_overlap(&a.ull, &b.ull, i ? 0.99 : 0.9);

                misses[i] += both < overlap.bounds.lower || both > overlap.bounds.upper;
                squares += i * pow(overlap.estimate - both, 2);
                half_widths += i * pow((overlap.bounds.upper - overlap.bounds.lower) / 2, 2);
            }
            free_scratch();
        }
        note("%zu, %zu, %zu: %g and %g misses; error %.1f, half-width %.1f", cases[c][0],
             cases[c][1], cases[c][2], misses[0], misses[1], sqrt(squares / TRIALS),
             sqrt(half_widths / TRIALS));
        CHECK(misses[0] <= allowed_misses(TRIALS, 0.9) && misses[1] <= allowed_misses(TRIALS, 0.99),
              "case %zu", c);
        CHECK(sqrt(half_widths) <= 2 * exs_deviations_for(0.99) * sqrt(squares), "case %zu", c);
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

        CHECK(!exs_ull_is_sparse(&view) &&
                  memcmp(view.bytes, exs_ull_registers(&sparse.ull), 1024) == 0,
              "byte %zu", at);
    }
}
