#include "support/exphist.h"

#include <float.h>

#include "sketch/exphist/cells.h"
#include "sketch/exphist/delta.h"
#include "sketch/quantile/histogram.h"

const ExsPointNames point_names = {"point",    "edges", "counts",   "positive",
                                   "negative", "zeros", "threshold"};

ExsSketch exphist_sketch(ExsExphistView view)
{
    return (ExsSketch){.family = &exs_exphist_family, .exphist = view};
}

ExsSketch exphist_of(int scale, int max_buckets, const double *values, size_t count)
{
    ExsExphistBuilder *builder = exs_exphist_create(
        EXS_SCRATCH, (ExsExphistLayout){.max_scale = scale, .max_buckets = max_buckets});

    for (size_t i = 0; i < count; i++)
        exs_exphist_add_one(builder, values[i]);
    return exphist_sketch(exs_exphist_finish(builder));
}

ExsPoint bare_point(void)
{
    return (ExsPoint){.sum = NAN, .min = NAN, .max = NAN};
}

static ExsSketch imported_sample(size_t index)
{
    static const double edges[] = {-2.5, 0, 0.005, 1.0 / 3, 250, 1e300};
    static const int64_t counts[] = {0, 7, 1, 0, INT64_C(1) << 58, 300, 2};
    ExsPoint point = bare_point();

    point.is_explicit = index < 4;
    point.edges = edges;
    point.edge_count = index < 2 ? EXS_COUNT_OF(edges) : 0;
    point.positive = (ExsBucketRun){-3, index == 2 || index == 3 ? 1 : 7, counts + (index == 2)};
    if (index == 1) {
        point.min = -1;
        point.max = 2e300;
        point.sum = 0.1;
    }
    if (!point.is_explicit) {
        point.scale = index == 4 ? 20 : 0;
        point.negative = (ExsBucketRun){-2, 3, counts};
        point.zero_count = 5;
        point.zero_threshold = index == 4 ? 1e-3 : 0.7;
    }
    return exphist_sketch(exs_read_point(&point, &point_names));
}

static ExsSketch sample_exphist(size_t index)
{
    static const double odd[] = {0, -INFINITY, INFINITY, DBL_MAX, -0x1p-1074, 1, 0.25};
    static const size_t counts[] = {0, 1, 30, 3000};
    static const int params[][2] = {{6, 2048}, {10, 20}, {-3, 6}};
    double values[3000] = {0};

    if (index >= 12)
        return imported_sample(index - 12);
    for (size_t i = 0; i < counts[index % 4]; i++)
        values[i] = index >= 4 && i % 4 == 1 ? odd[random_below(EXS_COUNT_OF(odd))]
                                             : (index % 4 == 2 ? -1 : 1) / random_unit();
    return exphist_of(params[index / 4][0], params[index / 4][1], values, counts[index % 4]);
}

static void query_ranks(const ExsDistribution *values)
{
    const ExsDistributionOps *ops = values->ops;
    double last = -INFINITY;
    double last_cont = -INFINITY;
    double last_rank = 0;

    for (int step = 0; step <= 8; step++) {
        double value = ops->quantile(values->source, step / 8.0);
        double cont = ops->quantile_cont(values->source, step / 8.0);
        ExsBounds bounds = ops->quantile_bounds(values->source, step / 8.0, 1);
        ExsBounds ranks = ops->rank_bounds(values->source, value, 1);
        double rank = exs_rank_in(values, value);

        REQUIRE(value >= last && cont >= last_cont && rank >= last_rank);
        REQUIRE(!(value < values->min || cont < values->min));
        REQUIRE(!(value > values->max || cont > values->max));
        REQUIRE(bounds.lower <= bounds.upper && value <= bounds.upper);
        REQUIRE(0 <= ranks.lower && ranks.lower <= rank && rank <= ranks.upper && ranks.upper <= 1);
        last = value;
        last_cont = cont;
        last_rank = rank;
    }
    ops->trimmed_mean(values->source, 0.1, 0.9);
}

static void query(const ExsSketch *sketch)
{
    const ExsExphistView *view = &sketch->exphist;
    ExsDistribution values = exs_exphist_distribution(view);
    ExsHistogram histogram = exs_bins_of(&values, 5, NULL, NULL);
    uint64_t counted = 0;

    for (size_t i = 0; i < histogram.size; i++) {
        REQUIRE(histogram.bins[i].count <= values.count - counted);
        counted += histogram.bins[i].count;
    }
    REQUIRE(counted == values.count && exs_exphist_delta(view, view).totals.count == 0);
    if (values.weight > 0)
        query_ranks(&values);
    if (values.knows_sum)
        REQUIRE(!(values.ops->mean(values.source) < values.min) ||
                isinf(values.ops->sum(values.source)));

    ExsSketch coarse = exphist_sketch(
        view->layout.is_explicit
            ? exs_exphist_coarsen(view, view->layout.edges, view->layout.edge_count / 2)
            : exs_exphist_downsize(view, (view->layout.max_scale + EXS_MIN_SCALE) / 2));

    sketch->family->ops->validate(&coarse);
    REQUIRE(exs_exphist_delta(&coarse.exphist, view).totals.count ==
            (coarse.exphist.layout.edge_count < view->layout.edge_count ? values.count : 0));
}

static bool can_grow(const ExsSketch *sketch)
{
    return sketch->exphist.totals.count < UINT64_C(1) << 61;
}

static void update(void *builder)
{
    for (int i = -5; i < 30; i++)
        exs_exphist_add_one(builder, i * 0.37);
    exs_exphist_add(builder, 1e-300, 1000);
}

SUBJECT(exphist, 18, sample_exphist, query, can_grow, update, NULL, NULL)
