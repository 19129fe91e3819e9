/* The accuracy targets, and the honesty of the bounds. --verbose shows the figures. */
#include "sketch/quantile/builder.h"
#include "unit/histories.h"

#define MILLION 1000000

static double worst_rank_error(const Twin *twin, const ExsQuantileView *view)
{
    double worst = 0;

    for (int step = 1; step < 200; step++)
        worst = fmax(worst, rank_error(twin, view, step / 200.0));
    return worst;
}

/* One input serves several trials: scaled a little, it keeps its ranks and draws new coins. */
static void vary(Twin *twin, size_t trial)
{
    for (size_t i = 0; i < twin->count; i++) {
        twin->values[i] = twin->values[i] * (1 + 0x1p-10 * (double)(trial > 0));
        twin->sorted[i] = twin->sorted[i] * (1 + 0x1p-10 * (double)(trial > 0));
    }
}

static void check_kll(History history, size_t count, size_t trials, double target)
{
    for (Order order = 0; order < ORDER_COUNT; order++) {
        Twin twin = make_twin(count, order, false);
        double mean = 0;
        double worst = 0;

        for (size_t trial = 0; trial < trials; trial++) {
            vary(&twin, trial);

            ExsSketch sketch = build_by(history, default_kll, twin.values, count);
            double error = worst_rank_error(&twin, &sketch.quantile);

            CHECK(stored_bytes(&sketch).size <= 5000, "%s, %s", history_names[history],
                  order_names[order]);
            mean += error / (double)trials;
            worst = fmax(worst, error);
        }
        note("%s, %s: mean %.3f%%, worst %.3f%%", history_names[history], order_names[order],
             100 * mean, 100 * worst);
        CHECK(mean <= target && worst < 1.65 / 200, "%s, %s: mean %g, worst %g",
              history_names[history], order_names[order], mean, worst);
        free_everything();
    }
}

TEST(kll_aggregates_reach_their_target)
{
    for (History history = AGGREGATE; history <= ROLLUP; history++)
        check_kll(history, MILLION, 6, 0.0032);
}

TEST(kll_updates_and_pairwise_merges_reach_their_target)
{
    check_kll(MERGE_CHAIN, MILLION, 3, 0.0064);
    check_kll(MERGE_TREE, MILLION, 3, 0.0064);
    check_kll(ROW_BY_ROW, 10000, 2, 0.0064);
}

static void check_req(History history, Order order, Twin *twin)
{
    static const double ranks[] = {0.5, 0.99, 0.999};
    static const double targets[] = {0.0053, 0.00011, 0.0000075};
    double squares[3] = {0};
    double shares[3] = {0};
    double worst = 0;

    /* Eight trials give an error to within a quarter, so a result near its target gets more. */
    for (size_t trials = 1; trials <= (worst > 0.8 ? 64 : 8); trials++) {
        vary(twin, trials - 1);

        ExsSketch sketch = build_by(history, default_req, twin->values, MILLION);

        CHECK(exs_view_weight(&sketch.quantile) == MILLION, "%s", history_names[history]);
        for (size_t i = 0; i < 3; i++) {
            ExsBounds bounds = exs_view_quantile_bounds(&sketch.quantile, ranks[i], 0.99999);
            double truth = true_quantile(twin, ranks[i]);

            CHECK(bounds.lower <= truth && truth <= bounds.upper, "%s", history_names[history]);
            squares[i] += pow(rank_error(twin, &sketch.quantile, ranks[i]) / targets[i], 2);
            shares[i] = sqrt(squares[i] / (double)trials);
        }
        worst = fmax(shares[0], fmax(shares[1], shares[2]));
    }
    note("%s, %s: %.2f, %.2f and %.2f of the targets", history_names[history], order_names[order],
         shares[0], shares[1], shares[2]);
    CHECK(worst <= 1, "%s, %s", history_names[history], order_names[order]);
}

TEST(req_aggregates_reach_their_target)
{
    for (Order order = 0; order < ORDER_COUNT; order++) {
        Twin twin = make_twin(MILLION, order, false);

        for (History history = AGGREGATE; history <= ROLLUP; history++)
            check_req(history, order, &twin);
        free_everything();
    }
}

typedef struct Coverage {
    double questions;
    double rank_misses;
    double quantile_misses;
    double errors;      /* squared, and relative to the distance from REQ's protected end */
    double half_widths; /* likewise */
} Coverage;

static void ask(Coverage *coverage, const Twin *twin, const ExsQuantileView *view,
                double confidence)
{
    for (int i = 0; i < 40; i++) {
        double distance = view->params.relative ? pow(0.002, random_unit()) : random_unit();
        double rank = view->params.hra ? 1 - distance : distance;
        double value = true_quantile(twin, rank);
        double truth = true_rank(twin, value);
        double scale = view->params.relative ? distance : 1;
        ExsBounds ranks = exs_view_rank_bounds(view, value, confidence);
        ExsBounds values = exs_view_quantile_bounds(view, rank, confidence);

        coverage->questions++;
        coverage->rank_misses += truth < ranks.lower || truth > ranks.upper;
        coverage->quantile_misses += value < values.lower || value > values.upper;
        coverage->errors += pow((exs_view_rank(view, value) - truth) / scale, 2);
        coverage->half_widths += pow((ranks.upper - ranks.lower) / 2 / scale, 2);
    }
}

static void check_bounds(ExsQuantileParams params, History history)
{
    static const double confidences[] = {0.5, 0.9, 0.99};
    Coverage coverage[3] = {{0}};
    Coverage shuffled = {0};

    for (size_t trial = 0; trial < 24; trial++) {
        Order order = trial % 2 ? SHUFFLED : (Order)(trial / 2 % ORDER_COUNT);
        Twin twin =
            make_twin(history == ROW_BY_ROW ? 3000 : 20000 + random_below(80000), order, true);
        ExsSketch sketch = build_by(history, params, twin.values, twin.count);

        for (size_t i = 0; i < 3; i++)
            ask(&coverage[i], &twin, &sketch.quantile, confidences[i]);
        if (order == SHUFFLED)
            ask(&shuffled, &twin, &sketch.quantile, 0.99);
        free_everything();
    }
    for (size_t i = 0; i < 3; i++)
        CHECK(fmax(coverage[i].rank_misses, coverage[i].quantile_misses) <=
                  coverage[i].questions * (1 - confidences[i]),
              "%s, %s at %g: %g and %g misses in %g", exs_quantile_name(params),
              history_names[history], confidences[i], coverage[i].rank_misses,
              coverage[i].quantile_misses, coverage[i].questions);

    /*
     * An import is given the error of its format's usual writer, which is above ours. Each of a
     * tree's eight tiers is taken to err in step, as it would if the parts were copies.
     */
    double width = sqrt(shuffled.half_widths / shuffled.errors) / exs_deviations_for(0.99);
    double widest = history == IMPORTED || history == MERGE_TREE ? 4
                    : history == SELF_MERGES                     ? 2.5
                                                                 : 2;

    note("%s, %s: 99%% bounds cover %.1f%% and are %.1f times as wide as the error needs",
         exs_quantile_name(params), history_names[history],
         100 * (1 - coverage[2].rank_misses / coverage[2].questions), width);
    CHECK(width <= widest, "%s, %s: %g", exs_quantile_name(params), history_names[history], width);
}

TEST(quantile_bounds_cover_the_truth_without_waste)
{
    ExsQuantileParams low_ranks = {.k = 12, .relative = true};

    for (History history = 0; history < HISTORY_COUNT; history++) {
        check_bounds((ExsQuantileParams){.k = history == ROW_BY_ROW ? 40 : 200}, history);
        check_bounds(history % 2 ? low_ranks : default_req, history);
    }
}

TEST(the_sampler_is_within_the_bounds)
{
    Coverage coverage = {0};

    for (Order order = 0; order < ORDER_COUNT; order++) {
        Twin twin = make_twin(4 * (size_t)MILLION, order, false);
        ExsSketch sketch = build_by(AGGREGATE, default_kll, twin.values, twin.count);

        for (int i = 0; i < 10; i++)
            ask(&coverage, &twin, &sketch.quantile, 0.99);
        CHECK(worst_rank_error(&twin, &sketch.quantile) < 0.004, "%s", order_names[order]);
        free_everything();
    }
    CHECK(coverage.rank_misses <= 0.01 * coverage.questions, "%g misses", coverage.rank_misses);
}
