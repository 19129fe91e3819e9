#include "support/quantile.h"

#include <math.h>

#include "exchange/datasketches/quantile.h"
#include "sketch/quantile/builder.h"
#include "sketch/quantile/histogram.h"

const char *const order_names[ORDER_COUNT] = {"shuffled", "sorted", "reversed",
                                              "periodic", "tied",   "heavy-tailed"};
const ExsQuantileParams default_kll = {.k = EXS_KLL_DEFAULT_K};
const ExsQuantileParams default_req = {.k = EXS_REQ_DEFAULT_K, .relative = true, .hra = true};

static double value_at(size_t i, size_t count, Order order, double offset)
{
    switch (order) {
    case SORTED:
        return (double)i + offset;
    case REVERSED:
        return (double)(count - i) + offset;
    case PERIODIC: /* a power of two, as the blocks of rows are */
        return (double)(i % 64) + random_unit();
    case TIED:
        return floor(1 / (random_unit() + 0.01)) + offset;
    case HEAVY_TAILED:
        return 1 / (random_unit() * random_unit());
    default:
        return random_unit();
    }
}

void fill_values(double *values, size_t count, Order order)
{
    double offset = (double)random_below(1000000);

    for (size_t i = 0; i < count; i++)
        values[i] = value_at(i, count, order, offset);
}

ExsSketch quantile_of(ExsQuantileParams params, const double *values, size_t count)
{
    ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, params);

    for (size_t i = 0; i < count; i++)
        exs_quantile_add(builder, values[i]);
    return exs_finish(params.relative ? &exs_req_family : &exs_kll_family, builder);
}

static ExsSketch sample_quantile(size_t index)
{
    static const size_t counts[] = {0, 1, 3, 5, 40, 300, 3000, 20000};
    size_t count = counts[index % 8];
    size_t style = index / 8;
    ExsQuantileParams params = {
        .k = style < 2 ? 8 : 21, .relative = style % 2, .hra = style % 4 == 1};
    ExsQuantileBuilder *builder = exs_quantile_create(EXS_SCRATCH, params);

    for (size_t i = 0; i < count; i++) {
        double value = random_unit() * 2000 - 1000;
        double styled[] = {value,
                           (float)value,
                           floor(value / 50),
                           floor(value) / 100,
                           i % 5 == 0 ? copysign(INFINITY, value) : value * 1e300,
                           floor(value)};

        exs_quantile_add_weighted(builder, styled[style],
                                  style == 5 && i < 40 ? (int64_t)(random_bits() >> 24) : 1);
    }
    return exs_finish(params.relative ? &exs_req_family : &exs_kll_family, builder);
}

static ExsSketch sample_kll(size_t index)
{
    return sample_quantile(index / 8 * 16 + index % 8);
}

static ExsSketch sample_req(size_t index)
{
    return sample_quantile(index / 8 * 16 + 8 + index % 8);
}

static void query(const ExsSketch *sketch)
{
    const ExsQuantileView *view = &sketch->quantile;
    ExsHistogram histogram = exs_histogram(view, 5, NULL, NULL);
    uint64_t counted = 0;

    for (size_t i = 0; i < histogram.size; i++) {
        REQUIRE(histogram.bins[i].count <= view->count);
        counted += histogram.bins[i].count;
    }
    REQUIRE(counted == view->count);
    for (int step = 0; step <= 4 && view->size > 0; step++) {
        double value = exs_view_quantile(view, step / 4.0);
        double rank = exs_view_rank(view, value);
        ExsBounds values = exs_view_quantile_bounds(view, step / 4.0, 0.99);
        ExsBounds ranks = exs_view_rank_bounds(view, value, 0.99);

        REQUIRE(view->min <= values.lower && values.lower <= value);
        REQUIRE(value <= values.upper && values.upper <= view->max);
        REQUIRE(0 <= ranks.lower && ranks.lower <= rank && rank <= ranks.upper && ranks.upper <= 1);
        value = exs_view_quantile_cont(view, step / 4.0);
        REQUIRE(view->min <= value && value <= view->max);
        REQUIRE(!exs_view_knows_sum(view) ||
                isnan(exs_view_sum(view)) == isnan(exs_view_mean(view)));
        REQUIRE(!(exs_view_trimmed_mean(view, 0, step / 4.0) < view->min));
    }
}

/* Twice the count must fit. */
static bool can_grow(const ExsSketch *sketch)
{
    return (sketch->quantile.count | exs_view_weight(&sketch->quantile)) >> 61 == 0;
}

static void update(void *builder)
{
    for (uint64_t i = 0; i < 40; i++)
        exs_quantile_add(builder, (double)(exs_mix(i) % 100));
}

static bool fits_float(const ExsQuantileView *view)
{
    bool fits = view->size == 0 || (fabs(view->min) < 1e38 && fabs(view->max) < 1e38);

    return fits || !view->params.relative;
}

static ExsWriter write_image(const ExsSketch *sketch)
{
    const ExsQuantileView *view = &sketch->quantile;
    ExsWriter image = {0};

    if (fits_float(view)) {
        ExsImageItems items = {.size = view->params.relative ? 4 : 8};

        exs_write_datasketches(&image, view, items.size);
        REQUIRE(exs_read_datasketches_of(sketch->family, image.bytes, image.size, items)
                    .quantile.count == exs_view_weight(view));
    }
    return image;
}

SUBJECT(kll, 24, sample_kll, query, can_grow, update, write_image, exs_read_datasketches)
SUBJECT(req, 24, sample_req, query, can_grow, update, write_image, exs_read_datasketches)
