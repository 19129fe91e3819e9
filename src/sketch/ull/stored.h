/* The stored form of an UltraLogLog. */
#ifndef EXS_SKETCH_ULL_STORED_H
#define EXS_SKETCH_ULL_STORED_H

#include "sketch/family.h"

void exs_decode_ull(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
unsigned exs_encode_ull(ExsWriter *writer, const ExsSketch *sketch);

/* Shared with the extension of an EXSK frame. */
void exs_read_tokens(ExsReader *reader, ExsUllView *view);
void exs_write_tokens(ExsWriter *writer, const ExsUllView *view);

#endif
