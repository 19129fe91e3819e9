#include "pg/call.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

ExsCallSite *exs_call_site(FunctionCallInfo fcinfo)
{
    FmgrInfo *flinfo = fcinfo->flinfo;

    if (!flinfo->fn_extra)
        flinfo->fn_extra = MemoryContextAllocZero(flinfo->fn_mcxt, sizeof(ExsCallSite));
    return flinfo->fn_extra;
}

ExsItemType *exs_learn_item_type(FunctionCallInfo fcinfo, int argument, bool is_array)
{
    ExsCallSite *site = exs_call_site(fcinfo);

    if (site->knows_item_type)
        return &site->item_type;

    Oid type = get_fn_expr_argtype(fcinfo->flinfo, argument);

    if (is_array && OidIsValid(type))
        type = get_base_element_type(type);
    if (!OidIsValid(type))
        ereport(ERROR, errcode(ERRCODE_INDETERMINATE_DATATYPE),
                errmsg("could not determine the type of the item"),
                errhint("Pass exsketch_hash(item) to the *_hashed form of this function."));
    exs_item_type_init(&site->item_type, type, PG_GET_COLLATION(), fcinfo->flinfo->fn_mcxt);
    site->knows_item_type = true;
    return &site->item_type;
}

/*
 * A value is recognised by its bytes, never by its address, which the next row may reuse. The
 * bytes of an out-of-line value are its TOAST pointer, so it is not fetched again. Pointers into
 * memory say nothing lasting and are followed first.
 */
ExsCachedSketch *exs_cached_sketch(FunctionCallInfo fcinfo)
{
    ExsCallSite *site = exs_call_site(fcinfo);
    ExsCachedSketch *cached = &site->cached;
    struct varlena *value = (struct varlena *)PG_GETARG_POINTER(0);

    if (VARATT_IS_EXTERNAL(value) && !VARATT_IS_EXTERNAL_ONDISK(value))
        value = pg_detoast_datum_packed(value);

    size_t size = VARSIZE_ANY(value);

    if (cached->key && VARSIZE_ANY(cached->key) == size && memcmp(cached->key, value, size) == 0) {
        cached->hits++;
        return cached;
    }

    /* The key is set last, so an error leaves nothing half made to be found. */
    cached->key = NULL;
    if (site->sketch_context)
        MemoryContextReset(site->sketch_context);
    else
        site->sketch_context = AllocSetContextCreate(fcinfo->flinfo->fn_mcxt, "exsketch reader",
                                                     ALLOCSET_DEFAULT_SIZES);

    MemoryContext caller = MemoryContextSwitchTo(site->sketch_context);
    struct varlena *key = memcpy(palloc(size), value, size);
    ExsSketch sketch = exs_datum_sketch(PointerGetDatum(key));

    MemoryContextSwitchTo(caller);
    *cached = (ExsCachedSketch){.sketch = sketch, .key = key};
    return cached;
}

void exs_reject_null(const char *name, const char *range)
{
    exs_fail(EXS_BAD_PARAMETER, NULL, "%s must be %s, not NULL", name, range);
}

void exs_reject_change(const char *name, int64 from, int64 to)
{
    exs_fail(EXS_BAD_PARAMETER, "Pass a constant, or group by the parameter.",
             "%s must not change within a group, but went from %lld to %lld", name, (long long)from,
             (long long)to);
}

double exs_confidence_parameter(FunctionCallInfo fcinfo, int argument)
{
    double confidence = DatumGetFloat8(
        exs_parameter(fcinfo, argument, "confidence", "above 0 and below 1", Float8GetDatum(0)));

    exs_check_confidence(confidence);
    return confidence;
}

ExsArena *exs_aggregate_arena(FunctionCallInfo fcinfo)
{
    MemoryContext context;

    if (!AggCheckCallContext(fcinfo, &context))
        elog(ERROR, "exsketch aggregate function called in non-aggregate context");
    return (ExsArena *)context;
}

Datum exs_record(FunctionCallInfo fcinfo, Datum *values)
{
    ExsCallSite *site = exs_call_site(fcinfo);
    bool nulls[3] = {false};

    if (!site->result) {
        MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
        TupleDesc result;

        if (get_call_result_type(fcinfo, NULL, &result) != TYPEFUNC_COMPOSITE)
            elog(ERROR, "return type must be a row type");
        site->result = BlessTupleDesc(result);
        MemoryContextSwitchTo(caller);
    }
    return HeapTupleGetDatum(heap_form_tuple(site->result, values, nulls));
}

Datum exs_bounds_record(FunctionCallInfo fcinfo, ExsBounds bounds)
{
    return exs_record(fcinfo,
                      (Datum[]){Float8GetDatum(bounds.lower), Float8GetDatum(bounds.upper)});
}
