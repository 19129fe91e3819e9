/*
 * Blocks of small integers: a byte that gives the width in bits, then the integers from the least
 * significant bit up, padded to a byte. Unlike varints, they unpack without a branch.
 */
#ifndef EXS_CODEC_PACKED_H
#define EXS_CODEC_PACKED_H

#include "codec/bytes.h"

#define EXS_BLOCK 32

/* Up to this width, an eight-byte access holds an integer at any bit offset. Wider ones take 64. */
#define EXS_MAX_UNALIGNED_WIDTH 56

static inline size_t exs_packed_width(uint64_t greatest)
{
    return greatest >> EXS_MAX_UNALIGNED_WIDTH ? 64 : (size_t)exs_bit_width(greatest);
}

/* count <= EXS_BLOCK. The first two leave the width's byte to the caller. */
void exs_write_packed(ExsWriter *writer, const uint64_t *values, size_t count, size_t width);
void exs_read_packed(ExsReader *reader, uint64_t *values, size_t count, size_t width);
void exs_write_block(ExsWriter *writer, const uint64_t *values, size_t count);
void exs_read_block(ExsReader *reader, uint64_t *values, size_t count);

/* Passes over the next block if its width is 0. */
static inline bool exs_skip_zero_block(ExsReader *reader)
{
    bool is_zero = exs_remaining(reader) > 0 && *reader->at == 0;

    reader->at += is_zero;
    return is_zero;
}

/* Rejects a count of entries that the bytes left can't hold, before anything is allocated. */
size_t exs_read_entry_count(ExsReader *reader, uint64_t limit);

static inline size_t exs_block_size(size_t start, size_t count)
{
    return EXS_MIN(count - start, EXS_BLOCK);
}

#endif
