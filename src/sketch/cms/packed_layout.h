/* The sizes that the writer and the reader of packed counters agree on. */
#ifndef EXS_SKETCH_CMS_PACKED_LAYOUT_H
#define EXS_SKETCH_CMS_PACKED_LAYOUT_H

#include "sketch/cms/packed.h"

/* In the byte that gives the number of low bits. */
#define HAS_MIDDLES 0x80

#define MIDDLE_BITS 8
#define START_SIZE 4

static inline size_t page_count(const ExsPackedCounters *packed)
{
    return ((size_t)packed->count + EXS_PAGE - 1) / EXS_PAGE;
}

static inline size_t lows_size(const ExsPackedCounters *packed)
{
    return page_count(packed) * packed->low_bits * EXS_PAGE_BITMAP;
}

static inline size_t flags_and_starts_size(const ExsPackedCounters *packed)
{
    return page_count(packed) * (EXS_PAGE_BITMAP + START_SIZE);
}

static inline size_t highs_size(const ExsPackedCounters *packed, size_t high_size)
{
    return page_count(packed) * START_SIZE + packed->high_count * (1 + high_size);
}

#endif
