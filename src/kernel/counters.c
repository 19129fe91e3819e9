/* No AVX-512 here: these loops wait on memory, not on lanes. */
#include "kernel/counters.h"

#include "kernel/x86.h"

typedef uint32_t Words __attribute__((vector_size(16)));

/* Calls add with constant sizes, so that each pair of sizes gets a loop of its own. */
#define ADD_BY_SIZES(add, into, into_size, from, from_size, count)                                 \
    do {                                                                                           \
        if ((into_size) == 4 && (from_size) == 1)                                                  \
            add(into, 4, from, 1, count);                                                          \
        else if ((into_size) == 4 && (from_size) == 2)                                             \
            add(into, 4, from, 2, count);                                                          \
        else if ((into_size) == 4)                                                                 \
            add(into, 4, from, 4, count);                                                          \
        else if ((from_size) == 1)                                                                 \
            add(into, 8, from, 1, count);                                                          \
        else if ((from_size) == 2)                                                                 \
            add(into, 8, from, 2, count);                                                          \
        else if ((from_size) == 4)                                                                 \
            add(into, 8, from, 4, count);                                                          \
        else                                                                                       \
            add(into, 8, from, 8, count);                                                          \
    } while (0)

EXS_INLINE void add_sized(uint8_t *restrict into, size_t into_size, const uint8_t *restrict from,
                          size_t from_size, size_t count)
{
    uint64_t limit = into_size == 4 ? UINT32_MAX : UINT64_MAX;
    size_t i = 0;

#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    for (; into_size == 4 && i + 4 <= count; i += 4) {
        const uint8_t *at = from + i * from_size;
        Words added = {(uint32_t)exs_load(at, from_size),
                       (uint32_t)exs_load(at + from_size, from_size),
                       (uint32_t)exs_load(at + 2 * from_size, from_size),
                       (uint32_t)exs_load(at + 3 * from_size, from_size)};
        Words sum;

        memcpy(&sum, into + i * 4, sizeof sum);
        sum += added;
        sum |= (Words)(sum < added);
        memcpy(into + i * 4, &sum, sizeof sum);
    }
#endif
    for (; i < count; i++) {
        uint8_t *at = into + i * into_size;
        uint64_t added = exs_load(from + i * from_size, from_size);

        exs_store(at, into_size, exs_saturating_add(exs_load(at, into_size), added, limit));
    }
}

static void add_counters(uint8_t *into, size_t into_size, const uint8_t *from, size_t from_size,
                         size_t count)
{
    ADD_BY_SIZES(add_sized, into, into_size, from, from_size, count);
}

#ifdef EXS_X86_KERNELS

/* A vector of counters of into_size bytes, from narrower ones. */
EXS_AVX2_TARGET EXS_INLINE __m256i load_widened(const uint8_t *from, size_t from_size,
                                                size_t into_size)
{
    __m128i narrow = _mm_setzero_si128();

    if (from_size == into_size)
        return exs_load_256(from);
    memcpy(&narrow, from, EXS_MIN(sizeof narrow, 32 / into_size * from_size));
    if (into_size == 4)
        return from_size == 1 ? _mm256_cvtepu8_epi32(narrow) : _mm256_cvtepu16_epi32(narrow);
    if (from_size == 4)
        return _mm256_cvtepu32_epi64(narrow);
    return from_size == 1 ? _mm256_cvtepu8_epi64(narrow) : _mm256_cvtepu16_epi64(narrow);
}

EXS_AVX2_TARGET EXS_INLINE __m256i add_saturating(__m256i a, __m256i b, size_t size)
{
    if (size == 4)
        return _mm256_add_epi32(a, _mm256_min_epu32(b, _mm256_xor_si256(a, _mm256_set1_epi8(-1))));

    /* AVX2 compares only signed 64-bit numbers. */
    __m256i sign = _mm256_set1_epi64x(INT64_MIN);
    __m256i sum = _mm256_add_epi64(a, b);

    return _mm256_or_si256(
        sum, _mm256_cmpgt_epi64(_mm256_xor_si256(a, sign), _mm256_xor_si256(sum, sign)));
}

EXS_AVX2_TARGET EXS_INLINE void avx2_add_sized(uint8_t *into, size_t into_size, const uint8_t *from,
                                               size_t from_size, size_t count)
{
    for (size_t i = 0; i < count; i += 32 / into_size) {
        uint8_t *at = into + i * into_size;
        __m256i added = load_widened(from + i * from_size, from_size, into_size);

        _mm256_storeu_si256((__m256i_u *)at, add_saturating(exs_load_256(at), added, into_size));
    }
}

EXS_AVX2_TARGET static void avx2_add_counters(uint8_t *into, size_t into_size, const uint8_t *from,
                                              size_t from_size, size_t count)
{
    size_t whole = count / 8 * 8;

    ADD_BY_SIZES(avx2_add_sized, into, into_size, from, from_size, whole);
    add_counters(into + whole * into_size, into_size, from + whole * from_size, from_size,
                 count - whole);
}

#endif

void exs_add_counters(uint8_t *into, size_t into_size, const uint8_t *from, size_t from_size,
                      size_t count)
{
#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions >= EXS_AVX2) {
        avx2_add_counters(into, into_size, from, from_size, count);
        return;
    }
#endif
    add_counters(into, into_size, from, from_size, count);
}
