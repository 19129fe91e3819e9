/* The image of a REQ sketch. */
#ifndef EXS_EXCHANGE_DATASKETCHES_REQ_H
#define EXS_EXCHANGE_DATASKETCHES_REQ_H

#include "exchange/datasketches/levels.h"

/* Starts at the first byte. */
void exs_read_datasketches_req(ExsReader *reader, ExsImageItems items, ExsQuantileView *view);
void exs_write_datasketches_req(ExsWriter *writer, const ExsQuantileView *view);

#endif
