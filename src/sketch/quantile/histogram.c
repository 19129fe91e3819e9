#include "sketch/quantile/histogram.h"

#include <math.h>

#include "base/host.h"
#include "sketch/quantile/histogram_edges.h"

static void check_arguments(int32_t bins, const double *low, const double *high)
{
    if (bins < 1 || bins > EXS_MAX_BINS)
        exs_fail(bins < 1 ? EXS_BAD_PARAMETER : EXS_OVER_LIMIT, NULL,
                 "bins must be between 1 and %d, not %d", EXS_MAX_BINS, bins);
    if ((low && !isfinite(*low)) || (high && !isfinite(*high)))
        exs_fail(EXS_BAD_PARAMETER, "Values beyond low and high get a row of their own.",
                 "the low and high of a histogram must be finite");
    if (low && high && *low >= *high)
        exs_fail(EXS_BAD_PARAMETER, NULL, "low (%.15g) must be below high (%.15g)", *low, *high);
}

/* The least and the greatest finite value that the sketch knows of, or 0 if it knows of none. */
static ExsBounds finite_range(const ExsQuantileView *view)
{
    ExsBounds range = {INFINITY, -INFINITY};

    for (size_t i = 0; i < view->size + 2; i++) {
        double value = i < view->size ? view->values[i] : i == view->size ? view->min : view->max;

        if (isfinite(value))
            range = (ExsBounds){fmin(range.lower, value), fmax(range.upper, value)};
    }
    return range.lower <= range.upper ? range : (ExsBounds){0, 0};
}

/* The weights of an import from an old ExDataSketch don't add up to its count. */
static uint64_t estimate_up_to(const ExsQuantileView *view, double value)
{
    if (view->count == exs_view_weight(view))
        return exs_view_weight_up_to(view, value);
    return (uint64_t)round(exs_view_rank(view, value) * (double)view->count);
}

uint64_t exs_histogram_count_up_to(const ExsQuantileView *view, double value)
{
    if (view->size == 0 || value < view->min)
        return 0;
    if (value >= view->max)
        return view->count;

    /* The minimum lies on this side and the maximum on the other, whether or not they were kept. */
    uint64_t estimate = estimate_up_to(view, value);

    return EXS_MAX(EXS_MIN(estimate, view->count - 1), 1);
}

ExsHistogram exs_histogram(const ExsQuantileView *view, int32_t bins, const double *low,
                           const double *high)
{
    ExsHistogram histogram = {0};

    check_arguments(bins, low, high);
    if (view->size == 0)
        return histogram;

    ExsBounds range = finite_range(view);

    if (low)
        range = (ExsBounds){*low, fmax(range.upper, *low)};
    if (high)
        range = (ExsBounds){fmin(range.lower, *high), *high};
    if (range.lower == range.upper)
        bins = 1;
    histogram.bins = exs_alloc(EXS_SCRATCH, ((size_t)bins + 2) * sizeof(ExsBin));

    double *edges = exs_alloc(EXS_SCRATCH, ((size_t)bins + 1) * sizeof(double));
    uint64_t counted = exs_histogram_count_up_to(view, nextafter(range.lower, -INFINITY));

    exs_histogram_edges(range, bins, edges);
    if (view->min < range.lower)
        histogram.bins[histogram.size++] = (ExsBin){view->min, edges[0], counted};
    for (int32_t i = 0; i < bins; i++) {
        uint64_t count = exs_histogram_count_up_to(view, edges[i + 1]) - counted;

        histogram.bins[histogram.size++] = (ExsBin){edges[i], edges[i + 1], count};
        counted += count;
    }
    if (view->max > range.upper)
        histogram.bins[histogram.size++] = (ExsBin){edges[bins], view->max, view->count - counted};
    return histogram;
}
