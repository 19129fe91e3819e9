/* The stored form of KLL and REQ. */
#ifndef EXS_SKETCH_QUANTILE_STORED_H
#define EXS_SKETCH_QUANTILE_STORED_H

#include "sketch/family.h"

void exs_decode_quantile(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
unsigned exs_encode_quantile(ExsWriter *writer, const ExsSketch *sketch);

void exs_write_quantile_partial(ExsWriter *writer, void *state);
void exs_read_quantile_partial(ExsReader *reader, ExsSketch *sketch);

/* A calibrated view's history is followed by its sum, which the caller must know to read. */
bool exs_has_history(const ExsQuantileView *view);
void exs_read_sum(ExsReader *reader, ExsQuantileView *view);
void exs_read_history(ExsReader *reader, ExsQuantileView *view);
void exs_write_history(ExsWriter *writer, const ExsQuantileView *view);

#endif
