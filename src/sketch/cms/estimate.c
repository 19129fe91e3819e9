#include "sketch/cms/estimate.h"

#include <math.h>

#include "sketch/confidence.h"

/* Larger sketches are not expanded: out of the CPU's cache, plain counters gain little. */
#define MAX_EXPANDED_SIZE ((size_t)4 << 20)

/* The two back ends of ExDataSketch agree only on the first row. */
static size_t trusted_rows(const ExsCmsView *view)
{
    return view->params.compat ? 1 : (size_t)view->params.depth;
}

/* How many of a sparse view's cells are below the given one. */
static size_t cells_below(const ExsCmsView *view, size_t cell)
{
    size_t below = 0;

    if (view->used == 0)
        return 0;
    for (size_t count = view->used; count > 1; count -= count / 2)
        below += count / 2 & (0 - (size_t)(view->keys[below + count / 2 - 1] < cell));
    return below + (view->keys[below] < cell);
}

EXS_INLINE uint64_t counter_at(const ExsCmsView *view, size_t cell)
{
    if (view->form == EXS_CMS_PLAIN)
        return exs_plain_at(view->plain, cell);

    size_t index = cells_below(view, cell);

    return index < view->used && view->keys[index] == cell ? view->counts[index] : 0;
}

/* The entries of a row: all its cells if the view is plain, and else those that are not zero. */
typedef struct Row {
    size_t first;
    size_t end;
} Row;

static Row row_of(const ExsCmsView *view, size_t row)
{
    size_t width = (size_t)view->params.width;

    if (view->form == EXS_CMS_PLAIN)
        return (Row){row * width, (row + 1) * width};
    return (Row){cells_below(view, row * width), cells_below(view, (row + 1) * width)};
}

EXS_INLINE uint64_t entry_count(const ExsCmsView *view, size_t entry)
{
    exs_check_interrupts_at(entry);
    return view->form == EXS_CMS_PLAIN ? exs_plain_at(view->plain, entry) : view->counts[entry];
}

static uint64_t least_packed_counter(const ExsCmsView *view, uint64_t hash)
{
    size_t width = (size_t)view->params.width;
    uint32_t cells[EXS_CMS_MAX_DEPTH];
    size_t row = 0;

    do
        cells[row] = (uint32_t)(row * width + exs_cms_next_column(&view->params, &hash));
    while (++row < trusted_rows(view));
    return exs_packed_least(&view->packed, cells, row);
}

EXS_INLINE uint64_t least_counter(const ExsCmsView *view, uint64_t hash)
{
    size_t width = (size_t)view->params.width;
    uint64_t least = UINT64_MAX;

    if (view->form == EXS_CMS_PACKED)
        return least_packed_counter(view, hash);
    for (size_t row = 0; row < trusted_rows(view); row++) {
        uint64_t count = counter_at(view, row * width + exs_cms_next_column(&view->params, &hash));

        least = EXS_MIN(least, count);
        if (view->form == EXS_CMS_SPARSE && least == 0)
            break;
    }
    return least;
}

uint64_t exs_cms_estimate(const ExsCmsView *view, uint64_t hash)
{
    uint64_t least = least_counter(view, hash);

    return EXS_MIN(least, EXS_CMS_MAX_TOTAL);
}

/*
 * A look-up in plain counters saves about as long as it takes to fault in and fill 64 bytes of
 * them. Waiting until the savings would have paid keeps any number of look-ups within twice the
 * best time.
 */
uint64_t exs_cms_lookups_to_expand(const ExsCmsView *view)
{
    size_t size = exs_cms_expanded_size(view);

    return view->form == EXS_CMS_PLAIN || size > MAX_EXPANDED_SIZE ? UINT64_MAX : 8 + size / 64;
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
    exs_check_confidence(confidence);

    ExsCmsView unpacked = exs_cms_unpack(view);
    uint64_t low = 0;
    uint64_t high = 0;

    while (high < EXS_CMS_MAX_TOTAL && chance_of_more(&unpacked, high) > 1 - confidence) {
        low = high + 1;
        high = 2 * high + 1;
    }
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;

        if (chance_of_more(&unpacked, middle) > 1 - confidence)
            low = middle + 1;
        else
            high = middle;
    }
    exs_cms_release(&unpacked, view);

    /* Read off counters that may be short, it would be short too. */
    return view->params.widened && high >= UINT32_MAX ? EXS_CMS_MAX_TOTAL : high;
}

ExsCountBounds exs_cms_bounds(const ExsCmsView *view, uint64_t hash, uint64_t noise)
{
    uint64_t estimate = exs_cms_estimate(view, hash);

    /* Past a full counter only the total limits the truth, and an import's may be short. */
    uint64_t most = exs_kinds_are_unknown(view->kinds) ? EXS_CMS_MAX_TOTAL : view->total;

    return (ExsCountBounds){
        estimate - EXS_MIN(estimate, noise),
        estimate >= exs_cms_full_count(&view->params) ? most : estimate,
    };
}

static double sum_of_row(const ExsCmsView *view, size_t r)
{
    Row row = row_of(view, r);
    double sum = 0;

    for (size_t entry = row.first; entry < row.end; entry++)
        sum += (double)entry_count(view, entry);
    return sum;
}

static double product_of_rows(const ExsCmsView *a, const ExsCmsView *b, size_t r)
{
    const ExsCmsView *walked = a->form == EXS_CMS_PLAIN ? b : a;
    const ExsCmsView *probed = a->form == EXS_CMS_PLAIN ? a : b;
    Row row = row_of(walked, r);
    double product = 0;

    for (size_t entry = row.first; entry < row.end; entry++)
        product +=
            (double)entry_count(walked, entry) *
            (double)counter_at(probed, walked->form == EXS_CMS_PLAIN ? entry : walked->keys[entry]);
    return product;
}

/*
 * Two different items share a counter once in `width` times. So for a join of size J, a row's
 * product is J + (A * B - J) / width on average, where A and B are the totals. Each row gives an
 * unbiased J, and their mean has the least variance. No row's product is ever below J, which cuts
 * off the rare row where two heavy items meet. With a width of 1 nothing can be told apart.
 */
ExsJoinSize exs_cms_join_size(const ExsCmsView *a, const ExsCmsView *b)
{
    exs_cms_check_same_cells(&a->params, &b->params);

    ExsCmsView left = exs_cms_unpack(a);
    ExsCmsView right = exs_cms_unpack(b);
    bool has_full = exs_cms_has_full_counter(&left) || exs_cms_has_full_counter(&right) ||
                    EXS_MAX(a->total, b->total) == EXS_CMS_MAX_TOTAL;
    double width = a->params.width;
    double least = INFINITY;
    double sum = 0;

    for (size_t r = 0; r < trusted_rows(a); r++) {
        double product = product_of_rows(&left, &right, r);
        double all_pairs = has_full ? sum_of_row(&left, r) * sum_of_row(&right, r)
                                    : (double)a->total * (double)b->total;

        least = fmin(least, product);
        sum += width > 1 ? product - (all_pairs - product) / (width - 1) : product;
    }
    exs_cms_release(&left, a);
    exs_cms_release(&right, b);
    return (ExsJoinSize){least, fmin(least, fmax(0, sum / (double)trusted_rows(a)))};
}

uint64_t exs_cms_implied_total(const ExsCmsView *view, bool *is_lower_bound)
{
    uint64_t saturated = view->params.widened ? UINT32_MAX : exs_cms_counter_limit(&view->params);
    uint64_t at_least = 0;
    uint64_t at_most = UINT64_MAX;

    for (size_t r = 0; r < (size_t)view->params.depth; r++) {
        Row row = row_of(view, r);
        uint64_t sum = 0;
        bool is_short = false;

        for (size_t entry = row.first; entry < row.end; entry++) {
            uint64_t count = entry_count(view, entry);

            sum = exs_saturating_add(sum, count, EXS_CMS_MAX_TOTAL);
            is_short |= count >= saturated;
        }
        at_least = EXS_MAX(at_least, sum);
        if (!is_short)
            at_most = EXS_MIN(at_most, sum);
    }
    if (at_least > at_most)
        exs_fail(EXS_BAD_BYTES, NULL,
                 "invalid cms counters: one row sums to %llu and another to %llu",
                 (unsigned long long)at_most, (unsigned long long)at_least);
    *is_lower_bound = at_most == UINT64_MAX;
    return at_least;
}

static void validate_items(const ExsCmsView *view)
{
    uint64_t sum = 0;

    for (size_t i = 0; i < view->used; i++) {
        exs_check_interrupts_at(i);
        sum = exs_saturating_add(sum, view->counts[i], UINT64_MAX);
    }
    if (sum != view->total)
        exs_fail(EXS_BAD_BYTES, NULL, "invalid cms items: they sum to %llu, but the total is %llu",
                 (unsigned long long)sum, (unsigned long long)view->total);
}

void exs_cms_validate(const ExsCmsView *view)
{
    if (view->form == EXS_CMS_ITEMS) {
        validate_items(view);
        return;
    }
    if (view->form == EXS_CMS_PACKED)
        exs_packed_check(&view->packed, exs_cms_counter_limit(&view->params));

    ExsCmsView unpacked = exs_cms_unpack(view);
    bool is_lower_bound;
    uint64_t implied = exs_cms_implied_total(&unpacked, &is_lower_bound);

    exs_cms_release(&unpacked, view);
    if (view->total < implied || (view->total > implied && !is_lower_bound))
        exs_fail(EXS_BAD_BYTES, NULL,
                 "invalid cms counters: they sum to %llu, but the total is %llu",
                 (unsigned long long)implied, (unsigned long long)view->total);
    if (view->params.widened && !exs_cms_has_full_counter(view))
        exs_fail(EXS_BAD_BYTES, NULL, "invalid cms counters: one is said to be full, but none is");
}
