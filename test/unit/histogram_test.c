#include "unit/check.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

#include "sketch/quantile/histogram.h"
#include "sketch/quantile/histogram_edges.h"

static double edges[EXS_MAX_BINS + 1];

static double written(int64_t digits, int exponent)
{
    char text[48];

    (void)snprintf(text, sizeof text, "%llde%d", (long long)digits, exponent);
    return strtod(text, NULL);
}

TEST(histogram_edges_are_the_decimals_that_a_person_writes)
{
    const int exponents[] = {-300, -30, -16, -7, -3, -2, -1, 0, 2, 20, 290};
    const int64_t starts[] = {0, 1, -3, -77, 1234567, INT64_C(177232320012345)};
    const int64_t widths[] = {1, 3, 7, 25, 110};
    const int32_t bin_counts[] = {2, 3, 6, 10, 49};

    for (size_t e = 0; e < COUNT_OF(exponents); e++)
        for (size_t s = 0; s < COUNT_OF(starts); s++)
            for (size_t i = 0; i < COUNT_OF(widths) * COUNT_OF(bin_counts); i++) {
                int64_t width = widths[i % COUNT_OF(widths)];
                int32_t bins = bin_counts[i / COUNT_OF(widths)];
                ExsBounds range = {written(starts[s], exponents[e]),
                                   written(starts[s] + width * bins, exponents[e])};

                exs_histogram_edges(range, bins, edges);
                for (int32_t j = 0; j <= bins; j++)
                    CHECK(edges[j] == written(starts[s] + width * j, exponents[e]),
                          "edge %d of %d from %g is %.17g", j, bins, range.lower, edges[j]);
            }
}

TEST(histogram_edges_without_a_last_digit_are_the_nearest_doubles)
{
    for (int32_t bins = 1; bins < 50; bins++) {
        exs_histogram_edges((ExsBounds){-1, 1}, bins, edges);
        for (int32_t i = 0; i <= bins; i++)
            CHECK(edges[i] == (2.0 * i - bins) / bins, "%d of %d", i, bins);
    }
    exs_histogram_edges((ExsBounds){-1e-30, 0}, 3, edges);
    CHECK(edges[1] == -6.66666666666666666666667e-31, "%.17g", edges[1]);
}

TEST(histogram_edges_rise_evenly_over_any_range)
{
    const double ends[] = {-DBL_MAX, -1e19,   -0.1, -DBL_TRUE_MIN,   0,      1e-310,
                           1e-20,    1.0 / 3, 1,    1 + DBL_EPSILON, 0x1p53, 0x1p63,
                           DBL_MAX};

    for (size_t low = 0; low < COUNT_OF(ends); low++)
        for (size_t high = low + 1; high < COUNT_OF(ends); high++) {
            int32_t bins = high == low + 1 ? EXS_MAX_BINS : 7;
            double slack = fmax(fabs(ends[low]), fabs(ends[high])) * 1e-15 + bins * DBL_TRUE_MIN;

            exs_histogram_edges((ExsBounds){ends[low], ends[high]}, bins, edges);
            CHECK(edges[0] == ends[low] && edges[bins] == ends[high], "%zu to %zu", low, high);
            for (int32_t i = 1; i <= bins; i++) {
                double near = ends[low] / bins * (bins - i) + ends[high] / bins * i;

                CHECK(edges[i] >= edges[i - 1] && (i == bins || fabs(edges[i] - near) <= slack),
                      "edge %d from %g to %g is %g", i, ends[low], ends[high], edges[i]);
            }
        }
}

TEST(histogram_bins_hold_extremes_that_were_not_kept)
{
    double values[] = {40, 60};
    uint64_t cumulative[] = {50, 100};
    ExsQuantileView view = {
        .count = 100, .min = 0, .max = 100, .size = 2, .values = values, .cumulative = cumulative};
    const uint64_t inside[] = {1, 49, 49, 0, 1};
    const uint64_t beyond[] = {1, 49, 49, 1};
    ExsHistogram histogram = exs_histogram(&view, 5, NULL, NULL);

    for (size_t i = 0; i < COUNT_OF(inside); i++)
        CHECK(histogram.size == 5 && histogram.bins[i].count == inside[i], "bin %zu", i);
    histogram = exs_histogram(&view, 2, &(double){10}, &(double){90});
    for (size_t i = 0; i < COUNT_OF(beyond); i++)
        CHECK(histogram.size == 4 && histogram.bins[i].count == beyond[i], "bin %zu", i);

    /* Weights that miss the count are scaled to it. */
    view.count = 1000;

    ExsDistribution old = exs_view_distribution(&view);

    CHECK(exs_count_in_bins_up_to(&old, 50) == 500 && exs_count_in_bins_up_to(&old, 99) == 999,
          "an old import");
}
