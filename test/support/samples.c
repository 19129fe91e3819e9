#include "support/samples.h"

#include <math.h>

#include "sketch/quantile/builder.h"
#include "sketch/stored.h"
#include "support/host.h"

const char *const order_names[ORDER_COUNT] = {"shuffled", "sorted", "reversed",
                                              "periodic", "tied",   "heavy-tailed"};
const ExsQuantileParams default_kll = {.k = EXS_KLL_DEFAULT_K};
const ExsQuantileParams default_req = {.k = EXS_REQ_DEFAULT_K, .relative = true, .hra = true};

static uint64_t random_state;

void seed_random(uint64_t seed)
{
    random_state = exs_mix(seed);
}

uint64_t random_bits(void)
{
    return exs_mix(random_state += EXS_GOLDEN);
}

size_t random_below(size_t limit)
{
    return random_bits() % limit;
}

double random_unit(void)
{
    return ((double)(random_bits() >> 12) + 0.5) * 0x1p-52;
}

static double value_at(size_t i, size_t count, Order order, double offset)
{
    switch (order) {
    case SORTED:
        return (double)i + offset;
    case REVERSED:
        return (double)(count - i) + offset;
    case PERIODIC: /* a power of two, as the sampler's blocks are */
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

uint64_t hash_of_item(uint64_t item)
{
    return exs_mix(exs_mix(item) + EXS_GOLDEN);
}

ExsSketch ull_of(ExsUllParams params, uint64_t first_item, size_t count)
{
    ExsUllBuilder *builder = exs_ull_create(EXS_SCRATCH, params);

    for (size_t i = 0; i < count; i++)
        exs_ull_add(builder, hash_of_item(first_item + i));
    return exs_finish(&exs_ull_family, builder);
}

ExsSketch cms_of(ExsCmsParams params, size_t count, size_t distinct)
{
    ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, params);

    for (size_t i = 0; i < count; i++)
        exs_cms_add_one(builder, hash_of_item(random_below(1 + (distinct >> random_below(12)))), 2);
    return exs_finish(&exs_cms_family, builder);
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

static ExsSketch sample_cms(size_t index)
{
    static const int64_t increments[] = {0, 1, 1, 300, 100000, INT64_MAX / 2};
    size_t style = index / 6;
    ExsCmsParams params =
        exs_cms_params(style == 0 ? 1 : 61, style == 0 ? 1 : 3, style % 2 ? 64 : 32);

    params.compat = style >= 2;
    params.hash = (ExsHash){style * 7, style == 3 ? EXS_MURMUR3 : EXS_XXH3};

    ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, params);

    for (size_t i = 0; i < (index % 6 == 1 ? 3 : 100); i++)
        exs_cms_add(builder, random_bits(), style == 2 ? EXS_ANY_KIND : 2, increments[index % 6]);
    return exs_finish(&exs_cms_family, builder);
}

ExsSketch sample_sketch(size_t index)
{
    seed_random(index);
    if (index < 48)
        return sample_quantile(index);
    return index < 72 ? sample_ull(index - 48) : sample_cms(index - 72);
}

ExsWriter stored_bytes(const ExsSketch *sketch)
{
    ExsWriter writer = {0};

    exs_encode(&writer, sketch);
    return writer;
}

bool same_bytes(ExsWriter a, ExsWriter b)
{
    return a.size == b.size && memcmp(a.bytes, b.bytes, a.size) == 0;
}

bool same_sketch(const ExsSketch *a, const ExsSketch *b)
{
    return same_bytes(stored_bytes(a), stored_bytes(b));
}

ExsSketch merged(const ExsSketch *a, const ExsSketch *b)
{
    void *builder = exs_thaw(a);

    a->family->ops->merge(builder, b);
    return exs_finish(a->family, builder);
}

ExsSketch store_and_reload(const ExsSketch *sketch)
{
    ExsWriter stored = stored_bytes(sketch);
    uint8_t *kept = memcpy(exs_alloc(lasting_arena(), stored.size), stored.bytes, stored.size);

    free_scratch();

    uint8_t *bytes = memcpy(exs_alloc(EXS_SCRATCH, stored.size), kept, stored.size);

    exs_free(kept);
    return exs_decode(bytes, stored.size);
}
