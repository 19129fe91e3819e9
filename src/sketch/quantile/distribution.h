/* What the readers of percentiles ask of a sketch, so that they are written once for all types. */
#ifndef EXS_SKETCH_QUANTILE_DISTRIBUTION_H
#define EXS_SKETCH_QUANTILE_DISTRIBUTION_H

#include <math.h>

#include "sketch/quantile/view.h"

/* Ranks have been checked, and no value is NaN. All but the last two need a weight. */
typedef struct ExsDistributionOps {
    double (*quantile)(const void *source, double rank);
    double (*quantile_cont)(const void *source, double rank);
    ExsBounds (*quantile_bounds)(const void *source, double rank, double confidence);
    uint64_t (*weight_up_to)(const void *source, double value);
    ExsBounds (*rank_bounds)(const void *source, double value, double confidence);

    /* The least and the greatest finite value that the sketch knows of, or 0 if it knows of none.
     */
    ExsBounds (*finite_range)(const void *source);
    double (*trimmed_mean)(const void *source, double low, double high);

    /* These need a known sum. */
    double (*sum)(const void *source);
    double (*mean)(const void *source);
} ExsDistributionOps;

typedef struct ExsDistribution {
    const ExsDistributionOps *ops;
    const void *source;
    uint64_t count;
    uint64_t weight; /* what ranks are shares of; 0 if nothing says where the values lie */
    double min;      /* or NaN if there is none, or it is not known */
    double max;
    ExsBounds range; /* those, or where the values are taken to start and end */
    bool knows_sum;  /* false if there are no values */
} ExsDistribution;

#define EXS_EMPTY_DISTRIBUTION ((ExsDistribution){.min = NAN, .max = NAN})

/* Of a KLL or REQ. It points to the view. */
ExsDistribution exs_view_distribution(const ExsQuantileView *view);

static inline double exs_rank_in(const ExsDistribution *values, double value)
{
    return (double)values->ops->weight_up_to(values->source, value) / (double)values->weight;
}

#endif
