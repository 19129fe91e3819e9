/* Sorting doubles with AVX-512. */
#include "kernel/versions.h"

#ifdef EXS_X86_KERNELS

#include <immintrin.h>
#include <math.h>

#define TARGET __attribute__((target("avx512f")))
#define LANES 8

typedef __m512d Vector;

TARGET EXS_INLINE Vector vector_min(Vector a, Vector b)
{
    return _mm512_min_pd(a, b);
}

TARGET EXS_INLINE Vector vector_max(Vector a, Vector b)
{
    return _mm512_max_pd(a, b);
}

TARGET EXS_INLINE Vector swap_lanes(Vector vector, int bits)
{
    __m512i lanes = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);

    if (bits == 1)
        return _mm512_permute_pd(vector, 0x55);
    return _mm512_permutexvar_pd(_mm512_xor_si512(lanes, _mm512_set1_epi64(bits)), vector);
}

TARGET EXS_INLINE Vector pick_lanes(Vector a, Vector b, int bit)
{
    return _mm512_mask_blend_pd(bit == 1 ? 0xAA : bit == 2 ? 0xCC : 0xF0, a, b);
}

TARGET EXS_INLINE Vector load_padded(const double *at, size_t count)
{
    return _mm512_mask_loadu_pd(_mm512_set1_pd(INFINITY), (__mmask8)((1U << count) - 1), at);
}

#include "kernel/network.h"

/* VBMI2 marks the CPUs, from Ice Lake and Zen 4 on, that keep their clock under AVX-512. */
static bool supported(void)
{
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi") &&
           __builtin_cpu_supports("avx512vbmi2");
}

const ExsKernels exs_avx512_kernels = {
    "avx512", EXS_AVX512, supported, sort_block, merge_runs,
};

#endif
