#include "sketch/cms/estimate.h"
#include "sketch/family_ops.h"
#include "sketch/quantile/builder.h"
#include "sketch/quantile/items.h"

static void *create_quantile(ExsArena *arena, const ExsSketch *like)
{
    return exs_quantile_create(arena, like->quantile.params);
}

static void merge_quantile(void *builder, const ExsSketch *from)
{
    exs_quantile_merge(builder, &from->quantile);
}

static void finish_quantile(void *builder, bool partial, ExsSketch *sketch)
{
    sketch->quantile = exs_quantile_finish(builder, !partial);
}

static void validate_quantile(const ExsSketch *sketch)
{
    exs_check_retained(&sketch->quantile);
}

static ExsShape shape_of_quantile(const ExsSketch *sketch)
{
    return (ExsShape){{sketch->quantile.params.k}};
}

static void check_quantile_shape(const ExsFamily *family, ExsShape shape)
{
    exs_quantile_check_k(family == &exs_req_family, shape.values[0]);
}

static const ExsFamilyOps quantile_ops = {
    .create = create_quantile,
    .merge = merge_quantile,
    .finish = finish_quantile,
    .decode = exs_decode_quantile,
    .encode = exs_encode_quantile,
    .validate = validate_quantile,
    .read_frame = exs_read_quantile_frame,
    .write_frame = exs_write_quantile_frame,
    .state_size = exs_quantile_state_size,
    .shape_size = 1,
    .shape_of = shape_of_quantile,
    .check_shape = check_quantile_shape,
};

static void *create_ull(ExsArena *arena, const ExsSketch *like)
{
    return exs_ull_create(arena, like->ull.params);
}

static void merge_ull(void *builder, const ExsSketch *from)
{
    exs_ull_merge(builder, &from->ull);
}

static void finish_ull(void *builder, bool partial, ExsSketch *sketch)
{
    sketch->ull = exs_ull_finish(builder);
}

static void validate_ull(const ExsSketch *sketch)
{
    exs_ull_check_registers(&sketch->ull);
}

static ExsShape shape_of_ull(const ExsSketch *sketch)
{
    return (ExsShape){{sketch->ull.params.p}};
}

static void check_ull_shape(const ExsFamily *family, ExsShape shape)
{
    exs_ull_check_p(shape.values[0]);
}

static const ExsFamilyOps ull_ops = {
    .create = create_ull,
    .merge = merge_ull,
    .finish = finish_ull,
    .decode = exs_decode_ull,
    .encode = exs_encode_ull,
    .validate = validate_ull,
    .read_frame = exs_read_ull_frame,
    .write_frame = exs_write_ull_frame,
    .state_size = exs_ull_state_size,
    .shape_size = 1,
    .shape_of = shape_of_ull,
    .check_shape = check_ull_shape,
};

static void *create_cms(ExsArena *arena, const ExsSketch *like)
{
    return exs_cms_create(arena, like->cms.params);
}

static void merge_cms(void *builder, const ExsSketch *from)
{
    exs_cms_merge(builder, &from->cms);
}

static void finish_cms(void *builder, bool partial, ExsSketch *sketch)
{
    sketch->cms = exs_cms_finish(builder);
}

static void validate_cms(const ExsSketch *sketch)
{
    exs_cms_check_total(&sketch->cms);
}

static ExsShape shape_of_cms(const ExsSketch *sketch)
{
    return (ExsShape){{sketch->cms.params.width, sketch->cms.params.depth}};
}

static void check_cms_shape(const ExsFamily *family, ExsShape shape)
{
    exs_cms_params(shape.values[0], shape.values[1], 32);
}

static const ExsFamilyOps cms_ops = {
    .create = create_cms,
    .merge = merge_cms,
    .finish = finish_cms,
    .decode = exs_decode_cms,
    .encode = exs_encode_cms,
    .validate = validate_cms,
    .read_frame = exs_read_cms_frame,
    .write_frame = exs_write_cms_frame,
    .state_size = exs_cms_state_size,
    .shape_size = 2,
    .shape_of = shape_of_cms,
    .check_shape = check_cms_shape,
};

const ExsFamily exs_kll_family = {"kll", "kll value", 1, 4, &quantile_ops};
const ExsFamily exs_req_family = {"req", "req value", 2, 13, &quantile_ops};
const ExsFamily exs_ull_family = {"ull", "ull value", 3, 15, &ull_ops};
const ExsFamily exs_cms_family = {"cms", "cms value", 4, 2, &cms_ops};

const ExsFamily *const exs_families[] = {
    &exs_kll_family, &exs_req_family, &exs_ull_family, &exs_cms_family, NULL,
};

ExsSketch exs_finish(const ExsFamily *family, void *builder)
{
    ExsSketch sketch = {.family = family};

    family->ops->finish(builder, false, &sketch);
    return sketch;
}

void *exs_thaw(const ExsSketch *sketch)
{
    void *builder = sketch->family->ops->create(EXS_SCRATCH, sketch);

    sketch->family->ops->merge(builder, sketch);
    return builder;
}
