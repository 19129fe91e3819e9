/* Unpacking the gaps between increasing keys, and adding them up, in one pass. */
#ifndef EXS_KERNEL_GAPS_H
#define EXS_KERNEL_GAPS_H

#include <stdbool.h>

#include "base/bits.h"

#define EXS_GAP_RUN 32

/*
 * The bytes hold EXS_GAP_RUN gaps of `width` bits, from the least significant bit up. Sets each of
 * that many keys to the one before it, keys[-1] at first, plus its gap. Returns false, having done
 * nothing, if this CPU has no quick way or too few bytes follow the run for its wide loads.
 */
bool exs_try_adding_gaps(const uint8_t *bytes, size_t size, size_t width, uint64_t *keys);

#endif
