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

/* The weights of an import from an old ExDataSketch don't add up to its count. */
static uint64_t estimate_up_to(const ExsDistribution *values, double value)
{
    if (values->count == values->weight)
        return values->ops->weight_up_to(values->source, value);
    return (uint64_t)round(exs_rank_in(values, value) * (double)values->count);
}

uint64_t exs_count_in_bins_up_to(const ExsDistribution *values, double value)
{
    if (values->count == 0 || value < values->range.lower)
        return 0;
    if (value >= values->range.upper)
        return values->count;

    /* The minimum lies on this side and the maximum on the other, whether or not they were kept. */
    uint64_t estimate = EXS_MIN(estimate_up_to(values, value), values->count - !isnan(values->max));

    return EXS_MAX(estimate, (uint64_t)!isnan(values->min));
}

ExsHistogram exs_bins_of(const ExsDistribution *values, int32_t bins, const double *low,
                         const double *high)
{
    ExsHistogram histogram = {0};
    ExsBounds all = values->range;

    check_arguments(bins, low, high);
    if (values->count == 0)
        return histogram;
    histogram.bins = exs_alloc(EXS_SCRATCH, ((size_t)bins + 2) * sizeof(ExsBin));
    if (values->weight == 0) {
        histogram.bins[histogram.size++] = (ExsBin){all.lower, all.upper, values->count};
        return histogram;
    }

    ExsBounds range = values->ops->finite_range(values->source);

    if (low)
        range = (ExsBounds){*low, fmax(range.upper, *low)};
    if (high)
        range = (ExsBounds){fmin(range.lower, *high), *high};
    if (range.lower == range.upper)
        bins = 1;

    double *edges = exs_alloc(EXS_SCRATCH, ((size_t)bins + 1) * sizeof(double));
    uint64_t counted = exs_count_in_bins_up_to(values, nextafter(range.lower, -INFINITY));

    exs_histogram_edges(range, bins, edges);
    if (all.lower < range.lower)
        histogram.bins[histogram.size++] = (ExsBin){all.lower, edges[0], counted};
    for (int32_t i = 0; i < bins; i++) {
        uint64_t count = exs_count_in_bins_up_to(values, edges[i + 1]) - counted;

        histogram.bins[histogram.size++] = (ExsBin){edges[i], edges[i + 1], count};
        counted += count;
    }
    if (all.upper > range.upper)
        histogram.bins[histogram.size++] =
            (ExsBin){edges[bins], all.upper, values->count - counted};
    return histogram;
}
