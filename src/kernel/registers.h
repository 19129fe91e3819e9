/* The hot loops over an UltraLogLog's registers. */
#ifndef EXS_KERNEL_REGISTERS_H
#define EXS_KERNEL_REGISTERS_H

#include "base/bits.h"

/* A register is 4 * its highest update, plus a bit for each of the two updates below that. */
EXS_INLINE uint8_t exs_merge_register(uint8_t a, uint8_t b)
{
    unsigned high = EXS_MAX(a, b);
    unsigned low = EXS_MIN(a, b);
    unsigned gap = (high >> 2) - (low >> 2);

    /* Updates start at 3, so an untouched register is too far below to leave a bit. */
    return (uint8_t)(high | (((UINT64_C(4) | (low & 3)) >> gap) & 3));
}

/* The union of two runs of registers. */
void exs_merge_registers(uint8_t *into, const uint8_t *from, size_t count);

#endif
