/* The stored form of KLL and REQ. */
#ifndef EXS_SKETCH_QUANTILE_STORED_H
#define EXS_SKETCH_QUANTILE_STORED_H

#include "sketch/family.h"

void exs_decode_quantile(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
unsigned exs_encode_quantile(ExsWriter *writer, const ExsSketch *sketch);

/* Shared with the extension of an EXSK frame. */
void exs_read_history(ExsReader *reader, ExsQuantileView *view);
void exs_write_history(ExsWriter *writer, const ExsQuantileView *view);

#endif
