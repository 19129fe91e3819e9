/* What the SQL functions for rollups share. */
#ifndef EXS_PG_ROLLUP_CALL_H
#define EXS_PG_ROLLUP_CALL_H

#include "pg/call.h"

#include "miscadmin.h"
#include "utils/lsyscache.h"

/* Refuses a transaction that can't write, and NULL for each of the first arguments that is named.
 */
static inline void exs_start_rollup_call(FunctionCallInfo fcinfo, const char *first,
                                         const char *second, const char *third)
{
    const char *names[] = {first, second, third};
    const char *function = psprintf("%s()", get_func_name(fcinfo->flinfo->fn_oid));

    PreventCommandIfReadOnly(function);
    PreventCommandIfParallelMode(function);
    for (size_t i = 0; i < lengthof(names); i++)
        if (names[i] && PG_ARGISNULL(i))
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("%s must not be NULL", names[i]));
}

#endif
