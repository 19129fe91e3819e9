#include "sketch/cms/builder.h"
#include "sketch/cms/estimate.h"
#include "unit/check.h"

#define TEXT exs_kinds_of(EXS_KIND_TEXT)

enum {
    DISTINCT = 3000
};

/* A sketch with its exact twin. */
typedef struct Counted {
    ExsSketch sketch;
    uint64_t counts[DISTINCT];
} Counted;

static Counted *count_items(ExsCmsParams params, size_t rows, uint64_t first_item, bool skewed)
{
    Counted *counted = exs_alloc_zero(EXS_SCRATCH, sizeof *counted);
    ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, params);

    for (size_t i = 0; i < rows; i++) {
        size_t item = random_below(1 + ((DISTINCT - 1) >> (skewed ? random_below(12) : 0)));
        int64_t increment = i % 8 ? 1 : (int64_t)random_below(5);

        exs_cms_add(builder, hash_of_item(first_item + item), TEXT, increment);
        counted->counts[item] += (uint64_t)increment;
    }
    counted->sketch = exs_finish(&exs_cms_family, builder);
    return counted;
}

static ExsCmsParams random_params(void)
{
    ExsCmsParams params = exs_cms_params(1 + (int64_t)random_below((size_t)1 << random_below(13)),
                                         1 + (int64_t)random_below(7), random_below(2) ? 32 : 64);

    params.compat = random_below(4) == 0;
    return params;
}

TEST(cms_never_undercounts_and_its_forms_agree)
{
    for (size_t trial = 0; trial < 200; trial++) {
        Counted *counted =
            count_items(random_params(), random_below((size_t)1 << random_below(15)), 0, true);
        const ExsCmsView *view = &counted->sketch.cms;
        ExsSketch dense = {.family = &exs_cms_family, .cms = exs_cms_expand(view)};
        uint64_t total = 0;
        double self_join = 0;

        for (size_t item = 0; item < DISTINCT; item++) {
            uint64_t estimate = exs_cms_estimate(view, hash_of_item(item));

            CHECK(estimate >= counted->counts[item], "trial %zu", trial);
            CHECK(estimate == exs_cms_estimate(&dense.cms, hash_of_item(item)), "trial %zu", trial);
            total += counted->counts[item];
            self_join += pow((double)counted->counts[item], 2);
        }
        CHECK(view->total == total && same_sketch(&dense, &counted->sketch), "trial %zu", trial);
        CHECK(exs_cms_noise(view, 0.9) == exs_cms_noise(&dense.cms, 0.9), "trial %zu", trial);
        CHECK(exs_cms_join_size(view, view).inner_product >= self_join, "trial %zu", trial);
        CHECK(exs_cms_join_size(view, &dense.cms).inner_product ==
                  exs_cms_join_size(&dense.cms, &dense.cms).inner_product,
              "trial %zu", trial);
        free_scratch();
    }
}

TEST(cms_merges_give_the_bytes_of_a_direct_build)
{
    for (size_t trial = 0; trial < 200; trial++) {
        ExsCmsParams params = random_params();
        ExsCmsBuilder *direct = exs_cms_create(EXS_SCRATCH, params);
        ExsSketch parts[3];

        for (size_t i = 0; i < 3; i++) {
            Counted *counted =
                count_items(params, random_below((size_t)1 << random_below(12)), 0, true);

            for (size_t item = 0; item < DISTINCT; item++)
                exs_cms_add(direct, hash_of_item(item), TEXT, (int64_t)counted->counts[item]);
            parts[i] = counted->sketch;
        }

        ExsSketch all = exs_finish(&exs_cms_family, direct);
        ExsSketch ab = merged(&parts[0], &parts[1]);
        ExsSketch cb = merged(&parts[2], &parts[1]);
        ExsSketch results[] = {merged(&ab, &parts[2]), merged(&parts[2], &ab),
                               merged(&parts[0], &cb)};

        for (size_t i = 0; i < COUNT_OF(results); i++)
            CHECK(same_sketch(&results[i], &all), "trial %zu, grouping %zu", trial, i);
        free_scratch();
    }
}

TEST(cms_rows_are_independent)
{
    ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, exs_cms_params(64, 5, 32));
    size_t matches = 0;

    exs_cms_add(builder, hash_of_item(0), TEXT, 1000);

    ExsCmsView sparse = exs_cms_finish(builder, false);
    ExsCmsView view = exs_cms_expand(&sparse);

    for (uint64_t item = 1; item <= 1000000; item++)
        matches += exs_cms_estimate(&view, hash_of_item(item)) > 0;
    CHECK(matches == 0, "%zu absent keys match", matches);
}

TEST(cms_counters_saturate)
{
    for (int bits = 32; bits <= 64; bits += 32) {
        ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, exs_cms_params(2048, 5, bits));

        for (int i = 0; i < 3; i++)
            exs_cms_add(builder, 7, TEXT, INT64_MAX);
        exs_cms_add_one(builder, 7);

        ExsSketch sketch = exs_finish(&exs_cms_family, builder);
        ExsCmsView view = merged(&sketch, &sketch).cms;

        CHECK(exs_cms_estimate(&view, 7) == (bits == 32 ? UINT32_MAX : INT64_MAX), "%d bits", bits);
        CHECK(view.total == INT64_MAX && exs_cms_bounds(&view, 7, 0).upper == INT64_MAX, "%d bits",
              bits);
    }
}

static void check_bounds(ExsCmsParams params, bool skewed, double confidence)
{
    enum {
        TRIALS = 10
    };
    double misses = 0;
    double misses_if_halved = 0;

    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        Counted *counted = count_items(params, 50000, trial << 32, skewed);
        uint64_t noise = exs_cms_noise(&counted->sketch.cms, confidence);

        for (size_t item = 0; item < DISTINCT; item++) {
            uint64_t hash = hash_of_item((trial << 32) + item);
            ExsCountBounds bounds = exs_cms_bounds(&counted->sketch.cms, hash, noise);

            misses += counted->counts[item] < bounds.lower || counted->counts[item] > bounds.upper;
            misses_if_halved +=
                counted->counts[item] < exs_cms_bounds(&counted->sketch.cms, hash, noise / 2).lower;
        }
        free_scratch();
    }
    note("width %d, depth %d at %g: covers %.2f%%", params.width, params.depth, confidence,
         100 - 100 * misses / (TRIALS * DISTINCT));
    CHECK(misses <= allowed_misses(TRIALS * DISTINCT, confidence), "width %d: %g misses",
          params.width, misses);
    CHECK(misses_if_halved > (1 - confidence) * TRIALS * DISTINCT,
          "width %d: twice as wide as needed", params.width);
}

TEST(cms_bounds_cover_the_truth_without_waste)
{
    ExsCmsParams compat = exs_cms_params(1000, 5, 32);

    compat.compat = true;
    for (int skewed = 0; skewed <= 1; skewed++) {
        check_bounds(exs_cms_params(2048, 5, 32), skewed, 0.99);
        check_bounds(exs_cms_params(200, 3, 64), skewed, 0.9);
        check_bounds(compat, skewed, 0.9);
    }
}

/* Each side has 2,000 items, of which 500 are shared, five times each. */
TEST(cms_join_size_is_unbiased_where_the_inner_product_is_not)
{
    enum {
        TRIALS = 200
    };
    const double truth = 500 * 25;
    const double deviation = 2000 * 25 * sqrt((1 + 1 / 16.0) / 512 / 5);
    double products = 0;
    double errors = 0;
    double squares = 0;

    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        ExsCmsView sides[2];

        for (uint64_t side = 0; side < 2; side++) {
            ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, exs_cms_params(512, 5, 32));

            for (uint64_t item = 1500 * side; item < 1500 * side + 2000; item++)
                exs_cms_add(builder, hash_of_item(trial << 32 | item), TEXT, 5);
            sides[side] = exs_cms_finish(builder, false);
        }

        ExsJoinSize join = exs_cms_join_size(&sides[0], &sides[1]);

        products += join.inner_product;
        errors += join.unbiased - truth;
        squares += pow(join.unbiased - truth, 2);
        free_scratch();
    }
    note("bias %.2f%%, RMS error %.1f%% (theory %.1f%%)", 100 * errors / TRIALS / truth,
         100 * sqrt(squares / TRIALS) / truth, 100 * deviation / truth);
    CHECK(products / TRIALS > 10 * truth, "the inner product is %g", products / TRIALS);
    CHECK(fabs(errors / TRIALS) < 4 * deviation / sqrt(TRIALS), "a bias of %g", errors / TRIALS);
    CHECK(sqrt(squares / TRIALS) < 1.2 * deviation, "an error of %g", sqrt(squares / TRIALS));
}
