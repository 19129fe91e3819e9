/*
 * What the aggregates of all families share.
 *
 * An aggregate's state is its family's builder, or in a merge the sketches that are still unopened.
 * A partial state is read back as a view, not as a builder: the executor hands what a deserial
 * function returns only to the combine function, as its second argument.
 */
#ifndef EXS_PG_AGGREGATE_H
#define EXS_PG_AGGREGATE_H

#include "pg/call.h"

/* Where an aggregate's state lives. */
ExsArena *exs_aggregate_arena(FunctionCallInfo fcinfo);

/* An aggregate's state, NULL until its first value. */
EXS_INLINE void *exs_state(FunctionCallInfo fcinfo)
{
    return PG_ARGISNULL(0) ? NULL : PG_GETARG_POINTER(0);
}

/*
 * Whether the arguments from `first` on are surely these parameters. A false alarm only sends the
 * row the general way, so the datums are compared as they are.
 */
EXS_INLINE bool exs_has_params(FunctionCallInfo fcinfo, int first, ExsParams params)
{
#pragma GCC unroll 5
    for (int i = 0; i < EXS_MAX_PARAMS; i++) {
        if (__builtin_expect(PG_NARGS() == first + i, i == 0))
            return true;
        if (PG_ARGISNULL(first + i) || (int64)PG_GETARG_DATUM(first + i) != params.values[i])
            return false;
    }
    return true;
}

/*
 * The builder for a row whose parameters start at argument `first`: the state, or a new one. NULL
 * if an argument before those is NULL, so that the row is skipped. Fails for parameters that are
 * out of range, or not the state's.
 */
void *exs_row_builder(FunctionCallInfo fcinfo, int first, const ExsFamily *family);

void exs_check_unchanged(const ExsFamily *family, const ExsParams *from, const ExsParams *to);

/* For EXS_FAMILY_FUNCTION. */
Datum exs_serial(FunctionCallInfo fcinfo, const ExsFamily *family);
Datum exs_deserial(FunctionCallInfo fcinfo, const ExsFamily *family);
Datum exs_final(FunctionCallInfo fcinfo, const ExsFamily *family);

/* The combine function of an aggregate over rows, where sketches of other parameters would merge.
 */
Datum exs_combine_rows(FunctionCallInfo fcinfo, const ExsFamily *family);

#endif
