/* The stored form of a Count-Min sketch, and the form of its partial states. */
#ifndef EXS_SKETCH_CMS_STORED_H
#define EXS_SKETCH_CMS_STORED_H

#include "sketch/stored.h"

void exs_decode_cms(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
unsigned exs_encode_cms(ExsWriter *writer, const ExsSketch *sketch);
ExsContent exs_canonical_cms(ExsContent stored);

void exs_write_cms_partial(ExsWriter *writer, void *builder);
void exs_read_cms_partial(ExsReader *reader, ExsSketch *sketch);

/* Whether a stored CMS decodes in constant time. Its encoding 0 is the sparse one. */
static inline bool exs_is_dense_cms(const uint8_t *bytes, size_t size)
{
    return size >= EXS_STORED_HEADER_SIZE && (bytes[1] & 0x0F) != 0;
}

#endif
