/* Defining a SQL function, and a call's arguments and result. */
#ifndef EXS_PG_CALL_H
#define EXS_PG_CALL_H

#include "pg/datum.h"

#include "pg/call_site.h"
#include "pg/suspect.h"

/* Starts the definition of a function that reports the suspect input that it meets. */
#define EXS_WATCHFUL_FUNCTION(linkage, name)                                                       \
    EXS_INLINE Datum name##_body(PG_FUNCTION_ARGS);                                                \
    linkage Datum name(PG_FUNCTION_ARGS)                                                           \
    {                                                                                              \
        exs_waiting_suspicions = 0;                                                                \
                                                                                                   \
        Datum result = name##_body(fcinfo);                                                        \
                                                                                                   \
        if (EXS_UNLIKELY(exs_waiting_suspicions))                                                  \
            exs_report_suspicions(fcinfo);                                                         \
        return result;                                                                             \
    }                                                                                              \
    EXS_INLINE Datum name##_body(PG_FUNCTION_ARGS)

/* A function that an install script names. */
#define EXS_SQL_FUNCTION(name)                                                                     \
    PG_FUNCTION_INFO_V1(name);                                                                     \
    EXS_WATCHFUL_FUNCTION(extern, name)

/*
 * One that runs for every row: all that it can see is inlined, the hash included. It reports
 * nothing, so it leaves any row that may be suspect to an EXS_GENERAL_ROW.
 */
#define EXS_ROW_FUNCTION(name)                                                                     \
    PG_FUNCTION_INFO_V1(name);                                                                     \
    __attribute__((flatten)) Datum name(PG_FUNCTION_ARGS)

#define EXS_GENERAL_ROW(name) EXS_WATCHFUL_FUNCTION(static pg_noinline, name)

/* A whole SQL function that is shared code applied to a family. */
#define EXS_FAMILY_FUNCTION(name, shared, family)                                                  \
    EXS_SQL_FUNCTION(name)                                                                         \
    {                                                                                              \
        return shared(fcinfo, &(family));                                                          \
    }                                                                                              \
    extern int exs_takes_a_semicolon

_Noreturn void exs_reject_null(const char *name, const char *range);

/* A parameter, which must not be NULL; `fallback` if this overload doesn't have it. */
EXS_INLINE Datum exs_parameter(FunctionCallInfo fcinfo, int argument, const char *name,
                               const char *range, Datum fallback)
{
    if (argument >= PG_NARGS())
        return fallback;
    if (EXS_UNLIKELY(PG_ARGISNULL(argument)))
        exs_reject_null(name, range);
    return PG_GETARG_DATUM(argument);
}

/* The same for one that is described, and for all of a family's. No range is checked. */
int64 exs_param_argument(FunctionCallInfo fcinfo, int argument, const ExsParam *param);
ExsParams exs_params_argument(FunctionCallInfo fcinfo, int first, const ExsFamily *family);

static inline uint64 exs_seed_parameter(FunctionCallInfo fcinfo, int argument)
{
    return (uint64)exs_param_argument(fcinfo, argument, &(const ExsParam)EXS_SEED_PARAM);
}

double exs_confidence_parameter(FunctionCallInfo fcinfo, int argument);

/* The confidence of the error bound in *_info. */
#define EXS_INFO_CONFIDENCE 0.99

/* A builder that starts from the first argument, or from the default parameters in place of NULL.
 */
void *exs_thaw_argument(FunctionCallInfo fcinfo, const ExsFamily *family);

/* The first argument, NULL or not. */
EXS_INLINE Datum exs_unchanged(FunctionCallInfo fcinfo)
{
    fcinfo->isnull = PG_ARGISNULL(0);
    return PG_GETARG_DATUM(0);
}

#define EXS_MAX_COLUMNS 8

/* A row of the function's OUT parameters. */
Datum exs_record(FunctionCallInfo fcinfo, Datum *values);
Datum exs_record_with_nulls(FunctionCallInfo fcinfo, Datum *values, bool *nulls);
Datum exs_bounds_record(FunctionCallInfo fcinfo, ExsBounds bounds);

/* A set of such rows. `nulls` may be NULL. The function itself then returns 0. */
void exs_start_rows(FunctionCallInfo fcinfo);
void exs_add_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls);

#endif
