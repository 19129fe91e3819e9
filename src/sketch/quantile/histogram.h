/* Counts in bins, from a quantile sketch. */
#ifndef EXS_SKETCH_QUANTILE_HISTOGRAM_H
#define EXS_SKETCH_QUANTILE_HISTOGRAM_H

#include "sketch/quantile/view.h"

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

/* The count of values up to one that is not NaN; 0 for an empty view. It knows of both extremes. */
uint64_t exs_histogram_count_up_to(const ExsQuantileView *view, double value);

/* Bins of equal width. A NULL edge defaults to the finite extreme. Values beyond an edge get a bin
 * at that end. */
ExsHistogram exs_histogram(const ExsQuantileView *view, int32_t bins, const double *low,
                           const double *high);

#endif
