/* The decoder by itself. test/cluster/057_tdigest.pl compares it with the real extension. */
#include "unit/check.h"

#include <float.h>

#include "exchange/tdigest.h"
#include "support/tdigest.h"

static ExsQuantileView imported(ExsWriter digest)
{
    return exs_read_tdigest(&exs_kll_family, digest.bytes, digest.size, 200).quantile;
}

/* From memory that lasts, because exercising frees the scratch memory. */
static ExsWriter kept(ExsWriter digest)
{
    digest.bytes = memcpy(exs_alloc(lasting_arena(), digest.size), digest.bytes, digest.size);
    return digest;
}

static bool is_accepted(ExsWriter digest)
{
    digest = kept(digest);
    return exercise_tdigest(digest.bytes, digest.size);
}

TEST(tdigest_reads_as_a_line_between_the_middles_of_centroids)
{
    const TestCentroid unsorted_means[] = {{30, 4000}, {0, 1}, {10, 5998}, {100, 1}};
    const TestCentroid sums[] = {{0, 1}, {59980, 5998}, {120000, 4000}, {100, 1}};
    ExsQuantileView views[] = {imported(write_tdigest(1, 100, unsorted_means, 4)),
                               imported(write_tdigest(0, 100, sums, 4))};

    for (size_t i = 0; i < COUNT_OF(views); i++) {
        const double points[][2] = {{5, 0.15}, {10, 0.3}, {20, 0.55}, {30, 0.8}, {65, 0.9}};

        CHECK(views[i].count == 10000 && views[i].min == 0 && views[i].max == 100, "form %zu", i);
        for (size_t j = 0; j < COUNT_OF(points); j++)
            CHECK(fabs(exs_view_rank(&views[i], points[j][0]) - points[j][1]) < 0.003,
                  "form %zu at %g", i, points[j][0]);
    }
}

TEST(tdigest_is_exact_only_while_each_centroid_is_one_value)
{
    TestCentroid centroids[] = {{3, 1}, {1, 1}, {3, 1}, {2, 1}};
    ExsQuantileView view = imported(write_tdigest(1, 10, centroids, 4));

    CHECK(exs_view_rank_error(&view, 0.99) == 0 && exs_view_rank(&view, 2) == 0.5, "singles");
    centroids[3].weight = 2;
    view = imported(write_tdigest(1, 10, centroids, 4));
    CHECK(exs_view_rank_error(&view, 0.99) > 0, "a centroid of two");
}

TEST(tdigest_takes_the_widest_means_and_weights)
{
    const double means[] = {-INFINITY, -DBL_MAX, -0.0, DBL_TRUE_MIN, DBL_MAX, INFINITY};
    const uint64_t weights[] = {1, 1000, EXS_MAX_COUNT / 2};

    for (size_t i = 0; i < COUNT_OF(means) * COUNT_OF(means); i++)
        for (size_t j = 0; j < COUNT_OF(weights); j++) {
            TestCentroid pair[] = {{means[i / COUNT_OF(means)], weights[j]},
                                   {means[i % COUNT_OF(means)], weights[(i + j) % 3]}};

            CHECK(is_accepted(write_tdigest(1, 10, pair, 2)), "%s", last_failure.message);
        }
    CHECK(is_accepted(sample_tdigest(0, 1)), "empty: %s", last_failure.message);
    CHECK(is_accepted(sample_tdigest(1, 1)), "one value: %s", last_failure.message);
    CHECK(is_accepted(sample_tdigest(240, 1)), "2^62 values: %s", last_failure.message);
}

TEST(tdigest_refuses_every_wrong_length_and_survives_every_flipped_bit)
{
    ExsWriter digest = kept(sample_tdigest(6, 1.5));

    for (size_t size = 0; size < digest.size; size++)
        CHECK(!exercise_tdigest(digest.bytes, size), "cut to %zu bytes", size);
    for (size_t bit = 0; bit < 8 * digest.size; bit++) {
        size_t at = bit / 8;
        bool is_count = at < 20 ? at >= 4 && (at < 12 || at >= 16) : (at - 20) % 16 >= 8;

        digest.bytes[at] ^= 1U << bit % 8;
        CHECK(!exercise_tdigest(digest.bytes, digest.size) || !is_count, "bit %zu", bit);
        digest.bytes[at] ^= 1U << bit % 8;
    }
}
