/*
 * When a REQ sketch compacts, and how deep. Cormode, Karnin, Liberty, Thaler and Vesely (2021).
 *
 *   protected end                                             far end
 *   | never compacted: sections * size | section | ... | section | overflow |
 *
 * The n-th compaction of a level takes the overflow and one section more than n has trailing ones.
 */
#ifndef EXS_SKETCH_QUANTILE_REQ_H
#define EXS_SKETCH_QUANTILE_REQ_H

#include "sketch/quantile/levels.h"

typedef struct ExsReqShape {
    uint32_t sections;
    uint32_t section_size; /* even */
} ExsReqShape;

/* The section size that a k stands for: even, and at least 4. */
static inline int32_t exs_req_effective_k(int32_t k)
{
    return EXS_MAX(4, k + k % 2);
}

ExsReqShape exs_req_shape(int32_t k, uint64_t compactions);

static inline size_t exs_req_capacity(ExsReqShape shape)
{
    return (size_t)2 * shape.sections * shape.section_size;
}

/* The count at which level h of a working state is compacted. */
size_t exs_req_wide_limit(const ExsLevel *level, uint32_t h, int32_t k);

void exs_req_compact_wide(ExsLevels *levels, uint32_t h, int32_t k);

/*
 * Level h has just taken a sorted run of `count` keys from another sketch, in which `nearer` of the
 * weight lay before them. Far from the protected end of a much larger state, a sample will do.
 */
void exs_req_thin(ExsLevels *levels, uint32_t h, size_t count, uint64_t nearer, int32_t k);

/* Compacts a working state down to the stored size. */
void exs_req_narrow(ExsLevels *levels, int32_t k);

#endif
