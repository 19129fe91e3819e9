/* The tiers of a prefix code, 32 bytes at a time. */
#include "kernel/tier_versions.h"

#include "kernel/x86.h"

#ifdef EXS_X86_KERNELS

#define TARGET __attribute__((target("avx2,popcnt")))

TARGET EXS_INLINE __m128i load_half(const uint8_t *at)
{
    return _mm_loadu_si128((const __m128i_u *)at);
}

/* 32 codes, one to a byte. */
TARGET EXS_INLINE __m256i spread_codes(const uint8_t *codes, int width)
{
    __m256i spread;

    if (width == 1) {
        spread = _mm256_shuffle_epi8(
            _mm256_set1_epi32((int)exs_load(codes, 4)),
            _mm256_setr_epi64x(0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303));
        spread = _mm256_and_si256(spread, _mm256_set1_epi64x(INT64_MIN | 0x0040201008040201));
        return _mm256_min_epu8(spread, _mm256_set1_epi8(1));
    }
    if (width == 2) {
        spread = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((int64_t)exs_load(codes, 8)));
        spread = _mm256_or_si256(spread, _mm256_slli_epi32(spread, 12));
    } else {
        spread = _mm256_cvtepu8_epi16(load_half(codes));
    }
    spread = _mm256_or_si256(spread, _mm256_slli_epi16(spread, 8 - width));
    return _mm256_and_si256(spread, _mm256_set1_epi8((char)exs_escape_code(width)));
}

/* For each byte that is -1, how many such come before it in its half of the vector. */
TARGET EXS_INLINE __m256i rank_in_half(__m256i chosen)
{
    __m256i sum = _mm256_add_epi8(chosen, _mm256_slli_epi64(chosen, 8));

    sum = _mm256_add_epi8(sum, _mm256_slli_epi64(sum, 16));
    sum = _mm256_add_epi8(sum, _mm256_slli_epi64(sum, 32));
    sum =
        _mm256_add_epi8(sum, _mm256_shuffle_epi8(sum, _mm256_setr_epi64x(-1, 0x0707070707070707, -1,
                                                                         0x0707070707070707)));
    return _mm256_sub_epi8(chosen, sum);
}

TARGET EXS_INLINE size_t expand_sized(uint8_t *out, size_t count, const uint8_t *codes, int width,
                                      const uint8_t *table, const uint8_t *escaped)
{
    const __m256i bytes = _mm256_broadcastsi128_si256(load_half(table));
    size_t taken = 0;

    for (size_t i = 0; i < count; i += 32, codes += 4 * width) {
        __m256i code = spread_codes(codes, width);
        __m256i is_escape = _mm256_cmpeq_epi8(code, _mm256_set1_epi8((char)exs_escape_code(width)));
        unsigned escapes = (unsigned)_mm256_movemask_epi8(is_escape);
        __m256i next = _mm256_inserti128_si256(
            _mm256_castsi128_si256(load_half(escaped + taken)),
            load_half(escaped + taken + __builtin_popcount(escapes & 0xFFFF)), 1);

        _mm256_storeu_si256((__m256i_u *)(out + i),
                            _mm256_blendv_epi8(_mm256_shuffle_epi8(bytes, code),
                                               _mm256_shuffle_epi8(next, rank_in_half(is_escape)),
                                               is_escape));
        taken += (size_t)__builtin_popcount(escapes);
    }
    return taken;
}

TARGET static size_t expand_tier(uint8_t *out, size_t count, const uint8_t *codes, int width,
                                 const uint8_t table[EXS_TIER_TABLE], const uint8_t *escaped)
{
    size_t whole = count / 32 * 32;
    size_t taken = EXS_BY_WIDTH(expand_sized, out, whole, codes, width, table, escaped);

    return taken + exs_portable_expand_tier(out + whole, count - whole, codes + whole / 8 * width,
                                            width, table, escaped + taken);
}

/* A shuffle looks up 16 bytes, so a map of 256 is kept as the few rows that aren't all escapes. */
typedef struct Rows {
    __m256i first_byte[16];
    __m256i flips[16]; /* a code, xor the escape */
    int count;
} Rows;

TARGET EXS_INLINE void find_rows(Rows *rows, const uint8_t *code_of, __m256i escape)
{
    rows->count = 0;
    for (int first = 0; first < 256; first += 16) {
        __m256i flips =
            _mm256_xor_si256(_mm256_broadcastsi128_si256(load_half(code_of + first)), escape);

        rows->first_byte[rows->count] = _mm256_set1_epi8((char)first);
        rows->flips[rows->count] = flips;
        rows->count += !_mm256_testz_si256(flips, flips);
    }
}

/* The sum sets the top bit of a byte outside the row, which the shuffle turns into 0. */
TARGET EXS_INLINE __m256i flips_in_row(const Rows *rows, int row, __m256i bytes)
{
    return _mm256_shuffle_epi8(
        rows->flips[row],
        _mm256_adds_epu8(_mm256_xor_si256(bytes, rows->first_byte[row]), _mm256_set1_epi8(0x70)));
}

/* 32 codes, from one to a byte. */
TARGET EXS_INLINE void store_codes(uint8_t *codes, __m256i code, int width)
{
    if (width == 1) {
        exs_store(codes, 4, (uint32_t)_mm256_movemask_epi8(_mm256_slli_epi16(code, 7)));
        return;
    }

    __m256i pairs = _mm256_maddubs_epi16(code, _mm256_set1_epi16((short)(1 + (256 << width))));
    __m128i nibbles =
        _mm_packus_epi16(_mm256_castsi256_si128(pairs), _mm256_extracti128_si256(pairs, 1));

    if (width == 4) {
        _mm_storeu_si128((__m128i_u *)codes, nibbles);
        return;
    }

    __m128i fours = _mm_maddubs_epi16(nibbles, _mm_set1_epi16(0x1001));

    exs_store(codes, 8, (uint64_t)_mm_cvtsi128_si64(_mm_packus_epi16(fours, fours)));
}

TARGET EXS_INLINE size_t code_sized(const uint8_t *in, size_t count, uint8_t *codes, int width,
                                    const uint8_t *code_of, uint8_t *escaped)
{
    const __m256i escape = _mm256_set1_epi8((char)exs_escape_code(width));
    size_t put = 0;
    Rows rows;

    find_rows(&rows, code_of, escape);
    for (size_t i = 0; i < count; i += 64, codes += 8 * width) {
        __m256i low = escape;
        __m256i high = escape;

        for (int row = 0; row < rows.count; row++) {
            low = _mm256_xor_si256(low, flips_in_row(&rows, row, exs_load_256(in + i)));
            high = _mm256_xor_si256(high, flips_in_row(&rows, row, exs_load_256(in + i + 32)));
        }
        store_codes(codes, low, width);
        store_codes(codes + 4 * width, high, width);

        uint64_t escapes = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(low, escape)) |
                           (uint64_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(high, escape)) << 32;
        size_t end = put + (size_t)__builtin_popcountll(escapes);

        /* Eight at a time, past the end if need be, so that the branch is one that can be guessed.
         */
        do {
#pragma GCC unroll 8
            for (int j = 0; j < 8; j++, escapes &= escapes - 1)
                escaped[put++] = in[i + (size_t)__builtin_ctzll(escapes | UINT64_C(1) << 63)];
        } while (put < end);
        put = end;
    }
    return put;
}

TARGET static size_t code_tier(const uint8_t *in, size_t count, uint8_t *codes, int width,
                               const uint8_t code_of[256], uint8_t *escaped)
{
    size_t whole = count / 64 * 64;
    size_t put = EXS_BY_WIDTH(code_sized, in, whole, codes, width, code_of, escaped);

    return put + exs_portable_code_tier(in + whole, count - whole, codes + whole / 8 * width, width,
                                        code_of, escaped + put);
}

static void count_bytes(const uint8_t *in, size_t count, uint32_t histogram[256])
{
    exs_portable_count_bytes(in, count, histogram);
}

const ExsTierKernels exs_avx2_tier_kernels = {expand_tier, code_tier, count_bytes};

#endif
