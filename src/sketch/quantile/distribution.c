#include "sketch/quantile/distribution.h"

static double quantile(const void *view, double rank)
{
    return exs_view_quantile(view, rank);
}

static double quantile_cont(const void *view, double rank)
{
    return exs_view_quantile_cont(view, rank);
}

static ExsBounds quantile_bounds(const void *view, double rank, double confidence)
{
    return exs_view_quantile_bounds(view, rank, confidence);
}

static uint64_t weight_up_to(const void *view, double value)
{
    return exs_view_weight_up_to(view, value);
}

static ExsBounds rank_bounds(const void *view, double value, double confidence)
{
    return exs_view_rank_bounds(view, value, confidence);
}

static ExsBounds finite_range(const void *source)
{
    const ExsQuantileView *view = source;
    ExsBounds range = {INFINITY, -INFINITY};

    for (size_t i = 0; i < view->size + 2; i++) {
        double value = i < view->size ? view->values[i] : i == view->size ? view->min : view->max;

        if (isfinite(value))
            range = (ExsBounds){fmin(range.lower, value), fmax(range.upper, value)};
    }
    return range.lower <= range.upper ? range : (ExsBounds){0, 0};
}

static double trimmed_mean(const void *view, double low, double high)
{
    return exs_view_trimmed_mean(view, low, high);
}

static double sum(const void *view)
{
    return exs_view_sum(view);
}

static double mean(const void *view)
{
    return exs_view_mean(view);
}

static const ExsDistributionOps ops = {
    .quantile = quantile,
    .quantile_cont = quantile_cont,
    .quantile_bounds = quantile_bounds,
    .weight_up_to = weight_up_to,
    .rank_bounds = rank_bounds,
    .finite_range = finite_range,
    .trimmed_mean = trimmed_mean,
    .sum = sum,
    .mean = mean,
};

ExsDistribution exs_view_distribution(const ExsQuantileView *view)
{
    if (view->size == 0)
        return EXS_EMPTY_DISTRIBUTION;
    return (ExsDistribution){.ops = &ops,
                             .source = view,
                             .count = view->count,
                             .weight = exs_view_weight(view),
                             .min = view->min,
                             .max = view->max,
                             .range = {view->min, view->max},
                             .knows_sum = exs_view_knows_sum(view)};
}
