/* The ways in which a quantile sketch of some values can come about, and their exact twin. */
#ifndef TEST_UNIT_HISTORIES_H
#define TEST_UNIT_HISTORIES_H

#include "unit/check.h"

typedef enum History {
    AGGREGATE,
    PARALLEL,    /* three partial states */
    MERGE_AGG,   /* of 1,000 stored parts */
    ROLLUP,      /* the same of 24 parts, which are large enough to have been compacted */
    MERGE_CHAIN, /* total = total || part, 1,000 times */
    MERGE_TREE,  /* 256 parts, pairwise */
    ROW_BY_ROW,
    SELF_MERGES, /* s || s, three times over; the ranks stay those of the values */
    DOWNSIZED,
    IMPORTED, /* through a DataSketches image, which drops our record of the error */
    HISTORY_COUNT,
} History;

extern const char *const history_names[HISTORY_COUNT];

/* Frees scratch memory on the way. */
ExsSketch build_by(History history, ExsQuantileParams params, const double *values, size_t count);

typedef struct Twin {
    size_t count;
    double *values; /* in the order of arrival */
    double *sorted;
} Twin;

/* In lasting memory. The values are exact as floats if `as_floats`. */
Twin make_twin(size_t count, Order order, bool as_floats);

double true_rank(const Twin *twin, double value);
double true_quantile(const Twin *twin, double rank);

/* How far the rank is from those that the sketch's quantile really has. */
double rank_error(const Twin *twin, const ExsQuantileView *view, double rank);

#endif
