/* Theta's row in the table of families, and its variants. */
#include "sketch/theta/family.h"

#include <math.h>

#include "base/memory.h"
#include "sketch/theta/algebra.h"
#include "sketch/theta/stored.h"

#define THETA_FAMILY(its_params, its_ops)                                                          \
    {                                                                                              \
        .name = "theta", .value_name = "theta value", .stored_id = 6, .is_strict = true,           \
        .params = (its_params), .param_count = EXS_COUNT_OF(its_params), .modifier_count = 1,      \
        .ops = &(its_ops)                                                                          \
    }

#define K_PARAM                                                                                    \
    {                                                                                              \
        "k", EXS_INTEGER_PARAM, EXS_THETA_DEFAULT_K, EXS_THETA_MIN_K, EXS_THETA_MAX_K, NULL        \
    }

static const ExsParam theta_params[] = {K_PARAM, EXS_SEED_PARAM};

static const ExsParam datasketches_params[] = {
    K_PARAM,
    {"seed", EXS_BIGINT_PARAM, EXS_DATASKETCHES_DEFAULT_SEED, 0, 0, NULL},
};

static void *start(ExsArena *arena, const ExsFamily *family, const ExsParams *params)
{
    ExsHash hash = {(uint64_t)params->values[1],
                    family == &exs_theta_datasketches_family ? EXS_DATASKETCHES_HASH : EXS_XXH3};

    return exs_theta_create(arena, (ExsThetaParams){hash, (int32_t)params->values[0]});
}

static void *create(ExsArena *arena, const ExsSketch *like)
{
    return exs_theta_create(arena, like->theta.params);
}

/* The merges see to empty sides themselves, in a way that no order of the sides changes. */
static ExsNeutral neutral_side(const void *builder, const ExsSketch *from)
{
    return EXS_NEITHER_NEUTRAL;
}

static ExsParams params_of(const ExsSketch *sketch)
{
    return exs_theta_param_values(&sketch->theta.params);
}

static ExsParams builder_params(const void *builder)
{
    return exs_theta_param_values(&((const ExsThetaBuilder *)builder)->params);
}

/* The array is from half full to full, or a quarter to half full of distinct keys. */
static double memory_for(const ExsFamily *family, const ExsParams *params, double rows,
                         double distinct)
{
    double keys = fmin(fmin(1.5 * rows, 3 * distinct), 2 * (double)params->values[0]);

    return sizeof(ExsThetaBuilder) + (keys > EXS_THETA_FIRST_KEYS ? keys * sizeof(uint64_t) : 0);
}

static void write_partial(ExsWriter *writer, void *builder)
{
    ExsThetaView view = exs_theta_finish(builder);

    exs_write_partial_theta(writer, &view);
}

static void merge(void *builder, const ExsSketch *from)
{
    exs_theta_merge(builder, &from->theta);
}

static void finish(void *builder, bool partial, ExsSketch *sketch)
{
    sketch->theta = exs_theta_finish(builder);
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
    .decode = exs_decode_theta,
    .encode = exs_encode_theta,
    .write_partial = write_partial,
    .read_partial = exs_read_partial_theta,
    .validate = exs_validate_theta,
    .canonical = exs_theta_content,
};

const ExsFamily exs_theta_family = THETA_FAMILY(theta_params, ops);
const ExsFamily exs_theta_datasketches_family = THETA_FAMILY(datasketches_params, ops);

/* An intersection only shrinks, so the array of its first operand serves to the end. */
typedef struct Intersection {
    ExsThetaView view;
    uint64_t *keys; /* NULL until the first operand */
} Intersection;

static void *create_intersection(ExsArena *arena, const ExsSketch *like)
{
    Intersection *state = exs_alloc(arena, sizeof *state);

    *state = (Intersection){.view = EXS_THETA_NULL};
    return state;
}

static void intersect(void *builder, const ExsSketch *from)
{
    Intersection *state = builder;
    ExsThetaView result = from->theta;

    if (state->keys && exs_theta_is_null(&state->view))
        result = exs_theta_empty(from->theta.params);
    else if (state->keys && exs_theta_is_null(&from->theta))
        result = exs_theta_empty(state->view.params);
    else if (state->keys)
        result = exs_theta_intersect(&state->view, &from->theta);
    if (!state->keys)
        state->keys = exs_alloc(exs_arena_of(state), result.count * sizeof(uint64_t));
    if (result.count > 0) {
        ExsSet set = exs_theta_all_keys(&result);

        exs_copy(state->keys, set.keys, set.count * sizeof(uint64_t));
        result.count = set.count;
    }
    result.keys = state->keys;
    result.packed = (ExsReader){0};
    state->view = result;
}

static void finish_intersection(void *builder, bool partial, ExsSketch *sketch)
{
    sketch->theta = ((Intersection *)builder)->view;
}

static void write_partial_intersection(ExsWriter *writer, void *builder)
{
    const ExsThetaView *view = &((Intersection *)builder)->view;

    if (!exs_theta_is_null(view))
        exs_write_partial_theta(writer, view);
}

static void read_partial_intersection(ExsReader *reader, ExsSketch *sketch)
{
    if (exs_remaining(reader) == 0)
        sketch->theta = EXS_THETA_NULL;
    else
        exs_read_partial_theta(reader, sketch);
}

static void validate_intersection(const ExsSketch *sketch)
{
    if (!exs_theta_is_null(&sketch->theta))
        exs_validate_theta(sketch);
}

static const ExsFamilyOps intersection_ops = {
    .create = create_intersection,
    .neutral_side = neutral_side,
    .merge = intersect,
    .finish = finish_intersection,
    .encode = exs_encode_theta,
    .write_partial = write_partial_intersection,
    .read_partial = read_partial_intersection,
    .validate = validate_intersection,
};

const ExsFamily exs_theta_intersection_family = THETA_FAMILY(theta_params, intersection_ops);
