#include "sketch/quantile/histogram.h"

#include <math.h>

#include "base/host.h"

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

static uint64_t count_up_to(const ExsQuantileView *view, double value)
{
    uint64_t weight = exs_view_weight_up_to(view, value);

    if (view->count == exs_view_weight(view))
        return weight;

    uint64_t scaled = (uint64_t)round(exs_view_rank(view, value) * (double)view->count);

    return weight == exs_view_weight(view) ? view->count : EXS_MIN(scaled, view->count);
}

static double edge(ExsBounds range, int32_t index, int32_t bins)
{
    double offset = (range.upper - range.lower) * index / bins;
    double at = isfinite(offset) ? range.lower + offset
                                 : range.lower / bins * (bins - index) + range.upper / bins * index;

    if (index == 0 || index == bins)
        return index == 0 ? range.lower : range.upper;
    return fmin(fmax(at, range.lower), range.upper);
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

    uint64_t counted = count_up_to(view, nextafter(range.lower, -INFINITY));

    if (view->min < range.lower)
        histogram.bins[histogram.size++] = (ExsBin){view->min, range.lower, counted};
    for (int32_t i = 0; i < bins; i++) {
        double upper = edge(range, i + 1, bins);
        uint64_t count = count_up_to(view, upper) - counted;

        histogram.bins[histogram.size++] = (ExsBin){edge(range, i, bins), upper, count};
        counted += count;
    }
    if (view->max > range.upper)
        histogram.bins[histogram.size++] = (ExsBin){range.upper, view->max, view->count - counted};
    return histogram;
}
