/*
 * Merging, and the support functions of every aggregate.
 *
 * An aggregate's state is its family's builder. A partial state travels in the stored form, not
 * yet narrowed. It is read back as a view, not as a builder: the executor hands what a deserial
 * function returns only to the combine function, as its second argument.
 */
#include "pg/call.h"

#include "sketch/quantile/builder.h"

EXS_SQL_FUNCTION(exsketch_merge)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);
    if (PG_ARGISNULL(0))
        return PG_GETARG_DATUM(1);

    ExsSketch a = exs_datum_sketch(PG_GETARG_DATUM(0));
    ExsSketch b = exs_datum_sketch(PG_GETARG_DATUM(1));
    void *builder = exs_thaw(&a);

    a.family->ops->merge(builder, &b);
    return exs_builder_datum(a.family, builder);
}

static Datum merge_into_state(FunctionCallInfo fcinfo, const ExsSketch *sketch)
{
    ExsArena *arena = exs_aggregate_arena(fcinfo);
    void *builder = exs_state(fcinfo);

    if (!builder)
        builder = sketch->family->ops->create(arena, sketch);
    sketch->family->ops->merge(builder, sketch);
    PG_RETURN_POINTER(builder);
}

EXS_SQL_FUNCTION(exsketch_merge_transition)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(1));

    return merge_into_state(fcinfo, &sketch);
}

EXS_SQL_FUNCTION(exsketch_combine)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);
    return merge_into_state(fcinfo, (ExsSketch *)PG_GETARG_POINTER(1));
}

/* REQ sketches of different k do merge, so a k that differs between workers needs its own check. */
EXS_SQL_FUNCTION(exsketch_req_combine_rows)
{
    ExsQuantileBuilder *builder = exs_state(fcinfo);

    if (builder && !PG_ARGISNULL(1))
        exs_check_unchanged("k", builder->params.k,
                            ((ExsSketch *)PG_GETARG_POINTER(1))->quantile.params.k);
    return exsketch_combine(fcinfo);
}

static Datum serial(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsSketch sketch = {.family = family};

    family->ops->finish(PG_GETARG_POINTER(0), true, &sketch);
    return exs_sketch_datum(&sketch);
}

/* Citus takes partial states as SQL arguments, so they get the checks of any outside bytes. */
static Datum deserial(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsSketch *sketch = palloc(sizeof *sketch);

    *sketch = exs_datum_sketch(PointerGetDatum(PG_GETARG_BYTEA_P_COPY(0)));
    if (sketch->family != family)
        exs_fail(EXS_BAD_BYTES, NULL, "expected the partial state of a %s, but got a %s's",
                 family->name, sketch->family->name);
    family->ops->validate(sketch);
    PG_RETURN_POINTER(sketch);
}

#define AGGREGATE_FUNCTIONS(name)                                                                  \
    EXS_SQL_FUNCTION(exsketch_##name##_serial)                                                     \
    {                                                                                              \
        return serial(fcinfo, &exs_##name##_family);                                               \
    }                                                                                              \
    EXS_SQL_FUNCTION(exsketch_##name##_deserial)                                                   \
    {                                                                                              \
        return deserial(fcinfo, &exs_##name##_family);                                             \
    }                                                                                              \
    EXS_SQL_FUNCTION(exsketch_##name##_final)                                                      \
    {                                                                                              \
        return exs_builder_datum(&exs_##name##_family, PG_GETARG_POINTER(0));                      \
    }

AGGREGATE_FUNCTIONS(kll)
AGGREGATE_FUNCTIONS(req)
AGGREGATE_FUNCTIONS(ull)
AGGREGATE_FUNCTIONS(cms)
