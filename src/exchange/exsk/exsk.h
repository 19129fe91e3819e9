/* EXSK frames, the format of the Elixir library ExDataSketch. envelope.h has their layout. */
#ifndef EXS_EXCHANGE_EXSK_EXSK_H
#define EXS_EXCHANGE_EXSK_EXSK_H

#include "sketch/family.h"

/* The rest need a family for which this holds. */
bool exs_has_exsk(const ExsFamily *family);

/* Decodes and validates. The sketch may borrow from the bytes. */
ExsSketch exs_read_exsk(const ExsFamily *family, const uint8_t *bytes, size_t size);

void exs_write_exsk(ExsWriter *writer, const ExsSketch *sketch);
uint64_t exs_exsk_state_size(const ExsSketch *sketch);

/* Fails for a state version that the sketch can't fill. */
void exs_write_ull_exsk(ExsWriter *writer, const ExsSketch *sketch, int32_t state_version);

#endif
