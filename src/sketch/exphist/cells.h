/*
 * What readers work on: the buckets that hold something, the zeros and the infinities, as one list
 * in the order of their values.
 */
#ifndef EXS_SKETCH_EXPHIST_CELLS_H
#define EXS_SKETCH_EXPHIST_CELLS_H

#include "sketch/exphist/view.h"
#include "sketch/quantile/distribution.h"

ExsDistribution exs_exphist_distribution(const ExsExphistView *view);

/* Whether each is unknown, or lies in the cell at its end. An SDK's rounding is let pass. */
typedef struct ExsExtremesFit {
    bool min;
    bool max;
} ExsExtremesFit;

/* For a view that is not empty. */
ExsExtremesFit exs_extremes_fit(const ExsExphistView *view);

#endif
