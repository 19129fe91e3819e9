/*
 * Pages of packed counters, which docs/formats/cms.md specifies. A counter is a base, plus its low
 * bits, plus a middle byte above them if its flag is set.
 *
 * Counter i of a page is in lane i mod 8. Each lane strings its 32 values together through words of
 * 32 bits, and the lanes' words alternate, so every lane of a vector takes the same shift.
 */
#ifndef EXS_KERNEL_PAGES_H
#define EXS_KERNEL_PAGES_H

#include "kernel/kernel.h"

#define EXS_PAGE 256
#define EXS_PAGE_LANES 8

/* The bytes of one bit for each counter of a page. */
#define EXS_PAGE_BITMAP (EXS_PAGE / 8)

/* With these, the base, the low bits and a middle byte add up to less than 2^32. */
#define EXS_MAX_LOW_BITS 23
#define EXS_MAX_BASE INT32_MAX

typedef struct ExsPage {
    uint32_t base;
    unsigned low_bits;
    const uint8_t *lows;    /* low_bits * EXS_PAGE_BITMAP bytes */
    const uint8_t *flags;   /* NULL if no counter has a middle byte */
    const uint8_t *middles; /* EXS_PAGE bytes may be read, whatever the flags say */
} ExsPage;

/* Adds the page to EXS_PAGE counters of 4 or 8 bytes, which wrap around. */
void exs_add_page(uint8_t *into, size_t size, const ExsPage *page);
#ifdef EXS_X86_KERNELS
void exs_avx2_add_page(uint8_t *into, size_t size, const ExsPage *page);
#endif

/* Packs EXS_PAGE counters of four bytes, less the base, and flags those that don't fit. */
void exs_pack_page(const uint8_t *counters, uint32_t base, unsigned low_bits, uint8_t *lows,
                   uint8_t *flags);

typedef struct ExsCensus {
    size_t used; /* the counters that are not zero */
    uint64_t least;
    uint64_t bits; /* all counters, or-ed */
} ExsCensus;

/* Takes counters of `size` bytes into the census; fewer than 2^32 at a time. */
void exs_take_census(ExsCensus *census, const uint8_t *counters, size_t size, size_t count);

/* The low bits of one counter of a page. */
EXS_INLINE uint32_t exs_page_low(const uint8_t *lows, unsigned low_bits, size_t index)
{
    if (low_bits == 0)
        return 0;

    size_t bit = index / EXS_PAGE_LANES * low_bits;
    const uint8_t *lane = lows + index % EXS_PAGE_LANES * 4;
    uint64_t words = exs_load(lane + bit / 32 * EXS_PAGE_BITMAP, 4) |
                     exs_load(lane + (bit + low_bits - 1) / 32 * EXS_PAGE_BITMAP, 4) << 32;

    return (uint32_t)(words >> bit % 32) & ((UINT32_C(1) << low_bits) - 1);
}

#endif
