/* The image of a KLL sketch. */
#ifndef EXS_EXCHANGE_DATASKETCHES_KLL_H
#define EXS_EXCHANGE_DATASKETCHES_KLL_H

#include "exchange/datasketches/levels.h"

/* Starts at the first byte. */
void exs_read_datasketches_kll(ExsReader *reader, ExsImageItems items, ExsQuantileView *view);
void exs_write_datasketches_kll(ExsWriter *writer, const ExsQuantileView *view, size_t item_size);

#endif
