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

/* The same in fewer steps, where the second has seen one update and so has no low bits. */
EXS_INLINE uint8_t exs_update_register(uint8_t old, uint8_t update)
{
    /* By 256 + the difference: the bits that the lower of the two leaves in the higher. */
    static const uint8_t leftovers[512] = {[256 - 8] = 1, 1, 1, 1, 2, 2, 3, 3,
                                           [256 + 4] = 2, 2, 2, 2, 1, 1, 1, 1};

    return EXS_MAX(old, update) | leftovers[256 + (size_t)old - update];
}

/* The union of two runs of registers. */
void exs_merge_registers(uint8_t *into, const uint8_t *from, size_t count);

#endif
