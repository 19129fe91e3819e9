/* The tiers of a prefix code on any CPU. The vector versions leave their last few bytes to these.
 */
#include "kernel/tier_versions.h"

/* From this many bytes on, tables that take a few hundred steps to fill pay for themselves. */
#define WORTH_TABLES 512

/* Gathers a word's escapes into one bit for each code. */
EXS_INLINE uint64_t escapes_in(uint64_t word, int width)
{
    if (width == 1)
        return word;
    word &= word >> 1;
    if (width == 2) {
        word &= UINT64_C(0x5555555555555555);
        word = (word | word >> 1) & UINT64_C(0x3333333333333333);
        word = (word | word >> 2) & UINT64_C(0x0F0F0F0F0F0F0F0F);
        word = (word | word >> 4) & UINT64_C(0x00FF00FF00FF00FF);
        word = (word | word >> 8) & UINT64_C(0x0000FFFF0000FFFF);
        return (word | word >> 16) & UINT32_MAX;
    }
    word &= word >> 2 & UINT64_C(0x1111111111111111);
    word = (word | word >> 3) & UINT64_C(0x0303030303030303);
    word = (word | word >> 6) & UINT64_C(0x000F000F000F000F);

    /* The product moves the four bits of each 16 to the top, and no two terms meet. */
    return word * UINT64_C(0x0001001001001000) >> 48;
}

/* Whole bytes of codes are looked up at once, and the escapes are mended afterwards. */
EXS_INLINE size_t expand_blocks(uint8_t *out, size_t count, const uint8_t *codes, int width,
                                const uint8_t *table, const uint8_t *escaped)
{
    const size_t per_byte = 8 / (size_t)width;
    uint32_t of_nibble[16] = {0};
    uint8_t of_byte[256 * 8];
    size_t taken = 0;

    for (unsigned nibble = 0; nibble < 16; nibble++)
        for (size_t i = 0; i < per_byte / 2; i++)
            of_nibble[nibble] |= (uint32_t)table[nibble >> (i * width) & exs_escape_code(width)]
                                 << (8 * i);
    for (size_t byte = 0; byte < 256; byte++)
        exs_store(of_byte + byte * per_byte, per_byte,
                  of_nibble[byte & 15] | (uint64_t)of_nibble[byte >> 4] << (4 * per_byte));
    for (size_t start = 0; start < count; start += 64, codes += 8 * width) {
        uint64_t escapes = 0;

#pragma GCC unroll 32
        for (int i = 0; i < 8 * width; i++)
            memcpy(out + start + i * per_byte, of_byte + codes[i] * per_byte, per_byte);
#pragma GCC unroll 4
        for (int i = 0; i < width; i++)
            escapes |= escapes_in(exs_load(codes + 8 * i, 8), width) << (i * 64 / width);
        for (; escapes != 0; escapes &= escapes - 1)
            out[start + (size_t)__builtin_ctzll(escapes)] = escaped[taken++];
    }
    return taken;
}

size_t exs_portable_expand_tier(uint8_t *out, size_t count, const uint8_t *codes, int width,
                                const uint8_t table[EXS_TIER_TABLE], const uint8_t *escaped)
{
    size_t whole = count < WORTH_TABLES ? 0 : count / 64 * 64;
    size_t taken =
        whole > 0 ? EXS_BY_WIDTH(expand_blocks, out, whole, codes, width, table, escaped) : 0;

    for (size_t i = whole, bit = whole * width; i < count; i++, bit += width) {
        unsigned code = codes[bit / 8] >> (bit % 8) & exs_escape_code(width);
        bool is_escape = code == exs_escape_code(width);

        out[i] = *(is_escape ? &escaped[taken] : &table[code]);
        taken += is_escape;
    }
    return taken;
}

/* Up to one byte of codes. */
EXS_INLINE uint8_t code_byte(const uint8_t *in, size_t count, int width, const uint8_t *code_of,
                             uint8_t **escaped)
{
    unsigned codes = 0;

#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = in[i];
        unsigned code = code_of[byte];

        codes |= code << (i * width);
        **escaped = byte;
        *escaped += (code + 1) >> width;
    }
    return (uint8_t)codes;
}

EXS_INLINE size_t code_sized(const uint8_t *in, size_t count, uint8_t *codes, int width,
                             const uint8_t *code_of, uint8_t *escaped)
{
    const size_t per_byte = 8 / (size_t)width;
    uint8_t *next = escaped;

    for (; count >= per_byte; count -= per_byte, in += per_byte)
        *codes++ = code_byte(in, per_byte, width, code_of, &next);
    if (count > 0)
        *codes = code_byte(in, count, width, code_of, &next);
    return (size_t)(next - escaped);
}

size_t exs_portable_code_tier(const uint8_t *in, size_t count, uint8_t *codes, int width,
                              const uint8_t code_of[256], uint8_t *escaped)
{
    return EXS_BY_WIDTH(code_sized, in, count, codes, width, code_of, escaped);
}

/* Four tables, because equal neighbours would otherwise wait on one counter. */
static void count_words(const uint8_t *in, size_t count, uint32_t *histogram)
{
    uint32_t partial[4][256] = {{0}};

    for (size_t i = 0; i < count; i += 8) {
        uint64_t eight = exs_load(in + i, 8);

#pragma GCC unroll 8
        for (int j = 0; j < 8; j++)
            partial[j % 4][(eight >> (8 * j)) & 0xFF]++;
    }
    for (size_t i = 0; i < 256; i++)
        histogram[i] += partial[0][i] + partial[1][i] + partial[2][i] + partial[3][i];
}

void exs_portable_count_bytes(const uint8_t *in, size_t count, uint32_t histogram[256])
{
    size_t whole = count < WORTH_TABLES ? 0 : count / 8 * 8;

    if (whole > 0)
        count_words(in, whole, histogram);
    for (size_t i = whole; i < count; i++)
        histogram[in[i]]++;
}

const ExsTierKernels exs_portable_tier_kernels = {exs_portable_expand_tier, exs_portable_code_tier,
                                                  exs_portable_count_bytes};
