/* The SQL functions that read a KLL or REQ sketch. One serves both types. */
#include "pg/cache.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "utils/array.h"

#include "pg/call.h"

static const ExsQuantileView *view_argument(FunctionCallInfo fcinfo)
{
    return &exs_cached_sketch(fcinfo, 0)->sketch.quantile;
}

static void check_rank(double rank)
{
    exs_check_rank("rank", rank);
}

static void check_point(double value)
{
    if (isnan(value))
        exs_fail(EXS_BAD_PARAMETER, "Turn it into NULL with nullif(value, 'NaN').",
                 "NaN has no rank in a quantile sketch");
}

typedef struct Question {
    void (*check)(double argument);
    double (*answer)(const ExsQuantileView *view, double argument);
    ExsBounds (*bounds)(const ExsQuantileView *view, double argument, double confidence);
} Question;

static const Question quantile_of_rank = {check_rank, exs_view_quantile, exs_view_quantile_bounds};
static const Question interpolated = {check_rank, exs_view_quantile_cont, NULL};
static const Question rank_of_value = {check_point, exs_view_rank, exs_view_rank_bounds};

static Datum answer_one(FunctionCallInfo fcinfo, const Question *question)
{
    const ExsQuantileView *view = view_argument(fcinfo);

    question->check(PG_GETARG_FLOAT8(1));
    if (view->size == 0)
        PG_RETURN_NULL();
    PG_RETURN_FLOAT8(question->answer(view, PG_GETARG_FLOAT8(1)));
}

/* The answers keep the array's shape and its NULLs, as with percentile_disc. */
static Datum answer_each(FunctionCallInfo fcinfo, const Question *question)
{
    const ExsQuantileView *view = view_argument(fcinfo);
    ArrayType *array = PG_GETARG_ARRAYTYPE_P_COPY(1);
    double *numbers = (double *)ARR_DATA_PTR(array);
    size_t present = (ARR_SIZE(array) - ARR_DATA_OFFSET(array)) / sizeof(double);

    for (size_t i = 0; i < present; i++) {
        exs_check_interrupts_at(i);
        question->check(numbers[i]);
        if (view->size > 0)
            numbers[i] = question->answer(view, numbers[i]);
    }
    if (view->size == 0)
        PG_RETURN_NULL();
    PG_RETURN_ARRAYTYPE_P(array);
}

static Datum answer_bounds(FunctionCallInfo fcinfo, const Question *question)
{
    double confidence = exs_confidence_parameter(fcinfo, 2);

    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        PG_RETURN_NULL();

    const ExsQuantileView *view = view_argument(fcinfo);

    question->check(PG_GETARG_FLOAT8(1));
    if (view->size == 0)
        PG_RETURN_NULL();
    return exs_bounds_record(fcinfo, question->bounds(view, PG_GETARG_FLOAT8(1), confidence));
}

EXS_SQL_FUNCTION(exsketch_quantile)
{
    return answer_one(fcinfo, &quantile_of_rank);
}

EXS_SQL_FUNCTION(exsketch_quantiles)
{
    return answer_each(fcinfo, &quantile_of_rank);
}

EXS_SQL_FUNCTION(exsketch_quantile_cont)
{
    return answer_one(fcinfo, &interpolated);
}

EXS_SQL_FUNCTION(exsketch_quantiles_cont)
{
    return answer_each(fcinfo, &interpolated);
}

EXS_SQL_FUNCTION(exsketch_quantile_bounds)
{
    return answer_bounds(fcinfo, &quantile_of_rank);
}

EXS_SQL_FUNCTION(exsketch_rank)
{
    return answer_one(fcinfo, &rank_of_value);
}

EXS_SQL_FUNCTION(exsketch_cdf)
{
    return answer_each(fcinfo, &rank_of_value);
}

EXS_SQL_FUNCTION(exsketch_rank_bounds)
{
    return answer_bounds(fcinfo, &rank_of_value);
}

static void check_split_points(ArrayType *array, const double *points, int count)
{
    if (array_contains_nulls(array))
        exs_fail(EXS_BAD_PARAMETER, NULL, "split_points must not contain NULL");
    for (int i = 0; i < count; i++) {
        check_point(points[i]);
        if (i > 0 && points[i] <= points[i - 1])
            exs_fail(EXS_BAD_PARAMETER, NULL, "split_points must increase, but %.15g follows %.15g",
                     points[i], points[i - 1]);
    }
}

EXS_SQL_FUNCTION(exsketch_pmf)
{
    const ExsQuantileView *view = view_argument(fcinfo);
    ArrayType *array = PG_GETARG_ARRAYTYPE_P(1);
    const double *points = (const double *)ARR_DATA_PTR(array);
    int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
    uint64 total = exs_view_weight(view);
    uint64 before = 0;

    check_split_points(array, points, count);
    if (view->size == 0)
        PG_RETURN_NULL();

    Datum *masses = palloc(((size_t)count + 1) * sizeof(Datum));

    for (int i = 0; i <= count; i++) {
        uint64 through = i < count ? exs_view_weight_up_to(view, points[i]) : total;

        exs_check_interrupts_at((size_t)i);
        masses[i] = Float8GetDatum((double)(through - before) / (double)total);
        before = through;
    }
    PG_RETURN_ARRAYTYPE_P(construct_array(masses, count + 1, FLOAT8OID, sizeof(float8),
                                          FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
}

EXS_SQL_FUNCTION(exsketch_trimmed_mean)
{
    const ExsQuantileView *view = view_argument(fcinfo);
    double low = PG_GETARG_FLOAT8(1);
    double high = PG_GETARG_FLOAT8(2);

    exs_check_rank("low", low);
    exs_check_rank("high", high);
    if (low > high)
        exs_fail(EXS_BAD_PARAMETER, NULL, "low (%.15g) must not be above high (%.15g)", low, high);
    if (view->size == 0)
        PG_RETURN_NULL();
    PG_RETURN_FLOAT8(exs_view_trimmed_mean(view, low, high));
}

static Datum from_sum(FunctionCallInfo fcinfo, double (*answer)(const ExsQuantileView *view))
{
    const ExsQuantileView *view = view_argument(fcinfo);

    if (view->size == 0 || !exs_view_knows_sum(view))
        PG_RETURN_NULL();
    PG_RETURN_FLOAT8(answer(view));
}

EXS_SQL_FUNCTION(exsketch_quantile_sum)
{
    return from_sum(fcinfo, exs_view_sum);
}

EXS_SQL_FUNCTION(exsketch_quantile_mean)
{
    return from_sum(fcinfo, exs_view_mean);
}

EXS_SQL_FUNCTION(exsketch_quantile_count)
{
    PG_RETURN_INT64((int64)view_argument(fcinfo)->count);
}

static Datum extreme(FunctionCallInfo fcinfo, double rank)
{
    const ExsQuantileView *view = view_argument(fcinfo);

    if (view->size == 0)
        PG_RETURN_NULL();
    PG_RETURN_FLOAT8(exs_view_quantile(view, rank));
}

EXS_SQL_FUNCTION(exsketch_min_value)
{
    return extreme(fcinfo, 0);
}

EXS_SQL_FUNCTION(exsketch_max_value)
{
    return extreme(fcinfo, 1);
}

EXS_SQL_FUNCTION(exsketch_quantile_info)
{
    const ExsQuantileView *view = view_argument(fcinfo);
    const char *hra = view->params.hra ? ", \"hra\": true" : ", \"hra\": false";

    return exs_jsonb_datum(
        "{\"type\": \"%s\", \"k\": %d%s, \"count\": %llu, \"representation\": \"%s\", "
        "\"retained\": %u, \"error_bound\": %.3g}",
        exs_quantile_name(view->params), view->params.k, view->params.relative ? hra : "",
        (unsigned long long)view->count, view->step_count == 0 ? "exact" : "compacted", view->size,
        exs_view_rank_error(view, EXS_INFO_CONFIDENCE));
}
