/* The accuracy, and the honesty of the bounds. --verbose shows the figures. */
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

/* The same for interpolated answers, against the interpolated truth. */
static double worst_interpolated_error(const Twin *twin, const ExsQuantileView *view)
{
    double worst = 0;

    for (int step = 1; step < 200; step++) {
        double value = exs_view_quantile_cont(view, step / 200.0);
        size_t below = exs_count_up_to(twin->sorted, twin->count - 1, value) - 1;
        double share =
            (value - twin->sorted[below]) / (twin->sorted[below + 1] - twin->sorted[below]);

        worst =
            fmax(worst, fabs(((double)below + share) / (double)(twin->count - 1) - step / 200.0));
    }
    return worst;
}

typedef struct Errors {
    double mean;
    double interpolated;
    size_t bytes;
} Errors;

static Errors kll_errors(History history, Twin *twin, size_t trials, bool interpolate)
{
    Errors errors = {0};

    for (size_t trial = 0; trial < trials; trial++) {
        vary(twin, trial);

        ExsSketch sketch = build_by(history, default_kll, twin->values, twin->count);

        errors.mean += worst_rank_error(twin, &sketch.quantile) / (double)trials;
        if (interpolate)
            errors.interpolated +=
                worst_interpolated_error(twin, &sketch.quantile) / (double)trials;
        errors.bytes = EXS_MAX(errors.bytes, stored_bytes(&sketch).size);
    }
    return errors;
}

static void check_kll(History history, size_t count, size_t trials, double most, size_t bytes)
{
    for (Order order = 0; order < ORDER_COUNT; order++) {
        Twin twin = make_twin(count, order, false);
        Errors errors = kll_errors(history, &twin, trials, false);

        note("%s, %s: %.3f%% in %zu bytes", history_names[history], order_names[order],
             100 * errors.mean, errors.bytes);
        CHECK(errors.mean <= most && errors.bytes <= bytes, "%s, %s: %g in %zu bytes",
              history_names[history], order_names[order], errors.mean, errors.bytes);
        free_everything();
    }
}

TEST(kll_is_as_accurate_at_every_count)
{
    Errors worst = {0};

    /* Just past each doubling of the budget and of the working state, and between. */
    for (size_t scale = 1; scale <= 256; scale *= 2) {
        for (size_t base = 575; base < 1150; base += 150) {
            for (Order order = SHUFFLED; order <= PERIODIC; order++) {
                Twin twin = make_twin(base * scale + 1, order, false);
                Errors errors = kll_errors(AGGREGATE, &twin, 4, order == SHUFFLED);

                CHECK(errors.mean <= 0.0022 && errors.bytes <= 3600, "%zu, %s: %g in %zu bytes",
                      twin.count, order_names[order], errors.mean, errors.bytes);
                CHECK(errors.interpolated <= 0.0012 || twin.count < 2000, "%zu: %g", twin.count,
                      errors.interpolated);
                worst.mean = fmax(worst.mean, errors.mean);
                worst.bytes = EXS_MAX(worst.bytes, errors.bytes);
                free_everything();
            }
        }
    }
    note("at worst %.3f%%, and %zu bytes", 100 * worst.mean, worst.bytes);
}

TEST(kll_merges_are_as_accurate_as_one_aggregate)
{
    for (History history = PARALLEL; history <= ROLLUP; history++)
        check_kll(history, MILLION / 2, 3, 0.0022, 3700);
}

TEST(kll_updates_and_pairwise_merges_do_not_drift)
{
    check_kll(MERGE_CHAIN, MILLION, 2, 0.0064, 5000);
    check_kll(MERGE_TREE, MILLION / 2, 2, 0.0032, 5000);
    check_kll(ROW_BY_ROW, 5000, 2, 0.0064, 5000);
}

static void check_req(History history, Order order, Twin *twin)
{
    static const double ranks[] = {0.5, 0.99, 0.999};
    static const double limits[] = {0.0053, 0.00011, 0.0000075};
    double squares[3] = {0};
    double shares[3] = {0};
    double worst = 0;

    /* Few trials give only a rough error, so one near its limit gets more. */
    for (size_t trials = 1; trials <= (worst > 0.8 ? 32 : 4); trials++) {
        vary(twin, trials - 1);

        ExsSketch sketch = build_by(history, default_req, twin->values, MILLION);

        CHECK(exs_view_weight(&sketch.quantile) == MILLION, "%s", history_names[history]);
        for (size_t i = 0; i < 3; i++) {
            ExsBounds bounds = exs_view_quantile_bounds(&sketch.quantile, ranks[i], 0.99999);
            double truth = true_quantile(twin, ranks[i]);

            CHECK(bounds.lower <= truth && truth <= bounds.upper, "%s", history_names[history]);
            squares[i] += pow(rank_error(twin, &sketch.quantile, ranks[i]) / limits[i], 2);
            shares[i] = sqrt(squares[i] / (double)trials);
        }
        worst = fmax(shares[0], fmax(shares[1], shares[2]));
    }
    note("%s, %s: %.2f, %.2f and %.2f of the limits", history_names[history], order_names[order],
         shares[0], shares[1], shares[2]);
    CHECK(worst <= 1, "%s, %s", history_names[history], order_names[order]);
}

TEST(req_aggregates_are_accurate_in_the_tail)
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
     * An import is given the error of its format's usual writer, which is three times ours. Each of
     * a tree's eight tiers is taken to err in step, as it would if the parts were copies.
     */
    double width = sqrt(shuffled.half_widths / shuffled.errors) / exs_deviations_for(0.99);
    double widest = history == IMPORTED ? 5 : history == MERGE_TREE ? 3 : 2;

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

/* One rank can meet the worst error every time, which an average over ranks would hide. */
static void check_worst_rank(ExsQuantileParams params, History history, Order order, size_t count)
{
    enum {
        TRIALS = 150,
        RANKS = 100
    };
    static const double confidences[] = {0.8, 0.9};
    unsigned misses[2][RANKS] = {{0}};
    unsigned most[2] = {0};

    for (size_t trial = 0; trial < TRIALS; trial++) {
        Twin twin = make_twin(count, order, false);
        ExsSketch sketch = build_by(history, params, twin.values, count);

        for (size_t i = 0; i < (size_t)2 * RANKS; i++) {
            size_t below = count * (i / 2 + 1) / (RANKS + 1);
            double truth = (double)(below + 1) / (double)count;
            ExsBounds bounds =
                exs_view_rank_bounds(&sketch.quantile, twin.sorted[below], confidences[i % 2]);

            misses[i % 2][i / 2] += truth < bounds.lower || truth > bounds.upper;
            most[i % 2] = EXS_MAX(most[i % 2], misses[i % 2][i / 2]);
        }
        free_everything();
    }
    note("%s, %s, %s: at the worst rank %.0f%% for 80%%, and %.0f%% for 90%%",
         exs_quantile_name(params), history_names[history], order_names[order],
         100 - 100.0 * most[0] / TRIALS, 100 - 100.0 * most[1] / TRIALS);
    for (size_t i = 0; i < 2; i++)
        CHECK(most[i] <= TRIALS * (1 - confidences[i]), "%s, %s: %u misses at %g",
              exs_quantile_name(params), history_names[history], most[i], confidences[i]);
}

TEST(quantile_bounds_hold_at_the_worst_rank)
{
    for (Order order = SHUFFLED; order <= SORTED; order++) {
        check_worst_rank(default_kll, AGGREGATE, order, 20000);
        check_worst_rank(default_req, AGGREGATE, order, 20000);
        check_worst_rank((ExsQuantileParams){.k = 16}, ROW_BY_ROW, order, 500);
        check_worst_rank((ExsQuantileParams){.k = 4, .relative = true}, ROW_BY_ROW, order, 400);
    }
}

/* Falling values fill the tail first. Shuffled ones keep adding steps to the error all over. */
TEST(req_bounds_stay_tight_through_a_long_chain)
{
    for (Order order = SHUFFLED; order <= REVERSED; order++) {
        Twin twin = make_twin(300000, order, false);
        ExsSketch sketch = build_by(MERGE_CHAIN, default_req, twin.values, twin.count);
        ExsBounds bounds = exs_view_quantile_bounds(&sketch.quantile, 0.99, 0.99);
        double width = (true_rank(&twin, bounds.upper) - true_rank(&twin, bounds.lower)) / 0.01;

        note("%s: %.1f%% of the tail", order_names[order], 100 * width);
        CHECK(width <= 0.15 && bounds.lower <= true_quantile(&twin, 0.99) &&
                  true_quantile(&twin, 0.99) <= bounds.upper,
              "%s: %g", order_names[order], width);
    }
}

TEST(a_long_stream_is_within_the_bounds)
{
    Coverage coverage = {0};

    for (Order order = SHUFFLED; order <= PERIODIC; order++) {
        Twin twin = make_twin(3 * (size_t)MILLION, order, false);
        ExsSketch sketch = build_by(AGGREGATE, default_kll, twin.values, twin.count);

        for (int i = 0; i < 10; i++)
            ask(&coverage, &twin, &sketch.quantile, 0.99);
        CHECK(worst_rank_error(&twin, &sketch.quantile) < 0.0022, "%s", order_names[order]);
        free_everything();
    }
    CHECK(coverage.rank_misses <= 0.01 * coverage.questions, "%g misses", coverage.rank_misses);
}
