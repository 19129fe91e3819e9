/* Function attributes enable the instructions, because PGXS ignores per-file flags for bitcode. */
#include "kernel/versions.h"

#ifdef EXS_X86_KERNELS

#include <immintrin.h>
#include <math.h>

#define TARGET __attribute__((target("avx2")))
#define LANES 4

typedef __m256d Vector;

TARGET EXS_INLINE Vector vector_min(Vector a, Vector b)
{
    return _mm256_min_pd(a, b);
}

TARGET EXS_INLINE Vector vector_max(Vector a, Vector b)
{
    return _mm256_max_pd(a, b);
}

TARGET EXS_INLINE Vector swap_lanes(Vector vector, int bits)
{
    if (bits == 1)
        return _mm256_permute_pd(vector, 0x5);
    return bits == 2 ? _mm256_permute4x64_pd(vector, 0x4E) : _mm256_permute4x64_pd(vector, 0x1B);
}

TARGET EXS_INLINE Vector pick_lanes(Vector a, Vector b, int bit)
{
    return bit == 1 ? _mm256_blend_pd(a, b, 0xA) : _mm256_blend_pd(a, b, 0xC);
}

TARGET EXS_INLINE Vector load_padded(const double *at, size_t count)
{
    return _mm256_setr_pd(count > 0 ? at[0] : INFINITY, count > 1 ? at[1] : INFINITY,
                          count > 2 ? at[2] : INFINITY, INFINITY);
}

#include "kernel/network.h"

static bool supported(void)
{
    return __builtin_cpu_supports("avx2");
}

const ExsKernels exs_avx2_kernels = {
    "avx2", EXS_AVX2, supported, sort_block, merge_runs,
};

#endif
