/* X_histogram and X_buckets. One C function serves both kll and req. */
#include "pg/cache.h"

#include <math.h>

#include "utils/array.h"
#include "utils/builtins.h"

#include "sketch/quantile/histogram.h"

/* With the three numbers beside it, the longest bar fits 80 columns. ASCII suits every encoding. */
static const char full_bar[] = "########################################";

/* NULL is the sketch of no rows. */
static const ExsQuantileView *view_argument(FunctionCallInfo fcinfo)
{
    static const ExsQuantileView empty = {0};

    return PG_ARGISNULL(0) ? &empty : &exs_cached_sketch(fcinfo, 0)->sketch.quantile;
}

static Datum bar_of(uint64 count, uint64 tallest)
{
    int length = (int)round((double)count / (double)tallest * (sizeof full_bar - 1));

    return PointerGetDatum(cstring_to_text_with_len(full_bar, Max(length, count > 0)));
}

EXS_SQL_FUNCTION(exsketch_histogram)
{
    int32 bins = DatumGetInt32(exs_parameter(fcinfo, 1, "bins", "between 1 and 10000", 0));
    double low = PG_ARGISNULL(2) ? 0 : PG_GETARG_FLOAT8(2);
    double high = PG_ARGISNULL(3) ? 0 : PG_GETARG_FLOAT8(3);
    ExsHistogram histogram = exs_histogram(
        view_argument(fcinfo), bins, PG_ARGISNULL(2) ? NULL : &low, PG_ARGISNULL(3) ? NULL : &high);
    uint64 tallest = 0;

    for (size_t i = 0; i < histogram.size; i++)
        tallest = Max(tallest, histogram.bins[i].count);
    exs_start_rows(fcinfo);
    for (size_t i = 0; i < histogram.size; i++) {
        ExsBin bin = histogram.bins[i];
        Datum values[] = {Float8GetDatum(bin.lower), Float8GetDatum(bin.upper),
                          Int64GetDatum((int64)bin.count), bar_of(bin.count, tallest)};

        exs_add_row(fcinfo, values, NULL);
    }
    return 0;
}

static void check_edges(const double *edges, int count)
{
    for (int i = 0; i < count; i++) {
        if (isnan(edges[i]))
            exs_fail(EXS_BAD_PARAMETER, NULL, "edges must not contain NaN");
        if (i > 0 && edges[i] <= edges[i - 1])
            exs_fail(EXS_BAD_PARAMETER, NULL, "edges must increase, but %.15g follows %.15g",
                     edges[i], edges[i - 1]);
    }
}

EXS_SQL_FUNCTION(exsketch_buckets)
{
    exs_start_rows(fcinfo);
    if (PG_ARGISNULL(1))
        return 0;

    ArrayType *array = PG_GETARG_ARRAYTYPE_P(1);
    const double *edges = (const double *)ARR_DATA_PTR(array);
    int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));

    if (array_contains_nulls(array))
        exs_fail(EXS_BAD_PARAMETER, NULL, "edges must not contain NULL");
    check_edges(edges, count);

    const ExsQuantileView *view = view_argument(fcinfo);
    double lower = -INFINITY;
    uint64 counted = 0;

    for (int bucket = 0; bucket <= count; bucket++) {
        double upper = bucket < count ? edges[bucket] : INFINITY;
        uint64 through = exs_histogram_count_up_to(view, upper);
        Datum values[] = {Int32GetDatum(bucket), Float8GetDatum(lower), Float8GetDatum(upper),
                          Int64GetDatum((int64)(through - counted))};

        exs_add_row(fcinfo, values, NULL);
        lower = upper;
        counted = through;
    }
    return 0;
}
