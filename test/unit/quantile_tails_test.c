/* Wild values and long tails move only the answers that they should. */
#include "sketch/quantile/histogram.h"
#include "unit/histories.h"

#define WILD 3.6e6

static double true_trimmed_mean(const Twin *twin, double low, double high)
{
    size_t from = (size_t)round(low * (double)twin->count);
    size_t to = (size_t)round(high * (double)twin->count);
    double sum = 0;

    for (size_t i = from; i < to; i++)
        sum += twin->sorted[i];
    return sum / (double)(to - from);
}

static void sort_twin(Twin *twin)
{
    memcpy(twin->sorted, twin->values, twin->count * sizeof(double));
    exs_sort(twin->sorted, twin->count);
}

/* From 100 to 200, with a wild value below, above, or both. */
static Twin wild_twin(size_t count, bool below, bool above)
{
    Twin twin = make_twin(count, SHUFFLED, false);

    for (size_t i = 0; i < count; i++)
        twin.values[i] = 100 + 100 * twin.values[i];
    if (below)
        twin.values[2 * random_below(count / 2)] = -WILD;
    if (above)
        twin.values[2 * random_below(count / 2) + 1] = WILD;
    sort_twin(&twin);
    return twin;
}

static void check_wild_readers(const Twin *twin, const ExsQuantileView *view, const char *name)
{
    static const double ranks[] = {0.0005, 0.001, 0.002, 0.01, 0.99, 0.998, 0.999, 0.9995};
    static const double trims[][2] = {{0.01, 1},      {0, 0.99},  {0.001, 0.999},
                                      {0.0005, 0.99}, {0.1, 0.9}, {0.5, 1}};
    ExsDistribution values = exs_view_distribution(view);
    double slack = 100 * exs_view_rank_error(view, 0.99) + 1;

    for (size_t i = 0; i < COUNT_OF(ranks); i++) {
        double truth = true_quantile(twin, ranks[i]);
        double value = exs_view_quantile(view, ranks[i]);
        double between = exs_view_quantile_cont(view, ranks[i]);
        ExsBounds bounds = exs_view_quantile_bounds(view, ranks[i], 0.99);

        CHECK(fabs(value - truth) < slack, "%s: %g at %g", name, value, ranks[i]);
        CHECK(fabs(between - truth) < 3 * slack, "%s: %g at %g", name, between, ranks[i]);
        CHECK(bounds.lower <= value && value <= bounds.upper, "%s at %g", name, ranks[i]);
    }
    for (size_t i = 0; i < COUNT_OF(trims); i++) {
        double truth = true_trimmed_mean(twin, trims[i][0], trims[i][1]);
        double mean = exs_view_trimmed_mean(view, trims[i][0], trims[i][1]);

        CHECK(fabs(mean - truth) < slack + 0.15 * fabs(truth - 150), "%s: %g for %g from %g to %g",
              name, mean, truth, trims[i][0], trims[i][1]);
    }
    CHECK(exs_count_in_bins_up_to(&values, 0) == (view->min < 0), "%s: below", name);
    CHECK(view->count - exs_count_in_bins_up_to(&values, 300) == (view->max > 300), "%s: above",
          name);
}

static ExsQuantileParams params_for(size_t trial)
{
    ExsQuantileParams params = trial % 3 ? default_req : default_kll;

    params.hra = trial % 3 == 1;
    return params;
}

TEST(a_wild_value_moves_only_its_own_answers)
{
    for (History history = 0; history <= MERGE_TREE; history++) {
        for (size_t trial = 0; trial < 9; trial++) {
            Twin twin = wild_twin(10000, trial / 3 != 0, trial / 3 != 1);
            ExsSketch sketch = build_by(history, params_for(trial), twin.values, twin.count);

            check_wild_readers(&twin, &sketch.quantile, history_names[history]);
            free_everything();
        }
    }
}

/* A compaction does this to a wild value once in so many times as the weight that it gets. */
TEST(a_wild_value_that_was_kept_for_its_neighbours_counts_once)
{
    for (size_t trial = 0; trial < 12; trial++) {
        bool is_above = trial % 2;
        Twin twin = wild_twin(30000, !is_above || trial >= 6, is_above || trial >= 6);
        ExsQuantileView view = quantile_of(params_for(trial), twin.values, twin.count).quantile;

        view.values[is_above ? view.size - 1 : 0] = is_above ? WILD : -WILD;
        check_wild_readers(&twin, &view, is_above ? "above" : "below");
        free_everything();
    }
}

TEST(many_timeouts_are_not_taken_for_one_wild_value)
{
    for (size_t timeouts = 40; timeouts < 2000; timeouts *= 3) {
        Twin twin = wild_twin(30000, false, false);

        for (size_t i = 0; i < timeouts; i++)
            twin.values[i * 7] = WILD;
        sort_twin(&twin);

        ExsQuantileView view = quantile_of(default_kll, twin.values, twin.count).quantile;
        double mean = exs_view_trimmed_mean(&view, 0.5, 1);

        CHECK(exs_view_quantile(&view, 0.9995) == WILD, "%zu", timeouts);
        CHECK(exs_view_quantile_cont(&view, 0.9995) == WILD, "%zu", timeouts);
        CHECK(fabs(mean / true_trimmed_mean(&twin, 0.5, 1) - 1) < 0.001, "%zu: %g", timeouts, mean);
    }
}

static double tail_value(size_t shape, double unit)
{
    return shape == 0 ? 1 / unit : shape == 1 ? 1 / sqrt(unit) : -log(unit);
}

/* The mean factor by which the answers for a tail of that share miss the truth. */
static double tail_miss(size_t shape, double share, double (*ask)(const ExsQuantileView *, double))
{
    const size_t trials = 16;
    double logs = 0;

    seed_random(shape);
    for (size_t trial = 0; trial < trials; trial++) {
        double sign = trial % 2 ? -1 : 1;
        double rank = trial % 2 ? share : 1 - share;
        Twin twin = make_twin(50000 + 3001 * trial, SHUFFLED, false);

        for (size_t i = 0; i < twin.count; i++)
            twin.values[i] = sign * tail_value(shape, twin.values[i]);
        sort_twin(&twin);

        ExsQuantileView view = quantile_of(default_kll, twin.values, twin.count).quantile;

        logs += fabs(log(ask(&view, rank) / true_quantile(&twin, rank)));
        free_everything();
    }
    return exp(logs / (double)trials);
}

TEST(interpolation_follows_the_shape_of_a_tail)
{
    static const char *const shapes[] = {"Pareto 1", "Pareto 2", "exponential"};
    static const double limits[] = {2, 1.4, 1.1};

    for (size_t shape = 0; shape < COUNT_OF(shapes); shape++) {
        double near = tail_miss(shape, 0.0005, exs_view_quantile_cont);
        double far = tail_miss(shape, 0.0001, exs_view_quantile_cont);
        double discrete = tail_miss(shape, 0.0001, exs_view_quantile);

        note("%s: %.2f at p99.95, %.2f at p99.99 (discrete %.2f)", shapes[shape], near, far,
             discrete);
        CHECK(near < limits[shape] && far < discrete, "%s: %g, %g", shapes[shape], near, far);
    }
}

TEST(trimming_an_end_moves_a_mean_away_from_it)
{
    for (size_t trial = 0; trial < 36; trial++) {
        Twin twin = trial % 2 ? wild_twin(5000, trial % 4 == 1, true)
                              : make_twin(5000, trial % 4 ? HEAVY_TAILED : SHUFFLED, false);
        ExsQuantileView view =
            build_by(trial / 6, params_for(trial), twin.values, twin.count).quantile;
        double upper = exs_view_mean(&view);
        double lower = upper;
        double rounding = 1e-9 * (view.max - view.min);
        double rising = view.min;

        for (int step = 0; step < 56; step++) {
            double trim = 1e-6 * pow(1.28, step);
            double without_low = exs_view_trimmed_mean(&view, trim, 1);
            double without_high = exs_view_trimmed_mean(&view, 0, 1 - trim);

            CHECK(without_low >= upper - rounding && without_high <= lower + rounding,
                  "trial %zu at %g", trial, trim);
            upper = without_low;
            lower = without_high;
        }
        for (size_t item = 0; item < 2 * twin.count; item++) {
            double value = exs_view_quantile_cont(&view, (double)item / 2 / (double)twin.count);

            CHECK(value >= rising, "trial %zu falls at %zu", trial, item);
            rising = value;
        }
        free_everything();
    }
}
