#include "support/theta.h"

#include <math.h>

#include "exchange/datasketches/theta.h"
#include "sketch/theta/algebra.h"
#include "sketch/theta/estimate.h"

ExsThetaBuilder *theta_builder(ExsThetaParams params)
{
    return exs_theta_create(EXS_SCRATCH, params);
}

void add_theta_item(ExsThetaBuilder *builder, uint64_t item)
{
    builder->kinds = exs_kinds_union(builder->kinds, exs_kinds_of(EXS_KIND_NUMBER));
    exs_theta_add(builder, hash_of_item(item));
}

ExsSketch theta_of(ExsThetaParams params, uint64_t first_item, size_t count)
{
    ExsThetaBuilder *builder = theta_builder(params);

    for (size_t i = 0; i < count; i++)
        add_theta_item(builder, first_item + i);
    return exs_finish(&exs_theta_family, builder);
}

ExsSketch theta_sketch(ExsThetaView view)
{
    return (ExsSketch){.family = &exs_theta_family, .theta = view};
}

static ExsSketch sample_theta(size_t index)
{
    static const size_t counts[] = {0, 1, 2, 40, 300, 300};
    const ExsThetaParams styles[] = {
        {.k = 16},
        {.k = 100, .hash.seed = 42},
        {.k = 5000},
        {.k = 64, .hash = {EXS_DATASKETCHES_DEFAULT_SEED, EXS_DATASKETCHES_HASH}},
    };
    ExsSketch sketch = theta_of(styles[index / 6], random_bits(), counts[index % 6]);

    /* No keys, but perhaps a threshold. */
    return index % 6 == 5 ? theta_sketch(exs_theta_except(&sketch.theta, &sketch.theta)) : sketch;
}

static void query(const ExsSketch *sketch)
{
    const ExsThetaView *view = &sketch->theta;
    double estimate = exs_theta_estimate(view);
    ExsBounds bounds = exs_theta_bounds(view, 0.99);
    ExsSketch common = theta_sketch(exs_theta_intersect(view, view));
    ExsThetaView smaller = exs_theta_downsize(view, EXS_THETA_MIN_K);

    REQUIRE((double)view->count <= bounds.lower && bounds.lower <= estimate &&
            estimate <= bounds.upper && isfinite(bounds.upper));
    REQUIRE(same_sketch(&common, sketch));
    REQUIRE(exs_theta_except(view, view).count == 0);
    REQUIRE(exs_theta_except(&smaller, view).count == 0);
    if (!exs_theta_is_empty(view)) {
        ExsThetaShare jaccard = exs_theta_jaccard(view, &smaller, 0.99);

        REQUIRE(0 <= jaccard.bounds.lower && jaccard.bounds.lower <= jaccard.estimate &&
                jaccard.estimate <= jaccard.bounds.upper && jaccard.bounds.upper == 1);
    }
}

static void update(void *builder)
{
    for (uint64_t i = 0; i < 40; i++)
        add_theta_item(builder, i);
}

static ExsWriter write_image(const ExsSketch *sketch)
{
    ExsWriter writer = {0};

    if (sketch->theta.params.hash.function == EXS_DATASKETCHES_HASH)
        exs_write_datasketches_theta(&writer, &sketch->theta);
    return writer;
}

static ExsSketch read_image(const ExsFamily *family, const uint8_t *bytes, size_t size)
{
    return theta_sketch(exs_read_datasketches_theta(bytes, size, EXS_DATASKETCHES_DEFAULT_SEED));
}

SUBJECT(theta, 24, sample_theta, query, NULL, update, write_image, read_image)
