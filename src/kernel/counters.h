/* The hot loops over a Count-Min sketch's counters. */
#ifndef EXS_KERNEL_COUNTERS_H
#define EXS_KERNEL_COUNTERS_H

#include "base/bits.h"

/* Saturating. Counters are little-endian: 4 or 8 bytes into, and no wider from. */
void exs_add_counters(uint8_t *into, size_t into_size, const uint8_t *from, size_t from_size,
                      size_t count);

#endif
