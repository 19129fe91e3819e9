#include "pg/aggregate.h"

#include "nodes/execnodes.h"

#include "pg/unopened.h"
#include "sketch/stored.h"

/* What a deserial function hands to the combine function. */
typedef struct Partial {
    Datum stored; /* a whole sketch that is still unopened, or else 0 */
    ExsSketch sketch;
} Partial;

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
    PG_RETURN_POINTER(
        exs_add_stored(fcinfo, exs_aggregate_arena(fcinfo), exs_state(fcinfo), PG_GETARG_DATUM(1)));
}

EXS_SQL_FUNCTION(exsketch_combine)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsArena *arena = exs_aggregate_arena(fcinfo);
    const Partial *partial = (Partial *)PG_GETARG_POINTER(1);

    if (partial->stored)
        PG_RETURN_POINTER(exs_add_stored(fcinfo, arena, exs_state(fcinfo), partial->stored));
    PG_RETURN_POINTER(
        exs_merge_into(arena, exs_open_state(arena, exs_state(fcinfo)), &partial->sketch));
}

Datum exs_combine_rows(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        return exsketch_combine_body(fcinfo);

    ExsArena *arena = exs_aggregate_arena(fcinfo);
    void *builder = exs_open_state(arena, exs_state(fcinfo));
    const Partial *partial = (Partial *)PG_GETARG_POINTER(1);
    ExsSketch sketch = partial->stored ? exs_datum_sketch(partial->stored) : partial->sketch;
    ExsParams ours = family->ops->builder_params(builder);
    ExsParams theirs = family->ops->params_of(&sketch);

    exs_check_unchanged(family, &ours, &theirs);
    PG_RETURN_POINTER(exs_merge_into(arena, builder, &sketch));
}

/* A partial state in the stored form is always a finished sketch, so it may be handed on. */
Datum exs_serial(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    struct varlena *only = exs_only_sketch(PG_GETARG_POINTER(0));

    if (only)
        PG_RETURN_POINTER(only);
    if (!family->ops->write_partial)
        return exs_final(fcinfo, family);

    ExsWriter writer = exs_varlena_writer();

    exs_write_partial(&writer, family, exs_peek_state(PG_GETARG_POINTER(0)));
    return exs_writer_datum(&writer);
}

/* Whether a partial state comes from our serial function, further down in the same plan. */
static bool is_from_this_plan(FunctionCallInfo fcinfo)
{
    const AggState *node = (AggState *)fcinfo->context;

    return node && IsA(node, AggState) && DO_AGGSPLIT_DESERIALIZE(node->aggsplit);
}

/* Within a plan, only a column's value can be compressed or out of line. */
static bool is_stored_form(const struct varlena *value)
{
    return VARATT_IS_EXTERNAL(value) || VARATT_IS_COMPRESSED(value) ||
           (*(const uint8 *)VARDATA_ANY(value) & 0xF0) == EXS_STORED_MARK;
}

/* Citus takes partial states as SQL arguments, so those get the checks of any outside bytes. */
Datum exs_deserial(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    bool is_trusted = is_from_this_plan(fcinfo);
    Partial *partial = palloc(sizeof *partial);

    if (is_trusted && is_stored_form(PG_GETARG_RAW_VARLENA_P(0))) {
        partial->stored = PG_GETARG_DATUM(0);
        PG_RETURN_POINTER(partial);
    }

    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));

    if (!is_trusted)
        bytes.at = memcpy(palloc(bytes.size), bytes.at, bytes.size);
    partial->stored = 0;
    exs_read_partial(family, bytes.at, bytes.size, &partial->sketch);
    if (!is_trusted)
        family->ops->validate(&partial->sketch);
    PG_RETURN_POINTER(partial);
}

Datum exs_final(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    struct varlena *only = exs_only_sketch(PG_GETARG_POINTER(0));

    if (only)
        PG_RETURN_POINTER(only);
    return exs_builder_datum(family, exs_peek_state(PG_GETARG_POINTER(0)));
}
