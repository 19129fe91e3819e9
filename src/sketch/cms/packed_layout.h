/* The parts and sizes that the writer and the reader of packed counters agree on. */
#ifndef EXS_SKETCH_CMS_PACKED_LAYOUT_H
#define EXS_SKETCH_CMS_PACKED_LAYOUT_H

#include "kernel/pages.h"

/* It borrows from the bytes. */
typedef struct ExsPackedCounters {
    const uint8_t *lows;
    const uint8_t *flags; /* then each page's first middle byte, as a u32; or NULL */
    const uint8_t *middles;
    const uint8_t *highs; /* each page's first, as a u32; their places in pages; their values */
    uint32_t count;
    uint32_t middle_count;
    uint32_t high_count;
    uint32_t base;
    uint8_t low_bits;
    uint8_t high_size;
} ExsPackedCounters;

/* In the byte that gives the number of low bits. */
#define EXS_HAS_MIDDLES 0x80

#define EXS_MIDDLE_BITS 8
#define EXS_START_SIZE 4

static inline size_t exs_page_count(const ExsPackedCounters *packed)
{
    return ((size_t)packed->count + EXS_PAGE - 1) / EXS_PAGE;
}

static inline size_t exs_lows_size(const ExsPackedCounters *packed)
{
    return exs_page_count(packed) * packed->low_bits * EXS_PAGE_BITMAP;
}

static inline size_t exs_flags_and_starts_size(const ExsPackedCounters *packed)
{
    return exs_page_count(packed) * (EXS_PAGE_BITMAP + EXS_START_SIZE);
}

static inline size_t exs_highs_size(const ExsPackedCounters *packed, size_t high_size)
{
    return exs_page_count(packed) * EXS_START_SIZE + packed->high_count * (1 + high_size);
}

#endif
