#include "pg/call.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/tuplestore.h"

void exs_reject_null(const char *name, const char *range)
{
    exs_fail(EXS_BAD_PARAMETER, NULL, "%s must be %s, not NULL", name, range);
}

int64 exs_param_argument(FunctionCallInfo fcinfo, int argument, const ExsParam *param)
{
    if (argument >= PG_NARGS())
        return param->fallback;
    if (PG_ARGISNULL(argument))
        exs_reject_null(param->name, param->choices                     ? param->choices
                                     : param->type == EXS_BOOLEAN_PARAM ? "true or false"
                                     : param->type == EXS_BIGINT_PARAM
                                         ? "a bigint"
                                         : psprintf("between %lld and %lld", (long long)param->low,
                                                    (long long)param->high));
    if (param->type == EXS_BIGINT_PARAM)
        return PG_GETARG_INT64(argument);
    return param->type == EXS_BOOLEAN_PARAM ? PG_GETARG_BOOL(argument) : PG_GETARG_INT32(argument);
}

ExsParams exs_params_argument(FunctionCallInfo fcinfo, int first, const ExsFamily *family)
{
    ExsParams params = {{0}};

    for (int i = 0; i < family->param_count; i++)
        params.values[i] = exs_param_argument(fcinfo, first + i, &family->params[i]);
    return params;
}

double exs_confidence_parameter(FunctionCallInfo fcinfo, int argument)
{
    double confidence = DatumGetFloat8(
        exs_parameter(fcinfo, argument, "confidence", "above 0 and below 1", Float8GetDatum(0)));

    exs_check_confidence(confidence);
    return confidence;
}

void *exs_thaw_argument(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    if (PG_ARGISNULL(0)) {
        ExsParams params = exs_default_params(family);

        return family->ops->start(EXS_SCRATCH, family, &params);
    }

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    return exs_thaw(&sketch);
}

static TupleDesc result_type(FunctionCallInfo fcinfo)
{
    ExsCallSite *site = exs_call_site(fcinfo);

    if (!site->result) {
        MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
        TupleDesc result;

        if (get_call_result_type(fcinfo, NULL, &result) != TYPEFUNC_COMPOSITE)
            elog(ERROR, "return type must be a row type");
        site->result = BlessTupleDesc(result);
        MemoryContextSwitchTo(caller);
    }
    return site->result;
}

static bool no_nulls[EXS_MAX_COLUMNS];

Datum exs_record_with_nulls(FunctionCallInfo fcinfo, Datum *values, bool *nulls)
{
    return HeapTupleGetDatum(heap_form_tuple(result_type(fcinfo), values, nulls));
}

Datum exs_record(FunctionCallInfo fcinfo, Datum *values)
{
    return exs_record_with_nulls(fcinfo, values, no_nulls);
}

void exs_start_rows(FunctionCallInfo fcinfo)
{
    ReturnSetInfo *set = (ReturnSetInfo *)fcinfo->resultinfo;

    if (!set || !IsA(set, ReturnSetInfo) || !(set->allowedModes & SFRM_Materialize))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("set-valued function called in context that cannot accept a set"));

    TupleDesc result = result_type(fcinfo);
    MemoryContext caller = MemoryContextSwitchTo(set->econtext->ecxt_per_query_memory);

    set->returnMode = SFRM_Materialize;
    set->setDesc = CreateTupleDescCopy(result);
    set->setResult =
        tuplestore_begin_heap(set->allowedModes & SFRM_Materialize_Random, false, work_mem);
    MemoryContextSwitchTo(caller);
}

void exs_add_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls)
{
    ReturnSetInfo *set = (ReturnSetInfo *)fcinfo->resultinfo;

    CHECK_FOR_INTERRUPTS();
    tuplestore_putvalues(set->setResult, set->setDesc, values, nulls ? nulls : no_nulls);
}

Datum exs_bounds_record(FunctionCallInfo fcinfo, ExsBounds bounds)
{
    return exs_record(fcinfo,
                      (Datum[]){Float8GetDatum(bounds.lower), Float8GetDatum(bounds.upper)});
}
