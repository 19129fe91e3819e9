#include "pg/aggregate.h"

#include "sketch/stored.h"

ExsArena *exs_aggregate_arena(FunctionCallInfo fcinfo)
{
    const ExsCallSite *site = fcinfo->flinfo->fn_extra;
    MemoryContext context;

    if (!AggCheckCallContext(fcinfo, &context))
        elog(ERROR, "exsketch aggregate function called in non-aggregate context");
    return (ExsArena *)(site && site->moving_arena ? site->moving_arena : context);
}

void exs_check_unchanged(const ExsFamily *family, const ExsParams *from, const ExsParams *to)
{
    for (int i = 0; i < family->param_count; i++)
        if (from->values[i] != to->values[i])
            exs_fail(EXS_BAD_PARAMETER, "Pass a constant, or group by the parameter.",
                     "%s must not change within a group, but went from %lld to %lld",
                     family->params[i].name, (long long)from->values[i], (long long)to->values[i]);
}

void *exs_row_builder(FunctionCallInfo fcinfo, int first, const ExsFamily *family)
{
    void *builder = exs_state(fcinfo);
    bool skip = false;

    for (int i = 1; i < first; i++)
        skip |= PG_ARGISNULL(i);
    if (PG_NARGS() == first && (builder || skip))
        return skip ? NULL : builder;

    ExsParams params = exs_params_argument(fcinfo, first, family);

    if (builder && !skip) {
        ExsParams before = family->ops->builder_params(builder);

        exs_check_unchanged(family, &before, &params);
        return builder;
    }
    exs_check_params(family, &params);
    return skip ? NULL : family->ops->start(exs_aggregate_arena(fcinfo), family, &params);
}

EXS_SQL_FUNCTION(exsketch_merge_transition)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(1));

    PG_RETURN_POINTER(exs_merge_into(exs_aggregate_arena(fcinfo), exs_state(fcinfo), &sketch));
}

EXS_SQL_FUNCTION(exsketch_combine)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);
    PG_RETURN_POINTER(exs_merge_into(exs_aggregate_arena(fcinfo), exs_state(fcinfo),
                                     (ExsSketch *)PG_GETARG_POINTER(1)));
}

Datum exs_combine_rows(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    if (!PG_ARGISNULL(0) && !PG_ARGISNULL(1)) {
        ExsParams ours = family->ops->builder_params(exs_state(fcinfo));
        ExsParams theirs = family->ops->params_of((ExsSketch *)PG_GETARG_POINTER(1));

        exs_check_unchanged(family, &ours, &theirs);
    }
    return exsketch_combine_body(fcinfo);
}

Datum exs_serial(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsWriter writer = exs_varlena_writer();

    exs_write_partial(&writer, family, PG_GETARG_POINTER(0));
    return exs_writer_datum(&writer);
}

/* Citus takes partial states as SQL arguments, so they get the checks of any outside bytes. */
Datum exs_deserial(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsSketch *sketch = palloc(sizeof *sketch + bytes.size);

    exs_read_partial(family, memcpy(sketch + 1, bytes.at, bytes.size), bytes.size, sketch);
    family->ops->validate(sketch);
    PG_RETURN_POINTER(sketch);
}

Datum exs_final(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    return exs_builder_datum(family, PG_GETARG_POINTER(0));
}
