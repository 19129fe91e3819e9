#include "support/ull.h"

#include <math.h>

#include "exchange/hash4j.h"
#include "sketch/ull/estimate.h"

ExsSketch ull_of(ExsUllParams params, uint64_t first_item, size_t count)
{
    ExsUllBuilder *builder = exs_ull_create(EXS_SCRATCH, params);

    for (size_t i = 0; i < count; i++)
        exs_ull_add(builder, hash_of_item(first_item + i));
    return exs_finish(&exs_ull_family, builder);
}

static ExsSketch sample_ull(size_t index)
{
    static const size_t counts[] = {0, 1, 4, 40, 100, 5000};
    ExsUllParams styles[] = {
        {.p = 4},
        {.p = 8, .hash.seed = 42},
        {.p = 10, .hash.function = EXS_MURMUR3},
        {.p = 6, .hash.function = EXS_PHASH2, .max_only = true},
    };

    return ull_of(styles[index / 6], random_bits(), counts[index % 6]);
}

static void query(const ExsSketch *sketch)
{
    const ExsUllView *view = &sketch->ull;
    double estimate = exs_ull_estimate(view);
    ExsBounds bounds = exs_ull_bounds(view, 0.99);
    ExsUllOverlap overlap = exs_ull_overlap(view, view, 0.99);
    ExsUllView smaller = exs_ull_downsize(view, EXS_ULL_MIN_P);

    REQUIRE(0 <= bounds.lower && bounds.lower <= estimate && estimate <= bounds.upper &&
            isfinite(bounds.upper));
    REQUIRE(overlap.bounds.lower <= overlap.estimate && overlap.estimate <= overlap.bounds.upper);
    exs_ull_check_registers(&smaller);
}

static void update(void *builder)
{
    for (uint64_t i = 0; i < 40; i++)
        exs_ull_add(builder, exs_mix(i));
}

/* Any bytes may also be offered as registers. */
static ExsSketch read_registers(const ExsFamily *family, const uint8_t *bytes, size_t size)
{
    return exs_read_registers(bytes, size, (ExsHash){0});
}

SUBJECT(ull, 24, sample_ull, query, NULL, update, NULL, read_registers)
