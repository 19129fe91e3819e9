#include "support/cms.h"

#include "sketch/cms/estimate.h"

ExsSketch cms_of(ExsCmsParams params, size_t count, size_t distinct)
{
    ExsCmsBuilder *builder = exs_cms_create(EXS_SCRATCH, params);

    for (size_t i = 0; i < count; i++)
        exs_cms_add_one(builder, hash_of_item(random_below(1 + (distinct >> random_below(12)))), 2);
    return exs_finish(&exs_cms_family, builder);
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
        exs_cms_add(builder, random_bits(),
                    style == 2 ? EXS_UNKNOWN_KINDS : exs_kinds_of(EXS_KIND_TEXT),
                    increments[index % 6]);
    return exs_finish(&exs_cms_family, builder);
}

static void query(const ExsSketch *sketch)
{
    const ExsCmsView *view = &sketch->cms;
    ExsCountBounds bounds = exs_cms_bounds(view, 1, exs_cms_noise(view, 0.99));

    REQUIRE(bounds.lower <= exs_cms_estimate(view, 1) && exs_cms_estimate(view, 1) <= bounds.upper);
    REQUIRE(exs_cms_inner_product(view, view) >= 0);
}

static void update(void *builder)
{
    for (uint64_t i = 0; i < 3; i++)
        exs_cms_add_one(builder, exs_mix(i), 2);
}

SUBJECT(cms, 24, sample_cms, query, NULL, update, NULL, NULL)
