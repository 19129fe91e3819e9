/* An exphist's own bytes, which docs/formats/exphist.md specifies. */
#ifndef EXS_SKETCH_EXPHIST_STORED_H
#define EXS_SKETCH_EXPHIST_STORED_H

#include "sketch/family.h"

void exs_decode_exphist(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
unsigned exs_encode_exphist(ExsWriter *writer, const ExsSketch *sketch);
void exs_validate_exphist(const ExsSketch *sketch);

#endif
