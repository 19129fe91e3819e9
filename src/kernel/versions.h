/* What the versions of the kernels share with each other and with the dispatcher. */
#ifndef EXS_KERNEL_VERSIONS_H
#define EXS_KERNEL_VERSIONS_H

#include "kernel/kernel.h"

extern const ExsKernels exs_portable_kernels;

#ifdef EXS_X86_KERNELS
extern const ExsKernels exs_avx2_kernels;
extern const ExsKernels exs_avx512_kernels;

void exs_avx2_merge_registers(uint8_t *into, const uint8_t *from, size_t count);
void exs_avx2_add_counters(uint8_t *into, size_t into_size, const uint8_t *from, size_t from_size,
                           size_t count);
#endif

/* Calls add with constant sizes, so that each pair of sizes gets a loop of its own. */
#define EXS_ADD_BY_SIZES(add, into, into_size, from, from_size, count)                             \
    do {                                                                                           \
        if ((into_size) == 4 && (from_size) == 1)                                                  \
            add(into, 4, from, 1, count);                                                          \
        else if ((into_size) == 4 && (from_size) == 2)                                             \
            add(into, 4, from, 2, count);                                                          \
        else if ((into_size) == 4)                                                                 \
            add(into, 4, from, 4, count);                                                          \
        else if ((from_size) == 1)                                                                 \
            add(into, 8, from, 1, count);                                                          \
        else if ((from_size) == 2)                                                                 \
            add(into, 8, from, 2, count);                                                          \
        else if ((from_size) == 4)                                                                 \
            add(into, 8, from, 4, count);                                                          \
        else                                                                                       \
            add(into, 8, from, 8, count);                                                          \
    } while (0)

#endif
