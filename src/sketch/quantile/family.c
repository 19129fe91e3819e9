/* The rows of KLL and REQ in the table of families. */
#include "sketch/quantile/builder.h"
#include "sketch/quantile/items.h"
#include "sketch/quantile/stored.h"

static const ExsParam kll_params[] = {
    {"k", EXS_INTEGER_PARAM, EXS_KLL_DEFAULT_K, EXS_KLL_MIN_K, EXS_MAX_K, NULL},
};

static const ExsParam req_params[] = {
    {"k", EXS_INTEGER_PARAM, EXS_REQ_DEFAULT_K, EXS_REQ_MIN_K, EXS_MAX_K, NULL},
    {"hra", EXS_BOOLEAN_PARAM, true, 0, 0, NULL},
};

static ExsQuantileParams params_from(const ExsFamily *family, const ExsParams *params)
{
    return (ExsQuantileParams){.k = (int32_t)params->values[0],
                               .relative = family == &exs_req_family,
                               .hra = params->values[1]};
}

static void *start(ExsArena *arena, const ExsFamily *family, const ExsParams *params)
{
    return exs_quantile_create(arena, params_from(family, params));
}

static void *create(ExsArena *arena, const ExsSketch *like)
{
    return exs_quantile_create(arena, like->quantile.params);
}

static ExsParams params_of(const ExsSketch *sketch)
{
    return exs_quantile_param_values(&sketch->quantile.params);
}

static ExsParams builder_params(const void *builder)
{
    return exs_quantile_param_values(&((const ExsQuantileBuilder *)builder)->params);
}

static double memory_for(const ExsFamily *family, const ExsParams *params, double rows,
                         double distinct)
{
    return exs_quantile_memory(params_from(family, params), rows, distinct);
}

static ExsNeutral neutral_side(const void *state, const ExsSketch *from)
{
    const ExsQuantileBuilder *builder = state;
    const ExsQuantileView *view = &from->quantile;
    bool alike = builder->params.hra == view->params.hra &&
                 (view->params.relative || builder->params.k == view->params.k);

    return exs_neutral_side(alike, exs_quantile_is_empty(builder), view->count == 0);
}

static void merge(void *builder, const ExsSketch *from)
{
    exs_quantile_merge(builder, &from->quantile);
}

static void finish(void *builder, bool partial, ExsSketch *sketch)
{
    sketch->quantile = exs_quantile_finish(builder, !partial);
}

static void validate(const ExsSketch *sketch)
{
    exs_check_retained(&sketch->quantile);
}

static const ExsFamilyOps ops = {
    .start = start,
    .create = create,
    .params_of = params_of,
    .builder_params = builder_params,
    .memory_for = memory_for,
    .memory_among_few = exs_quantile_memory_among_few,
    .neutral_side = neutral_side,
    .merge = merge,
    .finish = finish,
    .decode = exs_decode_quantile,
    .encode = exs_encode_quantile,
    .write_partial = exs_write_quantile_partial,
    .read_partial = exs_read_quantile_partial,
    .validate = validate,
};

const ExsFamily exs_kll_family = {
    .name = "kll",
    .value_name = "kll value",
    .stored_id = 1,
    .params = kll_params,
    .param_count = EXS_COUNT_OF(kll_params),
    .modifier_count = 1,
    .ops = &ops,
};

const ExsFamily exs_req_family = {
    .name = "req",
    .value_name = "req value",
    .stored_id = 2,
    .params = req_params,
    .param_count = EXS_COUNT_OF(req_params),
    .modifier_count = 1,
    .ops = &ops,
};
