#include "sketch/quantile/error_profile.h"

#include <math.h>

#include "kernel/kernel.h"

/*
 * A step is dropped if that raises the variance before it by no more than one ratio, and the steps
 * on either side are within the other ratio in distance.
 */
#define WORKING_VARIANCE_RATIO 1.3
#define WORKING_DISTANCE_RATIO 1.3
#define STORED_VARIANCE_RATIO 1.35
#define STORED_DISTANCE_RATIO 1.6

static void reserve(ExsErrorProfile *profile, ExsArena *arena, size_t count)
{
    size_t capacity = exs_ceil_power_of_two(count);
    double *keys = exs_alloc(arena, capacity * sizeof(double));
    ExsProfileStep *steps = exs_alloc(arena, capacity * sizeof(ExsProfileStep));

    if (profile->count > 0) {
        memcpy(keys, profile->keys, profile->count * sizeof(double));
        memcpy(steps, profile->steps, profile->count * sizeof(ExsProfileStep));
    }
    *profile = (ExsErrorProfile){keys, steps, profile->count, (uint32_t)capacity};
}

/* The step that takes an error from the key on, given the number of steps up to that key. */
static ExsProfileStep *step_for(ExsErrorProfile *profile, ExsArena *arena, double key, size_t at)
{
    if (at > 0 && (profile->steps[at - 1].is_short || profile->keys[at - 1] == key))
        return &profile->steps[at - 1];
    if (profile->count == profile->capacity) {
        ExsErrorProfile old = *profile;

        reserve(profile, arena, profile->count + 1);
        exs_free(old.keys);
        exs_free(old.steps);
    }

    size_t later = profile->count++ - at;

    memmove(profile->keys + at + 1, profile->keys + at, later * sizeof(double));
    memmove(profile->steps + at + 1, profile->steps + at, later * sizeof(ExsProfileStep));
    profile->keys[at] = key;
    profile->steps[at] = (ExsProfileStep){.distance = at > 0 ? profile->steps[at - 1].distance : 0};
    return &profile->steps[at];
}

void exs_profile_add(ExsErrorProfile *profile, ExsArena *arena, double from_key, double variance)
{
    size_t at = exs_count_up_to(profile->keys, profile->count, from_key);

    step_for(profile, arena, from_key, at)->variance += variance;
}

void exs_profile_merge(ExsErrorProfile *profile, ExsArena *arena, const ExsQuantileView *view)
{
    double before = 0;

    for (size_t i = 0; i < view->step_count; i++) {
        uint32_t start = view->steps[i].start;
        double value = view->values[exs_view_from_protected(view, start)];
        double key = start == 0 ? -INFINITY : view->params.hra ? -value : value;
        double deviation = sqrt((double)view->steps[i].variance);
        size_t at = exs_count_up_to(profile->keys, profile->count, key);

        step_for(profile, arena, key, at)->deviation += deviation - before;
        before = deviation;
    }
}

double exs_profile_distance(const ExsErrorProfile *profile, double key)
{
    size_t at = exs_count_up_to(profile->keys, profile->count, key);

    return at > 0 ? profile->steps[at - 1].distance : 0;
}

static double add_step(ExsProfileStep *total, const ExsProfileStep *step)
{
    total->variance += step->variance;
    total->deviation += step->deviation;
    return total->variance + total->deviation * total->deviation;
}

void exs_profile_tidy(ExsErrorProfile *profile, double weight)
{
    ExsProfileStep *steps = profile->steps;
    ExsProfileStep total = {0};
    double opened_at = 0;
    uint32_t kept = 0;

    for (uint32_t i = 0; i < profile->count; i++) {
        double variance = add_step(&total, &steps[i]);
        double next = i + 1 < profile->count ? steps[i + 1].distance : weight;

        if (kept > 0 && variance <= WORKING_VARIANCE_RATIO * opened_at &&
            next <= WORKING_DISTANCE_RATIO * steps[kept - 1].distance) {
            add_step(&steps[kept - 1], &steps[i]);
        } else {
            opened_at = variance;
            profile->keys[kept] = profile->keys[i];
            steps[kept++] = steps[i];
        }
        steps[kept - 1].is_short = next <= WORKING_DISTANCE_RATIO * steps[kept - 1].distance;
    }
    profile->count = kept;
}

ExsErrorProfile exs_profile_copy(const ExsErrorProfile *profile)
{
    ExsErrorProfile copy = *profile;

    if (profile->count > 0)
        reserve(&copy, EXS_SCRATCH, profile->count + 1);
    return copy;
}

/* The last entry, from the protected end, whose key is at most the given one. */
static uint32_t start_of_key(const ExsQuantileView *view, double key)
{
    size_t entries = exs_count_up_to(view->values, view->size, view->params.hra ? -key : key);

    if (view->params.hra)
        entries = view->size - entries + (entries > 0 && view->values[entries - 1] == -key);
    return entries > 0 && key > -INFINITY ? (uint32_t)entries - 1 : 0;
}

void exs_profile_store(const ExsErrorProfile *profile, ExsQuantileView *view)
{
    view->step_count = 0;
    view->steps = NULL;
    if (profile->count == 0)
        return;

    ExsErrorStep *steps = exs_alloc(EXS_SCRATCH, profile->count * sizeof(ExsErrorStep));
    ExsProfileStep total = {0};
    uint32_t next = start_of_key(view, profile->keys[0]);
    uint32_t count = 0;
    double opened_at = 0;
    double reach = 0;

    for (size_t i = 0; i < profile->count; i++) {
        double variance = fmin(add_step(&total, &profile->steps[i]), EXS_MAX_VARIANCE);
        ExsErrorStep step = {next, (float)variance};
        ExsErrorStep *last = count > 0 ? &steps[count - 1] : NULL;

        next = i + 1 < profile->count ? start_of_key(view, profile->keys[i + 1]) : view->size;
        if (last && (step.start == last->start || step.variance <= last->variance ||
                     count == EXS_MAX_ERROR_STEPS ||
                     (variance <= STORED_VARIANCE_RATIO * opened_at &&
                      (double)exs_view_weight_nearer(view, next) <= reach))) {
            last->variance = step.variance;
        } else {
            steps[count++] = step;
            opened_at = variance;
            reach = STORED_DISTANCE_RATIO * (double)exs_view_weight_nearer(view, step.start);
        }
    }
    view->steps = steps;
    view->step_count = count;
}
