/*
 * The variance of a quantile sketch's ranks, as a rising step function of the key. Every
 * compaction and every merge is recorded here, so the bounds follow the sketch's real history.
 */
#ifndef EXS_SKETCH_QUANTILE_ERROR_PROFILE_H
#define EXS_SKETCH_QUANTILE_ERROR_PROFILE_H

#include "base/host.h"
#include "sketch/quantile/view.h"

typedef struct ExsProfileStep {
    double from_key;
    double variance;
} ExsProfileStep;

typedef struct ExsErrorProfile {
    ExsProfileStep *steps;
    uint32_t count;
    uint32_t capacity;
} ExsErrorProfile;

/* Records an error, independent of the earlier ones, in the ranks of keys from from_key on. */
void exs_profile_add(ExsErrorProfile *profile, ExsArena *arena, double from_key, double variance);

/*
 * Records a merge. Standard deviations add up, not variances: coins come from content, so two
 * sketches of the same rows err the same way.
 */
void exs_profile_merge(ExsErrorProfile *profile, ExsArena *arena, const ExsQuantileView *view);

ExsErrorProfile exs_profile_copy(const ExsErrorProfile *profile);

/* Sets the steps of a view whose entries are complete. */
void exs_profile_store(const ExsErrorProfile *profile, ExsQuantileView *view);

#endif
