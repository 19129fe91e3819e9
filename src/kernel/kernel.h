/*
 * The hot loops, in one version for each instruction set. All versions give the same bytes.
 * Doubles are never NaN or -0.0 here, so a sorted order is unique.
 */
#ifndef EXS_KERNEL_KERNEL_H
#define EXS_KERNEL_KERNEL_H

#include <stdbool.h>

#include "base/bits.h"

#if defined(__x86_64__)
#define EXS_X86_KERNELS
#endif

/* 8 KB, which stays in the first-level cache through the network's passes. */
#define EXS_SORT_BLOCK 1024

typedef struct ExsKernels {
    const char *name;
    bool (*supported)(void);

    /* count <= EXS_SORT_BLOCK */
    void (*sort_block)(double *items, size_t count);

    /* Both runs are sorted and not empty. They may overlap out only as b == out + a_count. */
    void (*merge_runs)(const double *a, size_t a_count, const double *b, size_t b_count,
                       double *out);

    /* Lowers *min and raises *max to take in the items. */
    void (*widen_range)(const double *items, size_t count, double *min, double *max);

    /* The union of UltraLogLog registers. */
    void (*merge_registers)(uint8_t *into, const uint8_t *from, size_t count);

    /* Saturating. Counters are little-endian: 4 or 8 bytes into, and no wider from. */
    void (*add_counters)(uint8_t *into, size_t into_size, const uint8_t *from, size_t from_size,
                         size_t count);
} ExsKernels;

/* The version in use; the portable one until exs_use_kernels() is called. */
extern const ExsKernels *exs_kernels;

/* By name, or the fastest for "auto". NULL if the name is unknown or this CPU can't run it. */
const ExsKernels *exs_find_kernels(const char *name);
void exs_use_kernels(const ExsKernels *kernels);

void exs_sort(double *items, size_t count);

/* Sorts items, given that both items[0, split) and items[split, count) are sorted. */
void exs_merge_adjacent(double *items, size_t split, size_t count);

/* How many of the sorted items are <= value. */
size_t exs_count_up_to(const double *items, size_t count, double value);

/* A register is 4 * its highest update, plus a bit for each of the two updates below that. */
EXS_INLINE uint8_t exs_merge_register(uint8_t a, uint8_t b)
{
    unsigned high = EXS_MAX(a, b);
    unsigned low = EXS_MIN(a, b);
    unsigned gap = (high >> 2) - (low >> 2);

    /* Updates start at 3, so an untouched register is too far below to leave a bit. */
    return (uint8_t)(high | (((UINT64_C(4) | (low & 3)) >> gap) & 3));
}

#endif
