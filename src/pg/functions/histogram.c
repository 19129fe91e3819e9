/* kll_histogram and req_histogram. */
#include "pg/call.h"

#include <math.h>

#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/builtins.h"

#include "sketch/quantile/histogram.h"

/* With the three numbers beside it, the longest bar fits 80 columns. ASCII suits every encoding. */
static const char full_bar[] = "########################################";

typedef struct Rows {
    ExsHistogram histogram;
    uint64 tallest;
} Rows;

static void start_rows(FunctionCallInfo fcinfo, FuncCallContext *call)
{
    int32 bins = DatumGetInt32(exs_parameter(fcinfo, 1, "bins", "between 1 and 10000", 0));
    double low = PG_ARGISNULL(2) ? 0 : PG_GETARG_FLOAT8(2);
    double high = PG_ARGISNULL(3) ? 0 : PG_GETARG_FLOAT8(3);
    ExsQuantileView view = {0};

    if (!PG_ARGISNULL(0))
        view = exs_datum_sketch(PG_GETARG_DATUM(0)).quantile;

    MemoryContext caller = MemoryContextSwitchTo(call->multi_call_memory_ctx);
    Rows *rows = palloc0(sizeof *rows);
    TupleDesc result;

    rows->histogram =
        exs_histogram(&view, bins, PG_ARGISNULL(2) ? NULL : &low, PG_ARGISNULL(3) ? NULL : &high);
    for (size_t i = 0; i < rows->histogram.size; i++)
        rows->tallest = Max(rows->tallest, rows->histogram.bins[i].count);
    if (get_call_result_type(fcinfo, NULL, &result) != TYPEFUNC_COMPOSITE)
        elog(ERROR, "return type must be a row type");
    call->tuple_desc = BlessTupleDesc(result);
    call->max_calls = rows->histogram.size;
    call->user_fctx = rows;
    MemoryContextSwitchTo(caller);
}

EXS_SQL_FUNCTION(exsketch_histogram)
{
    if (SRF_IS_FIRSTCALL())
        start_rows(fcinfo, SRF_FIRSTCALL_INIT());

    FuncCallContext *call = SRF_PERCALL_SETUP();

    if (call->call_cntr >= call->max_calls)
        SRF_RETURN_DONE(call);

    const Rows *rows = call->user_fctx;
    ExsBin bin = rows->histogram.bins[call->call_cntr];
    int length = (int)round((double)bin.count / (double)rows->tallest * (sizeof full_bar - 1));
    bool nulls[4] = {false};
    Datum values[4] = {
        Float8GetDatum(bin.lower),
        Float8GetDatum(bin.upper),
        Int64GetDatum((int64)bin.count),
        PointerGetDatum(cstring_to_text_with_len(full_bar, Max(length, bin.count > 0))),
    };

    SRF_RETURN_NEXT(call, HeapTupleGetDatum(heap_form_tuple(call->tuple_desc, values, nulls)));
}
