/* Counts in bins, from any sketch of percentiles. */
#ifndef EXS_SKETCH_QUANTILE_HISTOGRAM_H
#define EXS_SKETCH_QUANTILE_HISTOGRAM_H

#include "sketch/quantile/distribution.h"

#define EXS_MAX_BINS 10000

/* Counts the values in (lower, upper]. The first bin of the range also takes its lower edge. */
typedef struct ExsBin {
    double lower;
    double upper;
    uint64_t count;
} ExsBin;

typedef struct ExsHistogram {
    size_t size;
    ExsBin *bins; /* in scratch memory; the counts add up to the sketch's */
} ExsHistogram;

/* The count of values up to one that is not NaN. It needs a weight, unless the count is 0. */
uint64_t exs_count_in_bins_up_to(const ExsDistribution *values, double value);

/* Bins of equal width. A NULL edge defaults to the finite extreme. Values beyond an edge get a bin
 * at that end. */
ExsHistogram exs_bins_of(const ExsDistribution *values, int32_t bins, const double *low,
                         const double *high);

/* The same for a KLL or REQ. */
static inline ExsHistogram exs_histogram(const ExsQuantileView *view, int32_t bins,
                                         const double *low, const double *high)
{
    ExsDistribution values = exs_view_distribution(view);

    return exs_bins_of(&values, bins, low, high);
}

#endif
