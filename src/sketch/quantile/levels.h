/*
 * The stack of compactors under KLL and REQ. It knows how to halve a level; kll.c and req.c
 * decide when, and how much.
 *
 * Levels hold keys: the values, negated where the high ranks are protected. So the protected end
 * is always the front.
 */
#ifndef EXS_SKETCH_QUANTILE_LEVELS_H
#define EXS_SKETCH_QUANTILE_LEVELS_H

#include "sketch/quantile/error_profile.h"

typedef struct ExsLevel {
    double *keys;
    uint32_t count;
    uint32_t sorted; /* the length of the sorted prefix */
    uint32_t capacity;
    ExsSchedule schedule;
} ExsLevel;

typedef struct ExsLevels {
    ExsArena *arena;
    ExsLevel *at; /* moves when a level is added */
    uint32_t height;
    uint32_t allocated;
    uint64_t weight;
    ExsErrorProfile error;
} ExsLevels;

/* Makes level h exist, with room for `extra` more keys. */
ExsLevel *exs_levels_reserve(ExsLevels *levels, uint32_t h, size_t extra);

size_t exs_levels_retained(const ExsLevels *levels);
void exs_level_sort(ExsLevel *level);

/*
 * Keeps the first `keep` keys of level h, or one more to leave an even rest, and moves every
 * other key of the rest up a level. Returns the first key of the rest. At least two must be left.
 */
double exs_levels_compact(ExsLevels *levels, uint32_t h, size_t keep);

/*
 * Cuts the last `count` keys of level h into blocks of 2^shift, from the back, and replaces each
 * block by one of its keys at level h + shift. Returns the number of blocks. They must not be in
 * the level's sorted prefix.
 */
size_t exs_levels_sample(ExsLevels *levels, uint32_t h, size_t count, int shift);

/* A copy in scratch memory. */
ExsLevels exs_levels_copy(const ExsLevels *levels);

/* The square of a level's weight. */
static inline double exs_level_variance(uint32_t h)
{
    return (double)(UINT64_C(1) << h) * (double)(UINT64_C(1) << h);
}

#endif
