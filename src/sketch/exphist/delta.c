#include "sketch/exphist/delta.h"

#include <math.h>

#include "sketch/exphist/cells.h"

/* Each of these returns false if a count fell. */
static bool subtract(uint64_t *count, uint64_t older)
{
    return !__builtin_sub_overflow(*count, older, count);
}

static bool subtract_totals(ExsExphistTotals *totals, const ExsExphistTotals *older)
{
    return subtract(&totals->count, older->count) && subtract(&totals->zeros, older->zeros) &&
           subtract(&totals->negative_infinities, older->negative_infinities) &&
           subtract(&totals->positive_infinities, older->positive_infinities);
}

static bool subtract_buckets(ExsExphistView *gain, const ExsExphistView *newer,
                             const ExsExphistView *older)
{
    ExsExphistBucket old = {0};
    bool has_old = exs_next_bucket(older, &old);

    for (ExsExphistBucket bucket = {0}; exs_next_bucket(newer, &bucket);) {
        if (has_old && old.key == bucket.key) {
            if (!subtract(&bucket.count, old.count))
                return false;
            has_old = exs_next_bucket(older, &old);
        }
        exs_exphist_append(gain, bucket.key, bucket.count);
    }
    return !has_old;
}

static ExsWholeSum difference(ExsWholeSum newer, ExsWholeSum older)
{
    ExsAccumulator total = {0};

    older.is_negative = !older.is_negative;
    exs_accumulate_whole(&total, newer);
    exs_accumulate_whole(&total, older);
    return exs_accumulated_whole(&total);
}

/* Only an extreme that has moved is among the new values. */
static void keep_new_extremes(ExsExphistView *gain, const ExsExphistTotals *older)
{
    ExsExtremesFit fit = exs_extremes_fit(gain);

    if (!(fit.min && gain->totals.min < older->min))
        gain->totals.min = NAN;
    if (!(fit.max && gain->totals.max > older->max))
        gain->totals.max = NAN;
}

ExsExphistView exs_exphist_delta(const ExsExphistView *newer, const ExsExphistView *older)
{
    /* Only a restart changes a histogram's edges. */
    if (older->totals.count == 0 || exs_compare_layouts(&newer->layout, &older->layout) != 0)
        return *newer;

    int scale = EXS_MIN(newer->scale, older->scale);
    double threshold = newer->totals.zero_threshold;
    ExsExphistView after = *newer;
    ExsExphistView before = *older;

    /* A Prometheus client widens its zero bucket to an edge, which may be a last bit under ours. */
    if (threshold != older->totals.zero_threshold) {
        after = exs_exphist_folded(newer, threshold * (1 + 0x1p-40));
        before = exs_exphist_folded(older, threshold * (1 + 0x1p-40));
    }
    after = exs_exphist_at_scale(&after, scale);
    before = exs_exphist_at_scale(&before, scale);

    ExsExphistView gain = exs_exphist_without_pages(&after);

    if (!subtract_totals(&gain.totals, &before.totals) || !subtract_buckets(&gain, &after, &before))
        return *newer;
    if (gain.totals.count == 0)
        return exs_exphist_empty(newer->layout);
    if (gain.totals.zeros == 0)
        gain.totals.zero_threshold = 0;
    gain.sum = difference(newer->sum, older->sum);
    keep_new_extremes(&gain, &older->totals);
    return exs_exphist_fitted(&gain);
}
