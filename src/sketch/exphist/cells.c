#include "sketch/exphist/cells.h"

#include <float.h>
#include <math.h>

#include "base/host.h"
#include "sketch/quantile/view.h"

#define NEGATIVE_INFINITY_KEY INT32_MIN
#define ZERO_KEY (INT32_MAX - 1)
#define POSITIVE_INFINITY_KEY INT32_MAX

/* SDKs find a bucket with the C library's logarithm, and take subnormals for 0 or the least normal.
 */
#define SDK_ERROR 1e-9

typedef struct Cells {
    ExsExphistView view;
    size_t size;
    int32_t *keys;
    uint64_t *before; /* the count of all earlier cells; one more than there are cells */
} Cells;

typedef struct Cell {
    ExsBounds holds;  /* the least and the greatest that its values can be */
    ExsBounds spread; /* over which they are taken to lie evenly; NaN if nothing is known */
    uint64_t before;
    uint64_t count;
} Cell;

/* An empty one is written over by the next. */
static void add_cell(Cells *cells, int32_t key, uint64_t count)
{
    cells->keys[cells->size] = key;
    cells->before[cells->size + 1] = cells->before[cells->size] + count;
    cells->size += count > 0;
}

static void add_pages(Cells *cells, const ExsExphistPage *page, const ExsExphistPage *end)
{
    size_t size = cells->size;
    uint64_t total = cells->before[size];

    for (; page < end; page++) {
#pragma GCC unroll 4
        for (int32_t slot = 0; slot < EXS_PAGE_KEYS; slot++) {
            uint64_t count = page->counts[slot];

            cells->keys[size] = page->number * EXS_PAGE_KEYS + slot;
            cells->before[size + 1] = total += count;
            size += count > 0;
        }
    }
    cells->size = size;
}

static Cells *cells_of(ExsExphistView view)
{
    size_t room = (size_t)view.page_count * EXS_PAGE_KEYS + 4;
    Cells *cells = exs_alloc(EXS_SCRATCH, sizeof *cells + room * (8 + 4));
    size_t negative = 0;

    *cells = (Cells){view, 0, (int32_t *)((uint64_t *)(cells + 1) + room), (uint64_t *)(cells + 1)};
    cells->before[0] = 0;
    while (negative < view.page_count && view.pages[negative].number < 0)
        negative++;
    add_cell(cells, NEGATIVE_INFINITY_KEY, view.totals.negative_infinities);
    if (negative > 0)
        add_pages(cells, view.pages, view.pages + negative);
    add_cell(cells, ZERO_KEY, view.totals.zeros);
    if (negative < view.page_count)
        add_pages(cells, view.pages + negative, view.pages + view.page_count);
    add_cell(cells, POSITIVE_INFINITY_KEY, view.totals.positive_infinities);
    return cells;
}

/* As Prometheus takes them: the lowest bucket starts at 0, and an open one is its own edge. */
static Cell explicit_cell(const ExsExphistView *view, size_t key)
{
    const ExsExphistLayout *layout = &view->layout;
    double lower = key > 0 ? layout->edges[key - 1] : -INFINITY;
    double upper = key < layout->edge_count ? layout->edges[key] : INFINITY;
    Cell cell = {.holds = {isinf(lower) ? lower : nextafter(lower, INFINITY), upper},
                 .spread = {lower, upper}};

    if (isinf(lower))
        cell.spread.lower = isfinite(view->totals.min) ? view->totals.min
                            : isinf(upper)             ? NAN
                                                       : fmin(upper, 0);
    if (isinf(upper))
        cell.spread.upper = isfinite(view->totals.max) ? view->totals.max
                            : isinf(lower)             ? NAN
                                                       : lower;
    return cell;
}

/* Before the extremes narrow it. */
static Cell whole_cell(const Cells *cells, size_t index)
{
    int32_t key = cells->keys[index];
    double threshold = cells->view.totals.zero_threshold;

    if (key == NEGATIVE_INFINITY_KEY || key == POSITIVE_INFINITY_KEY) {
        double infinity = key < 0 ? -INFINITY : INFINITY;

        return (Cell){.holds = {infinity, infinity}, .spread = {infinity, infinity}};
    }
    if (key == ZERO_KEY)
        return (Cell){.holds = {0 - threshold, threshold}};
    if (cells->view.layout.is_explicit)
        return explicit_cell(&cells->view, EXS_MIN((uint32_t)key, cells->view.layout.edge_count));

    ExsBounds range = exs_bucket_range(key, cells->view.scale);

    /* One bucket on each side may reach into the zeros. */
    return (Cell){.holds = range,
                  .spread = {key < 0 ? range.lower : fmax(range.lower, threshold),
                             key < 0 ? fmin(range.upper, -threshold) : range.upper}};
}

/* A bound of NaN is none, and a value of NaN stays. */
static double clamp(double value, double lower, double upper)
{
    return value < lower ? lower : value > upper ? upper : value;
}

static Cell cell_at(const Cells *cells, size_t index)
{
    double min = cells->view.totals.min;
    double max = cells->view.totals.max;
    Cell cell = whole_cell(cells, index);

    cell.holds.lower = index == 0 && !isnan(min) ? min : clamp(cell.holds.lower, min, max);
    cell.holds.upper =
        index + 1 == cells->size && !isnan(max) ? max : clamp(cell.holds.upper, min, max);
    cell.spread =
        (ExsBounds){clamp(cell.spread.lower, min, max), clamp(cell.spread.upper, min, max)};
    cell.before = cells->before[index];
    cell.count = cells->before[index + 1] - cell.before;
    return cell;
}

static bool is_near(double value, ExsBounds range)
{
    if (isnan(value) || isinf(value))
        return isnan(value) || (value == range.lower && value == range.upper);
    return value >= range.lower - fabs(range.lower) * SDK_ERROR - 2 * DBL_MIN &&
           value <= range.upper + fabs(range.upper) * SDK_ERROR + 2 * DBL_MIN;
}

/* Nothing is folded here, so the zeros may reach past the cell at an end, or that past the next. */
ExsExtremesFit exs_extremes_fit(const ExsExphistView *view)
{
    Cells *cells = cells_of(*view);
    size_t last = cells->size - 1;
    ExsBounds low = whole_cell(cells, 0).holds;
    ExsBounds high = whole_cell(cells, last).holds;

    if (view->totals.zero_threshold > 0) {
        low.lower = fmin(low.lower, -view->totals.zero_threshold);
        low.upper = fmin(low.upper, whole_cell(cells, last > 0).holds.upper);
        high.lower = fmax(high.lower, whole_cell(cells, last - (last > 0)).holds.lower);
        high.upper = fmax(high.upper, view->totals.zero_threshold);
    }
    exs_free(cells);
    return (ExsExtremesFit){is_near(view->totals.min, low), is_near(view->totals.max, high)};
}

/* The cell of the value at a position, counted from 1; the nearest if there is none. */
static size_t index_at(const Cells *cells, double position)
{
    uint64_t target = (uint64_t)clamp(ceil(position), 0, 0x1p63);
    size_t low = 0;
    size_t high = cells->size - 1;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (cells->before[middle + 1] < target)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static double count_of(const Cells *cells)
{
    return (double)cells->view.totals.count;
}

/* The extreme at a position, or NaN if it is at neither or that one is not known. */
static double extreme_at(const Cells *cells, double position)
{
    if (position <= 1 && !isnan(cells->view.totals.min))
        return cells->view.totals.min;
    return position >= count_of(cells) ? cells->view.totals.max : NAN;
}

static double between(ExsBounds ends, double share)
{
    double width = ends.upper - ends.lower;

    if (ends.lower == ends.upper || share <= 0 || share >= 1)
        return share >= 1 ? ends.upper : ends.lower;
    if (isinf(ends.lower) && isinf(ends.upper))
        return share < 0.5 ? ends.lower : ends.upper;
    return clamp(isfinite(width) ? ends.lower + width * share
                                 : ends.lower * (1 - share) + ends.upper * share,
                 ends.lower, ends.upper);
}

/* Where so many values, not always a whole number, lie below. */
static double within(const Cell *cell, double values)
{
    return between(cell->spread, (values - (double)cell->before) / (double)cell->count);
}

/* The harmonic mean of its ends is as far from one as from the other, as a share of each. */
static double middle_of(const Cell *cell)
{
    double near = cell->spread.upper > 0 ? cell->spread.lower : cell->spread.upper;
    double far = cell->spread.upper > 0 ? cell->spread.upper : cell->spread.lower;

    if (near == far)
        return near;
    return clamp(near * (2 / (1 + near / far)), cell->spread.lower, cell->spread.upper);
}

static double explicit_quantile(const Cells *cells, double rank)
{
    const ExsExphistView *view = &cells->view;
    double position = rank * count_of(cells);
    Cell cell = cell_at(cells, index_at(cells, position));

    /* There Prometheus takes the lowest bucket even if it is empty. */
    if (rank == 0 && isnan(view->totals.min) && view->layout.edge_count > 0 &&
        view->layout.edges[0] <= 0)
        return fmin(view->layout.edges[0], cell.spread.lower);
    return within(&cell, position);
}

/* What ranks 0 and 1 give in both layouts, or NaN. */
static double end_at(const Cells *cells, double rank)
{
    return rank == 0 ? cells->view.totals.min : rank == 1 ? cells->view.totals.max : NAN;
}

static double quantile(const void *source, double rank)
{
    const Cells *cells = source;
    double position = ceil(rank * count_of(cells));

    if (!isnan(end_at(cells, rank)))
        return end_at(cells, rank);
    if (cells->view.layout.is_explicit)
        return explicit_quantile(cells, rank);

    Cell cell = cell_at(cells, index_at(cells, position));

    return isnan(extreme_at(cells, position)) ? middle_of(&cell) : extreme_at(cells, position);
}

/* Each value stands in the middle of its share of the bucket. */
static double value_at(const Cells *cells, double position)
{
    Cell cell = cell_at(cells, index_at(cells, position));

    return isnan(extreme_at(cells, position)) ? within(&cell, position - 0.5)
                                              : extreme_at(cells, position);
}

static double quantile_cont(const void *source, double rank)
{
    const Cells *cells = source;
    double position = rank * (count_of(cells) - 1);
    double first = floor(position) + 1;

    if (cells->view.layout.is_explicit || !isnan(end_at(cells, rank)))
        return quantile(cells, rank);
    return between((ExsBounds){value_at(cells, first), value_at(cells, first + 1)},
                   position - floor(position));
}

static ExsBounds quantile_bounds(const void *source, double rank, double confidence)
{
    const Cells *cells = source;
    double position = ceil(rank * count_of(cells));
    bool is_explicit = cells->view.layout.is_explicit;
    double known = end_at(cells, rank);
    Cell cell = cell_at(cells, index_at(cells, position));

    if (isnan(known) && !is_explicit)
        known = extreme_at(cells, position);

    /* An explicit bucket is known by its edge, and not by the double above that. */
    if (is_explicit && nextafter(cell.spread.lower, INFINITY) == cell.holds.lower)
        cell.holds.lower = cell.spread.lower;
    return isnan(known) ? cell.holds : (ExsBounds){known, known};
}

/* The cells whose least, or greatest, possible value is at most this one. */
static size_t cells_up_to(const Cells *cells, double value, bool wholly)
{
    size_t low = 0;
    size_t high = cells->size;

    while (low < high) {
        size_t middle = (low + high) / 2;
        ExsBounds holds = cell_at(cells, middle).holds;

        if ((wholly ? holds.upper : holds.lower) <= value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A known minimum lies on this side once the value reaches it, and the maximum likewise. */
static uint64_t heed_extremes(const Cells *cells, double value, uint64_t count)
{
    const ExsExphistTotals *totals = &cells->view.totals;

    if (value < totals->max)
        count = EXS_MIN(count, totals->count - 1);
    return value >= totals->min ? EXS_MAX(count, 1) : count;
}

static uint64_t count_up_to(const void *source, double value)
{
    const Cells *cells = source;
    size_t index = cells_up_to(cells, value, true);

    if (index == cells->size)
        return cells->view.totals.count;

    Cell cell = cell_at(cells, index);
    ExsBounds spread = cell.spread;
    double share = (value / 2 - spread.lower / 2) / (spread.upper / 2 - spread.lower / 2);

    /* No value is so high that an open bucket must lie below it. */
    if (value < cell.holds.lower || value < spread.lower || isinf(cell.holds.upper))
        share = 0;
    else if (!(share < 1))
        share = 1;

    uint64_t part = (uint64_t)round(share * (double)cell.count);

    return heed_extremes(cells, value, cell.before + EXS_MIN(part, cell.count));
}

static ExsBounds rank_bounds(const void *source, double value, double confidence)
{
    const Cells *cells = source;
    uint64_t least = heed_extremes(cells, value, cells->before[cells_up_to(cells, value, true)]);
    uint64_t most = heed_extremes(cells, value, cells->before[cells_up_to(cells, value, false)]);

    return (ExsBounds){(double)least / count_of(cells), (double)most / count_of(cells)};
}

static ExsBounds finite_range(const void *source)
{
    const Cells *cells = source;
    size_t first = cells->view.totals.negative_infinities > 0;
    size_t end = cells->size - (cells->view.totals.positive_infinities > 0);

    if (first == end)
        return (ExsBounds){0, 0};

    Cell lowest = cell_at(cells, first);
    Cell highest = cell_at(cells, end - 1);

    return (ExsBounds){isinf(lowest.holds.lower) ? lowest.spread.lower
                                                 : fmin(lowest.holds.lower, lowest.spread.lower),
                       isinf(highest.holds.upper) ? highest.spread.upper : highest.holds.upper};
}

static double sum_over(const Cells *cells, uint64_t divisor)
{
    const ExsExphistTotals *totals = &cells->view.totals;
    ExsSum rounded = exs_sum_of_whole(cells->view.sum);

    if (totals->negative_infinities > 0 || totals->positive_infinities > 0)
        return (totals->negative_infinities > 0 ? -INFINITY : 0) +
               (totals->positive_infinities > 0 ? INFINITY : 0);
    return divisor == 1 ? exs_sum_value(&rounded) : exs_sum_divided(&rounded, divisor);
}

static double sum(const void *source)
{
    return sum_over(source, 1);
}

static double mean(const void *source)
{
    const ExsExphistTotals *totals = &((const Cells *)source)->view.totals;

    return clamp(sum_over(source, totals->count), totals->min, totals->max);
}

/* That of an exact quantile sketch, with one value for each cell's part between the ranks. */
static double trimmed_mean(const void *source, double low, double high)
{
    const Cells *cells = source;
    ExsQuantileView exact = {.count = cells->view.totals.count,
                             .cumulative = cells->before + 1,
                             .size = (uint32_t)cells->size};

    if (low * count_of(cells) >= high * count_of(cells))
        return quantile(cells, low);
    if (low == 0 && high == 1 && cells->view.sum.is_known)
        return mean(cells);
    exact.values = exs_alloc(EXS_SCRATCH, cells->size * sizeof(double));
    for (size_t i = 0; i < cells->size; i++) {
        Cell cell = cell_at(cells, i);
        double from = fmax(low * count_of(cells), (double)cell.before);
        double to = fmin(high * count_of(cells), (double)(cell.before + cell.count));

        exact.values[i] =
            cells->view.layout.is_explicit ? within(&cell, (from + to) / 2) : middle_of(&cell);
    }
    exact.min = exact.values[0];
    exact.max = exact.values[cells->size - 1];
    return exs_view_trimmed_mean(&exact, low, high);
}

static const ExsDistributionOps ops = {
    .quantile = quantile,
    .quantile_cont = quantile_cont,
    .quantile_bounds = quantile_bounds,
    .weight_up_to = count_up_to,
    .rank_bounds = rank_bounds,
    .finite_range = finite_range,
    .trimmed_mean = trimmed_mean,
    .sum = sum,
    .mean = mean,
};

ExsDistribution exs_exphist_distribution(const ExsExphistView *view)
{
    const ExsExphistTotals *totals = &view->totals;

    if (totals->count == 0)
        return EXS_EMPTY_DISTRIBUTION;

    Cells *cells = cells_of(exs_exphist_folded(view, totals->zero_threshold));
    Cell lowest = cell_at(cells, 0);
    ExsBounds finite = finite_range(cells);

    return (ExsDistribution){
        .ops = &ops,
        .source = cells,
        .count = totals->count,
        .weight = isnan(finite.lower) || isnan(finite.upper) ? 0 : totals->count,
        .min = totals->min,
        .max = totals->max,
        .range = {totals->negative_infinities > 0 || isnan(finite.lower) ? lowest.holds.lower
                                                                         : finite.lower,
                  cell_at(cells, cells->size - 1).holds.upper},
        .knows_sum = view->sum.is_known,
    };
}
