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
    static const size_t counts[] = {0, 1, 4, 40, 100, 600, 5000};
    ExsUllParams styles[] = {
        {.p = 4},
        {.p = 8, .hash.seed = 42},
        {.p = 11, .hash.function = EXS_MURMUR3},
        {.p = 6, .hash.function = EXS_PHASH2, .max_only = true},
        {.p = 11, .hash.function = EXS_HLL_HASH, .max_only = true, .ceiling = 16},
    };
    ExsSketch sketch = ull_of(styles[index / 7], random_bits(), counts[index % 7]);

    if (index % 2 == 1)
        sketch.ull.kinds = exs_kinds_of(EXS_KIND_UUID);
    return sketch;
}

static bool can_grow(const ExsSketch *sketch)
{
    return exs_ull_is_sparse(&sketch->ull) || sketch->ull.params.p <= 16;
}

static void query(const ExsSketch *sketch)
{
    const ExsUllView *view = &sketch->ull;
    double estimate = exs_ull_estimate(view);
    ExsBounds bounds = exs_ull_bounds(view, 0.99);

    REQUIRE(0 <= bounds.lower && bounds.lower <= estimate && estimate <= bounds.upper &&
            isfinite(bounds.upper));

    /* A few bytes can rightly list the registers of 64 MiB. */
    if (!can_grow(sketch))
        return;

    ExsUllOverlap overlap = exs_ull_overlap(view, view, 0.99);
    ExsUllView smaller = exs_ull_downsize(view, EXS_ULL_MIN_P);

    exs_ull_covers(view, hash_of_item(view->size));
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

SUBJECT(ull, 35, sample_ull, query, can_grow, update, NULL, read_registers)
