/*
 * Apache DataSketches' frequent-items images, of strings or of 64-bit integers.
 *
 *    0  preamble words (1 if empty, else 4), version 1, family 10
 *    3  log2 of the largest table, and of the present one
 *    5  flags, and two unused bytes
 *    8  u32 items, and four unused bytes
 *   16  u64 total weight
 *   24  u64 offset: the most that any counter lacks
 *   32  a u64 counter for each item, then the items: an i64, or a u32 length and the bytes
 */
#ifndef EXS_EXCHANGE_DATASKETCHES_FREQUENT_ITEMS_H
#define EXS_EXCHANGE_DATASKETCHES_FREQUENT_ITEMS_H

#include "sketch/family.h"

/*
 * Decodes and validates. An image doesn't say what its items are, so `kind` does: text or number.
 * The sketch borrows from the bytes.
 */
ExsSketch exs_read_frequent_items(const uint8_t *bytes, size_t size, ExsKind kind);

#endif
