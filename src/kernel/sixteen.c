#include "kernel/sixteen.h"

#include "kernel/x86.h"

#ifdef EXS_X86_KERNELS

EXS_AVX2_TARGET static uint64_t unpack_avx2(const uint8_t *bytes, size_t width, uint64_t base,
                                            uint64_t *counts)
{
    __m256i mask = _mm256_set1_epi64x((1 << width) - 1);
    __m256i bases = _mm256_set1_epi64x((long long)base);
    __m256i even =
        _mm256_mul_epu32(_mm256_set1_epi64x((long long)width), _mm256_setr_epi64x(0, 1, 2, 3));
    __m256i odd = _mm256_add_epi64(even, _mm256_set1_epi64x((long long)(4 * width % 8)));
    __m256i sums = _mm256_setzero_si256();

#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        __m256i four = _mm256_set1_epi64x((long long)exs_load(bytes + i * width / 2, 8));

        four = _mm256_and_si256(_mm256_srlv_epi64(four, i % 2 ? odd : even), mask);
        four = _mm256_add_epi64(four, bases);
        _mm256_storeu_si256((__m256i_u *)(counts + 4 * i), four);
        sums = _mm256_add_epi64(sums, four);
    }

    __m128i two = _mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));

    return (uint64_t)_mm_cvtsi128_si64(_mm_add_epi64(two, _mm_unpackhi_epi64(two, two)));
}

EXS_AVX2_TARGET static void add_avx2(uint64_t *restrict to, const uint64_t *restrict counts)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < 16; i += 4)
        _mm256_storeu_si256((__m256i_u *)(to + i),
                            _mm256_add_epi64(exs_load_256((const uint8_t *)(to + i)),
                                             exs_load_256((const uint8_t *)(counts + i))));
}

#endif

uint64_t exs_unpack_sixteen(const uint8_t *bytes, size_t width, uint64_t base, uint64_t *counts)
{
#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions >= EXS_AVX2)
        return unpack_avx2(bytes, width, base, counts);
#endif
    uint64_t mask = (UINT64_C(1) << width) - 1;
    uint64_t sum = 0;

#pragma GCC unroll 4
    for (size_t first = 0; first < 16; first += 4) {
        uint64_t four = exs_load(bytes + first * width / 8, 8) >> first * width % 8;

#pragma GCC unroll 4
        for (size_t i = first; i < first + 4; i++, four >>= width)
            sum += counts[i] = base + (four & mask);
    }
    return sum;
}

void exs_add_sixteen(uint64_t *restrict to, const uint64_t *restrict counts)
{
#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions >= EXS_AVX2) {
        add_avx2(to, counts);
        return;
    }
#endif
#pragma GCC unroll 16
    for (size_t i = 0; i < 16; i++)
        to[i] += counts[i];
}
