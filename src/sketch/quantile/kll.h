/*
 * When a KLL sketch compacts. Karnin, Lang and Liberty (2016), with the lazy compaction and paired
 * coins of Ivkin, Liberty, Lang, Karnin and Braverman (2019).
 */
#ifndef EXS_SKETCH_QUANTILE_KLL_H
#define EXS_SKETCH_QUANTILE_KLL_H

#include "sketch/quantile/levels.h"

/* The items that a stored sketch keeps. Just under 3k always fits a DataSketches image. */
static inline uint32_t exs_kll_budget(int32_t k)
{
    return (uint32_t)k * 23 / 8;
}

/* The level that would hold the whole weight in fewer than about k items. */
uint32_t exs_kll_top_level(int32_t k, uint64_t weight);

/* The count at which a level of a working state is compacted. */
size_t exs_kll_wide_limit(int32_t k);

void exs_kll_compact(ExsLevels *levels, uint32_t h);

/* In a long stream, replaces the keys of level 0 from `first` on by a sample at a higher level. */
void exs_kll_sample(ExsLevels *levels, int32_t k, size_t first);

/* Compacts a working state down to the stored size. */
void exs_kll_narrow(ExsLevels *levels, int32_t k);

#endif
