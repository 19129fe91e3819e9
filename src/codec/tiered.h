/*
 * Bytes of which a few values are most, in a prefix code that vectors can read. The alphabet lists
 * the values from the commonest down. A tier of width w codes the next 2^w - 1 of them and passes
 * the other bytes on:
 *
 *   for each tier: its width | its codes | how many bytes it passes on
 *   if any are left: 8 | those bytes
 */
#ifndef EXS_CODEC_TIERED_H
#define EXS_CODEC_TIERED_H

#include "codec/bytes.h"
#include "kernel/tiers.h"

#define EXS_MAX_TIERS 4

/* Bytes are read in pieces of at most this many, which stay in the first-level cache. */
#define EXS_TIERED_PIECE 4096

typedef struct ExsAlphabet {
    const uint8_t *values;
    size_t size;
} ExsAlphabet;

typedef struct ExsTier {
    int width;
    size_t count;
    const uint8_t *codes;
    uint8_t table[EXS_TIER_TABLE];
} ExsTier;

typedef struct ExsTieredReader {
    ExsReader source; /* for its name */
    ExsTier tier;     /* the part of it that is not yet read */
    uint8_t *escaped; /* all that the later tiers hold */
    size_t escaped_count;
    size_t taken;
} ExsTieredReader;

/* `histogram` must be that of the bytes, but for values that are not in the alphabet. */
void exs_write_tiered(ExsWriter *writer, const uint8_t *bytes, size_t count, ExsAlphabet alphabet,
                      const uint32_t histogram[256]);

/* Passes the reader over the tiers of `count` bytes. */
ExsTieredReader exs_open_tiered(ExsReader *reader, size_t count, ExsAlphabet alphabet);

/* Writes the next piece, and returns its size. At the end it frees its memory and returns 0. */
size_t exs_read_tiered(ExsTieredReader *reader, uint8_t *piece);
void exs_read_all_tiered(ExsTieredReader *reader, uint8_t *bytes);

#endif
