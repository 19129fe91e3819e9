#include "sketch/quantile/items.h"

#include <math.h>

#include "kernel/kernel.h"
#include "sketch/quantile/budget.h"

int32_t exs_read_k(ExsReader *reader, bool relative, size_t size)
{
    return (int32_t)exs_read_field(reader, "k", size, (uint64_t)exs_quantile_min_k(relative),
                                   EXS_MAX_K);
}

static void check_item_count(uint64_t items)
{
    if (items > EXS_MAX_RETAINED)
        exs_fail(EXS_OVER_LIMIT, NULL, "a quantile sketch may retain up to %u items, not %llu",
                 EXS_MAX_RETAINED, (unsigned long long)items);
}

void exs_take_level(ExsReader *reader, ExsLevelBytes *levels, uint32_t h, uint64_t count)
{
    if (count == 0 && h >= EXS_MAX_LEVELS)
        return;
    exs_expect(reader, "an item's level", h, 0, EXS_MAX_LEVELS - 1);
    levels->level[h] = exs_read_part(reader, count * levels->item_size);
    levels->height = h + 1;
}

static size_t items_in(const ExsLevelBytes *levels, uint32_t h)
{
    return exs_remaining(&levels->level[h]) / levels->item_size;
}

void exs_read_levels(const ExsLevelBytes *levels, ExsQuantileView *view)
{
    uint64_t items = 0;
    uint64_t weight = 0;

    for (uint32_t h = 0; h < levels->height; h++) {
        if (items_in(levels, h) > (EXS_MAX_COUNT - weight) >> h)
            exs_reject(&levels->level[h], "the weights add up to more than 2^63 - 1");
        weight += (uint64_t)items_in(levels, h) << h;
        items += items_in(levels, h);
    }
    check_item_count(items);
    exs_view_allocate(view, items);

    double *run = exs_alloc(EXS_SCRATCH, items * sizeof(double));

    for (uint32_t h = 0; h < levels->height; h++) {
        ExsReader reader = levels->level[h];
        size_t count = items_in(levels, h);

        for (size_t i = 0; i < count; i++) {
            exs_check_interrupts_at(i);
            run[i] = exs_read_float(&reader, levels->item_size);
            if (isnan(run[i]))
                exs_reject(&reader, "an item is NaN");
        }
        exs_sort(run, count);
        exs_view_add_run(view, run, count, UINT64_C(1) << h);
    }
    exs_free(run);
    exs_view_accumulate(view);
}

static bool could_be_exact(const ExsQuantileView *view)
{
    return view->count == exs_view_weight(view) &&
           (view->size == 0 ||
            (view->min == view->values[0] && view->max == view->values[view->size - 1]));
}

bool exs_levels_are_exact(const ExsLevelBytes *levels, const ExsQuantileView *view)
{
    return view->size == 0 || (could_be_exact(view) && items_in(levels, 0) == view->count);
}

void exs_assume_error(ExsQuantileView *view, double deviation)
{
    view->step_count = 1;
    view->steps = exs_alloc(EXS_SCRATCH, sizeof(ExsErrorStep));
    view->steps[0] =
        (ExsErrorStep){0, (float)fmin(fmax(deviation * deviation, 1), EXS_MAX_VARIANCE)};
}

void exs_check_view(const ExsReader *reader, const ExsQuantileView *view)
{
    if ((view->count == 0) != (view->size == 0))
        exs_reject(reader, "the count is %llu, but there are %u distinct items",
                   (unsigned long long)view->count, view->size);
    if (view->size > 0 &&
        !(view->min <= view->values[0] && view->values[view->size - 1] <= view->max))
        exs_reject(reader, "the items do not lie between the minimum and the maximum");
    if (view->step_count == 0 && !could_be_exact(view))
        exs_reject(reader, "it claims to be exact, but its count or extremes are not its items'");

    /* The compaction that pays a coin records no error: the one that tossed it did so for both. */
    for (size_t h = 0; view->step_count == 0 && h < view->schedule_count; h++)
        if (view->schedules[h].coin != EXS_COIN_TOSS)
            exs_reject(reader, "it claims to be exact, but level %zu has been compacted", h);
}

void exs_check_retained(const ExsQuantileView *view)
{
    if (view->size > EXS_MAX_RETAINED / EXS_MAX_LEVELS)
        check_item_count(exs_view_retained(view));
}

static uint64_t copies_at(uint64_t weight, uint32_t h, uint32_t top)
{
    return h == top ? weight >> h : h < top && ((weight >> h) & 1);
}

ExsSpread exs_spread(const ExsQuantileView *view, uint32_t top)
{
    ExsSpread spread = {.top = top, .height = 1};

    for (size_t i = 0; i < view->size; i++) {
        uint64_t weight = exs_view_weight_at(view, i);

        exs_check_interrupts_at(i);
        spread.count[top] += weight >> top;
        for (weight &= (UINT64_C(1) << top) - 1; weight != 0; weight &= weight - 1)
            spread.count[__builtin_ctzll(weight)]++;
    }
    for (uint32_t h = 0; h <= top; h++) {
        spread.items += spread.count[h];
        if (spread.count[h] > 0)
            spread.height = h + 1;
    }
    return spread;
}

/*
 * Other libraries size their levels from the top one down, and take a single level to mean that
 * the sketch is exact. One item that stands for a long tie would mislead them on both.
 */
ExsSpread exs_natural_spread(const ExsQuantileView *view)
{
    int32_t k = view->params.k;
    uint64_t weight = exs_view_weight(view);
    uint64_t one_level =
        view->params.relative ? exs_req_capacity(exs_req_shape(k, 0)) - 1 : exs_kll_budget(k);

    if (view->step_count == 0 && weight <= one_level)
        return exs_spread(view, 0);
    return exs_spread(view, view->params.relative ? EXS_MAX_LEVELS - 1
                                                  : EXS_MAX(exs_kll_top_level(k, weight), 1));
}

void exs_write_level(ExsWriter *writer, const ExsQuantileView *view, const ExsSpread *spread,
                     uint32_t h, size_t item_size)
{
    for (size_t i = 0; h < spread->height && i < view->size; i++) {
        exs_check_interrupts_at(i);
        for (uint64_t n = copies_at(exs_view_weight_at(view, i), h, spread->top); n > 0; n--)
            exs_write_float(writer, item_size, view->values[i]);
    }
}
