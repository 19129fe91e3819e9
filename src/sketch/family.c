#include "sketch/family.h"

#define ADDRESS_OF(name) &exs_##name##_family,

const ExsFamily *const exs_families[] = {EXS_FAMILIES(ADDRESS_OF) NULL};

const ExsFamily *exs_family_named(const char *name)
{
    for (const ExsFamily *const *family = exs_families; *family; family++)
        if (strcmp((*family)->name, name) == 0)
            return *family;
    return NULL;
}

ExsParams exs_default_params(const ExsFamily *family)
{
    ExsParams params = {{0}};

    for (int i = 0; i < family->param_count; i++)
        params.values[i] = family->params[i].fallback;
    return params;
}

void exs_check_params(const ExsFamily *family, const ExsParams *params)
{
    if (family->ops->check_params) {
        family->ops->check_params(params);
        return;
    }
    for (int i = 0; i < family->param_count; i++) {
        const ExsParam *param = &family->params[i];

        if (param->type == EXS_INTEGER_PARAM)
            exs_check_parameter(param->name, params->values[i], param->low, param->high);
    }
}

void *exs_merge_into(ExsArena *arena, void *builder, const ExsSketch *from)
{
    const ExsFamilyOps *ops = from->family->ops;
    ExsNeutral neutral = builder ? ops->neutral_side(builder, from) : EXS_NEUTRAL_BUILDER;

    if (neutral == EXS_NEUTRAL_SKETCH)
        return builder;
    if (neutral == EXS_NEUTRAL_BUILDER)
        builder = ops->create(arena, from);
    ops->merge(builder, from);
    return builder;
}

ExsSketch exs_finish(const ExsFamily *family, void *builder)
{
    ExsSketch sketch = {.family = family};

    family->ops->finish(builder, false, &sketch);
    return sketch;
}

void *exs_thaw(const ExsSketch *sketch)
{
    return exs_merge_into(EXS_SCRATCH, NULL, sketch);
}
