#include "support/cms.h"

#include "sketch/cms/builder.h"
#include "sketch/cms/estimate.h"
#include "sketch/stored.h"
#include "support/host.h"

enum {
    SMALL_SAMPLES = 24,
    PACKED_SAMPLES = 5,
    MAX_EXPANDED_CELLS = 1 << 16,
};

ExsSketch cms_of(ExsCmsParams params, size_t count, size_t distinct)
{
    ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, params);

    for (size_t i = 0; i < count; i++)
        exs_cms_add(builder, hash_of_item(random_below(1 + (distinct >> random_below(12)))),
                    exs_kinds_of(EXS_KIND_TEXT), 1);
    return exs_finish(&exs_cms_family, builder);
}

static ExsSketch small_sample(size_t index)
{
    static const int64_t increments[] = {0, 1, 1, 300, 100000, INT64_MAX / 2};
    size_t style = index / 6;
    ExsCmsParams params =
        exs_cms_params(style == 0 ? 1 : 61, style == 0 ? 1 : 3, style % 2 ? 64 : 32);

    params.compat = style >= 2;
    params.hash = (ExsHash){style * 7, style == 3 ? EXS_MURMUR3 : EXS_XXH3};

    ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, params);

    for (size_t i = 0; i < (index % 6 == 1 ? 3 : 100); i++)
        exs_cms_add(builder, random_bits(),
                    style == 2 ? EXS_UNKNOWN_KINDS : exs_kinds_of(EXS_KIND_TEXT),
                    increments[index % 6]);
    return exs_finish(&exs_cms_family, builder);
}

/* With and without low bits, middle bytes and a base; the last is widened. */
static ExsSketch packed_sample(size_t style)
{
    static const size_t items[] = {60, 500, 6000, 500, 500};
    ExsCmsParams params = exs_cms_params(250, 2, style == 3 ? 64 : 32);
    ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, params);
    ExsKinds kinds = exs_kinds_of(EXS_KIND_NUMBER);

    for (size_t i = 1; i <= items[style]; i++)
        exs_cms_add(builder, random_bits(), kinds, style % 2 ? 1 + 30000 / (int64_t)(i * i) : 50);
    exs_cms_add(builder, random_bits(), kinds, style >= 3 ? INT64_C(1) << 40 : 100000);

    ExsSketch sketch = exs_finish(&exs_cms_family, builder);

    if (style < 4)
        return sketch;

    ExsSketch wide = cms_of(exs_cms_params(250, 2, 64), 0, 1);

    return merged(&wide, &sketch);
}

static ExsSketch sample_cms(size_t index)
{
    return index < SMALL_SAMPLES ? small_sample(index) : packed_sample(index - SMALL_SAMPLES);
}

static void query(const ExsSketch *sketch)
{
    const ExsCmsView *view = &sketch->cms;
    ExsCountBounds bounds = exs_cms_bounds(view, 1, exs_cms_noise(view, 0.99));

    REQUIRE(bounds.lower <= exs_cms_estimate(view, 1) && exs_cms_estimate(view, 1) <= bounds.upper);

    ExsJoinSize join = exs_cms_join_size(view, view);

    REQUIRE(0 <= join.unbiased && join.unbiased <= join.inner_product);
    if (exs_cms_cell_count(&view->params) > MAX_EXPANDED_CELLS)
        return;

    ExsCmsView plain = exs_cms_expand(view);
    ExsCmsView smaller = exs_cms_downsize(view, view->params.width % 2 ? 1 : view->params.width / 2,
                                          (view->params.depth + 1) / 2);

    exs_cms_validate(&smaller);
    for (uint64_t item = 0; item < 16; item++) {
        uint64_t estimate = exs_cms_estimate(view, exs_mix(item));

        REQUIRE(estimate == exs_cms_estimate(&plain, exs_mix(item)));
        REQUIRE(estimate <= exs_cms_estimate(&smaller, exs_mix(item)));
    }
}

static void update(void *builder)
{
    for (uint64_t i = 0; i < 3; i++)
        exs_cms_add(builder, exs_mix(i), exs_kinds_of(EXS_KIND_TEXT), 1);
}

typedef struct Offer {
    const uint8_t *bytes;
    size_t size;
    ExsSketch *sketch;
} Offer;

static void read_offer(const void *argument)
{
    const Offer *offer = argument;

    exs_read_partial(&exs_cms_family, offer->bytes, offer->size, offer->sketch);
}

/* Few mutations leave the rows' sums alone, so packed counters are compared before that check. */
static void use_and_validate(const void *argument)
{
    const ExsSketch *sketch = argument;
    const ExsCmsView *view = &sketch->cms;

    exs_thaw(sketch);
    if (view->form != EXS_CMS_ITEMS) {
        stored_bytes(sketch);
        for (uint64_t item = 0; item < 64; item++)
            exs_cms_estimate(view, hash_of_item(item));
    }
    if (view->form == EXS_CMS_PACKED) {
        uint8_t *counters = exs_alloc(EXS_SCRATCH, 8 * (size_t)view->packed.count);

        exs_cms_copy_counters(view, counters, 8);
        exs_packed_check(&view->packed, exs_cms_counter_limit(&view->params));
        for (uint32_t cell = 0; cell < view->packed.count; cell++)
            REQUIRE(exs_packed_least(&view->packed, &cell, 1) == exs_load(counters + 8 * cell, 8));
    }
    exs_cms_validate(view);
}

bool exercise_cms(const uint8_t *bytes, size_t size)
{
    /* An exact fit, so that the sanitizer sees a read past the end. */
    uint8_t *copy = exs_alloc(EXS_SCRATCH, size);
    ExsSketch sketch;

    if (size > 0)
        memcpy(copy, bytes, size);
    if (fails(read_offer, &(Offer){copy, size, &sketch}) ||
        exs_cms_cell_count(&sketch.cms.params) > MAX_EXPANDED_CELLS ||
        fails(use_and_validate, &sketch))
        return false;

    ExsSketch result = exs_finish(&exs_cms_family, exs_thaw(&sketch));

    exs_cms_validate(&result.cms);
    REQUIRE(result.cms.total == sketch.cms.total);
    return true;
}

SUBJECT(cms, SMALL_SAMPLES + PACKED_SAMPLES, sample_cms, query, NULL, update, NULL, NULL)
