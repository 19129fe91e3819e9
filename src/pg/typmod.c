#include "pg/typmod.h"

#include "utils/array.h"

/* A modifier can't be negative, though a parameter can. */
static int32 offset_of(const ExsFamily *family)
{
    return (int32)Max(-family->params[0].low, 0);
}

/*
 * A width and a depth don't fit side by side in 31 bits, but their product is limited to the
 * largest width. So the pairs are numbered in order of depth, then width. Catalogs keep this
 * number: it can't change.
 */
static int32 pack(const ExsFamily *family, ExsParams params)
{
    int64 typmod = params.values[0] + offset_of(family);

    for (int64 depth = 1; family->modifier_count == 2 && depth < params.values[1]; depth++)
        typmod += family->params[0].high / depth;
    return (int32)typmod;
}

static char *format(const ExsFamily *family, int32 typmod)
{
    int32 most = (int32)family->params[0].high;
    int32 depth = 1;

    if (typmod < 0)
        return pstrdup("");
    if (family->modifier_count == 1)
        return psprintf("(%d)", typmod - offset_of(family));
    for (; typmod > most / depth && depth < family->params[1].high; depth++)
        typmod -= most / depth;
    return psprintf("(%d,%d)", typmod, depth);
}

static char *form_hint(const ExsFamily *family)
{
    if (family->modifier_count == 1)
        return psprintf("The form is %s(%s).", family->name, family->params[0].name);
    return psprintf("The form is %s(%s, %s).", family->name, family->params[0].name,
                    family->params[1].name);
}

Datum exs_typmod_in(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    int count;
    int32 *values = ArrayGetIntegerTypmods(PG_GETARG_ARRAYTYPE_P(0), &count);
    ExsParams params = exs_default_params(family);

    if (count != family->modifier_count)
        exs_fail(EXS_BAD_PARAMETER, form_hint(family), "type %s takes %s, not %d", family->name,
                 family->modifier_count == 1 ? "one modifier" : "two modifiers", count);
    for (int i = 0; i < count; i++)
        params.values[i] = values[i];
    exs_check_params(family, &params);
    PG_RETURN_INT32(pack(family, params));
}

Datum exs_typmod_out(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    PG_RETURN_CSTRING(format(family, PG_GETARG_INT32(0)));
}

void exs_enforce_typmod(const ExsSketch *sketch, int32 typmod)
{
    const ExsFamily *family = sketch->family;
    int32 actual = pack(family, family->ops->params_of(sketch));
    const char *instead =
        family->ops->instead_of_params ? family->ops->instead_of_params(sketch) : NULL;

    if (typmod >= 0 && instead)
        exs_fail(EXS_BAD_PARAMETER, "Declare the column without a modifier.",
                 "a sketch with %s does not fit type %s%s", instead, family->name,
                 format(family, typmod));
    if (typmod >= 0 && actual != typmod)
        exs_fail(EXS_BAD_PARAMETER,
                 psprintf("Build the sketch with the column's parameters, or bring a larger one "
                          "down with %s_downsize().",
                          family->name),
                 "a sketch of type %s%s does not fit type %s%s", family->name,
                 format(family, actual), family->name, format(family, typmod));
}

EXS_SQL_FUNCTION(exsketch_enforce_typmod)
{
    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    exs_enforce_typmod(&sketch, PG_GETARG_INT32(1));
    return PG_GETARG_DATUM(0);
}
