/* Sixteen counts at a time: what merging an exphist comes down to. */
#ifndef EXS_KERNEL_SIXTEEN_H
#define EXS_KERNEL_SIXTEEN_H

#include "base/bits.h"

/* So four integers come from one load. */
#define EXS_MAX_NARROW_WIDTH 14

/* Adds the base to each packed integer, and returns their sum. Loads reach eight bytes past them.
 */
uint64_t exs_unpack_sixteen(const uint8_t *bytes, size_t width, uint64_t base, uint64_t *counts);

void exs_add_sixteen(uint64_t *restrict to, const uint64_t *restrict counts);

#endif
