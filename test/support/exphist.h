#ifndef TEST_SUPPORT_EXPHIST_H
#define TEST_SUPPORT_EXPHIST_H

#include "exchange/point.h"
#include "sketch/exphist/builder.h"
#include "support/samples.h"

extern const ExsPointNames point_names;

ExsSketch exphist_sketch(ExsExphistView view);

ExsSketch exphist_of(int scale, int max_buckets, const double *values, size_t count);

/* A point with no sum and no extremes. */
ExsPoint bare_point(void);

#endif
