/*
 * The stored form, which docs/formats.md specifies:
 *
 *   0xA0 + version | family << 4 | encoding | the family's own bytes
 *
 * Outside the database it is followed by a CRC-32C. One sketch has one stored form, so equal bytes
 * mean equal sketches.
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

/* Decodes and validates bytes from outside: the stored form with its checksum, or an EXSK frame. */
ExsSketch exs_import(const ExsFamily *family, const uint8_t *bytes, size_t size);

/* The part of a stored value, after its header, that decides equality. */
ExsReader exs_stored_content(const uint8_t *bytes, size_t size);

/* Whether a stored CMS decodes in constant time. Its encoding 0 is the sparse one. */
static inline bool exs_is_dense_cms(const uint8_t *bytes, size_t size)
{
    return size >= EXS_STORED_HEADER_SIZE && (bytes[1] & 0x0F) != 0;
}

static inline unsigned exs_hash_flag(const ExsHash *hash)
{
    return hash->function != EXS_XXH3 || hash->seed != 0 ? EXS_HAS_HASH : 0;
}

ExsHash exs_read_hash(ExsReader *reader, uint64_t flags);
void exs_write_hash(ExsWriter *writer, const ExsHash *hash);

/* Rejects an encoding past the last one that this release knows. */
void exs_check_encoding(const ExsReader *reader, unsigned encoding, unsigned last);

/* Rejects flags outside the known ones. */
uint64_t exs_read_flags(ExsReader *reader, unsigned known);

#endif
