/* What the AVX2 kernels share. PGXS ignores per-file flags for bitcode, so attributes stand in. */
#ifndef EXS_KERNEL_X86_H
#define EXS_KERNEL_X86_H

#include "kernel/kernel.h"

#ifdef EXS_X86_KERNELS

#include <immintrin.h>

#define EXS_AVX2_TARGET __attribute__((target("avx2")))

EXS_AVX2_TARGET EXS_INLINE __m256i exs_load_256(const uint8_t *at)
{
    return _mm256_loadu_si256((const __m256i_u *)at);
}

#endif

#endif
