/* OpenTelemetry's histogram data points, in both layouts, whatever they were written in. */
#ifndef EXS_EXCHANGE_POINT_H
#define EXS_EXCHANGE_POINT_H

#include "base/error.h"
#include "sketch/exphist/view.h"

typedef struct ExsBucketRun {
    int32_t offset;
    size_t size;
    const int64_t *counts;
} ExsBucketRun;

typedef struct ExsPoint {
    bool is_explicit;
    double sum; /* each is NaN if it is not given */
    double min;
    double max;
    ExsBucketRun positive; /* all of the counts, with explicit edges */

    size_t edge_count;
    const double *edges;

    int32_t scale;
    ExsBucketRun negative;
    int64_t zero_count;
    double zero_threshold;
} ExsPoint;

/* How an error names the point and its fields. */
typedef struct ExsPointNames {
    const char *point;
    const char *edges;
    const char *counts;
    const char *positive_counts;
    const char *negative_counts;
    const char *zero_count;
    const char *zero_threshold;
} ExsPointNames;

_Noreturn void exs_reject_point(const ExsPointNames *names, const char *format, ...) EXS_PRINTF(2);

/* In scratch memory. It may borrow the edges. Fails for a point that contradicts itself. */
ExsExphistView exs_read_point(const ExsPoint *point, const ExsPointNames *names);

/* In scratch memory. Fails if the sketch holds an infinity. */
ExsPoint exs_point_of(const ExsExphistView *view);

#endif
