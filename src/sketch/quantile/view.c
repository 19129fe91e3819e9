#include "sketch/quantile/view.h"

#include <math.h>

#include "base/host.h"
#include "kernel/kernel.h"
#include "sketch/quantile/budget.h"

/*
 * Joining makes entries of under three deviations, since that is where the error comes from. An
 * import brings error from elsewhere, so the size of the sketch sets a limit as well.
 */
#define TIE_DEVIATIONS 4
#define TIE_SPACINGS 4

uint64_t exs_view_retained(const ExsQuantileView *view)
{
    uint64_t retained = 0;

    for (size_t i = 0; i < view->size; i++)
        for (uint64_t weight = exs_view_weight_at(view, i); weight != 0; weight &= weight - 1)
            retained++;
    return retained;
}

void exs_view_allocate(ExsQuantileView *view, size_t capacity)
{
    view->size = 0;
    view->values = exs_alloc(EXS_SCRATCH, capacity * sizeof(double));
    view->cumulative = exs_alloc(EXS_SCRATCH, capacity * sizeof(uint64_t));
}

/* Merges from the back, so that what lies below the run stays where it is. */
void exs_view_add_run(ExsQuantileView *view, const double *run, size_t length, uint64_t weight)
{
    double *values = view->values;
    uint64_t *weights = view->cumulative;
    size_t kept = view->size;
    size_t end = kept + length;
    size_t out = end;

    exs_check_interrupts();
    while (length > 0) {
        double value = run[--length];

        for (; kept > 0 && values[kept - 1] >= value; kept--, out--) {
            values[out - 1] = values[kept - 1];
            weights[out - 1] = weights[kept - 1];
        }
        if (out < end && values[out] == value) {
            weights[out] += weight;
        } else {
            values[--out] = value;
            weights[out] = weight;
        }
    }
    if (out > kept) {
        memmove(values + kept, values + out, (end - out) * sizeof(double));
        memmove(weights + kept, weights + out, (end - out) * sizeof(uint64_t));
    }
    view->size = (uint32_t)(kept + end - out);
}

void exs_view_accumulate(ExsQuantileView *view)
{
    uint64_t total = 0;

    for (size_t i = 0; i < view->size; i++) {
        total += view->cumulative[i];
        view->cumulative[i] = total;
    }
}

void exs_check_rank(const char *name, double rank)
{
    if (!(rank >= 0 && rank <= 1))
        exs_fail(EXS_OUT_OF_RANGE,
                 rank > 1 && rank <= 100 ? "Ranks are fractions: the 99th percentile is 0.99."
                                         : NULL,
                 "%s must be between 0 and 1, not %.15g", name, rank);
}

uint64_t exs_view_weight_up_to(const ExsQuantileView *view, double value)
{
    size_t entries = exs_count_up_to(view->values, view->size, value);
    uint64_t weight = entries > 0 ? view->cumulative[entries - 1] : 0;

    /* The extremes are items too, though they may not be entries. */
    if (view->is_calibrated && value >= view->min && value < view->max)
        return EXS_MAX(EXS_MIN(weight, exs_view_weight(view) - 1), 1);
    return weight;
}

double exs_view_rank(const ExsQuantileView *view, double value)
{
    return (double)exs_view_weight_up_to(view, value) / (double)exs_view_weight(view);
}

/* The entry that holds the item at a position, counted from 1; the nearest if there is none. */
static size_t entry_at(const ExsQuantileView *view, double position)
{
    uint64_t target = (uint64_t)fmin(fmax(position, 0), 0x1p63);
    size_t low = 0;
    size_t high = view->size - 1;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (view->cumulative[middle] < target)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The arithmetic of percentile_disc, so that an exact sketch rounds as it does. */
static double position_of(const ExsQuantileView *view, double rank)
{
    return ceil(rank * (double)exs_view_weight(view));
}

double exs_view_quantile(const ExsQuantileView *view, double rank)
{
    if (rank == 0 || rank == 1)
        return rank == 0 ? view->min : view->max;
    return view->values[entry_at(view, position_of(view, rank))];
}

/* In whole items. Below one deviation, the few values that an error can take are not covered. */
static double margin_of(double variance, double deviations)
{
    return ceil(fmax(deviations, 1) * sqrt(variance));
}

/*
 * An error is a grid's fixed part and a few large coins, so it is often near its greatest. With two
 * equal coins it can be 2 deviations out a quarter of the time, and with three 2.24 out an eighth
 * of the time. This covers those at 80% and 90% confidence, and adds a sixth at 99%.
 */
static double deviations_for(const ExsQuantileView *view, double confidence)
{
    double normal = exs_deviations_for(confidence);

    return view->is_calibrated ? sqrt(normal * normal + 2.4) : normal;
}

/* For ranks that lie beyond `entries` entries, counted from the protected end. */
static double variance_beyond(const ExsQuantileView *view, size_t entries)
{
    double variance = 0;

    for (size_t i = 0; i < view->step_count; i++)
        if (view->steps[i].start < entries || view->steps[i].start == 0)
            variance = view->steps[i].variance;
    return variance;
}

static double margin_beyond(const ExsQuantileView *view, size_t entries, double deviations)
{
    return margin_of(variance_beyond(view, entries), deviations);
}

ExsBounds exs_view_rank_bounds(const ExsQuantileView *view, double value, double confidence)
{
    double deviations = deviations_for(view, confidence);
    double total = (double)exs_view_weight(view);
    double weight = (double)exs_view_weight_up_to(view, value);
    size_t below = exs_count_up_to(view->values, view->size, value);
    double margin = margin_beyond(view, view->params.hra ? view->size - below : below, deviations);

    if (value < view->min || value >= view->max)
        margin = 0;
    return (ExsBounds){fmax(weight - margin, 0) / total, fmin(weight + margin, total) / total};
}

/* The margin of the ranks on either side of the item at a position. */
static double margin_at(const ExsQuantileView *view, double position, double deviations)
{
    size_t entry = exs_view_from_protected(view, entry_at(view, position));

    return margin_beyond(view, entry + 1, deviations);
}

ExsBounds exs_view_quantile_bounds(const ExsQuantileView *view, double rank, double confidence)
{
    double deviations = deviations_for(view, confidence);
    double position = position_of(view, rank);
    double margin = margin_at(view, position, deviations);

    if (rank == 0 || rank == 1)
        return (ExsBounds){exs_view_quantile(view, rank), exs_view_quantile(view, rank)};

    /* The true quantile may lie on the side where the error is larger. */
    margin = margin_at(view, position + (view->params.hra ? -margin : margin), deviations);
    return (ExsBounds){
        position - margin < 1 ? view->min : view->values[entry_at(view, position - margin)],
        position + margin > (double)exs_view_weight(view)
            ? view->max
            : view->values[entry_at(view, position + margin)],
    };
}

double exs_view_rank_error(const ExsQuantileView *view, double confidence)
{
    if (view->size == 0)
        return 0;

    double margin = margin_beyond(view, view->size, deviations_for(view, confidence));

    return fmin(margin / (double)exs_view_weight(view), 1);
}

/* The weight of an entry there, if there were no ties. */
static uint64_t spacing_at(const ExsQuantileView *view, size_t entry)
{
    if (!view->params.relative)
        return exs_view_weight(view) / exs_kll_budget(view->params.k);
    return exs_view_weight_nearer(view, exs_view_from_protected(view, entry)) /
           exs_req_density(view->params.k);
}

/*
 * The positions, counted from 0, at which the value is the entry's own. An entry that joins others
 * is taken to be in their middle. One that is heavier than joining could make it is a run of ties.
 */
static ExsBounds positions_of(const ExsQuantileView *view, size_t entry)
{
    uint64_t weight = exs_view_weight_at(view, entry);
    double first = (double)(view->cumulative[entry] - weight);
    double last = (double)(view->cumulative[entry] - 1);
    double variance = variance_beyond(view, exs_view_from_protected(view, entry) + 1);

    if ((double)weight > TIE_DEVIATIONS * sqrt(variance) ||
        weight / TIE_SPACINGS > spacing_at(view, entry))
        return (ExsBounds){first, last};
    return (ExsBounds){(first + last) / 2, (first + last) / 2};
}

/* The arithmetic of percentile_cont, wherever that gives a number between the two. */
static double interpolate(double low, double high, double share)
{
    if (low == high || share <= 0 || share >= 1)
        return share >= 1 ? high : low;
    if (isfinite(high - low))
        return fmin(low + share * (high - low), high);
    if (isinf(low) && isinf(high))
        return share < 0.5 ? low : high;
    return low * (1 - share) + high * share;
}

double exs_view_quantile_cont(const ExsQuantileView *view, double rank)
{
    if (rank == 0 || rank == 1)
        return exs_view_quantile(view, rank);

    double last = (double)(exs_view_weight(view) - 1);
    double position = rank * last;
    size_t entry = entry_at(view, floor(position) + 1);
    double value = view->values[entry];
    ExsBounds own = positions_of(view, entry);

    if (position < own.lower) {
        double from = entry > 0 ? positions_of(view, entry - 1).upper : 0;

        return interpolate(entry > 0 ? view->values[entry - 1] : view->min, value,
                           (position - from) / (own.lower - from));
    }
    if (position <= own.upper)
        return value;

    bool is_last = entry + 1 == view->size;
    double to = is_last ? last : positions_of(view, entry + 1).lower;

    return interpolate(value, is_last ? view->max : view->values[entry + 1],
                       (position - own.upper) / (to - own.upper));
}
