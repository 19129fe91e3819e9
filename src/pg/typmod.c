#include "pg/typmod.h"

/*
 * A width and a depth don't fit side by side in 31 bits, but their product is limited. So the
 * pairs are numbered in order of depth, then width. Catalogs keep this number: it can't change.
 */
static int32 pack(const ExsFamily *family, ExsShape shape)
{
    int32 typmod = shape.values[0];

    for (int32 depth = 1; family->ops->shape_size == 2 && depth < shape.values[1]; depth++)
        typmod += EXS_CMS_MAX_CELLS / depth;
    return typmod;
}

static ExsShape unpack(const ExsFamily *family, int32 typmod)
{
    int32 depth = 1;

    if (family->ops->shape_size == 1)
        return (ExsShape){{typmod}};
    for (; typmod > EXS_CMS_MAX_CELLS / depth && depth < EXS_CMS_MAX_DEPTH; depth++)
        typmod -= EXS_CMS_MAX_CELLS / depth;
    return (ExsShape){{typmod, depth}};
}

int32 exs_parse_typmod(const ExsFamily *family, ArrayType *modifiers)
{
    int count;
    int32 *values = ArrayGetIntegerTypmods(modifiers, &count);
    ExsShape shape = {{0}};

    if (count != family->ops->shape_size)
        exs_fail(EXS_BAD_PARAMETER, "The forms are kll(k), req(k), ull(p) and cms(width, depth).",
                 "type %s takes %s, not %d", family->name,
                 family->ops->shape_size == 1 ? "one modifier" : "two modifiers", count);
    memcpy(shape.values, values, (size_t)count * sizeof(int32));
    family->ops->check_shape(family, shape);
    return pack(family, shape);
}

char *exs_format_typmod(const ExsFamily *family, int32 typmod)
{
    ExsShape shape = unpack(family, typmod);

    if (typmod < 0)
        return pstrdup("");
    if (family->ops->shape_size == 1)
        return psprintf("(%d)", shape.values[0]);
    return psprintf("(%d,%d)", shape.values[0], shape.values[1]);
}

void exs_enforce_typmod(const ExsSketch *sketch, int32 typmod)
{
    const ExsFamily *family = sketch->family;
    int32 actual = pack(family, family->ops->shape_of(sketch));

    if (typmod >= 0 && actual != typmod)
        exs_fail(EXS_BAD_PARAMETER,
                 "Build the sketch with the column's parameters. A larger kll or ull can be "
                 "brought down with kll_downsize() or ull_downsize().",
                 "a sketch of type %s%s does not fit type %s%s", family->name,
                 exs_format_typmod(family, actual), family->name,
                 exs_format_typmod(family, typmod));
}

EXS_SQL_FUNCTION(exsketch_enforce_typmod)
{
    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    exs_enforce_typmod(&sketch, PG_GETARG_INT32(1));
    return PG_GETARG_DATUM(0);
}
