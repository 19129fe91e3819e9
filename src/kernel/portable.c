/*
 * The kernels for any CPU. They use the compiler's generic 128-bit vectors, which become NEON on
 * ARM, SSE2 on x86-64 and scalar code where there is nothing better.
 */
#include <math.h>

#include "kernel/versions.h"

#define TARGET
#define LANES 2

typedef double Vector __attribute__((vector_size(16)));
typedef int64_t Mask __attribute__((vector_size(16)));

/* The bits to flip in both vectors to put each pair of lanes in order. */
EXS_INLINE Mask disorder(Vector a, Vector b)
{
    return ((Mask)a ^ (Mask)b) & (Mask)(b < a);
}

EXS_INLINE Vector vector_min(Vector a, Vector b)
{
    return (Vector)((Mask)a ^ disorder(a, b));
}

EXS_INLINE Vector vector_max(Vector a, Vector b)
{
    return (Vector)((Mask)b ^ disorder(a, b));
}

EXS_INLINE Vector swap_lanes(Vector vector, int bits)
{
    return (Vector){vector[bits], vector[1 ^ bits]};
}

EXS_INLINE Vector pick_lanes(Vector a, Vector b, int bit)
{
    return (Vector){a[0], bit ? b[1] : a[1]};
}

EXS_INLINE Vector load_padded(const double *at, size_t count)
{
    return (Vector){count > 0 ? at[0] : INFINITY, INFINITY};
}

#include "kernel/network.h"

static bool supported(void)
{
    return true;
}

const ExsKernels exs_portable_kernels = {
    "portable", EXS_PORTABLE, supported, sort_block, merge_runs,
};
