/* What always holds for KLL and REQ. quantile_accuracy_test.c has what holds by chance. */
#include <float.h>

#include "sketch/quantile/budget.h"
#include "sketch/quantile/builder.h"
#include "sketch/quantile/histogram.h"
#include "sketch/stored.h"
#include "unit/histories.h"

static const ExsQuantileParams all_params[] = {
    {.k = 8},
    {.k = 9},
    {.k = 200},
    {.k = 1, .relative = true, .hra = true},
    {.k = 7, .relative = true},
    {.k = 12, .relative = true, .hra = true},
};

TEST(weights_sum_to_the_count_and_extremes_are_exact)
{
    for (size_t p = 0; p < COUNT_OF(all_params); p++) {
        for (History history = 0; history < HISTORY_COUNT; history++) {
            Twin twin = make_twin(1 + random_below(history == ROW_BY_ROW ? 2000 : 30000),
                                  (Order)random_below(ORDER_COUNT), true);
            ExsQuantileView view =
                build_by(history, all_params[p], twin.values, twin.count).quantile;
            uint64_t count = twin.count * (history == SELF_MERGES ? 8 : 1);

            CHECK(view.count == count && exs_view_weight(&view) == count, "%zu, %s", p,
                  history_names[history]);
            CHECK(view.min == twin.sorted[0] && view.max == twin.sorted[twin.count - 1], "%zu, %s",
                  p, history_names[history]);
            CHECK(view.params.relative || view.size <= exs_kll_budget(view.params.k) + 20,
                  "%zu, %s", p, history_names[history]);
        }
    }
}

TEST(small_sketches_are_exact_and_their_bounds_collapse)
{
    for (size_t count = 1; count <= 575; count += count < 80 ? 1 : 55) {
        Twin twin = make_twin(count, (Order)(count % ORDER_COUNT), false);
        ExsQuantileView view =
            build_by(MERGE_TREE, count < 72 && count % 2 ? default_req : default_kll, twin.values,
                     count)
                .quantile;

        for (int step = 0; step <= 100; step++) {
            double value = true_quantile(&twin, step / 100.0);
            ExsBounds values = exs_view_quantile_bounds(&view, step / 100.0, 0.99);
            ExsBounds ranks = exs_view_rank_bounds(&view, value, 0.99);

            CHECK(exs_view_quantile(&view, step / 100.0) == value, "%zu values, step %d", count,
                  step);
            CHECK(values.lower == value && values.upper == value, "%zu values, step %d", count,
                  step);
            CHECK(ranks.lower == true_rank(&twin, value) && ranks.upper == ranks.lower,
                  "%zu values", count);
        }
    }
}

TEST(req_keeps_its_protected_end_exact)
{
    for (History history = 0; history <= MERGE_TREE; history++) {
        for (int hra = 0; hra <= 1; hra++) {
            Twin twin = make_twin(100000, SHUFFLED, false);
            ExsQuantileParams params = {.k = 12, .relative = true, .hra = hra};
            ExsQuantileView view = build_by(history, params, twin.values, twin.count).quantile;

            for (size_t i = 0; i < 35; i++) {
                double value = twin.sorted[hra ? twin.count - 1 - i : i];
                ExsBounds bounds = exs_view_rank_bounds(&view, value, 0.99);

                CHECK(exs_view_rank(&view, value) == true_rank(&twin, value), "%s, %zu",
                      history_names[history], i);
                CHECK(bounds.lower == bounds.upper, "%s, %zu", history_names[history], i);
            }
        }
    }
}

static void check_within_bounds(const Twin *twin, ExsSketch sketch, const char *how)
{
    for (int step = 1; step < 20; step++) {
        double value = true_quantile(twin, step / 20.0);
        ExsBounds bounds = exs_view_rank_bounds(&sketch.quantile, value, 0.99999);

        CHECK(bounds.lower <= true_rank(twin, value) && true_rank(twin, value) <= bounds.upper,
              "%s, k=%d, step %d", how, sketch.quantile.params.k, step);
    }
}

TEST(quantile_merges_associate_and_commute_within_bounds)
{
    for (size_t trial = 0; trial < 72; trial++) {
        ExsQuantileParams params = all_params[trial % COUNT_OF(all_params)];
        Twin twin = make_twin(30000, (Order)(trial / 12), false);
        size_t first = random_below(10000);
        ExsSketch a = quantile_of(params, twin.values, first);
        ExsSketch b = quantile_of(params, twin.values + first, 20000 - first);
        ExsSketch c = quantile_of(params, twin.values + 20000, 10000);
        ExsSketch ab = merged(&a, &b);
        ExsSketch cb = merged(&c, &b);

        check_within_bounds(&twin, merged(&ab, &c), "(a b) c");
        check_within_bounds(&twin, merged(&c, &ab), "c (a b)");
        check_within_bounds(&twin, merged(&a, &cb), "a (c b)");
        free_everything();
    }
}

TEST(an_empty_req_that_lowers_k_is_suspect)
{
    ExsQuantileParams finer = {.k = 50, .relative = true, .hra = true};
    ExsSketch empty = quantile_of(default_req, NULL, 0);
    ExsSketch empty_finer = quantile_of(finer, NULL, 0);
    ExsSketch coarse = quantile_of(default_req, (const double[]){1}, 1);
    ExsSketch fine = quantile_of(finer, (const double[]){1}, 1);
    size_t before = suspicions[EXS_LOWERED_K];

    merged(&empty_finer, &coarse);
    merged(&coarse, &empty_finer);
    merged(&coarse, &fine);
    merged(&fine, &coarse);
    merged(&empty, &coarse);
    CHECK(suspicions[EXS_LOWERED_K] == before, "honest merges");
    CHECK(merged(&empty, &fine).quantile.params.k == 12 &&
              merged(&fine, &empty).quantile.params.k == 12 &&
              suspicions[EXS_LOWERED_K] == before + 2,
          "in both orders");
}

TEST(weights_count_as_repeated_values)
{
    for (size_t p = 0; p < COUNT_OF(all_params); p++) {
        ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, all_params[p]);
        uint64_t below[5000];
        uint64_t total = 0;

        for (size_t i = 0; i < COUNT_OF(below); i++) {
            uint64_t weight = random_bits() >> (16 + random_below(48));

            exs_quantile_add_weighted(builder, (double)i, (int64_t)weight);
            below[i] = total += weight;
        }

        ExsQuantileView view = exs_quantile_finish(builder, true);

        CHECK(view.count == total && exs_view_weight(&view) == total, "%zu", p);
        for (size_t i = 0; i < COUNT_OF(below); i += 50) {
            ExsBounds bounds = exs_view_rank_bounds(&view, (double)i, 0.99999);
            double rank = (double)below[i] / (double)total;

            CHECK(bounds.lower <= rank && rank <= bounds.upper, "%zu at %zu", p, i);
        }
    }
}

TEST(finishing_leaves_the_builder_as_it_was)
{
    for (size_t p = 0; p < COUNT_OF(all_params); p++) {
        Twin twin = make_twin(20000, SHUFFLED, false);
        ExsSketch undisturbed = quantile_of(all_params[p], twin.values, twin.count);
        ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, all_params[p]);

        for (size_t i = 0; i < twin.count; i++) {
            exs_quantile_add(builder, twin.values[i]);
            if (i % 777 == 0)
                exs_quantile_finish(builder, i % 2);
        }

        ExsSketch watched = exs_finish(undisturbed.family, builder);

        CHECK(same_sketch(&watched, &undisturbed), "%zu", p);
    }
}

TEST(merging_with_an_empty_sketch_changes_nothing)
{
    for (size_t index = 0; index < sample_count(); index++) {
        ExsSketch sketch = sample_sketch(index);
        ExsSketch empty =
            exs_finish(sketch.family, sketch.family->ops->create(EXS_SCRATCH, &sketch));
        ExsSketch left = merged(&empty, &sketch);
        ExsSketch right = merged(&sketch, &empty);

        CHECK(same_sketch(&left, &sketch) && same_sketch(&right, &sketch), "sample %zu", index);
    }
}

static void add_one_more(const void *full)
{
    ExsQuantileBuilder *builder = exs_thaw(full);

    exs_quantile_add(builder, 2);
    exs_quantile_finish(builder, true);
}

TEST(the_count_stops_at_the_largest_bigint)
{
    for (size_t p = 0; p < COUNT_OF(all_params); p++) {
        ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, all_params[p]);

        exs_quantile_add_weighted(builder, 1, INT64_MAX);

        ExsSketch full =
            exs_finish(all_params[p].relative ? &exs_req_family : &exs_kll_family, builder);

        CHECK(full.quantile.count == INT64_MAX, "%zu", p);
        CHECK(fails(add_one_more, &full) && last_failure.code == EXS_OUT_OF_RANGE, "%zu", p);
    }
}

TEST(huge_weights_leave_a_small_kll_its_budget)
{
    ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, all_params[0]);

    for (size_t i = 0; i < 4000; i++)
        exs_quantile_add_weighted(builder, random_unit(), (int64_t)(random_bits() >> 14));

    ExsQuantileView view = exs_quantile_finish(builder, true);

    for (int step = 1; step < 20; step++)
        CHECK(fabs(exs_view_rank(&view, step / 20.0) - step / 20.0) < 0.13, "step %d", step);
}

static double mean_of(double light, double heavy, int64_t weight)
{
    ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, default_kll);

    exs_quantile_add(builder, light);
    exs_quantile_add_weighted(builder, heavy, weight);

    ExsQuantileView view = exs_quantile_finish(builder, true);

    return exs_view_trimmed_mean(&view, 0, 1);
}

TEST(means_and_bins_hold_at_the_ends_of_the_range_of_doubles)
{
    ExsSketch widest = quantile_of(default_kll, (const double[]){-DBL_MAX, DBL_MAX}, 2);
    ExsHistogram histogram = exs_histogram(&widest.quantile, 3, NULL, NULL);

    CHECK(mean_of(0x1p-1020, 0x3p-1020, 1) == 0x2p-1020, "tiny values");
    CHECK(mean_of(0x1p1023, 0x1.8p1023, 3) == 0x1.6p1023, "huge values");
    CHECK(mean_of(0x1p60, 0, (INT64_C(1) << 50) - 1) == 1024, "one item in 2^50");
    CHECK(histogram.size == 3 && histogram.bins[0].lower == -DBL_MAX &&
              histogram.bins[2].upper == DBL_MAX,
          "%g to %g", histogram.bins[0].lower, histogram.bins[2].upper);
}
