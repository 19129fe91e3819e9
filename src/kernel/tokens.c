#include "kernel/tokens.h"

#include "kernel/x86.h"

#ifdef EXS_X86_KERNELS

#define GROUP 32

/* At any bit offset, this many bits lie within a lane's four bytes. */
#define MAX_GAP_WIDTH 25

/* Two blocks at their widest, and what the last load reads past them. */
#define ROOM (2 + 4 * (MAX_GAP_WIDTH + EXS_TOKEN_ZEROS_BITS) + 16)

typedef uint32_t Lanes __attribute__((vector_size(32)));

/* The part-th eight integers of a block. Each half of the vector is loaded from its own byte. */
EXS_AVX2_TARGET EXS_INLINE Lanes unpack(const uint8_t *block, uint32_t width, size_t part)
{
    const uint8_t *at = block + part * width;
    Lanes bits =
        (Lanes){0, 1, 2, 3, 4, 5, 6, 7} * width - (Lanes){0, 0, 0, 0, 8, 8, 8, 8} * (width / 2);
    __m256i bytes = _mm256_loadu2_m128i((const __m128i_u *)(at + width / 2), (const __m128i_u *)at);
    Lanes words = (Lanes)_mm256_shuffle_epi8(bytes, (__m256i)(bits / 8 * 0x01010101 + 0x03020100));

    return words >> bits % 8 & ((UINT32_C(1) << width) - 1);
}

EXS_AVX2_TARGET EXS_INLINE Lanes running_sums(Lanes values)
{
    values += (Lanes)_mm256_slli_si256((__m256i)values, 4);
    values += (Lanes)_mm256_slli_si256((__m256i)values, 8);

    __m256i ends = _mm256_shuffle_epi32((__m256i)values, 0xFF);

    return values + (Lanes)_mm256_permute2x128_si256(ends, ends, 0x08);
}

EXS_AVX2_TARGET static void avx2_decode(ExsTokenCursor *cursor, const uint8_t *end,
                                        uint32_t *tokens, size_t count)
{
    const uint8_t *at = cursor->at;
    uint64_t prefix = cursor->prefix;
    size_t done = cursor->done;

    for (; count - done >= GROUP && end - at >= ROOM && at[0] <= MAX_GAP_WIDTH; done += GROUP) {
        uint32_t gap_width = at[0];
        const uint8_t *zeros = at + 2 + 4 * gap_width;
        uint32_t zeros_width = zeros[-1];
        Lanes before = {0};

        if (zeros_width > EXS_TOKEN_ZEROS_BITS)
            break;
#pragma GCC unroll 4
        for (size_t part = 0; part < 4; part++) {
            Lanes sums = running_sums(unpack(at + 1, gap_width, part)) + before;
            Lanes eight = (sums + (uint32_t)prefix) << EXS_TOKEN_ZEROS_BITS |
                          unpack(zeros, zeros_width, part);

            memcpy(tokens + done + 8 * part, &eight, sizeof eight);
            before = (Lanes)_mm256_permutevar8x32_epi32((__m256i)sums, _mm256_set1_epi32(7));
        }
        prefix += before[0];
        at = zeros + 4 * zeros_width;
    }
    *cursor = (ExsTokenCursor){at, done, prefix};
}

#endif

void exs_decode_token_groups(ExsTokenCursor *cursor, const uint8_t *end, uint32_t *tokens,
                             size_t count)
{
#ifdef EXS_X86_KERNELS
    if (exs_kernels->instructions >= EXS_AVX2)
        avx2_decode(cursor, end, tokens, count);
#endif
}
