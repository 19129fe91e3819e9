/* Count-Min's row in the table of families. */
#include "sketch/cms/estimate.h"
#include "sketch/cms/stored.h"
#include "sketch/cms/tally.h"

static const ExsParam cms_params[] = {
    {"width", EXS_INTEGER_PARAM, EXS_CMS_DEFAULT_WIDTH, 1, EXS_CMS_MAX_CELLS, NULL},
    {"depth", EXS_INTEGER_PARAM, EXS_CMS_DEFAULT_DEPTH, 1, EXS_CMS_MAX_DEPTH, NULL},
    {"counter_width", EXS_INTEGER_PARAM, EXS_CMS_DEFAULT_COUNTER_BITS, 32, 64, "32 or 64"},
    EXS_SEED_PARAM,
    {"compat", EXS_BOOLEAN_PARAM, false, 0, 0, NULL},
};

/* The widest that a sketch may be depends on its depth and its counters. */
static void check_params(const ExsParams *params)
{
    exs_cms_params(params->values[0], params->values[1], params->values[2]);
}

static void *start(ExsArena *arena, const ExsFamily *family, const ExsParams *params)
{
    ExsCmsParams own = exs_cms_params(params->values[0], params->values[1], params->values[2]);

    own.hash.seed = (uint64_t)params->values[3];
    own.compat = params->values[4];
    return exs_cms_create(arena, own);
}

static void *create(ExsArena *arena, const ExsSketch *like)
{
    return exs_cms_create(arena, like->cms.params);
}

static ExsParams params_of(const ExsSketch *sketch)
{
    return exs_cms_param_values(&sketch->cms.params);
}

static ExsParams builder_params(const void *builder)
{
    return exs_cms_param_values(exs_cms_state_params(builder));
}

static double memory_for(const ExsFamily *family, const ExsParams *params, double rows,
                         double distinct)
{
    ExsCmsParams own = exs_cms_params(params->values[0], params->values[1], params->values[2]);

    return (double)exs_cms_builder_size(&own, distinct);
}

static double memory_among_few(double rows, double all_distinct)
{
    return (double)exs_tally_size(rows, all_distinct);
}

static ExsNeutral neutral_side(const void *state, const ExsSketch *from)
{
    const ExsCmsBuilder *builder = state;
    const ExsCmsView *view = &from->cms;
    const ExsCmsParams *a = &builder->params;
    const ExsCmsParams *b = &view->params;
    bool alike = a->width == b->width && a->depth == b->depth && a->compat == b->compat &&
                 exs_hash_is_same(&a->hash, &b->hash);

    return exs_neutral_side(alike, builder->total == 0, view->total == 0);
}

static void merge(void *builder, const ExsSketch *from)
{
    exs_cms_merge(builder, &from->cms);
}

static void finish(void *builder, bool partial, ExsSketch *sketch)
{
    sketch->cms = exs_cms_finish_state(builder, partial);
}

static void validate(const ExsSketch *sketch)
{
    exs_cms_validate(&sketch->cms);
}

static const ExsFamilyOps ops = {
    .start = start,
    .create = create,
    .check_params = check_params,
    .params_of = params_of,
    .builder_params = builder_params,
    .memory_for = memory_for,
    .memory_among_few = memory_among_few,
    .neutral_side = neutral_side,
    .merge = merge,
    .finish = finish,
    .decode = exs_decode_cms,
    .encode = exs_encode_cms,
    .write_partial = exs_write_cms_partial,
    .read_partial = exs_read_cms_partial,
    .validate = validate,
    .canonical = exs_canonical_cms,
};

const ExsFamily exs_cms_family = {
    .name = "cms",
    .value_name = "cms value",
    .stored_id = 4,
    .params = cms_params,
    .param_count = EXS_COUNT_OF(cms_params),
    .modifier_count = 2,
    .ops = &ops,
};
