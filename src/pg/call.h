/* A call's arguments and result, and what is remembered from one call to the next. */
#ifndef EXS_PG_CALL_H
#define EXS_PG_CALL_H

#include "pg/datum.h"

#include "access/tupdesc.h"

#include "pg/item/item.h"

/* The last sketch that a reader decoded, and what it has worked out from it since. */
typedef struct ExsCachedSketch {
    ExsSketch sketch;
    uint64 hits;
    double noise_confidence; /* 0 until `noise` is known */
    uint64 noise;
    struct varlena *key; /* the datum as it was passed, or NULL */
} ExsCachedSketch;

/* Lives in fn_extra. */
typedef struct ExsCallSite {
    ExsItemType item_type;
    bool knows_item_type;
    TupleDesc result;
    MemoryContext sketch_context;
    ExsCachedSketch cached;
} ExsCallSite;

ExsCallSite *exs_call_site(FunctionCallInfo fcinfo);
ExsItemType *exs_learn_item_type(FunctionCallInfo fcinfo, int argument, bool is_array);

/* How to hash an argument. */
EXS_INLINE ExsItemType *exs_item_type(FunctionCallInfo fcinfo, int argument)
{
    ExsCallSite *site = fcinfo->flinfo->fn_extra;

    if (EXS_UNLIKELY(!site || !site->knows_item_type))
        return exs_learn_item_type(fcinfo, argument, false);
    return &site->item_type;
}

/* Hashes a transition's item if it is not NULL and there is a shortcut for it. */
EXS_INLINE bool exs_try_ordinary_item(FunctionCallInfo fcinfo, uint64 seed, ExsItem *item)
{
    const ExsCallSite *site = fcinfo->flinfo->fn_extra;

    if (!site || PG_ARGISNULL(1) ||
        !exs_try_shortcut(&site->item_type, PG_GETARG_DATUM(1), seed, &item->hash))
        return false;
    item->kinds = UINT64CONST(1) << site->item_type.kind;
    return true;
}

/* The first argument, decoded once for as long as the calls pass the same value. */
ExsCachedSketch *exs_cached_sketch(FunctionCallInfo fcinfo);

_Noreturn void exs_reject_null(const char *name, const char *range);
_Noreturn void exs_reject_change(const char *name, int64 from, int64 to);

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

EXS_INLINE int32 exs_int_parameter(FunctionCallInfo fcinfo, int argument, const char *name,
                                   const char *range, int32 fallback)
{
    return DatumGetInt32(exs_parameter(fcinfo, argument, name, range, Int32GetDatum(fallback)));
}

EXS_INLINE bool exs_bool_parameter(FunctionCallInfo fcinfo, int argument, const char *name,
                                   bool fallback)
{
    return DatumGetBool(
        exs_parameter(fcinfo, argument, name, "true or false", BoolGetDatum(fallback)));
}

EXS_INLINE uint64 exs_seed_parameter(FunctionCallInfo fcinfo, int argument)
{
    return (uint64)DatumGetInt64(
        exs_parameter(fcinfo, argument, "seed", "a bigint", Int64GetDatum(0)));
}

/* An aggregate's parameter must be the same in every row of a group. */
EXS_INLINE void exs_check_unchanged(const char *name, int64 from, int64 to)
{
    if (EXS_UNLIKELY(from != to))
        exs_reject_change(name, from, to);
}

double exs_confidence_parameter(FunctionCallInfo fcinfo, int argument);

/* The confidence of the error bound in *_info. */
#define EXS_INFO_CONFIDENCE 0.99

/* Where an aggregate's state lives. */
ExsArena *exs_aggregate_arena(FunctionCallInfo fcinfo);

/* An aggregate's state, NULL until its first value. */
EXS_INLINE void *exs_state(FunctionCallInfo fcinfo)
{
    return PG_ARGISNULL(0) ? NULL : PG_GETARG_POINTER(0);
}

/* The first argument, NULL or not. */
EXS_INLINE Datum exs_unchanged(FunctionCallInfo fcinfo)
{
    fcinfo->isnull = PG_ARGISNULL(0);
    return PG_GETARG_DATUM(0);
}

/* A row of the function's OUT parameters; at most three. */
Datum exs_record(FunctionCallInfo fcinfo, Datum *values);
Datum exs_bounds_record(FunctionCallInfo fcinfo, ExsBounds bounds);

#endif
