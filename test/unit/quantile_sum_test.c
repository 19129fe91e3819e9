/* The sum and the mean, against sums that are known without rounding. */
#include <float.h>

#include "sketch/quantile/builder.h"
#include "sketch/stored.h"
#include "unit/histories.h"

static double any_finite(void)
{
    double value = exs_bits_double(random_bits() >> (random_below(8) == 0 ? 10 : 0));

    return isfinite(value) ? value : 0;
}

TEST(the_sum_is_exact_however_the_sketch_was_made)
{
    for (History history = 0; history < IMPORTED; history++) {
        for (int relative = 0; relative <= 1; relative++) {
            Twin twin = make_twin(history == ROW_BY_ROW ? 2000 : 50000, HEAVY_TAILED, false);
            int64_t total = 0;

            /* Multiples of 2^-20, whose sum has more bits than a double. */
            for (size_t i = 0; i < twin.count; i++) {
                int64_t units = (int64_t)(random_bits() >> (18 + random_below(20))) - (1 << 28);

                twin.values[i] = ldexp((double)units, -20);
                total += units;
            }

            ExsQuantileView view =
                build_by(history, relative ? default_req : default_kll, twin.values, twin.count)
                    .quantile;
            double mean = ldexp((double)total, -20) / (double)twin.count;

            CHECK(view.step_count > 0 && exs_view_knows_sum(&view), "%s", history_names[history]);
            CHECK(exs_view_sum(&view) == ldexp((double)total, history == SELF_MERGES ? -17 : -20),
                  "%s: %a", history_names[history], exs_view_sum(&view));
            CHECK(fabs(exs_view_mean(&view) / mean - 1) <= 2 * DBL_EPSILON &&
                      exs_view_trimmed_mean(&view, 0, 1) == exs_view_mean(&view),
                  "%s", history_names[history]);
            free_everything();
        }
    }
}

TEST(values_of_any_size_and_weight_cancel)
{
    static const double rests[] = {0, 0x1p-1074, -0x1p-1022, 0.1, -DBL_MAX};

    for (size_t trial = 0; trial < 40; trial++) {
        ExsQuantileBuilder *builder =
            exs_quantile_create(EXS_SCRATCH, trial % 2 ? default_req : default_kll);
        double rest = rests[trial % COUNT_OF(rests)];

        exs_quantile_add(builder, rest);
        for (size_t i = 0; i < (trial < 10 ? 20 : 3000); i++) {
            double value = any_finite();
            int64_t weight = trial % 3 ? 1 : (int64_t)(random_bits() >> (16 + random_below(48)));

            exs_quantile_add_weighted(builder, value, weight);
            exs_quantile_add_weighted(builder, -value, weight / 2);
            exs_quantile_add_weighted(builder, -value, weight - weight / 2);
        }

        ExsQuantileView view = exs_quantile_finish(builder, true);

        CHECK(exs_view_sum(&view) == rest, "trial %zu: %a", trial, exs_view_sum(&view));
        free_scratch();
    }
}

static ExsSketch with_outliers(double first, double second, size_t count)
{
    ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, default_kll);

    for (size_t i = 0; i < count; i++)
        exs_quantile_add(builder, (double)i);
    exs_quantile_add(builder, first);
    exs_quantile_add(builder, second);

    ExsSketch sketch = exs_finish(&exs_kll_family, builder);
    ExsWriter stored = stored_bytes(&sketch);

    return exs_decode(stored.bytes, stored.size);
}

TEST(infinities_and_overflow_leave_the_mean_right)
{
    for (size_t count = 2; count <= 2046; count += 2044) {
        ExsQuantileView view = with_outliers(DBL_MAX, DBL_MAX, count).quantile;

        CHECK(exs_view_sum(&view) == INFINITY &&
                  exs_view_mean(&view) == DBL_MAX / (double)(count + 2) * 2,
              "%zu: %a", count, exs_view_mean(&view));
        view = with_outliers(-INFINITY, DBL_MAX, count).quantile;
        CHECK(exs_view_sum(&view) == -INFINITY && exs_view_mean(&view) == -INFINITY, "%zu", count);
        view = with_outliers(-INFINITY, INFINITY, count).quantile;
        CHECK(isnan(exs_view_sum(&view)) && isnan(exs_view_mean(&view)), "%zu", count);
    }
}

/* 2^200 + 2^147 is halfway between two doubles, and only the last 1 tips it. */
TEST(a_long_sum_rounds_as_the_whole_would)
{
    ExsSketch tie = quantile_of(default_kll, (const double[]){0x1p200, 0x1p147}, 2);
    ExsSketch above = quantile_of(default_kll, (const double[]){0x1p200, 0x1p147, 1}, 3);

    CHECK(exs_view_sum(&tie.quantile) == 0x1p200, "to even");
    CHECK(exs_view_sum(&above.quantile) == 0x1p200 + 0x1p148, "up");
}

TEST(a_sum_that_cancels_down_to_its_cut_is_not_known)
{
    ExsSketch cut = with_outliers(0x1p900, 0, 1000);
    ExsSketch whole = with_outliers(0x1p100, 0, 1000);
    ExsSketch opposite = with_outliers(-0x1p900, 0, 2000);
    ExsSketch half = quantile_of(default_kll, (const double[]){-0x1p899}, 1);
    ExsSketch all = quantile_of(default_kll, (const double[]){-0x1p100}, 1);
    ExsSketch halved = merged(&cut, &half);
    ExsSketch lost[] = {merged(&halved, &half), merged(&cut, &opposite)};
    ExsSketch rest = merged(&whole, &all);

    CHECK(exs_view_knows_sum(&halved.quantile) && exs_view_sum(&halved.quantile) == 0x1p899,
          "half");
    CHECK(exs_view_knows_sum(&rest.quantile) && exs_view_sum(&rest.quantile) == 499500, "not cut");
    for (size_t i = 0; i < COUNT_OF(lost); i++)
        CHECK(!exs_view_knows_sum(&lost[i].quantile), "%a", exs_view_sum(&lost[i].quantile));
}

TEST(a_part_without_a_sum_leaves_the_whole_without)
{
    Twin twin = make_twin(5000, SHUFFLED, true);
    ExsSketch import = build_by(IMPORTED, default_kll, twin.values, twin.count);
    ExsSketch own = quantile_of(default_kll, twin.values, twin.count);
    ExsSketch both[] = {merged(&import, &own), merged(&own, &import), import};

    both[2].quantile = exs_quantile_downsize(&import.quantile, 20);
    for (size_t i = 0; i < COUNT_OF(both); i++)
        CHECK(!exs_view_knows_sum(&both[i].quantile), "%zu", i);
}
