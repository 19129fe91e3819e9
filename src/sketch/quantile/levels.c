#include "sketch/quantile/levels.h"

#include "kernel/kernel.h"

/* Past this many keys, doubling would waste more memory than it saves copying. */
#define DOUBLING_LIMIT 1024

static void *reallocate(ExsArena *arena, void *old, size_t used, size_t size)
{
    void *moved = exs_alloc(arena, size);

    if (used > 0)
        memcpy(moved, old, used);
    exs_free(old);
    return moved;
}

ExsLevel *exs_levels_reserve(ExsLevels *levels, uint32_t h, size_t extra)
{
    if (h >= levels->allocated) {
        uint32_t allocated = h == 0 ? 1 : (h / 6 + 1) * 6;

        levels->at = reallocate(levels->arena, levels->at, levels->height * sizeof(ExsLevel),
                                allocated * sizeof(ExsLevel));
        levels->allocated = allocated;
    }
    while (levels->height <= h)
        levels->at[levels->height++] = (ExsLevel){0};

    ExsLevel *level = &levels->at[h];
    size_t needed = level->count + extra;

    if (needed > level->capacity) {
        size_t capacity = needed <= DOUBLING_LIMIT ? exs_ceil_power_of_two(needed) : needed * 5 / 4;

        level->keys = reallocate(levels->arena, level->keys, level->count * sizeof(double),
                                 capacity * sizeof(double));
        level->capacity = (uint32_t)capacity;
    }
    return level;
}

size_t exs_levels_retained(const ExsLevels *levels)
{
    size_t retained = 0;

    for (uint32_t h = 0; h < levels->height; h++)
        retained += levels->at[h].count;
    return retained;
}

void exs_level_sort(ExsLevel *level)
{
    if (level->sorted == level->count)
        return;
    exs_sort(level->keys + level->sorted, level->count - level->sorted);
    exs_merge_adjacent(level->keys, level->sorted, level->count);
    level->sorted = level->count;
}

/* Random bits that depend on nothing but the keys and the sketch's weight. */
static uint64_t entropy_of(const ExsLevels *levels, const double *keys, size_t count)
{
    size_t stride = count / 64 + 1;
    uint64_t state = exs_mix(levels->weight + count * EXS_GOLDEN);

    for (size_t i = 0; i < count; i += stride)
        state = (state << 7 | state >> 57) + exs_double_bits(keys[i]);
    return exs_mix(state);
}

/* Whether to keep the odd keys rather than the even ones. */
static bool toss(const ExsLevels *levels, ExsLevel *level, uint32_t h)
{
    ExsSchedule *schedule = &level->schedule;
    bool odd = schedule->coin == EXS_COIN_OWES_ODD;

    if (schedule->coin != EXS_COIN_TOSS) {
        schedule->coin = EXS_COIN_TOSS;
        return odd;
    }
    odd = (entropy_of(levels, level->keys, level->count) >> h) & 1;
    schedule->coin = odd ? EXS_COIN_OWES_EVEN : EXS_COIN_OWES_ODD;
    return odd;
}

/* An upper level is large only just before it is compacted, so groups can share that memory. */
static void shrink(ExsLevels *levels, ExsLevel *level)
{
    size_t capacity = exs_ceil_power_of_two(level->count);

    if (capacity > level->capacity / 2)
        return;
    level->keys = reallocate(levels->arena, level->keys, level->count * sizeof(double),
                             capacity * sizeof(double));
    level->capacity = (uint32_t)capacity;
}

double exs_levels_compact(ExsLevels *levels, uint32_t h, size_t keep)
{
    size_t pairs = (levels->at[h].count - keep) / 2;
    ExsLevel *above = exs_levels_reserve(levels, h + 1, pairs);
    ExsLevel *level = &levels->at[h];

    exs_level_sort(level);

    const double *rest = level->keys + level->count - 2 * pairs;
    const double *chosen = rest + toss(levels, level, h);
    double *out = above->keys + above->count;
    double first_moved = rest[0];
    bool was_sorted = above->sorted == above->count;

#pragma GCC unroll 4
    for (size_t i = 0; i < pairs; i++)
        out[i] = chosen[2 * i];
    level->count = level->sorted = (uint32_t)(level->count - 2 * pairs);
    above->count += (uint32_t)pairs;

    /* Merging a long run now is cheaper than sorting it later. Short runs wait for each other. */
    if (was_sorted && pairs >= above->sorted / 4) {
        exs_merge_adjacent(above->keys, above->sorted, above->count);
        above->sorted = above->count;
    }
    if (h > 0)
        shrink(levels, level);
    return first_moved;
}

size_t exs_levels_sample(ExsLevels *levels, uint32_t h, size_t count, int shift)
{
    size_t picks = count >> shift;
    ExsLevel *target = exs_levels_reserve(levels, h + (uint32_t)shift, picks);
    ExsLevel *source = &levels->at[h];
    const double *blocks = source->keys + source->count - (picks << shift);
    double *out = target->keys + target->count;
    uint64_t random = entropy_of(levels, blocks, EXS_MIN(picks << shift, 4));

    /* A fresh offset in every block, so that periodic input finds nothing to resonate with. */
    for (size_t i = 0; i < picks; i++) {
        random = random * UINT64_C(0xD1342543DE82EF95) + 1;
        out[i] = blocks[(i << shift) + (random >> (64 - shift))];
    }
    target->count += (uint32_t)picks;
    source->count -= (uint32_t)(picks << shift);
    return picks;
}

ExsLevels exs_levels_copy(const ExsLevels *levels)
{
    ExsLevels copy = {.weight = levels->weight, .error = exs_profile_copy(&levels->error)};

    for (uint32_t h = levels->height; h-- > 0;) {
        const ExsLevel *from = &levels->at[h];
        ExsLevel *to = exs_levels_reserve(&copy, h, from->count);

        if (from->count > 0)
            memcpy(to->keys, from->keys, from->count * sizeof(double));
        to->count = from->count;
        to->sorted = from->sorted;
        to->schedule = from->schedule;
    }
    return copy;
}
