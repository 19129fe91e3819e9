/* The stored form of an UltraLogLog. */
#ifndef EXS_SKETCH_ULL_STORED_H
#define EXS_SKETCH_ULL_STORED_H

#include "sketch/family.h"

void exs_decode_ull(ExsReader *reader, unsigned encoding, ExsSketch *sketch);
unsigned exs_encode_ull(ExsWriter *writer, const ExsSketch *sketch);

ExsContent exs_canonical_ull(ExsContent stored);
void exs_write_partial_ull(ExsWriter *writer, void *builder);
void exs_read_partial_ull(ExsReader *reader, ExsSketch *sketch);

/* Whether a stored value holds tokens. */
bool exs_is_sparse_ull(const uint8_t *bytes, size_t size);

/* No histogram ends later than this many bytes into a stored value. */
#define EXS_ULL_PEEK_SIZE 1200

/*
 * From the start of a stored value, a view that serves only for its parameters, its kinds and
 * exs_ull_count(). False for plain registers, which take the whole value.
 */
bool exs_peek_ull(const uint8_t *bytes, size_t size, ExsUllView *view);

/* The rest are shared with the extension of an EXSK frame. */

/* Without a record, an empty sketch has no kinds and any other has unknown ones. */
bool exs_ull_records_kinds(const ExsUllView *view);
ExsKinds exs_ull_kinds_or_default(const ExsUllView *view);

uint8_t exs_read_ceiling(ExsReader *reader, const ExsUllParams *params);
void exs_read_tokens(ExsReader *reader, ExsUllView *view);
void exs_write_tokens(ExsWriter *writer, const ExsUllView *view);

#endif
