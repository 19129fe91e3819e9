/* What the images of KLL and REQ share: levels of items, whose type an image doesn't record. */
#ifndef EXS_EXCHANGE_DATASKETCHES_LEVELS_H
#define EXS_EXCHANGE_DATASKETCHES_LEVELS_H

#include "sketch/quantile/items.h"

typedef struct ExsImageItems {
    size_t size; /* 4 or 8; 0 if the caller didn't say, and then they must look like floats */
    bool are_integers;
} ExsImageItems;

double exs_read_image_item(ExsReader *reader, size_t size, ExsImageItems items);

/* As exs_read_levels(). Integers are rounded to doubles. */
void exs_read_image_levels(ExsLevelBytes *levels, ExsImageItems items, ExsQuantileView *view);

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
