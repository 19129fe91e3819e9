/* Expanding a tier 16 bytes at a time. Every 64-bit ARM has the byte shuffle that this takes. */
#include "kernel/tier_versions.h"

#ifdef EXS_NEON_TIERS

#include <arm_neon.h>

EXS_INLINE size_t expand_sized(uint8_t *out, size_t count, const uint8_t *codes, int width,
                               const uint8_t *table, const uint8_t *escaped)
{
    const uint8x16_t lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const uint8x16_t first_bits = lanes * (uint8_t)width;
    const uint8x16_t escape = vdupq_n_u8((uint8_t)exs_escape_code(width));
    const uint8x16_t bytes = vld1q_u8(table);
    size_t taken = 0;

    for (size_t i = 0; i < count; i += 16, codes += 2 * width) {
        uint8x16_t packed = (uint8x16_t)vdupq_n_u64(exs_load(codes, 2 * (size_t)width));
        uint8x16_t code =
            vshlq_u8(vqtbl1q_u8(packed, first_bits / 8), -(int8x16_t)(first_bits % 8)) & escape;
        uint8x16_t is_escape = vceqq_u8(code, escape);

        /* For each byte, the escapes up to and including it. */
        uint8x16_t rank = -is_escape;

        rank += vextq_u8(vdupq_n_u8(0), rank, 15);
        rank += vextq_u8(vdupq_n_u8(0), rank, 14);
        rank += vextq_u8(vdupq_n_u8(0), rank, 12);
        rank += vextq_u8(vdupq_n_u8(0), rank, 8);
        vst1q_u8(out + i, vbslq_u8(is_escape, vqtbl1q_u8(vld1q_u8(escaped + taken), rank - 1),
                                   vqtbl1q_u8(bytes, code)));
        taken += rank[15];
    }
    return taken;
}

static size_t expand_tier(uint8_t *out, size_t count, const uint8_t *codes, int width,
                          const uint8_t table[EXS_TIER_TABLE], const uint8_t *escaped)
{
    size_t whole = count / 16 * 16;
    size_t taken = EXS_BY_WIDTH(expand_sized, out, whole, codes, width, table, escaped);

    return taken + exs_portable_expand_tier(out + whole, count - whole,
                                            codes + exs_tier_size(whole, width), width, table,
                                            escaped + taken);
}

const ExsTierKernels exs_neon_tier_kernels = {expand_tier, exs_portable_code_tier,
                                              exs_portable_count_bytes};

#endif
