/*
 * percentile_cont of a view. An entry that joins others stands in their middle, and they lie on the
 * lines to its neighbours. But a neighbour, or an extreme, may be any distance away, and says
 * nothing of the items before it. So those also keep to the trend of the entries behind.
 */
#include <math.h>

#include "sketch/quantile/position.h"

/* Between entries, a line is at most this many times as steep as it was over so many before. */
#define MAX_STEEPENING 8
#define TREND_ENTRIES 4

/* A tail's shape is read at distances from the end that grow by this ratio. */
#define TAIL_RATIO 3

/* The positions, counted from 0, at which the value is the entry's own. */
static ExsBounds positions_of(const ExsQuantileView *view, size_t entry)
{
    double first = (double)(view->cumulative[entry] - exs_view_weight_at(view, entry));
    double last = (double)(view->cumulative[entry] - 1);

    if (first == last || exs_is_run_of_ties(view, entry))
        return (ExsBounds){first, last};
    return (ExsBounds){(first + last) / 2, (first + last) / 2};
}

/* The arithmetic of percentile_cont, wherever that gives a number between the two. */
static double interpolate(double low, double high, double share)
{
    if (low == high || !(share > 0 && share < 1))
        return share >= 1 ? high : low;
    if (isfinite(high - low))
        return fmin(low + share * (high - low), high);
    if (isinf(low) && isinf(high))
        return share < 0.5 ? low : high;
    return low * (1 - share) + high * share;
}

static double last_position(const ExsQuantileView *view)
{
    return (double)(exs_view_weight(view) - 1);
}

/* On the line from an entry to the next, at a position between the two. */
static double on_line(const ExsQuantileView *view, size_t entry, double position)
{
    double from = positions_of(view, entry).upper;

    return interpolate(view->values[entry], view->values[entry + 1],
                       (position - from) / (positions_of(view, entry + 1).lower - from));
}

static double on_any_line(const ExsQuantileView *view, double position)
{
    size_t entry = exs_entry_at(view, floor(position) + 1);

    if (entry > 0 && position < positions_of(view, entry).lower)
        return on_line(view, entry - 1, position);
    return entry + 1 < view->size ? on_line(view, entry, position) : view->values[entry];
}

/* How far the value moves in so many items beyond an entry, at most. NaN if nothing tells. */
static double reach_of_trend(const ExsQuantileView *view, size_t entry, bool is_up, double items)
{
    size_t low = is_up ? entry - EXS_MIN(entry, TREND_ENTRIES) : entry;
    size_t high = is_up ? entry : EXS_MIN(entry + TREND_ENTRIES, view->size - 1);

    /* Behind an outermost entry lies only its own half, up to the extreme. */
    if (low == high)
        return (is_up ? view->values[low] - view->min : view->max - view->values[high]) /
               ((double)exs_view_weight_at(view, entry) / 2) * MAX_STEEPENING * items;
    return (view->values[high] - view->values[low]) /
           (positions_of(view, high).lower - positions_of(view, low).upper) * MAX_STEEPENING *
           items;
}

/*
 * The same beyond the outermost entry, which stands at `edge`. It follows a generalised Pareto tail
 * through that entry and two points further in, from an even one's shape to that of 1 / distance.
 */
static double reach_of_tail(const ExsQuantileView *view, size_t entry, bool is_up, double edge,
                            double items)
{
    double distance = 1 + (is_up ? last_position(view) - edge : edge);
    double inward = (is_up ? -distance : distance) * (TAIL_RATIO - 1);
    double near = on_any_line(view, edge + inward);
    double far = on_any_line(view, edge + inward * (TAIL_RATIO + 1));
    double step = fabs(view->values[entry] - near);
    double shape = fmin(fmax(log(step / fabs(near - far)) / log(TAIL_RATIO), -1), 1);

    if (fabs(shape) < 1e-9)
        shape = 1e-9;
    return step * expm1(-shape * log1p(-items / distance)) / -expm1(-shape * log(TAIL_RATIO));
}

static bool is_outermost(const ExsQuantileView *view, size_t entry, bool is_up)
{
    size_t end = is_up ? view->size - 1 : 0;

    return entry == end || ((is_up ? entry + 1 : entry - 1) == end && exs_is_overweight(view, end));
}

/* The position is whole, and counted from 0. */
static double item_at(const ExsQuantileView *view, double position)
{
    double last = last_position(view);

    if (position <= 0 || position >= last)
        return position <= 0 ? view->min : view->max;

    size_t entry = exs_entry_at(view, position + 1);

    if (exs_is_overweight(view, entry))
        entry = entry == 0 ? 1 : entry - 1;

    ExsBounds own = positions_of(view, entry);
    double value = view->values[entry];
    bool is_up = position > own.upper;
    double edge = is_up ? own.upper : own.lower;
    double items = fabs(position - edge);
    double line;
    double reach;

    if (position >= own.lower && !is_up)
        return value;
    if (is_outermost(view, entry, is_up)) {
        line = is_up ? interpolate(value, view->max, items / (last - edge))
                     : interpolate(view->min, value, position / edge);
        reach = reach_of_tail(view, entry, is_up, edge, items);
    } else {
        line = on_line(view, is_up ? entry : entry - 1, position);
        reach = reach_of_trend(view, entry, is_up, items);
    }
    return is_up ? fmin(line, value + reach) : fmax(line, value - reach);
}

double exs_view_quantile_cont(const ExsQuantileView *view, double rank)
{
    if (rank == 0 || rank == 1)
        return exs_view_quantile(view, rank);

    double position = rank * last_position(view);
    double whole = floor(position);

    return interpolate(item_at(view, whole), item_at(view, whole + 1), position - whole);
}
