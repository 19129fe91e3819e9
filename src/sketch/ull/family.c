/* UltraLogLog's row in the table of families. */
#include "sketch/ull/family.h"

#include "sketch/ull/builder.h"
#include "sketch/ull/stored.h"

static const ExsParam ull_params[] = {
    {"p", EXS_INTEGER_PARAM, EXS_ULL_DEFAULT_P, EXS_ULL_MIN_P, EXS_ULL_MAX_P, NULL},
    EXS_SEED_PARAM,
};

static const ExsParam hll_params[] = {
    {"p", EXS_INTEGER_PARAM, EXS_HLL_DEFAULT_P, EXS_ULL_MIN_P, EXS_ULL_MAX_P, NULL},
    EXS_SEED_PARAM,
};

static const ExsParam datasketches_params[] = {
    {"p", EXS_INTEGER_PARAM, EXS_DATASKETCHES_HLL_DEFAULT_P, EXS_ULL_MIN_P, EXS_ULL_MAX_P, NULL},
};

ExsHash exs_hll_hash(int64_t seed)
{
    exs_check_parameter("seed", seed, INT32_MIN, INT32_MAX);
    return (ExsHash){(uint64_t)seed, EXS_HLL_HASH};
}

static void *start(ExsArena *arena, const ExsFamily *family, const ExsParams *params)
{
    int64_t seed = params->values[1];
    ExsHash hash = family == &exs_ull_hll_family            ? exs_hll_hash(seed)
                   : family == &exs_ull_datasketches_family ? EXS_ULL_DATASKETCHES_HASH
                                                            : (ExsHash){.seed = seed};

    return exs_ull_create(arena, (ExsUllParams){.p = (int32_t)params->values[0], .hash = hash});
}

static void *create(ExsArena *arena, const ExsSketch *like)
{
    return exs_ull_create(arena, like->ull.params);
}

static ExsParams params_of(const ExsSketch *sketch)
{
    return exs_ull_param_values(sketch->ull.params);
}

static ExsParams builder_params(const void *builder)
{
    return exs_ull_param_values(exs_ull_params(builder));
}

static double memory_for(const ExsFamily *family, const ExsParams *params, double rows,
                         double distinct)
{
    return (double)exs_ull_builder_size((int32_t)params->values[0], rows, EXS_MIN(rows, distinct));
}

static ExsNeutral neutral_side(const void *builder, const ExsSketch *from)
{
    ExsUllParams own = exs_ull_params(builder);
    const ExsUllView *view = &from->ull;

    if (own.p == view->params.p && exs_hash_is_same(&own.hash, &view->params.hash))
        return EXS_NEITHER_NEUTRAL;
    return exs_neutral_side(false, exs_ull_builder_is_empty(builder), exs_ull_is_empty(view));
}

static void merge(void *builder, const ExsSketch *from)
{
    exs_ull_merge(builder, &from->ull);
}

static void finish(void *builder, bool partial, ExsSketch *sketch)
{
    sketch->ull = partial ? exs_ull_finish_partly(builder) : exs_ull_finish(builder);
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
    .write_partial = exs_write_partial_ull,
    .read_partial = exs_read_partial_ull,
    .validate = validate,
    .canonical = exs_canonical_ull,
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

const ExsFamily exs_ull_hll_family = {
    .name = "ull",
    .value_name = "ull value",
    .stored_id = 3,
    .params = hll_params,
    .param_count = EXS_COUNT_OF(hll_params),
    .ops = &ops,
};

const ExsFamily exs_ull_datasketches_family = {
    .name = "ull",
    .value_name = "ull value",
    .stored_id = 3,
    .params = datasketches_params,
    .param_count = EXS_COUNT_OF(datasketches_params),
    .ops = &ops,
};
