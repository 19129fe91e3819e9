#include "sketch/quantile/levels.h"

#include <math.h>

#include "kernel/kernel.h"
#include "sketch/quantile/budget.h"

/* Past this many keys, doubling would waste more memory than it saves copying. */
#define DOUBLING_LIMIT 1024

/* A KLL's top levels hold at least this many times k keys. */
#define KLL_WIDENING 8

/* A REQ has sections this many times as large, but is not widened past WIDE_MAX_K. */
#define REQ_WIDENING 4
#define WIDE_MAX_K 4096

/*
 * What a REQ's level collects beyond its capacity. Sorted runs are cheap to take in. Unsorted keys
 * wait until they fill a block of the sorting network.
 */
#define SORTED_BATCH 192
#define UNSORTED_BATCH 400

/* Distances are measured on one key in so many. */
#define MEASURING_STRIDE 8

static void *reallocate(ExsArena *arena, void *old, size_t used, size_t size)
{
    void *moved = exs_alloc(arena, size);

    if (used > 0)
        memcpy(moved, old, used);
    exs_free(old);
    return moved;
}

static void resize(ExsLevels *levels, ExsLevel *level, size_t needed)
{
    size_t capacity = needed <= DOUBLING_LIMIT ? exs_ceil_power_of_two(needed) : needed * 5 / 4;

    level->keys = reallocate(levels->arena, level->keys, level->count * sizeof(double),
                             capacity * sizeof(double));
    level->capacity = (uint32_t)capacity;
}

double *exs_levels_extend(ExsLevels *levels, uint32_t h, size_t count)
{
    if (h >= levels->allocated) {
        uint32_t allocated = (h / 6 + 1) * 6;

        levels->at = reallocate(levels->arena, levels->at, levels->height * sizeof(ExsLevel),
                                allocated * sizeof(ExsLevel));
        levels->allocated = allocated;
    }
    while (levels->height <= h)
        levels->at[levels->height++] = (ExsLevel){0};

    ExsLevel *level = &levels->at[h];

    if (level->count + count > level->capacity)
        resize(levels, level, level->count + count);
    return level->keys + level->count;
}

/* Merging a long run now is cheaper than sorting it later. Short runs wait for each other. */
static void take_run(ExsLevel *level, size_t count)
{
    bool was_sorted = level->sorted == level->count;

    level->count += (uint32_t)count;
    if (was_sorted && count >= level->sorted / 4) {
        exs_merge_adjacent(level->keys, level->sorted, level->count);
        level->sorted = level->count;
    }
}

static void sort_keys(double *keys, size_t sorted, size_t count)
{
    exs_sort(keys + sorted, count - sorted);
    exs_merge_adjacent(keys, sorted, count);
}

bool exs_toss(ExsSchedule *schedule, uint64_t random)
{
    bool odd = schedule->coin == EXS_COIN_OWES_ODD;

    if (schedule->coin != EXS_COIN_TOSS) {
        schedule->coin = EXS_COIN_TOSS;
        return odd;
    }
    odd = random >> 63;
    schedule->coin = odd ? EXS_COIN_OWES_EVEN : EXS_COIN_OWES_ODD;
    return odd;
}

/*
 * Keeps the first `keep` keys of level h, or one more to leave an even rest, and moves every other
 * key of the rest up a level. Returns the first key of the rest.
 */
static double halve(ExsLevels *levels, uint32_t h, size_t keep)
{
    size_t pairs = (levels->at[h].count - keep) / 2;
    double *out = exs_levels_extend(levels, h + 1, pairs);
    ExsLevel *level = &levels->at[h];

    sort_keys(level->keys, level->sorted, level->count);

    const double *rest = level->keys + level->count - 2 * pairs;
    uint64_t random = exs_mix(exs_mix(levels->weight + h) + exs_double_bits(rest[pairs]));
    const double *chosen = rest + exs_toss(&level->schedule, random);
    double first_moved = rest[0];

#pragma GCC unroll 4
    for (size_t i = 0; i < pairs; i++)
        out[i] = chosen[2 * i];
    level->count = level->sorted = (uint32_t)(level->count - 2 * pairs);
    take_run(&levels->at[h + 1], pairs);

    /* A level is large only just before it is compacted, so groups can share that memory. */
    if (level->count <= level->capacity / 4)
        resize(levels, level, level->count);
    return first_moved;
}

static int32_t wide_k(const ExsLevels *levels)
{
    int32_t k = levels->params->k;

    return EXS_MAX(k, EXS_MIN(REQ_WIDENING * exs_req_effective_k(k), WIDE_MAX_K));
}

/* The count at which level h is compacted. A KLL's lower levels matter less, so are smaller. */
static size_t limit_of(const ExsLevels *levels, uint32_t h)
{
    const ExsLevel *level = &levels->at[h];

    if (levels->params->relative)
        return exs_req_capacity(exs_req_shape(wide_k(levels), level->schedule.compactions)) +
               (level->sorted == level->count ? SORTED_BATCH : UNSORTED_BATCH);

    size_t top = exs_ceil_power_of_two(EXS_MAX(KLL_WIDENING * (uint64_t)levels->params->k, 512));
    int depth = exs_bit_width((levels->weight >> h) / top);

    /* Groups of a few thousand rows are many, and their levels are too few to add up much error. */
    if (levels->weight < 8 * top)
        return levels->weight >> h < top + top / 2 ? 2 * top : top / 2;
    return depth <= 2 ? top : depth <= 4 ? top / 2 : top / 4;
}

static void compact(ExsLevels *levels, uint32_t h)
{
    ExsSchedule schedule = levels->at[h].schedule;
    double square = (double)(UINT64_C(1) << h) * (double)(UINT64_C(1) << h);

    if (levels->params->relative) {
        double first_moved = halve(levels, h, exs_req_kept(wide_k(levels), schedule.compactions));

        levels->at[h].schedule.compactions++;
        exs_profile_add(&levels->error, levels->arena, first_moved,
                        EXS_REQ_COMPACTION_VARIANCE * square);
        return;
    }
    halve(levels, h, 0);
    if (schedule.coin == EXS_COIN_TOSS)
        exs_profile_add(&levels->error, levels->arena, -INFINITY, EXS_KLL_PAIR_VARIANCE * square);
}

static void relieve(ExsLevels *levels, uint32_t h)
{
    for (; levels->at[h].count >= levels->at[h].limit; h++) {
        size_t limit = limit_of(levels, h);

        levels->at[h].limit =
            (uint32_t)(levels->params->relative ? limit - UNSORTED_BATCH + SORTED_BATCH
                                                : limit / 4);
        if (levels->at[h].count < limit)
            return;
        compact(levels, h);
    }
}

void exs_levels_commit(ExsLevels *levels, uint32_t h, size_t count)
{
    levels->weight += (uint64_t)count << h;
    take_run(&levels->at[h], count);
    relieve(levels, h);
}

void exs_levels_push(ExsLevels *levels, double key, uint64_t weight)
{
    levels->weight += weight;
    for (; weight != 0; weight &= weight - 1) {
        uint32_t h = (uint32_t)__builtin_ctzll(weight);

        *exs_levels_extend(levels, h, 1) = key;
        levels->at[h].count++;
        relieve(levels, h);
    }
}

/* Adds a weight to the distance of the first step beyond the key, which is most often the last's.
 */
EXS_INLINE void measure(const ExsErrorProfile *error, double key, double weight, size_t *beyond)
{
    if ((*beyond > 0 && error->keys[*beyond - 1] > key) ||
        (*beyond < error->count && error->keys[*beyond] <= key))
        *beyond = exs_count_up_to(error->keys, error->count, key);
    if (*beyond < error->count)
        error->steps[*beyond].distance += weight;
}

void exs_levels_tidy_error(ExsLevels *levels, const ExsEntries *tally)
{
    ExsErrorProfile *error = &levels->error;
    size_t beyond = 0;

    if (error->count <= 1 || (error->count < 2 * levels->measured_steps + 64 &&
                              levels->weight / 3 * 2 <= levels->measured_weight))
        return;
    for (size_t i = 0; i < error->count; i++)
        error->steps[i].distance = 0;
    for (size_t i = 0; i < levels->front.size; i++)
        measure(error, levels->front.keys[i], (double)levels->front.weights[i], &beyond);
    for (size_t i = 0; i < tally->size; i++)
        measure(error, tally->keys[i], (double)tally->weights[i], &beyond);
    for (uint32_t h = 0; h < levels->height; h++)
        for (size_t i = MEASURING_STRIDE / 2; i < levels->at[h].count; i += MEASURING_STRIDE)
            measure(error, levels->at[h].keys[i], MEASURING_STRIDE * (double)(UINT64_C(1) << h),
                    &beyond);
    for (size_t i = 1; i < error->count; i++)
        error->steps[i].distance += error->steps[i - 1].distance;
    exs_profile_tidy(error, (double)levels->weight + (double)exs_entries_weight(tally));
    levels->measured_weight = levels->weight;
    levels->measured_steps = error->count;
}

static ExsEntries entries_of_level(const ExsLevel *level, uint32_t h)
{
    if (level->sorted == level->count)
        return exs_entries_of_sorted(level->keys, level->count, UINT64_C(1) << h);

    double *keys = exs_alloc(EXS_SCRATCH, level->count * sizeof(double));

    memcpy(keys, level->keys, level->count * sizeof(double));
    sort_keys(keys, level->sorted, level->count);

    ExsEntries entries = exs_entries_of_sorted(keys, level->count, UINT64_C(1) << h);

    exs_free(keys);
    return entries;
}

ExsEntries exs_levels_entries(const ExsLevels *levels)
{
    ExsEntries all = {0};

    exs_entries_merge(&all, EXS_SCRATCH, &levels->front);
    for (uint32_t h = 0; h < levels->height; h++) {
        ExsEntries entries = entries_of_level(&levels->at[h], h);

        exs_entries_join(&all, &entries);
    }
    return all;
}
