#include "sketch/cms/estimate.h"

#include <math.h>

#include "sketch/confidence.h"

/* The two back ends of ExDataSketch agree only on the first row. */
static size_t trusted_rows(const ExsCmsView *view)
{
    return view->params.compat ? 1 : (size_t)view->params.depth;
}

/* How many of a sparse view's cells are below the given one. */
static size_t cells_below(const ExsCmsView *view, size_t cell)
{
    size_t low = 0;
    size_t high = view->used;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (view->cells[middle] < cell)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

EXS_INLINE uint64_t counter_at(const ExsCmsView *view, size_t cell)
{
    if (view->counters)
        return exs_cms_dense_at(view, cell);

    size_t index = cells_below(view, cell);

    return index < view->used && view->cells[index] == cell ? view->counts[index] : 0;
}

/* The entries of a row: all its cells if the view is dense, and else those that are not zero. */
typedef struct Row {
    size_t first;
    size_t end;
} Row;

static Row row_of(const ExsCmsView *view, size_t row)
{
    size_t width = (size_t)view->params.width;

    if (view->counters)
        return (Row){row * width, (row + 1) * width};
    return (Row){cells_below(view, row * width), cells_below(view, (row + 1) * width)};
}

EXS_INLINE uint64_t entry_count(const ExsCmsView *view, size_t entry)
{
    exs_check_interrupts_at(entry);
    return view->counters ? exs_cms_dense_at(view, entry) : view->counts[entry];
}

EXS_INLINE uint64_t least_counter(const ExsCmsView *view, uint64_t hash)
{
    size_t width = (size_t)view->params.width;
    uint64_t least = UINT64_MAX;

    for (size_t row = 0; row < trusted_rows(view); row++) {
        uint64_t count = counter_at(view, row * width + exs_cms_next_column(&view->params, &hash));

        least = EXS_MIN(least, count);
    }
    return least;
}

uint64_t exs_cms_estimate(const ExsCmsView *view, uint64_t hash)
{
    uint64_t least = least_counter(view, hash);

    return EXS_MIN(least, EXS_CMS_MAX_TOTAL);
}

/*
 * An item lands on a random counter of each row, so the chance that other items add more than
 * `noise` in every row can be read off the counters (Ting, 2018). On skewed data that is far
 * tighter than the bound from the total alone.
 */
static double chance_of_more(const ExsCmsView *view, uint64_t noise)
{
    double chance = 1;

    for (size_t r = 0; r < trusted_rows(view); r++) {
        Row row = row_of(view, r);
        size_t above = 0;

        for (size_t entry = row.first; entry < row.end; entry++)
            above += entry_count(view, entry) > noise;
        chance *= (double)above / view->params.width;
    }
    return chance;
}

uint64_t exs_cms_noise(const ExsCmsView *view, double confidence)
{
    uint64_t low = 0;
    uint64_t high = 0;

    exs_check_confidence(confidence);
    while (high < EXS_CMS_MAX_TOTAL && chance_of_more(view, high) > 1 - confidence) {
        low = high + 1;
        high = 2 * high + 1;
    }
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;

        if (chance_of_more(view, middle) > 1 - confidence)
            low = middle + 1;
        else
            high = middle;
    }
    return high;
}

ExsCountBounds exs_cms_bounds(const ExsCmsView *view, uint64_t hash, uint64_t noise)
{
    uint64_t least = least_counter(view, hash);
    uint64_t estimate = EXS_MIN(least, EXS_CMS_MAX_TOTAL);

    /* Past a saturated counter only the total limits the truth, and an import's may be short. */
    uint64_t most = exs_kinds_are_unknown(view->kinds) ? EXS_CMS_MAX_TOTAL : view->total;

    return (ExsCountBounds){
        estimate - EXS_MIN(estimate, noise),
        least == exs_cms_counter_limit(&view->params) ? most : estimate,
    };
}

double exs_cms_inner_product(const ExsCmsView *a, const ExsCmsView *b)
{
    const ExsCmsView *walked = a->counters ? b : a;
    const ExsCmsView *probed = a->counters ? a : b;
    double least = INFINITY;

    exs_cms_check_same_cells(&a->params, &b->params);
    for (size_t r = 0; r < trusted_rows(a); r++) {
        Row row = row_of(walked, r);
        double product = 0;

        for (size_t entry = row.first; entry < row.end; entry++)
            product += (double)entry_count(walked, entry) *
                       (double)counter_at(probed, walked->counters ? entry : walked->cells[entry]);
        least = fmin(least, product);
    }
    return least;
}

uint64_t exs_cms_implied_total(const ExsCmsView *view, bool *is_lower_bound)
{
    uint64_t limit = exs_cms_counter_limit(&view->params);
    uint64_t at_least = 0;
    uint64_t at_most = UINT64_MAX;

    for (size_t r = 0; r < (size_t)view->params.depth; r++) {
        Row row = row_of(view, r);
        uint64_t sum = 0;
        bool saturated = false;

        for (size_t entry = row.first; entry < row.end; entry++) {
            uint64_t count = entry_count(view, entry);

            sum = exs_saturating_add(sum, count, EXS_CMS_MAX_TOTAL);
            saturated |= count == limit;
        }
        at_least = EXS_MAX(at_least, sum);
        if (!saturated)
            at_most = EXS_MIN(at_most, sum);
    }
    if (at_least > at_most)
        exs_fail(EXS_BAD_BYTES, NULL,
                 "invalid cms counters: one row sums to %llu and another to %llu",
                 (unsigned long long)at_most, (unsigned long long)at_least);
    *is_lower_bound = at_most == UINT64_MAX;
    return at_least;
}

void exs_cms_check_total(const ExsCmsView *view)
{
    bool is_lower_bound;
    uint64_t implied = exs_cms_implied_total(view, &is_lower_bound);

    if (view->total < implied || (view->total > implied && !is_lower_bound))
        exs_fail(EXS_BAD_BYTES, NULL,
                 "invalid cms counters: they sum to %llu, but the total is %llu",
                 (unsigned long long)implied, (unsigned long long)view->total);
}
