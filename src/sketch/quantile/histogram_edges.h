/*
 * The edges of equal-width bins, worked out in decimal. In binary a sixth of 0.6 is one bit below
 * 0.1, which would put the value 0.1 in the wrong bin.
 */
#ifndef EXS_SKETCH_QUANTILE_HISTOGRAM_EDGES_H
#define EXS_SKETCH_QUANTILE_HISTOGRAM_EDGES_H

#include "sketch/confidence.h"

#include <stdint.h>

/*
 * Writes bins + 1 edges that never decrease, from one finite end of the range to the other. Each is
 * the double nearest its exact place between the shortest decimals of the two ends.
 */
void exs_histogram_edges(ExsBounds range, int32_t bins, double *edges);

#endif
