/* UltraLogLog's row in the table of families. */
#include <math.h>

#include "sketch/ull/stored.h"

static const ExsParam ull_params[] = {
    {"p", EXS_INTEGER_PARAM, EXS_ULL_DEFAULT_P, EXS_ULL_MIN_P, EXS_ULL_MAX_P, NULL},
    EXS_SEED_PARAM,
};

static void *start(ExsArena *arena, const ExsFamily *family, const ExsParams *params)
{
    return exs_ull_create(arena, (ExsUllParams){.p = (int32_t)params->values[0],
                                                .hash.seed = (uint64_t)params->values[1]});
}

static void *create(ExsArena *arena, const ExsSketch *like)
{
    return exs_ull_create(arena, like->ull.params);
}

static ExsParams params_of(const ExsSketch *sketch)
{
    return exs_ull_param_values(&sketch->ull.params);
}

static ExsParams builder_params(const void *builder)
{
    return exs_ull_param_values(&((const ExsUllBuilder *)builder)->params);
}

static double memory_for(const ExsFamily *family, const ExsParams *params, double rows,
                         double distinct)
{
    return 128 + fmin(12 * distinct, ldexp(1, (int)params->values[0]));
}

static ExsNeutral neutral_side(const void *state, const ExsSketch *from)
{
    const ExsUllBuilder *builder = state;
    const ExsUllView *view = &from->ull;
    bool alike = builder->params.p == view->params.p &&
                 exs_hash_is_same(&builder->params.hash, &view->params.hash);

    return exs_neutral_side(alike, !builder->registers && builder->logged == 0,
                            !view->registers && view->token_count == 0);
}

static void merge(void *builder, const ExsSketch *from)
{
    exs_ull_merge(builder, &from->ull);
}

static void finish(void *builder, bool partial, ExsSketch *sketch)
{
    sketch->ull = exs_ull_finish(builder);
}

static void validate(const ExsSketch *sketch)
{
    exs_ull_check_registers(&sketch->ull);
}

static const ExsFamilyOps ops = {
    .start = start,
    .create = create,
    .params_of = params_of,
    .builder_params = builder_params,
    .memory_for = memory_for,
    .neutral_side = neutral_side,
    .merge = merge,
    .finish = finish,
    .decode = exs_decode_ull,
    .encode = exs_encode_ull,
    .validate = validate,
};

const ExsFamily exs_ull_family = {
    .name = "ull",
    .value_name = "ull value",
    .stored_id = 3,
    .params = ull_params,
    .param_count = EXS_COUNT_OF(ull_params),
    .modifier_count = 1,
    .ops = &ops,
};
