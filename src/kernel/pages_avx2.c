/* Packed counters with AVX2, where a vector holds all the lanes of a page. */
#include "kernel/pages.h"

#include "kernel/x86.h"

#ifdef EXS_X86_KERNELS

#define TARGET __attribute__((target("avx2,popcnt")))

/* Bit i of the flags, as the lowest bit of byte i. */
#define EACH_BYTE UINT64_C(0x0101010101010101)
#define SPREAD(flags)                                                                              \
    (((((flags)*EACH_BYTE & UINT64_C(0x8040201008040201)) + 0x7F * EACH_BYTE) >> 7) & EACH_BYTE)

/* Byte i is the number of flags below flag i, or has its top bit set if that flag is clear. */
#define SHUFFLE(flags) (SPREAD(flags) * (EACH_BYTE << 8) | (SPREAD(flags) ^ EACH_BYTE) << 7)
#define SHUFFLES_4(n) SHUFFLE(n), SHUFFLE((n) + 1), SHUFFLE((n) + 2), SHUFFLE((n) + 3)
#define SHUFFLES_16(n) SHUFFLES_4(n), SHUFFLES_4((n) + 4), SHUFFLES_4((n) + 8), SHUFFLES_4((n) + 12)
#define SHUFFLES_64(n)                                                                             \
    SHUFFLES_16(n), SHUFFLES_16((n) + 16), SHUFFLES_16((n) + 32), SHUFFLES_16((n) + 48)

static const uint64_t shuffles[256] = {SHUFFLES_64(0), SHUFFLES_64(64), SHUFFLES_64(128),
                                       SHUFFLES_64(192)};

TARGET EXS_INLINE __m256i spread_middles(const uint8_t *middles, unsigned flags)
{
    return _mm256_cvtepu8_epi32(_mm_shuffle_epi8(_mm_loadl_epi64((const __m128i_u *)middles),
                                                 _mm_cvtsi64_si128((int64_t)shuffles[flags])));
}

TARGET EXS_INLINE void add_lanes(uint8_t *into, size_t size, __m256i lanes)
{
    if (size == 4) {
        _mm256_storeu_si256((__m256i_u *)into, _mm256_add_epi32(exs_load_256(into), lanes));
        return;
    }

    __m256i low = _mm256_cvtepu32_epi64(_mm256_castsi256_si128(lanes));
    __m256i high = _mm256_cvtepu32_epi64(_mm256_extracti128_si256(lanes, 1));

    _mm256_storeu_si256((__m256i_u *)into, _mm256_add_epi64(exs_load_256(into), low));
    _mm256_storeu_si256((__m256i_u *)into + 1, _mm256_add_epi64(exs_load_256(into + 32), high));
}

/* A shift by 32 or more gives 0, and the mask drops a second word that is really the first. */
TARGET EXS_INLINE void add_parts(uint8_t *into, size_t size, ExsPage page, bool has_lows,
                                 bool has_middles)
{
    const __m256i base = _mm256_set1_epi32((int)page.base);
    const __m256i low_bits = _mm256_set1_epi32((int)page.low_bits);
    const __m256i mask = _mm256_set1_epi32((1 << page.low_bits) - 1);
    __m256i shift = _mm256_setzero_si256();

#pragma GCC unroll 2
    for (size_t step = 0, bit = 0; step < EXS_PAGE / EXS_PAGE_LANES; step++) {
        __m256i sum = base;

        if (has_lows) {
            __m256i first = exs_load_256(page.lows + bit / 32 * sizeof(__m256i));
            __m256i second =
                exs_load_256(page.lows + (bit + page.low_bits - 1) / 32 * sizeof(__m256i));
            __m256i lows = _mm256_or_si256(
                _mm256_srlv_epi32(first, shift),
                _mm256_sllv_epi32(second, _mm256_sub_epi32(_mm256_set1_epi32(32), shift)));

            sum = _mm256_add_epi32(sum, _mm256_and_si256(lows, mask));
            shift = _mm256_and_si256(_mm256_add_epi32(shift, low_bits), _mm256_set1_epi32(31));
            bit += page.low_bits;
        }
        if (has_middles) {
            unsigned flags = page.flags[step];

            sum = _mm256_add_epi32(
                sum, _mm256_sllv_epi32(spread_middles(page.middles, flags), low_bits));
            page.middles += __builtin_popcount(flags);
        }
        add_lanes(into + step * EXS_PAGE_LANES * size, size, sum);
    }
}

TARGET EXS_INLINE void add_page(uint8_t *into, size_t size, const ExsPage *page)
{
    if (page->low_bits == 0)
        add_parts(into, size, *page, false, page->flags != NULL);
    else if (page->flags)
        add_parts(into, size, *page, true, true);
    else
        add_parts(into, size, *page, true, false);
}

TARGET void exs_avx2_add_page(uint8_t *into, size_t size, const ExsPage *page)
{
    if (size == 4)
        add_page(into, 4, page);
    else
        add_page(into, 8, page);
}

#endif
