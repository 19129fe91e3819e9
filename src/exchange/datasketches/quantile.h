/* Apache DataSketches images: KLL of floats or doubles, and REQ of floats. */
#ifndef EXS_EXCHANGE_DATASKETCHES_QUANTILE_H
#define EXS_EXCHANGE_DATASKETCHES_QUANTILE_H

#include "sketch/family.h"
#include "sketch/quantile/items.h"

/* Decodes and validates. The family is KLL or REQ. */
ExsSketch exs_read_datasketches(const ExsFamily *family, const uint8_t *bytes, size_t size);

/* item_size is 4, or for KLL also 8. Fails for a value beyond the range of a float. */
void exs_write_datasketches(ExsWriter *writer, const ExsQuantileView *view, size_t item_size);

/* For the two files of the families. The readers start at the first byte. */
void exs_read_datasketches_kll(ExsReader *reader, ExsQuantileView *view);
void exs_read_datasketches_req(ExsReader *reader, ExsQuantileView *view);
void exs_write_datasketches_kll(ExsWriter *writer, const ExsQuantileView *view, size_t item_size);
void exs_write_datasketches_req(ExsWriter *writer, const ExsQuantileView *view);

/* The short forms give neither a count nor extremes. */
void exs_complete_short_form(ExsQuantileView *view);

/* The levels of an image, each as sorted floats or doubles. None below the height is empty. */
typedef struct ExsImageLevels {
    uint32_t height;
    uint64_t items;
    ExsWriter level[EXS_MAX_LEVELS];
} ExsImageLevels;

ExsImageLevels exs_image_levels(const ExsQuantileView *view, const ExsSpread *spread,
                                size_t item_size);

#endif
