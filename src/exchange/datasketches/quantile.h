/* Apache DataSketches images of KLL and REQ sketches. */
#ifndef EXS_EXCHANGE_DATASKETCHES_QUANTILE_H
#define EXS_EXCHANGE_DATASKETCHES_QUANTILE_H

#include "exchange/datasketches/levels.h"
#include "sketch/family.h"

/* Decodes and validates. The family is KLL or REQ. */
ExsSketch exs_read_datasketches_of(const ExsFamily *family, const uint8_t *bytes, size_t size,
                                   ExsImageItems items);

/* The same for floats or doubles. It fails for items that look like integers or strings. */
ExsSketch exs_read_datasketches(const ExsFamily *family, const uint8_t *bytes, size_t size);

/* item_size is 4, or for KLL also 8. Fails for a value beyond the range of a float. */
void exs_write_datasketches(ExsWriter *writer, const ExsQuantileView *view, size_t item_size);

#endif
