#include "kernel/gaps.h"

#include "kernel/x86.h"

#ifdef EXS_X86_KERNELS

/* Up to here, eight bytes hold a gap at any bit offset, and sixteen a pair of them. */
#define MAX_WIDTH 56
#define LOAD_SIZE 16

/* Where four gaps lie. Eight gaps fill whole bytes, so two of these serve for a run. */
typedef struct Places {
    size_t first_pair;
    size_t second_pair;
    __m256i bytes; /* within each pair's load */
    __m256i shifts;
} Places;

EXS_AVX2_TARGET EXS_INLINE Places places_of(int first, size_t width)
{
    __m256i bits = _mm256_mul_epu32(_mm256_setr_epi64x(first, first + 1, first + 2, first + 3),
                                    _mm256_set1_epi64x((long long)width));
    __m256i starts = _mm256_srli_epi64(bits, 3);
    __m256i in_pair = _mm256_sub_epi64(starts, _mm256_unpacklo_epi64(starts, starts));
    __m256i low_bytes = _mm256_setr_epi64x(0, 0x0808080808080808, 0, 0x0808080808080808);

    return (Places){first * width / 8, (first + 2) * width / 8,
                    _mm256_add_epi8(_mm256_shuffle_epi8(in_pair, low_bytes),
                                    _mm256_set1_epi64x(0x0706050403020100)),
                    _mm256_and_si256(bits, _mm256_set1_epi64x(7))};
}

/* Writes four keys, and returns the last of them in every lane. */
EXS_AVX2_TARGET EXS_INLINE __m256i add_four(const uint8_t *bytes, const Places *places,
                                            __m256i mask, __m256i before, uint64_t *keys)
{
    __m256i pairs = _mm256_loadu2_m128i((const __m128i_u *)(bytes + places->second_pair),
                                        (const __m128i_u *)(bytes + places->first_pair));
    __m256i sums = _mm256_and_si256(
        _mm256_srlv_epi64(_mm256_shuffle_epi8(pairs, places->bytes), places->shifts), mask);

    sums = _mm256_add_epi64(sums, _mm256_slli_si256(sums, 8));
    sums = _mm256_add_epi64(sums, _mm256_blend_epi32(_mm256_setzero_si256(),
                                                     _mm256_permute4x64_epi64(sums, 0x55), 0xF0));
    _mm256_storeu_si256((__m256i_u *)keys, _mm256_add_epi64(before, sums));
    return _mm256_add_epi64(before, _mm256_permute4x64_epi64(sums, 0xFF));
}

EXS_AVX2_TARGET static void avx2_add_gaps(const uint8_t *bytes, size_t width, uint64_t *keys)
{
    const Places front = places_of(0, width);
    const Places back = places_of(4, width);
    const __m256i mask = _mm256_set1_epi64x((1LL << width) - 1);
    __m256i before = _mm256_set1_epi64x((long long)keys[-1]);

#pragma GCC unroll 4
    for (size_t i = 0; i < EXS_GAP_RUN; i += 8, bytes += width) {
        before = add_four(bytes, &front, mask, before, keys + i);
        before = add_four(bytes, &back, mask, before, keys + i + 4);
    }
}

#endif

bool exs_try_adding_gaps(const uint8_t *bytes, size_t size, size_t width, uint64_t *keys)
{
#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions >= EXS_AVX2 && width <= MAX_WIDTH &&
        size >= EXS_GAP_RUN * width / 8 + LOAD_SIZE) {
        avx2_add_gaps(bytes, width, keys);
        return true;
    }
#endif
    return false;
}
