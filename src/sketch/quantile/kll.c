#include "sketch/quantile/kll.h"

#include <math.h>

/*
 * A sample of SAMPLE_FLOOR * k^2 items has a rank error of 0.125 / k at the median, about half
 * that of the final compaction. Small k get the floor of k = 128, where sampling is cheap anyway.
 */
#define SAMPLE_FLOOR 16
#define SAMPLE_MIN_K 128

uint32_t exs_kll_top_level(int32_t k, uint64_t weight)
{
    return (uint32_t)exs_bit_width(weight / (exs_kll_budget(k) / 3));
}

size_t exs_kll_wide_limit(int32_t k)
{
    return exs_ceil_power_of_two(EXS_MAX(4 * (uint64_t)k, 512));
}

/*
 * A compaction moves a rank by 0 or, with a fair sign, by the level's weight w. A pair of them
 * therefore has a variance of at most w^2, and of w^2 / 2 over all ranks. A cascade through the
 * levels can't reach the maximum at each, so 3/4 covers any rank.
 */
void exs_kll_compact(ExsLevels *levels, uint32_t h)
{
    if (levels->at[h].schedule.coin == EXS_COIN_TOSS)
        exs_profile_add(&levels->error, levels->arena, -INFINITY, 0.75 * exs_level_variance(h));
    exs_levels_compact(levels, h, 0);
}

void exs_kll_sample(ExsLevels *levels, int32_t k, size_t first)
{
    uint64_t floor_k = (uint64_t)EXS_MAX(k, SAMPLE_MIN_K);
    size_t fresh = levels->at[0].count - first;
    int affordable = exs_bit_width(levels->weight / (SAMPLE_FLOOR * floor_k * floor_k));
    int h = EXS_MIN(affordable, exs_bit_width(fresh) - 1);

    if (h <= 0)
        return;

    size_t picks = exs_levels_sample(levels, 0, fresh, h);

    exs_profile_add(&levels->error, levels->arena, -INFINITY,
                    (double)picks * exs_level_variance((uint32_t)h) / 4);
}

/* Capacities shrink by 2/3 a level below the top, and add up to the budget. */
static bool is_over_capacity(const ExsLevels *levels, uint32_t h, int32_t k)
{
    double capacity = exs_kll_budget(k) / 3.0;

    for (uint32_t above = exs_kll_top_level(k, levels->weight); above > h && capacity >= 1; above--)
        capacity *= 2.0 / 3;
    return levels->at[h].count > capacity;
}

/* Huge weights leave many levels of one item, which can't shrink. They mustn't starve the rest. */
static bool is_over_budget(const ExsLevels *levels, int32_t k)
{
    size_t budget = exs_kll_budget(k);
    size_t singles = 0;

    for (uint32_t h = 0; h < levels->height; h++)
        singles += levels->at[h].count == 1;
    return exs_levels_retained(levels) - singles + EXS_MIN(singles, budget / 4) > budget;
}

void exs_kll_narrow(ExsLevels *levels, int32_t k)
{
    /*
     * A wide state is swept from the bottom, which is an evenly spaced pick of its items. A sketch
     * that only just overflowed will overflow again soon, and its small levels are left to fill.
     */
    bool sweep = exs_levels_retained(levels) > 2 * (size_t)exs_kll_budget(k);

    for (uint32_t h = 0; h < levels->height && is_over_budget(levels, k); h++)
        if (levels->at[h].count >= 2 && (sweep || is_over_capacity(levels, h, k)))
            exs_kll_compact(levels, h);
}
