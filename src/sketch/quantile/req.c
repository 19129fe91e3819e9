#include "sketch/quantile/req.h"

#include <math.h>

#include "kernel/kernel.h"

/* A working state has sections this many times as large, but is not widened past WIDE_MAX_K. */
#define WIDENING 4
#define WIDE_MAX_K 4096

/*
 * What a level above the first collects beyond its capacity. Sorted runs are cheap to take in.
 * Unsorted keys, from merges and weights, wait until they fill most of a sort block.
 */
#define SORTED_BATCH 256
#define UNSORTED_BATCH 832

/* exs_req_thin() takes a = THINNING / k, which keeps its error below the final compaction's. */
#define THINNING 0.1

/*
 * Sections double, and shrink by sqrt(2), each time the schedule has been through all of them.
 * These are the sizes of Apache DataSketches, so that a level means the same there.
 */
ExsReqShape exs_req_shape(int32_t k, uint64_t compactions)
{
    static const double shrink[] = {1, 0.70710678, 0.5, 0.35355339, 0.25};
    uint32_t sections = 3;
    size_t doublings = 0;

    for (; doublings < 4 && compactions >> (sections - 1) != 0; doublings++)
        sections *= 2;

    uint32_t half_size = (uint32_t)(exs_req_effective_k(k) * shrink[doublings] / 2 + 0.5);

    return (ExsReqShape){sections, 2 * EXS_MAX(half_size, 2)};
}

static int32_t wide_k(int32_t k)
{
    return EXS_MAX(k, EXS_MIN(WIDENING * exs_req_effective_k(k), WIDE_MAX_K));
}

static size_t capacity_of(const ExsLevel *level, int32_t k)
{
    return exs_req_capacity(exs_req_shape(k, level->schedule.compactions));
}

size_t exs_req_wide_limit(const ExsLevel *level, uint32_t h, int32_t k)
{
    size_t capacity = capacity_of(level, wide_k(k));

    /* Level 0 waits for a block of the sorting network, kept keys included while they are few. */
    if (h == 0 && capacity < EXS_SORT_BLOCK / 2)
        return EXS_SORT_BLOCK;
    if (h == 0)
        return EXS_MAX(capacity, EXS_MIN(level->sorted, capacity) + EXS_SORT_BLOCK);
    return capacity + (level->sorted == level->count ? SORTED_BATCH : UNSORTED_BATCH);
}

/*
 * Only ranks beyond the kept keys move. Over all ranks the variance is w^2 / 2, less where both
 * compactions of a pair reach; 2/3 leaves room for the ranks where it is more.
 */
static void compact(ExsLevels *levels, uint32_t h, int32_t k)
{
    uint64_t compactions = levels->at[h].schedule.compactions;
    ExsReqShape shape = exs_req_shape(k, compactions);
    uint32_t taken = EXS_MIN((uint32_t)__builtin_ctzll(~compactions) + 1, shape.sections);
    size_t keep = exs_req_capacity(shape) - (size_t)taken * shape.section_size;
    double first_moved = exs_levels_compact(levels, h, keep);

    levels->at[h].schedule.compactions = (compactions + 1) & EXS_MAX_COMPACTIONS;
    exs_profile_add(&levels->error, levels->arena, first_moved, exs_level_variance(h) * 2 / 3);
}

void exs_req_compact_wide(ExsLevels *levels, uint32_t h, int32_t k)
{
    compact(levels, h, wide_k(k));
}

/* At least this much of the weight lies before the key. */
static uint64_t weight_before(const ExsLevels *levels, double key)
{
    uint64_t weight = 0;

    for (uint32_t h = 0; h < levels->height; h++) {
        const ExsLevel *level = &levels->at[h];

        if (level->sorted > 0 && level->keys[level->sorted - 1] < key)
            weight += (uint64_t)level->sorted << h;
    }
    return weight;
}

/*
 * A rank cuts one block of a sorted run at most. With blocks of weight a * sqrt(nearer * distance),
 * the variances of all merged sketches add up to (a * distance)^2 / 4 at most.
 */
void exs_req_thin(ExsLevels *levels, uint32_t h, size_t count, uint64_t nearer, int32_t k)
{
    double first = levels->at[h].keys[levels->at[h].count - count];
    double block = THINNING / exs_req_effective_k(k) *
                   sqrt((double)nearer * (double)weight_before(levels, first));
    int shift = exs_bit_width(EXS_MIN((uint64_t)block >> h, count)) - 1;

    if (shift <= 0)
        return;
    exs_levels_sample(levels, h, count, shift);
    exs_profile_add(&levels->error, levels->arena, first,
                    exs_level_variance(h + (uint32_t)shift) / 4);
}

static bool is_full(const ExsLevels *levels, int32_t k)
{
    size_t capacity = 0;

    for (uint32_t h = 0; h < levels->height; h++)
        capacity += capacity_of(&levels->at[h], k);
    return exs_levels_retained(levels) >= capacity;
}

/* Lazy: a level may stay over its capacity while the sketch as a whole has room. */
void exs_req_narrow(ExsLevels *levels, int32_t k)
{
    for (uint32_t h = 0; h < levels->height; h++) {
        if (levels->at[h].count < capacity_of(&levels->at[h], k))
            continue;
        if (!is_full(levels, k))
            break;
        compact(levels, h, k);
    }
}
