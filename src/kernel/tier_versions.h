/*
 * One tier of a prefix code for bytes. Each byte is a code of 1, 2 or 4 bits, packed from the least
 * significant bit up. The code of all ones is the escape: that byte is the next of another stream.
 */
#ifndef EXS_KERNEL_TIER_VERSIONS_H
#define EXS_KERNEL_TIER_VERSIONS_H

#include "kernel/kernel.h"

#define EXS_TIER_TABLE 16

/* Vectors touch this much of a stream of escaped bytes past its last. */
#define EXS_TIER_SLACK 64

/* Writes `count` bytes, and returns how many it took from `escaped`. */
typedef size_t ExsExpandTier(uint8_t *out, size_t count, const uint8_t *codes, int width,
                             const uint8_t table[EXS_TIER_TABLE], const uint8_t *escaped);

/* Codes `count` bytes, and returns how many it put in `escaped`. */
typedef size_t ExsCodeTier(const uint8_t *in, size_t count, uint8_t *codes, int width,
                           const uint8_t code_of[256], uint8_t *escaped);

/* Adds to the number of times that each byte occurs. */
typedef void ExsCountBytes(const uint8_t *in, size_t count, uint32_t histogram[256]);

typedef struct ExsTierKernels {
    ExsExpandTier *expand;
    ExsCodeTier *code;
    ExsCountBytes *count;
} ExsTierKernels;

ExsExpandTier exs_portable_expand_tier;
ExsCodeTier exs_portable_code_tier;
ExsCountBytes exs_portable_count_bytes;

extern const ExsTierKernels exs_portable_tier_kernels;

#ifdef EXS_X86_KERNELS
extern const ExsTierKernels exs_avx2_tier_kernels;
extern const ExsTierKernels exs_avx512_tier_kernels;
#endif

#if defined(__aarch64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define EXS_NEON_TIERS

/* It takes the place of the portable version there. */
extern const ExsTierKernels exs_neon_tier_kernels;
#endif

EXS_INLINE unsigned exs_escape_code(int width)
{
    return (1U << width) - 1;
}

EXS_INLINE size_t exs_tier_size(size_t count, int width)
{
    return (count * (size_t)width + 7) / 8;
}

/* Calls a kernel with a constant width, so that each width gets a loop of its own. */
#define EXS_BY_WIDTH(kernel, bytes, count, codes, width, table, escaped)                           \
    ((width) == 1   ? kernel(bytes, count, codes, 1, table, escaped)                               \
     : (width) == 2 ? kernel(bytes, count, codes, 2, table, escaped)                               \
                    : kernel(bytes, count, codes, 4, table, escaped))

#endif
