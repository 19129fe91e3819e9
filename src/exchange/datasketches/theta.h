/* Compact theta images of Apache DataSketches. */
#ifndef EXS_EXCHANGE_DATASKETCHES_THETA_H
#define EXS_EXCHANGE_DATASKETCHES_THETA_H

#include "sketch/theta/view.h"

/*
 * Decodes and validates versions 3 and 4. An image doesn't record its k, so it
 * gets the least power of two that holds all of its entries, and no less than the default.
 */
ExsThetaView exs_read_datasketches_theta(const uint8_t *bytes, size_t size, uint64_t seed);

/* Version 3, ordered, which all of their releases read. Fails for a sketch of another hash. */
void exs_write_datasketches_theta(ExsWriter *writer, const ExsThetaView *view);

#endif
