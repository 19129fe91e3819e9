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

/* Validates. False for its "undefined" value, which stands for no set at all. */
bool exs_read_hll(const uint8_t *bytes, size_t size, ExsHash hash, ExsUllView *view);

/* A column's parameters there, which both sides of a union must share. */
typedef struct ExsHllOptions {
    int32_t regwidth; /* 1 to EXS_HLL_MAX_WIDTH */
    int64_t expthresh;
    bool sparseon;
} ExsHllOptions;

/* Fails for an expthresh that postgresql-hll lacks, and for a sketch that it would misread. */
void exs_write_hll(ExsWriter *writer, const ExsUllView *view, ExsHllOptions options);

#endif
