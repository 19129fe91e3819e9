/*
 * The error of a quantile sketch's ranks, as a rising step function of the key. Every compaction
 * and every merge is recorded here, so the bounds follow the sketch's real history.
 *
 * Dropping a step moves its error toward the protected end, and a long chain of merges does that
 * again and again. So steps are joined only where they are alike both in variance and in distance
 * from that end. By variance alone an early step takes in all that arises far behind it, a little
 * at a time; by distance alone each new step draws the next one forward.
 */
#ifndef EXS_SKETCH_QUANTILE_ERROR_PROFILE_H
#define EXS_SKETCH_QUANTILE_ERROR_PROFILE_H

#include "base/host.h"
#include "sketch/quantile/view.h"

/* What is added to the error from one key on. */
typedef struct ExsProfileStep {
    double variance;  /* of our own compactions, which are independent */
    double deviation; /* of the sketches merged in */
    double distance;  /* the weight before the key, when it was last measured */
    bool is_short;    /* the next step was then so near that none is needed between */
} ExsProfileStep;

/* Starts as {0}. */
typedef struct ExsErrorProfile {
    double *keys;
    ExsProfileStep *steps;
    uint32_t count;
    uint32_t capacity;
} ExsErrorProfile;

void exs_profile_add(ExsErrorProfile *profile, ExsArena *arena, double from_key, double variance);

/*
 * Records a merge. Standard deviations add up, not variances: coins come from content, so two
 * sketches of the same rows err the same way.
 */
void exs_profile_merge(ExsErrorProfile *profile, ExsArena *arena, const ExsQuantileView *view);

/* The distance of the step that holds the key; 0 before the first. */
double exs_profile_distance(const ExsErrorProfile *profile, double key);

/* Joins steps, once the caller has measured their distances within that weight. */
void exs_profile_tidy(ExsErrorProfile *profile, double weight);

/* In scratch memory. */
ExsErrorProfile exs_profile_copy(const ExsErrorProfile *profile);

/* Sets the steps of a view whose entries are complete. */
void exs_profile_store(const ExsErrorProfile *profile, ExsQuantileView *view);

#endif
