/* The sum and the mean of a view. */
#include <math.h>

#include "sketch/quantile/entries.h"

ExsSum exs_view_finite_sum(const ExsQuantileView *view)
{
    if (view->step_count > 0)
        return view->sum;

    ExsEntries entries = exs_entries_of_view(view);
    ExsAccumulator total = {0};

    exs_accumulate(&total, entries.keys, entries.weights, entries.size);
    exs_entries_free(&entries);

    ExsSum sum = exs_accumulated(&total);

    return view->params.hra ? exs_sum_negated(sum) : sum;
}

bool exs_view_knows_sum(const ExsQuantileView *view)
{
    return view->step_count == 0 || view->sum.is_known;
}

/* 0 if there are none, and NaN if there are both. */
static double sum_of_infinities(const ExsQuantileView *view)
{
    return (isinf(view->min) ? view->min : 0) + (isinf(view->max) ? view->max : 0);
}

double exs_view_sum(const ExsQuantileView *view)
{
    ExsSum sum = exs_view_finite_sum(view);

    return sum_of_infinities(view) != 0 ? sum_of_infinities(view) : exs_sum_value(&sum);
}

double exs_view_mean(const ExsQuantileView *view)
{
    ExsSum sum = exs_view_finite_sum(view);

    if (sum_of_infinities(view) != 0)
        return sum_of_infinities(view);
    return fmin(fmax(exs_sum_divided(&sum, view->count), view->min), view->max);
}
