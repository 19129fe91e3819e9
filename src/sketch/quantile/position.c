#include "sketch/quantile/position.h"

#include <math.h>

#include "sketch/quantile/budget.h"

/*
 * Joining makes entries of under three deviations, since that is where the error comes from. An
 * import brings error from elsewhere, so the size of the sketch sets a limit as well.
 */
#define TIE_DEVIATIONS 4
#define TIE_SPACINGS 4

/* Across a gap this many times the range of the inner entries, their errors in the sum are noise.
 */
#define WILD_GAP 16

size_t exs_entry_at(const ExsQuantileView *view, double position)
{
    uint64_t target = (uint64_t)fmin(fmax(position, 0), 0x1p63);
    size_t low = 0;
    size_t high = view->size - 1;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (view->cumulative[middle] < target)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double exs_variance_beyond(const ExsQuantileView *view, size_t entries)
{
    double variance = 0;

    for (size_t i = 0; i < view->step_count; i++)
        if (view->steps[i].start < entries || view->steps[i].start == 0)
            variance = view->steps[i].variance;
    return variance;
}

/* The weight of an entry there, if there were no ties. */
static uint64_t spacing_at(const ExsQuantileView *view, size_t entry)
{
    if (!view->params.relative)
        return exs_view_weight(view) / exs_kll_budget(view->params.k);
    return exs_view_weight_nearer(view, exs_view_from_protected(view, entry)) /
           exs_req_density(view->params.k);
}

static bool outweighs_its_error(const ExsQuantileView *view, size_t entry)
{
    double variance = exs_variance_beyond(view, exs_view_from_protected(view, entry) + 1);

    return (double)exs_view_weight_at(view, entry) > TIE_DEVIATIONS * sqrt(variance);
}

bool exs_is_run_of_ties(const ExsQuantileView *view, size_t entry)
{
    return outweighs_its_error(view, entry) ||
           exs_view_weight_at(view, entry) / TIE_SPACINGS > spacing_at(view, entry);
}

bool exs_has_exact_mean(const ExsQuantileView *view)
{
    return view->step_count > 0 && view->sum.is_known && view->count == exs_view_weight(view) &&
           isfinite(view->max - view->min);
}

bool exs_is_overweight(const ExsQuantileView *view, size_t entry)
{
    const double *values = view->values;
    size_t last = view->size - 1;

    if ((entry != 0 && entry != last) || view->size < 4 || !exs_has_exact_mean(view))
        return false;

    double gap = values[entry] - values[entry == 0 ? 1 : last - 1];
    uint64_t weight = exs_view_weight_at(view, entry);

    if (fabs(gap) <= WILD_GAP * (values[last - 1] - values[1]) || weight == 1 ||
        outweighs_its_error(view, entry))
        return false;

    /* In units of the gap, what the entries add up to above the sum is so many copies too many. */
    double mean = exs_sum_divided(&view->sum, view->count);
    double surplus = (view->min - values[0]) / gap + (view->max - values[last]) / gap;

    for (size_t i = 0; i <= last; i++)
        surplus += (values[i] - mean) / gap * (double)exs_view_weight_at(view, i);
    return surplus > 0.49 * (double)weight;
}
