/*
 * The stack of compactors that holds a long stream of untied keys while a sketch is being built.
 * Karnin, Lang and Liberty (2016), with the paired coins of Ivkin, Liberty, Lang, Karnin and
 * Braverman (2019). It is several times as wide as a stored sketch, so it adds little error.
 */
#ifndef EXS_SKETCH_QUANTILE_LEVELS_H
#define EXS_SKETCH_QUANTILE_LEVELS_H

#include "sketch/quantile/entries.h"
#include "sketch/quantile/error_profile.h"

/* Each key of level h weighs 2^h. */
typedef struct ExsLevel {
    double *keys;
    uint32_t count;
    uint32_t sorted; /* the length of the sorted prefix */
    uint32_t capacity;
    uint32_t limit; /* it can't be due for compaction below this count */
    ExsSchedule schedule;
} ExsLevel;

typedef struct ExsLevels {
    ExsArena *arena;
    const ExsQuantileParams *params;
    ExsLevel *at; /* moves when a level is added */
    uint32_t height;
    uint32_t allocated;
    uint64_t weight;
    ExsEntries front; /* REQ: the first distinct keys, which stay exact */
    ExsErrorProfile error;
    uint64_t measured_weight; /* when the distances of the error's steps were last measured */
    uint32_t measured_steps;
} ExsLevels;

/* Room for `count` more keys of level h. Those written must be sorted, and then committed. */
double *exs_levels_extend(ExsLevels *levels, uint32_t h, size_t count);
void exs_levels_commit(ExsLevels *levels, uint32_t h, size_t count);

/* Puts the key in each level whose bit is set in the weight. */
void exs_levels_push(ExsLevels *levels, double key, uint64_t weight);

/* Keeps the error's steps few, and their distances fresh. The tally lies among the levels' keys. */
void exs_levels_tidy_error(ExsLevels *levels, const ExsEntries *tally);

/* In scratch memory. */
ExsEntries exs_levels_entries(const ExsLevels *levels);

/* Whether a compaction keeps the odd keys. Every other one repays the choice of the last. */
bool exs_toss(ExsSchedule *schedule, uint64_t random);

/*
 * The variance that a compaction adds, over the product of the weights that it joins. It moves a
 * rank by 0 or, with a fair sign, by one weight w. A pair of them therefore has a variance of at
 * most w^2, and of w^2 / 2 over all ranks. A cascade through the levels can't reach the maximum at
 * each, so 3/4 covers a KLL's pair. A REQ's two reach to different depths, so each is recorded,
 * as a little over half.
 */
#define EXS_KLL_PAIR_VARIANCE 0.75
#define EXS_REQ_COMPACTION_VARIANCE 0.55

#endif
