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

TARGET EXS_INLINE __m256i load_bytes(const uint8_t *at)
{
    return _mm256_loadu_si256((const __m256i_u *)at);
}

TARGET void exs_avx2_merge_registers(uint8_t *into, const uint8_t *from, size_t count)
{
    /* The bits that the lower register leaves, by 4 * min(gap, 3) + its own two bits. */
    const __m256i leftovers =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 2, 3, 2, 2, 3, 3, 1, 1, 1, 1, 0, 0, 0, 0));
    const __m256i three = _mm256_set1_epi8(3);
    size_t i = 0;

    for (; i + 32 <= count; i += 32) {
        __m256i high = _mm256_max_epu8(load_bytes(into + i), load_bytes(from + i));
        __m256i low = _mm256_min_epu8(load_bytes(into + i), load_bytes(from + i));
        __m256i gap = _mm256_sub_epi8(_mm256_or_si256(high, three), _mm256_or_si256(low, three));
        __m256i index = _mm256_or_si256(_mm256_min_epu8(gap, _mm256_set1_epi8(12)),
                                        _mm256_and_si256(low, three));

        _mm256_storeu_si256((__m256i_u *)(into + i),
                            _mm256_or_si256(high, _mm256_shuffle_epi8(leftovers, index)));
    }
    exs_portable_kernels.merge_registers(into + i, from + i, count - i);
}

/* A vector of counters of into_size bytes, from narrower ones. */
TARGET EXS_INLINE __m256i load_widened(const uint8_t *from, size_t from_size, size_t into_size)
{
    __m128i narrow = _mm_setzero_si128();

    if (from_size == into_size)
        return load_bytes(from);
    memcpy(&narrow, from, 32 / into_size * from_size);
    if (into_size == 4)
        return from_size == 1 ? _mm256_cvtepu8_epi32(narrow) : _mm256_cvtepu16_epi32(narrow);
    if (from_size == 4)
        return _mm256_cvtepu32_epi64(narrow);
    return from_size == 1 ? _mm256_cvtepu8_epi64(narrow) : _mm256_cvtepu16_epi64(narrow);
}

TARGET EXS_INLINE __m256i add_saturating(__m256i a, __m256i b, size_t size)
{
    if (size == 4)
        return _mm256_add_epi32(a, _mm256_min_epu32(b, _mm256_xor_si256(a, _mm256_set1_epi8(-1))));

    /* AVX2 compares only signed 64-bit numbers. */
    __m256i sign = _mm256_set1_epi64x(INT64_MIN);
    __m256i sum = _mm256_add_epi64(a, b);

    return _mm256_or_si256(
        sum, _mm256_cmpgt_epi64(_mm256_xor_si256(a, sign), _mm256_xor_si256(sum, sign)));
}

TARGET EXS_INLINE void add_sized(uint8_t *into, size_t into_size, const uint8_t *from,
                                 size_t from_size, size_t count)
{
    for (size_t i = 0; i < count; i += 32 / into_size) {
        uint8_t *at = into + i * into_size;
        __m256i added = load_widened(from + i * from_size, from_size, into_size);

        _mm256_storeu_si256((__m256i_u *)at, add_saturating(load_bytes(at), added, into_size));
    }
}

TARGET void exs_avx2_add_counters(uint8_t *into, size_t into_size, const uint8_t *from,
                                  size_t from_size, size_t count)
{
    size_t whole = count / 8 * 8;

    EXS_ADD_BY_SIZES(add_sized, into, into_size, from, from_size, whole);
    exs_portable_kernels.add_counters(into + whole * into_size, into_size, from + whole * from_size,
                                      from_size, count - whole);
}

static bool supported(void)
{
    return __builtin_cpu_supports("avx2");
}

const ExsKernels exs_avx2_kernels = {
    "avx2",
    supported,
    sort_block,
    merge_runs,
    widen_range,
    exs_avx2_merge_registers,
    exs_avx2_add_counters,
};

#endif
