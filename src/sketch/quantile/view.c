#include "sketch/quantile/view.h"

#include "sketch/quantile/budget.h"

uint64_t exs_view_retained(const ExsQuantileView *view)
{
    uint64_t retained = 0;

    for (size_t i = 0; i < view->size; i++)
        for (uint64_t weight = exs_view_weight_at(view, i); weight != 0; weight &= weight - 1)
            retained++;
    return retained;
}

void exs_view_allocate(ExsQuantileView *view, size_t capacity)
{
    view->size = 0;
    view->values = exs_alloc(EXS_SCRATCH, capacity * sizeof(double));
    view->cumulative = exs_alloc(EXS_SCRATCH, capacity * sizeof(uint64_t));
}

/* Merges from the back, so that what lies below the run stays where it is. */
void exs_view_add_run(ExsQuantileView *view, const double *run, size_t length, uint64_t weight)
{
    double *values = view->values;
    uint64_t *weights = view->cumulative;
    size_t kept = view->size;
    size_t end = kept + length;
    size_t out = end;

    exs_check_interrupts();
    while (length > 0) {
        double value = run[--length];

        for (; kept > 0 && values[kept - 1] >= value; kept--, out--) {
            values[out - 1] = values[kept - 1];
            weights[out - 1] = weights[kept - 1];
        }
        if (out < end && values[out] == value) {
            weights[out] += weight;
        } else {
            values[--out] = value;
            weights[out] = weight;
        }
    }
    if (out > kept) {
        memmove(values + kept, values + out, (end - out) * sizeof(double));
        memmove(weights + kept, weights + out, (end - out) * sizeof(uint64_t));
    }
    view->size = (uint32_t)(kept + end - out);
}

void exs_view_accumulate(ExsQuantileView *view)
{
    uint64_t total = 0;

    for (size_t i = 0; i < view->size; i++) {
        total += view->cumulative[i];
        view->cumulative[i] = total;
    }
}

bool exs_view_is_narrow(const ExsQuantileView *view)
{
    return view->schedule_count > 0 ||
           view->size <= exs_quantile_budget(view->params, exs_view_weight(view));
}

static void *copy_to(uint8_t **to, const void *from, size_t size)
{
    if (size > 0)
        memcpy(*to, from, size);
    *to += size;
    return *to - size;
}

ExsQuantileView *exs_view_copy(ExsArena *arena, const ExsQuantileView *view)
{
    size_t entries = view->size * sizeof(uint64_t);
    size_t schedules = view->schedule_count * sizeof(ExsSchedule);
    size_t steps = view->step_count * sizeof(ExsErrorStep);
    uint8_t *next = exs_alloc(arena, sizeof *view + 2 * entries + schedules + steps);
    ExsQuantileView *copy = copy_to(&next, view, sizeof *view);

    copy->values = copy_to(&next, view->values, entries);
    copy->cumulative = copy_to(&next, view->cumulative, entries);
    copy->schedules = copy_to(&next, view->schedules, schedules);
    copy->steps = copy_to(&next, view->steps, steps);
    return copy;
}

void exs_quantile_check_count(ExsQuantileParams params, uint64_t count, uint64_t more)
{
    if (more > EXS_MAX_COUNT - count)
        exs_fail(EXS_OUT_OF_RANGE, NULL, "a %s sketch cannot count more than %lld items",
                 exs_quantile_name(params), (long long)EXS_MAX_COUNT);
}

void exs_check_rank(const char *name, double rank)
{
    if (!(rank >= 0 && rank <= 1))
        exs_fail(EXS_OUT_OF_RANGE,
                 rank > 1 && rank <= 100 ? "Ranks are fractions: the 99th percentile is 0.99."
                                         : NULL,
                 "%s must be between 0 and 1, not %.15g", name, rank);
}
