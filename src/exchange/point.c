#include "exchange/point.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/host.h"
#include "sketch/exphist/cells.h"

/* A writer adds up its sum in floats, so its mean may lie this far outside its extremes. */
#define SUM_ERROR 1e-6

void exs_reject_point(const ExsPointNames *names, const char *format, ...)
{
    char reason[192];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    exs_fail(EXS_BAD_PARAMETER, NULL, "invalid %s: %s", names->point, reason);
}

static uint64_t counted(ExsExphistView *view, const ExsPointNames *names, const char *field,
                        int64_t count)
{
    if (count < 0)
        exs_reject_point(names, "%s has the negative count %lld", field, (long long)count);
    if ((uint64_t)count > INT64_MAX - view->totals.count)
        exs_reject_point(names, "%s brings the count past 2^63 - 1", field);
    view->totals.count += (uint64_t)count;
    return (uint64_t)count;
}

static ExsExphistView read_explicit(const ExsPoint *point, const ExsPointNames *names)
{
    const double *edges = point->edges;
    ExsExphistView view = exs_exphist_empty(exs_explicit_layout(edges, point->edge_count));

    if (point->edge_count >= EXS_MAX_BUCKETS)
        exs_reject_point(names, "%s has %zu elements, but may have %d", names->edges,
                         point->edge_count, EXS_MAX_BUCKETS - 1);
    for (size_t i = 0; i < point->edge_count; i++) {
        if (!isfinite(edges[i]))
            exs_reject_point(names, "%s must be finite; the last bucket needs no edge",
                             names->edges);
        if (i > 0 && edges[i] <= edges[i - 1])
            exs_reject_point(names, "%s must increase, but %.15g follows %.15g", names->edges,
                             edges[i], edges[i - 1]);
    }
    if (point->positive.size != point->edge_count + 1)
        exs_reject_point(names, "%s must be one longer than %s, but their lengths are %zu and %zu",
                         names->counts, names->edges, point->positive.size, point->edge_count);
    for (size_t i = 0; i < point->positive.size; i++)
        exs_exphist_append(&view, (int32_t)i,
                           counted(&view, names, names->counts, point->positive.counts[i]));
    return view;
}

/* Keys increase with the values, so the negative side is read from its far end. */
static void read_side(ExsExphistView *view, const ExsPoint *point, const ExsPointNames *names,
                      bool is_negative)
{
    const ExsBucketRun *run = is_negative ? &point->negative : &point->positive;
    const char *field = is_negative ? names->negative_counts : names->positive_counts;
    int shift = EXS_MIN(point->scale - view->scale, 62);

    for (size_t step = 0; step < run->size; step++) {
        size_t at = is_negative ? run->size - 1 - step : step;
        int64_t index = run->offset + (int64_t)at;
        int64_t key = (index >> shift) + exs_bucket_bias(view->scale);

        exs_check_interrupts_at(step);
        if (counted(view, names, field, run->counts[at]) == 0)
            continue;
        if (key < 0 || !exs_is_bucket_key(key, view->scale))
            exs_reject_point(names,
                             "%s fills the bucket %lld, which is beyond the range of a double at "
                             "offset %d and scale %d",
                             field, (long long)index, run->offset, point->scale);
        exs_exphist_append(view, (int32_t)(is_negative ? ~key : key), (uint64_t)run->counts[at]);
    }
}

static ExsExphistView read_exponential(const ExsPoint *point, const ExsPointNames *names)
{
    if (point->scale < EXS_MIN_SCALE)
        exs_reject_point(names, "scale is %d, but must be at least %d", point->scale,
                         EXS_MIN_SCALE);
    if (!(point->zero_threshold >= 0) || isinf(point->zero_threshold))
        exs_reject_point(names, "%s is %.15g, but must be finite and not negative",
                         names->zero_threshold, point->zero_threshold);

    ExsExphistView view = exs_exphist_empty((ExsExphistLayout){
        .max_scale = EXS_MIN(point->scale, EXS_MAX_SCALE), .max_buckets = EXS_DEFAULT_BUCKETS});

    read_side(&view, point, names, true);
    read_side(&view, point, names, false);
    view.totals.zeros = counted(&view, names, names->zero_count, point->zero_count);
    view.totals.zero_threshold = view.totals.zeros > 0 ? point->zero_threshold : 0;

    /* An SDK gives the scale 0 to a point of only zeros, which would coarsen all that it meets. */
    if (view.page_count == 0 && view.totals.zeros > 0 && point->scale == 0)
        view.layout.max_scale = EXS_MAX_SCALE;
    return view;
}

static void check_summary(const ExsExphistView *view, const ExsPoint *point,
                          const ExsPointNames *names)
{
    double min = view->totals.min;
    double max = view->totals.max;
    double mean = point->sum / (double)view->totals.count;
    double slack = SUM_ERROR * fmax(fabs(min), fabs(max)) + 0x1p-1022;
    ExsExtremesFit fit = exs_extremes_fit(view);

    if (min > max)
        exs_reject_point(names, "min (%.15g) is above max (%.15g)", min, max);
    if (!fit.min)
        exs_reject_point(names, "min (%.15g) is not in the lowest bucket that has a count", min);
    if (!fit.max)
        exs_reject_point(names, "max (%.15g) is not in the highest bucket that has a count", max);
    if (view->sum.is_known && (mean < min - slack || mean > max + slack))
        exs_reject_point(names, "sum (%.15g) puts the mean of %llu values outside min and max",
                         point->sum, (unsigned long long)view->totals.count);
}

ExsExphistView exs_read_point(const ExsPoint *point, const ExsPointNames *names)
{
    ExsExphistView view =
        point->is_explicit ? read_explicit(point, names) : read_exponential(point, names);
    ExsAccumulator total = {.is_incomplete = !isfinite(point->sum)};

    if (view.totals.count == 0) {
        if (isfinite(point->sum) && point->sum != 0)
            exs_reject_point(names, "sum is %.15g, but nothing is counted", point->sum);
        return view;
    }

    /* An infinite one says nothing of the finite values. */
    view.totals.min = isfinite(point->min) ? point->min + 0.0 : NAN;
    view.totals.max = isfinite(point->max) ? point->max + 0.0 : NAN;
    if (isfinite(point->sum))
        exs_accumulate(&total, &(double){point->sum + 0.0}, NULL, 1);
    view.sum = exs_accumulated_whole(&total);
    check_summary(&view, point, names);
    return exs_exphist_fitted(&view);
}

static int32_t index_of(const ExsExphistView *view, int32_t key)
{
    return view->layout.is_explicit ? key : (key < 0 ? ~key : key) - exs_bucket_bias(view->scale);
}

static ExsBucketRun run_of(const ExsExphistView *view, bool is_negative)
{
    int32_t first = view->layout.is_explicit ? 0 : INT32_MAX;
    int32_t last = view->layout.is_explicit ? (int32_t)view->layout.edge_count : INT32_MIN;

    for (ExsExphistBucket bucket = {0}; exs_next_bucket(view, &bucket);) {
        if ((bucket.key < 0) == is_negative) {
            first = EXS_MIN(first, index_of(view, bucket.key));
            last = EXS_MAX(last, index_of(view, bucket.key));
        }
    }
    if (first > last)
        return (ExsBucketRun){0};

    size_t size = (size_t)(last - first) + 1;
    int64_t *counts = exs_alloc_zero(EXS_SCRATCH, size * sizeof *counts);

    for (ExsExphistBucket bucket = {0}; exs_next_bucket(view, &bucket);)
        if ((bucket.key < 0) == is_negative)
            counts[index_of(view, bucket.key) - first] = (int64_t)bucket.count;
    return (ExsBucketRun){first, size, counts};
}

ExsPoint exs_point_of(const ExsExphistView *view)
{
    if (view->totals.negative_infinities > 0 || view->totals.positive_infinities > 0)
        exs_fail(EXS_BAD_PARAMETER, "Leave them out when you build the sketch.",
                 "OpenTelemetry has no bucket for the sketch's infinite values");

    ExsExphistView folded = exs_exphist_folded(view, view->totals.zero_threshold);
    ExsSum sum = exs_sum_of_whole(view->sum);

    return (ExsPoint){.is_explicit = view->layout.is_explicit,
                      .sum = sum.is_known ? exs_sum_value(&sum) : NAN,
                      .min = view->totals.min,
                      .max = view->totals.max,
                      .positive = run_of(&folded, false),
                      .edge_count = view->layout.edge_count,
                      .edges = view->layout.edges,
                      .scale = view->scale,
                      .negative =
                          view->layout.is_explicit ? (ExsBucketRun){0} : run_of(&folded, true),
                      .zero_count = (int64_t)folded.totals.zeros,
                      .zero_threshold = view->totals.zero_threshold};
}
