/* topk's row in the table of families. */
#include "sketch/family.h"
#include "sketch/topk/builder.h"
#include "sketch/topk/stored.h"

static const ExsParam topk_params[] = {
    {"capacity", EXS_INTEGER_PARAM, EXS_TOPK_DEFAULT_CAPACITY, 1, EXS_TOPK_MAX_CAPACITY, NULL},
};

static void *start(ExsArena *arena, const ExsFamily *family, const ExsParams *params)
{
    return exs_topk_create(arena, (int32_t)params->values[0]);
}

static void *create(ExsArena *arena, const ExsSketch *like)
{
    return exs_topk_create(arena, like->topk.capacity);
}

static ExsParams params_of(const ExsSketch *sketch)
{
    return (ExsParams){{sketch->topk.capacity}};
}

static ExsParams builder_params(const void *builder)
{
    return (ExsParams){{((const ExsTopkBuilder *)builder)->capacity}};
}

static double memory_for(const ExsFamily *family, const ExsParams *params, double rows,
                         double distinct)
{
    return exs_topk_memory((int32_t)params->values[0], distinct);
}

/* Any two merge, and an empty import without a total must leave its mark. */
static ExsNeutral neutral_side(const void *builder, const ExsSketch *from)
{
    return EXS_NEITHER_NEUTRAL;
}

static void merge(void *builder, const ExsSketch *from)
{
    exs_topk_merge(builder, &from->topk);
}

static void finish(void *builder, bool partial, ExsSketch *sketch)
{
    sketch->topk = exs_topk_finish(builder, partial);
}

static void decode(ExsReader *reader, unsigned encoding, ExsSketch *sketch)
{
    sketch->topk = exs_topk_decode(reader, encoding, false);
}

static unsigned encode(ExsWriter *writer, const ExsSketch *sketch)
{
    return exs_topk_encode(writer, &sketch->topk);
}

/* The encoding, and then the stored form of a wider, unsorted sketch. */
static void write_partial(ExsWriter *writer, void *builder)
{
    ExsTopkView view = exs_topk_finish(builder, true);
    size_t start = writer->size;

    exs_write_uint(writer, 1, 0);

    unsigned encoding = exs_topk_encode(writer, &view);

    writer->bytes[start] = (uint8_t)encoding;
}

static void read_partial(ExsReader *reader, ExsSketch *sketch)
{
    sketch->topk = exs_topk_decode(reader, (unsigned)exs_read_uint(reader, 1), true);
}

static void validate(const ExsSketch *sketch)
{
    exs_topk_validate(&sketch->topk, &(ExsReader){.what = sketch->family->value_name});
}

static ExsContent canonical(ExsContent stored)
{
    exs_read_kinds(&stored.bytes);
    return stored;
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
    .decode = decode,
    .encode = encode,
    .write_partial = write_partial,
    .read_partial = read_partial,
    .validate = validate,
    .canonical = canonical,
};

const ExsFamily exs_topk_family = {
    .name = "topk",
    .value_name = "topk value",
    .stored_id = 5,
    .is_strict = true,
    .params = topk_params,
    .param_count = EXS_COUNT_OF(topk_params),
    .modifier_count = 1,
    .ops = &ops,
};
