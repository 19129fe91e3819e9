/* A view's ranks and discrete quantiles, and their bounds. */
#include <math.h>

#include "kernel/kernel.h"
#include "sketch/quantile/position.h"

uint64_t exs_view_weight_up_to(const ExsQuantileView *view, double value)
{
    size_t entries = exs_count_up_to(view->values, view->size, value);
    uint64_t weight = entries > 0 ? view->cumulative[entries - 1] : 0;

    if (entries == 1 && exs_is_overweight(view, 0))
        weight = 0;
    else if (entries + 1 == view->size && exs_is_overweight(view, entries))
        weight = exs_view_weight(view);

    /* The extremes are items too, though they may not be entries. */
    if (view->is_calibrated && value >= view->min && value < view->max)
        return EXS_MAX(EXS_MIN(weight, exs_view_weight(view) - 1), 1);
    return weight;
}

double exs_view_rank(const ExsQuantileView *view, double value)
{
    return (double)exs_view_weight_up_to(view, value) / (double)exs_view_weight(view);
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

    double position = position_of(view, rank);
    size_t entry = exs_entry_at(view, position);

    if (position > 1 && position < (double)exs_view_weight(view) && exs_is_overweight(view, entry))
        entry = entry == 0 ? 1 : entry - 1;
    return view->values[entry];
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

static double margin_beyond(const ExsQuantileView *view, size_t entries, double deviations)
{
    return margin_of(exs_variance_beyond(view, entries), deviations);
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
    size_t entry = exs_view_from_protected(view, exs_entry_at(view, position));

    return margin_beyond(view, entry + 1, deviations);
}

ExsBounds exs_view_quantile_bounds(const ExsQuantileView *view, double rank, double confidence)
{
    double deviations = deviations_for(view, confidence);
    double position = position_of(view, rank);
    double margin = margin_at(view, position, deviations);
    double value = exs_view_quantile(view, rank);

    if (rank == 0 || rank == 1)
        return (ExsBounds){value, value};

    /* The true quantile may lie on the side where the error is larger. */
    margin = margin_at(view, position + (view->params.hra ? -margin : margin), deviations);
    return (ExsBounds){
        position - margin < 1 ? view->min
                              : fmin(view->values[exs_entry_at(view, position - margin)], value),
        position + margin > (double)exs_view_weight(view)
            ? view->max
            : fmax(view->values[exs_entry_at(view, position + margin)], value),
    };
}

double exs_view_rank_error(const ExsQuantileView *view, double confidence)
{
    if (view->size == 0)
        return 0;

    double margin = margin_beyond(view, view->size, deviations_for(view, confidence));

    return fmin(margin / (double)exs_view_weight(view), 1);
}
