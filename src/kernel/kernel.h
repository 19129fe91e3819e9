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

/* Each takes in those before it. Kernels outside the table below choose their version by this. */
typedef enum ExsInstructions {
    EXS_PORTABLE,
    EXS_AVX2,
    EXS_AVX512,
} ExsInstructions;

typedef struct ExsKernels {
    const char *name;
    ExsInstructions instructions;
    bool (*supported)(void);

    /* count <= EXS_SORT_BLOCK */
    void (*sort_block)(double *items, size_t count);

    /* Both runs are sorted and not empty. They may overlap out only as b == out + a_count. */
    void (*merge_runs)(const double *a, size_t a_count, const double *b, size_t b_count,
                       double *out);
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

#endif
