/* Theta's estimates and bounds against the binomial distribution, and against known sets. */
#include "sketch/theta/algebra.h"
#include "sketch/theta/estimate.h"
#include "support/theta.h"
#include "unit/check.h"

static const double confidences[] = {0.5, 0.8, 0.95, 0.99, 0.9999};

static ExsThetaView sample_of(size_t count, double rate)
{
    return (ExsThetaView){.params = {{0, EXS_DATASKETCHES_HASH}, EXS_THETA_MAX_K},
                          .threshold = (uint64_t)(rate * 0x1p63),
                          .count = count};
}

/* Sums the probability of every number of keys whose bounds leave the truth out. */
static double chance_of_a_miss(double items, double rate, double confidence)
{
    double mean = items * rate;
    double log_chance = items * log1p(-rate);
    double missed = 0;

    for (size_t count = 0; (double)count <= fmin(items, mean + 9 * sqrt(mean) + 30); count++) {
        ExsThetaView view = sample_of(count, rate);

        if (log_chance > -40) {
            ExsBounds bounds = exs_theta_bounds(&view, confidence);

            missed += items < bounds.lower || items > bounds.upper ? exp(log_chance) : 0;
        }
        log_chance += log((items - (double)count) / ((double)count + 1) * rate / (1 - rate));
    }
    return missed;
}

TEST(theta_bounds_hold_at_every_size_and_rate)
{
    const double rates[] = {1e-9, 0.002, 0.3, 0.97};

    for (size_t c = 0; c < EXS_COUNT_OF(confidences); c++) {
        double allowed = 1 - confidences[c];
        double worst = 0;

        for (size_t r = 0; r < EXS_COUNT_OF(rates); r++)
            for (int step = 0; step < 34; step++) {
                double items = ceil(0.01 * pow(1.4, step) / rates[r]);

                worst = fmax(worst, chance_of_a_miss(items, rates[r], confidences[c]));
            }
        note("confidence %g: missed at most %.3g", confidences[c], worst);
        CHECK(worst <= allowed, "at %g, missed %g", confidences[c], worst);
        CHECK(worst >= 0.8 * allowed, "at %g, needlessly wide: missed %g", confidences[c], worst);
    }
}

TEST(theta_is_unbiased_and_errs_by_one_over_the_root_of_k)
{
    const int trials = 1500;
    const ExsThetaParams params = {.k = 64};
    const size_t counts[] = {65, 70, 130, 3000};

    for (size_t c = 0; c < EXS_COUNT_OF(counts); c++) {
        double items = (double)counts[c];
        double theory = sqrt((items - params.k) / (items * (params.k - 1)));
        double sum = 0;
        double squares = 0;
        int misses = 0;

        for (int trial = 0; trial < trials; trial++) {
            ExsThetaView view = theta_of(params, random_bits(), counts[c]).theta;
            ExsBounds bounds = exs_theta_bounds(&view, 0.9);
            double error = exs_theta_estimate(&view) / items - 1;

            sum += error;
            squares += error * error;
            misses += items < bounds.lower || items > bounds.upper;
            free_scratch();
        }
        CHECK(fabs(sum / trials) < 4 * theory / sqrt(trials), "%g items: bias %g", items,
              sum / trials);
        CHECK(fabs(sqrt(squares / trials) / theory - 1) < 0.15, "%g items: error %g for %g", items,
              sqrt(squares / trials), theory);
        CHECK(misses <= allowed_misses(trials, 0.9), "%g items: %d misses", items, misses);
    }
}

TEST(theta_finds_an_overlap_of_one_percent_within_a_fifth)
{
    const int trials = 150;
    const ExsThetaParams params = {.k = EXS_THETA_DEFAULT_K};
    double squares = 0;

    for (int trial = 0; trial < trials; trial++) {
        uint64_t first = random_bits();
        ExsThetaView a = theta_of(params, first, 100000).theta;
        ExsThetaView b = theta_of(params, first + 99000, 100000).theta;
        ExsThetaView common = exs_theta_intersect(&a, &b);

        squares += pow(exs_theta_estimate(&common) / 1000 - 1, 2);
        free_scratch();
    }
    note("RMS error %.3f", sqrt(squares / trials));
    CHECK(sqrt(squares / trials) < 0.2, "RMS error %g", sqrt(squares / trials));
}

TEST(theta_jaccard_bounds_hold_from_disjoint_to_equal_sets)
{
    const int trials = 500;
    const ExsThetaParams params = {.k = 64};
    const size_t shapes[][3] = {{900, 900, 0},   {900, 900, 9},  {900, 900, 450}, {900, 900, 890},
                                {900, 900, 900}, {3000, 20, 20}, {60, 60, 30}};

    for (size_t s = 0; s < EXS_COUNT_OF(shapes); s++) {
        const size_t *size = shapes[s];
        double truth = (double)size[2] / (double)(size[0] + size[1] - size[2]);
        double width = 0;
        int misses = 0;

        for (int trial = 0; trial < trials; trial++) {
            uint64_t first = random_bits();
            ExsThetaView a = theta_of(params, first, size[0]).theta;
            ExsThetaView b = theta_of(params, first + size[0] - size[2], size[1]).theta;
            ExsBounds bounds = exs_theta_jaccard(&a, &b, 0.9).bounds;

            misses += truth < bounds.lower || truth > bounds.upper;
            width += (bounds.upper - bounds.lower) / trials;
            free_scratch();
        }
        CHECK(misses <= allowed_misses(trials, 0.9), "at %g: %d misses", truth, misses);
        CHECK(width <= (size[0] <= 64 ? 0 : 0.2), "at %g: a mean width of %g", truth, width);
    }
}

TEST(theta_share_bounds_hold_for_small_and_large_cohorts)
{
    const int trials = 500;
    const ExsThetaParams params = {.k = 64};
    const size_t shapes[][3] = {{900, 900, 0},  {900, 900, 450}, {900, 900, 900}, {20, 3000, 20},
                                {50, 2000, 10}, {3000, 20, 20},  {10, 70, 5},     {60, 60, 30}};

    for (size_t s = 0; s < EXS_COUNT_OF(shapes); s++) {
        const size_t *size = shapes[s];
        double truth = (double)size[2] / (double)size[0];
        double width = 0;
        int misses = 0;

        for (int trial = 0; trial < trials; trial++) {
            uint64_t first = random_bits() >> 8;
            ExsThetaView a = theta_of(params, first, size[0]).theta;
            ExsThetaView b = theta_of(params, first + size[0] - size[2], size[1]).theta;
            ExsThetaShare share = exs_theta_share(&a, &b, 0.9);

            CHECK(!(share.estimate < share.bounds.lower || share.estimate > share.bounds.upper) &&
                      share.bounds.lower >= 0 && share.bounds.upper <= 1,
                  "%g", share.estimate);
            misses += truth < share.bounds.lower || truth > share.bounds.upper;
            width += (share.bounds.upper - share.bounds.lower) / trials;
            free_scratch();
        }
        CHECK(misses <= allowed_misses(trials, 0.9), "shape %zu: %d misses", s, misses);
        CHECK(size[0] < 900 || width <= 0.25, "shape %zu: a mean width of %g", s, width);
    }
}
