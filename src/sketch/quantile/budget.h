/* How many entries a stored KLL or REQ keeps. */
#ifndef EXS_SKETCH_QUANTILE_BUDGET_H
#define EXS_SKETCH_QUANTILE_BUDGET_H

#include "sketch/quantile/params.h"

/* Just under 3k, which is what a DataSketches image holds. */
static inline uint32_t exs_kll_budget(int32_t k)
{
    return (uint32_t)k * 23 / 8;
}

/* The level that would hold the whole weight in fewer than about k items. */
static inline uint32_t exs_kll_top_level(int32_t k, uint64_t weight)
{
    return (uint32_t)exs_bit_width(weight / (exs_kll_budget(k) / 3));
}

/*
 * A level of a REQ, after Cormode, Karnin, Liberty, Thaler and Vesely (2021):
 *
 *   protected end                                             far end
 *   | never compacted: sections * size | section | ... | section | overflow |
 */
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

/* The items that a level keeps in its next compaction. */
size_t exs_req_kept(int32_t k, uint64_t compactions);

/* The entries at the protected end that are always exact. */
static inline size_t exs_req_protected(int32_t k)
{
    return 3 * (size_t)exs_req_effective_k(k);
}

/* The entries for each doubling of the distance from the protected end. */
static inline uint64_t exs_req_density(int32_t k)
{
    return 6 * (uint64_t)exs_req_effective_k(k);
}

/* A sketch of up to this many distinct values is stored as it is. */
size_t exs_quantile_budget(ExsQuantileParams params, uint64_t weight);

#endif
