/* The image of an HLL sketch. docs/formats/ull.md says how its coupons and registers are ours. */
#ifndef EXS_EXCHANGE_DATASKETCHES_HLL_H
#define EXS_EXCHANGE_DATASKETCHES_HLL_H

#include "sketch/ull/ull.h"

#define EXS_DATASKETCHES_HLL_MAX_P 21

/* Decodes and validates any mode and width, compact or updatable. */
ExsUllView exs_read_datasketches_hll(const uint8_t *bytes, size_t size);

/* A compact HLL_8, in the mode that their library would be in. Fails for another hash. */
void exs_write_datasketches_hll(ExsWriter *writer, const ExsUllView *view);

#endif
