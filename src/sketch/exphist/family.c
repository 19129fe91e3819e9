/* The row of exphist in the table of families. */
#include "sketch/exphist/builder.h"
#include "sketch/exphist/cells.h"
#include "sketch/exphist/stored.h"

static const ExsParam params[] = {
    {"scale", EXS_INTEGER_PARAM, EXS_DEFAULT_SCALE, EXS_MIN_SCALE, EXS_MAX_SCALE, NULL},
    {"max_buckets", EXS_INTEGER_PARAM, EXS_DEFAULT_BUCKETS, EXS_MIN_BUCKETS, EXS_MAX_BUCKETS, NULL},
};

static ExsExphistLayout layout_from(const ExsParams *given)
{
    return (ExsExphistLayout){.max_scale = (int32_t)given->values[0],
                              .max_buckets = (int32_t)given->values[1]};
}

static void *start(ExsArena *arena, const ExsFamily *family, const ExsParams *given)
{
    return exs_exphist_create(arena, layout_from(given));
}

static void *create(ExsArena *arena, const ExsSketch *like)
{
    return exs_exphist_create(arena, like->exphist.layout);
}

static ExsParams params_of(const ExsSketch *sketch)
{
    return exs_exphist_params(&sketch->exphist.layout);
}

static ExsParams builder_params(const void *builder)
{
    return exs_exphist_params(&((const ExsExphistBuilder *)builder)->layout);
}

static const char *instead_of_params(const ExsSketch *sketch)
{
    return sketch->exphist.layout.is_explicit ? "explicit edges" : NULL;
}

static double memory_for(const ExsFamily *family, const ExsParams *given, double rows,
                         double distinct)
{
    return exs_exphist_memory(layout_from(given), rows, distinct);
}

/* Of two that are empty, the choice must not depend on which came first. */
static ExsNeutral neutral_side(const void *state, const ExsSketch *from)
{
    const ExsExphistBuilder *builder = state;

    if (!exs_exphist_is_empty(builder) || from->exphist.totals.count > 0)
        return exs_neutral_side(false, exs_exphist_is_empty(builder),
                                from->exphist.totals.count == 0);

    int order = exs_compare_layouts(&builder->layout, &from->exphist.layout);

    return exs_neutral_side(order == 0, true, order < 0);
}

static void merge(void *builder, const ExsSketch *from)
{
    exs_exphist_merge(builder, &from->exphist);
}

static void finish(void *builder, bool partial, ExsSketch *sketch)
{
    sketch->exphist = exs_exphist_finish(builder);
}

static ExsDistribution distribution(const ExsSketch *sketch)
{
    return exs_exphist_distribution(&sketch->exphist);
}

static const ExsFamilyOps ops = {
    .start = start,
    .create = create,
    .params_of = params_of,
    .builder_params = builder_params,
    .instead_of_params = instead_of_params,
    .memory_for = memory_for,
    .neutral_side = neutral_side,
    .merge = merge,
    .finish = finish,
    .decode = exs_decode_exphist,
    .encode = exs_encode_exphist,
    .validate = exs_validate_exphist,
    .distribution = distribution,
};

const ExsFamily exs_exphist_family = {
    .name = "exphist",
    .value_name = "exphist value",
    .stored_id = 7,
    .is_strict = true,
    .params = params,
    .param_count = EXS_COUNT_OF(params),
    .modifier_count = 1,
    .ops = &ops,
};
