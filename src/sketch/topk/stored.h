/* A topk's stored form after its header, which docs/formats/topk.md specifies. */
#ifndef EXS_SKETCH_TOPK_STORED_H
#define EXS_SKETCH_TOPK_STORED_H

#include "sketch/topk/view.h"

ExsTopkView exs_topk_decode(ExsReader *reader, unsigned encoding, bool partial);

/* Returns the encoding. */
unsigned exs_topk_encode(ExsWriter *writer, const ExsTopkView *view);

#endif
