#include "sketch/quantile/error_profile.h"

#include <math.h>

#include "kernel/kernel.h"

/*
 * Steps closer than this in variance become one, which widens a bound by a tenth or so. It is no
 * simple fraction, so that rounding to a float in the stored form never tips a pair over it.
 */
#define STEP_RATIO 1.47

/* Extends each step over the slightly lower ones before it, so a variance is never understated. */
static void replace_steps(ExsErrorProfile *profile, ExsArena *arena, ExsProfileStep *steps,
                          size_t count)
{
    size_t first = count - 1;

    for (size_t i = count - 1; i-- > 0;) {
        if (steps[i].variance * STEP_RATIO > steps[first].variance)
            steps[first].from_key = steps[i].from_key;
        else
            steps[--first] = steps[i];
    }
    /* Only a crafted variance can make more steps than a view may hold. */
    for (; count - first > EXS_MAX_ERROR_STEPS; first++)
        steps[first + 1].from_key = steps[first].from_key;

    profile->count = (uint32_t)(count - first);
    if (profile->count > profile->capacity) {
        exs_free(profile->steps);
        profile->capacity = (uint32_t)exs_ceil_power_of_two(profile->count);
        profile->steps = exs_alloc(arena, profile->capacity * sizeof(ExsProfileStep));
    }
    memcpy(profile->steps, steps + first, profile->count * sizeof(ExsProfileStep));
}

void exs_profile_add(ExsErrorProfile *profile, ExsArena *arena, double from_key, double variance)
{
    ExsProfileStep steps[EXS_MAX_ERROR_STEPS + 1];
    size_t count = 0;
    size_t i = 0;
    double below = 0;

    for (; i < profile->count && profile->steps[i].from_key <= from_key; i++) {
        below = profile->steps[i].variance;
        if (profile->steps[i].from_key < from_key)
            steps[count++] = profile->steps[i];
    }
    steps[count++] = (ExsProfileStep){from_key, below + variance};
    for (; i < profile->count; i++)
        steps[count++] =
            (ExsProfileStep){profile->steps[i].from_key, profile->steps[i].variance + variance};
    replace_steps(profile, arena, steps, count);
}

static double key_of_step(const ExsQuantileView *view, size_t step)
{
    uint32_t start = view->steps[step].start;
    double value = view->values[exs_view_from_protected(view, start)];

    if (start == 0)
        return -INFINITY;
    return view->params.hra ? -value : value;
}

void exs_profile_merge(ExsErrorProfile *profile, ExsArena *arena, const ExsQuantileView *view)
{
    ExsProfileStep steps[2 * EXS_MAX_ERROR_STEPS];
    size_t count = 0;
    size_t ours = 0;
    size_t theirs = 0;
    double our_deviation = 0;
    double their_deviation = 0;

    if (view->step_count == 0)
        return;
    while (ours < profile->count || theirs < view->step_count) {
        double our_key = ours < profile->count ? profile->steps[ours].from_key : INFINITY;
        double their_key = theirs < view->step_count ? key_of_step(view, theirs) : INFINITY;
        double key = EXS_MIN(our_key, their_key);

        if (ours < profile->count && our_key == key)
            our_deviation = sqrt(profile->steps[ours++].variance);
        if (theirs < view->step_count && their_key == key)
            their_deviation = sqrt((double)view->steps[theirs++].variance);

        double deviation = our_deviation + their_deviation;

        steps[count++] = (ExsProfileStep){key, deviation * deviation};
    }
    replace_steps(profile, arena, steps, count);
}

ExsErrorProfile exs_profile_copy(const ExsErrorProfile *profile)
{
    ExsErrorProfile copy = *profile;

    if (profile->steps) {
        copy.steps = exs_alloc(EXS_SCRATCH, profile->capacity * sizeof(ExsProfileStep));
        memcpy(copy.steps, profile->steps, profile->count * sizeof(ExsProfileStep));
    }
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
    view->steps = exs_alloc(EXS_SCRATCH, profile->count * sizeof(ExsErrorStep));
    for (size_t i = 0; i < profile->count; i++) {
        ExsErrorStep step = {start_of_key(view, profile->steps[i].from_key),
                             (float)fmin(profile->steps[i].variance, EXS_MAX_VARIANCE)};
        ExsErrorStep *last = view->step_count > 0 ? &view->steps[view->step_count - 1] : NULL;

        if (last && (last->start == step.start || last->variance >= step.variance))
            last->variance = step.variance;
        else
            view->steps[view->step_count++] = step;
    }
}
