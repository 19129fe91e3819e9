/* The tiers of a prefix code, 64 bytes at a time. VBMI2 moves the escaped bytes in one step. */
#include "kernel/tier_versions.h"

#ifdef EXS_X86_KERNELS

#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512bw,avx512vbmi,avx512vbmi2,popcnt")))

/* The first `count` lanes, or all. */
EXS_INLINE __mmask64 first_lanes(size_t count)
{
    return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

/* 64 codes, one to a byte. Each word takes the bytes that hold its eight, and then their bits. */
TARGET EXS_INLINE __m512i spread_codes(const uint8_t *codes, int width)
{
    __m512i words = width == 1 ? _mm512_cvtepu8_epi64(_mm_loadl_epi64((const __m128i_u *)codes))
                    : width == 2
                        ? _mm512_cvtepu16_epi64(_mm_loadu_si128((const __m128i_u *)codes))
                        : _mm512_cvtepu32_epi64(_mm256_loadu_si256((const __m256i_u *)codes));

    return _mm512_and_si512(
        _mm512_multishift_epi64_epi8(_mm512_set1_epi64(0x0706050403020100 * width), words),
        _mm512_set1_epi8((char)exs_escape_code(width)));
}

TARGET EXS_INLINE size_t expand_sized(uint8_t *out, size_t count, const uint8_t *codes, int width,
                                      const uint8_t *table, const uint8_t *escaped)
{
    const __m512i bytes = _mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i_u *)table));
    const __m512i escape = _mm512_set1_epi8((char)exs_escape_code(width));
    size_t taken = 0;

    for (size_t i = 0; i < count; i += 64, codes += 8 * width) {
        __m512i code = spread_codes(codes, width);
        __mmask64 escapes = _mm512_cmpeq_epi8_mask(code, escape);

        _mm512_storeu_si512(out + i,
                            _mm512_mask_expand_epi8(_mm512_shuffle_epi8(bytes, code), escapes,
                                                    _mm512_loadu_si512(escaped + taken)));
        taken += (size_t)__builtin_popcountll(escapes);
    }
    return taken;
}

TARGET static size_t expand_tier(uint8_t *out, size_t count, const uint8_t *codes, int width,
                                 const uint8_t table[EXS_TIER_TABLE], const uint8_t *escaped)
{
    size_t whole = count / 64 * 64;
    size_t taken = EXS_BY_WIDTH(expand_sized, out, whole, codes, width, table, escaped);

    return taken + exs_avx2_tier_kernels.expand(out + whole, count - whole,
                                                codes + whole / 8 * width, width, table,
                                                escaped + taken);
}

typedef struct Map {
    __m512i quarters[4];
} Map;

TARGET EXS_INLINE Map load_map(const uint8_t *map)
{
    return (Map){{_mm512_loadu_si512(map), _mm512_loadu_si512(map + 64),
                  _mm512_loadu_si512(map + 128), _mm512_loadu_si512(map + 192)}};
}

TARGET EXS_INLINE __m512i look_up(const Map *map, __m512i bytes)
{
    return _mm512_mask_blend_epi8(
        _mm512_movepi8_mask(bytes),
        _mm512_permutex2var_epi8(map->quarters[0], bytes, map->quarters[1]),
        _mm512_permutex2var_epi8(map->quarters[2], bytes, map->quarters[3]));
}

/* Through a register, since compressing straight to memory is microcode on some CPUs. */
TARGET EXS_INLINE size_t put_chosen(uint8_t *out, __m512i bytes, __mmask64 chosen)
{
    _mm512_storeu_si512(out, _mm512_maskz_compress_epi8(chosen, bytes));
    return (size_t)__builtin_popcountll(chosen);
}

TARGET EXS_INLINE size_t code_vector(const uint8_t *in, size_t count, uint8_t *codes, int width,
                                     const Map *code_of, uint8_t *escaped)
{
    __m512i bytes = _mm512_maskz_loadu_epi8(first_lanes(count), in);
    __m512i code = _mm512_maskz_mov_epi8(first_lanes(count), look_up(code_of, bytes));
    __mmask64 escapes =
        _mm512_cmpeq_epi8_mask(code, _mm512_set1_epi8((char)exs_escape_code(width)));
    __m512i pairs = _mm512_maddubs_epi16(code, _mm512_set1_epi16((short)(1 + (256 << width))));
    __m512i packed;

    if (width == 1)
        packed = _mm512_set1_epi64((int64_t)escapes);
    else if (width == 2)
        packed = _mm512_castsi128_si512(
            _mm512_cvtepi32_epi8(_mm512_madd_epi16(pairs, _mm512_set1_epi32(0x100001))));
    else
        packed = _mm512_castsi256_si512(_mm512_cvtepi16_epi8(pairs));
    _mm512_mask_storeu_epi8(codes, first_lanes(exs_tier_size(count, width)), packed);
    return put_chosen(escaped, bytes, escapes);
}

TARGET EXS_INLINE size_t code_sized(const uint8_t *in, size_t count, uint8_t *codes, int width,
                                    const uint8_t *code_of, uint8_t *escaped)
{
    const Map map = load_map(code_of);
    size_t put = 0;

    for (; count >= 64; count -= 64, in += 64, codes += 8 * width)
        put += code_vector(in, 64, codes, width, &map, escaped + put);
    return put + (count > 0 ? code_vector(in, count, codes, width, &map, escaped + put) : 0);
}

TARGET static size_t code_tier(const uint8_t *in, size_t count, uint8_t *codes, int width,
                               const uint8_t code_of[256], uint8_t *escaped)
{
    return EXS_BY_WIDTH(code_sized, in, count, codes, width, code_of, escaped);
}

#define COUNTING                                                                                   \
    __attribute__((target("avx512f,avx512bw,avx512vbmi,avx512vbmi2,avx512bitalg,gfni")))

#define SAMPLE 256

/* A byte can count the bits of this many vectors, eight from each. */
#define ROUND 31

/* Up to 16 bytes that a sample has often. Each has a bit of its own, found by its low six bits. */
typedef struct Common {
    uint8_t bytes[16];
    uint8_t expected[64];
    uint8_t bits[2][64];
} Common;

static Common count_sample(const uint8_t *in, uint32_t *histogram)
{
    uint16_t seen[256] = {0};
    Common common = {0};
    size_t found = 0;

    for (size_t low = 0; low < 64; low++)
        common.expected[low] = (uint8_t)(low + 1);
    for (size_t i = 0; i < SAMPLE; i++) {
        uint8_t low = in[i] % 64;

        histogram[in[i]]++;
        if (++seen[in[i]] == 3 && found < 16 && common.expected[low] == low + 1) {
            common.bytes[found] = common.expected[low] = in[i];
            common.bits[found / 8][low] = (uint8_t)(1 << found % 8);
            found++;
        }
    }
    return common;
}

/* Byte j of each word gets how many of the word's bytes have bit j. The product transposes them. */
COUNTING EXS_INLINE __m512i count_each_bit(__m512i bytes)
{
    const __m512i identity = _mm512_set1_epi64(INT64_MIN | 0x0040201008040201);

    return _mm512_popcnt_epi8(_mm512_gf2p8affine_epi64_epi8(identity, bytes, 0));
}

COUNTING EXS_INLINE void add_counts(uint32_t *histogram, const uint8_t bytes[8], __m512i counts)
{
    __m512i half = _mm512_add_epi16(_mm512_cvtepu8_epi16(_mm512_castsi512_si256(counts)),
                                    _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64(counts, 1)));
    __m256i quarter =
        _mm256_add_epi16(_mm512_castsi512_si256(half), _mm512_extracti64x4_epi64(half, 1));
    uint16_t sums[8];

    _mm_storeu_si128((__m128i_u *)sums, _mm_add_epi16(_mm256_castsi256_si128(quarter),
                                                      _mm256_extracti128_si256(quarter, 1)));
    for (size_t i = 0; i < 8; i++)
        histogram[bytes[i]] += sums[i];
}

/* Counts the common bytes in vectors, and the few others one by one. Returns how many in all. */
COUNTING static size_t count_vectors(const uint8_t *in, size_t count, uint32_t *histogram)
{
    const Common common = count_sample(in, histogram);
    const __m512i expected = _mm512_loadu_si512(common.expected);
    const __m512i bits[2] = {_mm512_loadu_si512(common.bits[0]),
                             _mm512_loadu_si512(common.bits[1])};
    size_t at = SAMPLE;

    while (at + 64 <= count) {
        __m512i counts[2] = {_mm512_setzero_si512(), _mm512_setzero_si512()};
        uint8_t rare[64 * ROUND];
        size_t rare_count = 0;

        for (size_t step = 0; step < ROUND && at + 64 <= count; step++, at += 64) {
            __m512i bytes = _mm512_loadu_si512(in + at);
            __mmask64 known =
                _mm512_cmpeq_epi8_mask(_mm512_permutexvar_epi8(bytes, expected), bytes);

#pragma GCC unroll 2
            for (size_t i = 0; i < 2; i++)
                counts[i] = _mm512_add_epi8(counts[i], count_each_bit(_mm512_maskz_permutexvar_epi8(
                                                           known, bytes, bits[i])));
            rare_count += put_chosen(rare + rare_count, bytes, ~known);
        }
        add_counts(histogram, common.bytes, counts[0]);
        add_counts(histogram, common.bytes + 8, counts[1]);
        exs_portable_count_bytes(rare, rare_count, histogram);
    }
    return at;
}

static void count_bytes(const uint8_t *in, size_t count, uint32_t histogram[256])
{
    bool can_count = __builtin_cpu_supports("gfni") && __builtin_cpu_supports("avx512bitalg");
    size_t done = can_count && count >= 4 * SAMPLE ? count_vectors(in, count, histogram) : 0;

    exs_portable_count_bytes(in + done, count - done, histogram);
}

const ExsTierKernels exs_avx512_tier_kernels = {expand_tier, code_tier, count_bytes};

#endif
