/* Distinct counts from an UltraLogLog, and their errors. */
#ifndef EXS_SKETCH_ULL_ESTIMATE_H
#define EXS_SKETCH_ULL_ESTIMATE_H

#include "sketch/confidence.h"
#include "sketch/ull/ull.h"

/* All that the estimate and its bounds at any confidence need. */
typedef struct ExsUllCount {
    double estimate;       /* finite, and never negative */
    double relative_error; /* of a dense sketch */
    int32_t p;
    bool is_sparse;
    bool is_full; /* every register is at the ceiling, so the count may be any larger one */
} ExsUllCount;

typedef struct ExsUllOverlap {
    double estimate;
    ExsBounds bounds;
} ExsUllOverlap;

/* Reads neither the tokens nor, where they are packed, the registers. */
ExsUllCount exs_ull_count(const ExsUllView *view);
ExsBounds exs_ull_count_bounds(const ExsUllCount *count, double confidence);

double exs_ull_estimate(const ExsUllView *view);
ExsBounds exs_ull_bounds(const ExsUllView *view, double confidence);

/* Fails for sketches that don't merge. */
ExsUllOverlap exs_ull_overlap(const ExsUllView *a, const ExsUllView *b, double confidence);

/* The relative standard error of a dense sketch at large counts, which is its worst. */
double exs_ull_standard_error(ExsUllParams params);

#endif
