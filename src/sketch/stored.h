/*
 * The stored form, which docs/formats.md specifies:
 *
 *   0xA0 + version | family << 4 | encoding | the family's own bytes
 *
 * Outside the database it is followed by a CRC-32C.
 */
#ifndef EXS_SKETCH_STORED_H
#define EXS_SKETCH_STORED_H

#include "sketch/family.h"

/* No other format that we read starts with these four bits. */
#define EXS_STORED_MARK 0xA0
#define EXS_STORED_VERSION 1
#define EXS_STORED_HEADER_SIZE 2

/* In the flags of a ULL or CMS: a hash function and a seed follow. */
#define EXS_HAS_HASH 0x80

/* NULL if there is none of that id. */
const ExsFamily *exs_stored_family(unsigned id);

/* Decodes a column's value. The sketch borrows from the bytes. */
ExsSketch exs_decode(const uint8_t *bytes, size_t size);
void exs_encode(ExsWriter *writer, const ExsSketch *sketch);

/* Rejects a version that this release doesn't know. */
void exs_read_version(ExsReader *reader);

/* What decides the equality, order and hash value of a stored value. */
ExsContent exs_stored_content(const uint8_t *bytes, size_t size);

/* A builder's content, only for merging again. The sketch may borrow from the bytes. */
void exs_write_partial(ExsWriter *writer, const ExsFamily *family, void *builder);
void exs_read_partial(const ExsFamily *family, const uint8_t *bytes, size_t size,
                      ExsSketch *sketch);

static inline unsigned exs_hash_flag(const ExsHash *hash)
{
    return hash->function != EXS_XXH3 || hash->seed != 0 ? EXS_HAS_HASH : 0;
}

/* Rejects a function past `last`. */
ExsHash exs_read_hash(ExsReader *reader, uint64_t flags, ExsHashFunction last);
void exs_write_hash(ExsWriter *writer, const ExsHash *hash);

/* Rejects an encoding past the last one that this release knows. */
void exs_check_encoding(const ExsReader *reader, unsigned encoding, unsigned last);

/* Rejects flags outside the known ones. */
uint64_t exs_read_flags(ExsReader *reader, unsigned known);

#endif
