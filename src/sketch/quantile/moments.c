/* The sum and the means of a view. */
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

/* The mean of the items between two positions, summed at a scale that is a power of two. */
static double mean_between(const ExsQuantileView *view, double from, double to, double scale)
{
    double before = 0;
    double sum = 0;
    double first = NAN;
    double last = NAN;

    for (size_t i = 0; i < view->size && before < to; i++) {
        double after = (double)view->cumulative[i];
        double share = fmin(after, to) - fmax(before, from);
        bool is_cut = before < from || after > to;

        /* Rounding in the ranks must not let in a sliver of a trimmed outlier. */
        if (share > (is_cut ? (to - from) * 1e-13 : 0)) {
            last = view->values[i];
            first = isnan(first) ? last : first;
            sum += last * (share * scale);
        }
        before = after;
    }
    if (!isfinite(sum))
        return sum;
    return fmin(fmax(sum / ((to - from) * scale), first), last);
}

double exs_view_trimmed_mean(const ExsQuantileView *view, double low, double high)
{
    double from = low * (double)exs_view_weight(view);
    double to = high * (double)exs_view_weight(view);

    if (from >= to)
        return exs_view_quantile(view, low);
    if (low == 0 && high == 1 && view->step_count > 0 && view->sum.is_known)
        return exs_view_mean(view);

    double mean = mean_between(view, from, to, 1);

    return isfinite(mean) ? mean : mean_between(view, from, to, 0x1p-64);
}
