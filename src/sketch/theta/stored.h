/* A theta's stored form, which docs/formats/theta.md specifies. */
#ifndef EXS_SKETCH_THETA_STORED_H
#define EXS_SKETCH_THETA_STORED_H

#include "sketch/family.h"

/* Takes constant time: the keys stay packed, and unchecked until exs_validate_theta(). */
void exs_decode_theta(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
unsigned exs_encode_theta(ExsWriter *writer, const ExsSketch *sketch);
void exs_validate_theta(const ExsSketch *sketch);

/* All that precedes the keys lies within so many bytes of a stored value. */
#define EXS_THETA_HEAD_SIZE 64

/* From the start of a stored value: a view whose keys must not be asked for. */
ExsThetaView exs_decode_theta_head(const uint8_t *bytes, size_t size);

/* For a view whose keys are not packed. */
void exs_write_partial_theta(ExsWriter *writer, const ExsThetaView *view);
void exs_read_partial_theta(ExsReader *reader, ExsSketch *sketch);

/* All but the kinds. */
ExsContent exs_theta_content(ExsContent stored);

#endif
