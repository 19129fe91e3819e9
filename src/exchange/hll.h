/*
 * The storage format of postgresql-hll, version 1:
 *
 *   0x10 + form | (register width - 1) << 5, p | options | hashes or registers, big-endian
 *
 * It picks a register by a hash's low bits and counts the trailing zeros of the rest. With the bits
 * of the hash reversed, that is our own rule at every p.
 */
#ifndef EXS_EXCHANGE_HLL_H
#define EXS_EXCHANGE_HLL_H

#include "sketch/ull/ull.h"

#define EXS_HLL_MAX_WIDTH 8

/* Our hash of an item whose hash there is the one given, and the other way round. */
EXS_INLINE uint64_t exs_reverse_bits(uint64_t bits)
{
    const uint64_t nibbles = UINT64_C(0x0F0F0F0F0F0F0F0F);
    const uint64_t pairs = UINT64_C(0x3333333333333333);
    const uint64_t singles = UINT64_C(0x5555555555555555);

    bits = __builtin_bswap64(bits);
    bits = (bits & nibbles) << 4 | (bits >> 4 & nibbles);
    bits = (bits & pairs) << 2 | (bits >> 2 & pairs);
    return (bits & singles) << 1 | (bits >> 1 & singles);
}

/* Validates. False for its "undefined" value, which stands for no set at all. */
bool exs_read_hll(const uint8_t *bytes, size_t size, ExsHash hash, ExsUllView *view);

/* For a width from 1 to EXS_HLL_MAX_WIDTH. Fails for a sketch that postgresql-hll would misread. */
void exs_write_hll(ExsWriter *writer, const ExsUllView *view, int32_t width);

#endif
