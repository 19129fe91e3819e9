/* Distinct counts from an UltraLogLog, and their errors. */
#ifndef EXS_SKETCH_ULL_ESTIMATE_H
#define EXS_SKETCH_ULL_ESTIMATE_H

#include "sketch/confidence.h"
#include "sketch/ull/ull.h"

typedef struct ExsUllOverlap {
    double estimate;
    ExsBounds bounds;
} ExsUllOverlap;

/* Finite, and never negative. */
double exs_ull_estimate(const ExsUllView *view);

ExsBounds exs_ull_bounds(const ExsUllView *view, double confidence);

/* Fails for sketches that don't merge. */
ExsUllOverlap exs_ull_overlap(const ExsUllView *a, const ExsUllView *b, double confidence);

/* The relative standard error of a dense sketch at large counts, which is its worst. */
double exs_ull_standard_error(ExsUllParams params);

#endif
