/* The SQL functions that read percentiles. One serves kll, req and exphist. */
#include "pg/functions/quantile_read.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "utils/array.h"

#include "pg/cache.h"

const ExsDistribution *exs_distribution_argument(FunctionCallInfo fcinfo)
{
    static const ExsDistribution empty = {.min = NAN, .max = NAN};

    if (PG_ARGISNULL(0))
        return &empty;

    ExsCachedSketch *cached = exs_cached_sketch(fcinfo, 0);
    const ExsSketch *sketch = &cached->sketch;

    if (!cached->derived) {
        MemoryContext caller = MemoryContextSwitchTo(cached->context);
        ExsDistribution *values = palloc(sizeof *values);

        *values = sketch->family->ops->distribution ? sketch->family->ops->distribution(sketch)
                                                    : exs_view_distribution(&sketch->quantile);
        cached->derived = values;
        MemoryContextSwitchTo(caller);
    }
    return cached->derived;
}

const double *exs_edges_argument(FunctionCallInfo fcinfo, int argument, int *count)
{
    ArrayType *array = PG_GETARG_ARRAYTYPE_P(argument);
    const double *edges = (const double *)ARR_DATA_PTR(array);

    *count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
    if (array_contains_nulls(array))
        exs_fail(EXS_BAD_PARAMETER, NULL, "edges must not contain NULL");
    for (int i = 0; i < *count; i++) {
        if (isnan(edges[i]))
            exs_fail(EXS_BAD_PARAMETER, NULL, "edges must not contain NaN");
        if (i > 0 && edges[i] <= edges[i - 1])
            exs_fail(EXS_BAD_PARAMETER, NULL, "edges must increase, but %.15g follows %.15g",
                     edges[i], edges[i - 1]);
    }
    return edges;
}

static void check_point(double value)
{
    if (isnan(value))
        exs_fail(EXS_BAD_PARAMETER, "Turn it into NULL with nullif(value, 'NaN').",
                 "NaN has no rank in a quantile sketch");
}

typedef enum Question {
    QUANTILE,
    QUANTILE_CONT,
    RANK,
} Question;

static void check(Question question, double argument)
{
    if (question == RANK)
        check_point(argument);
    else
        exs_check_rank("rank", argument);
}

static double answer(const ExsDistribution *values, Question question, double argument)
{
    if (question == RANK)
        return exs_rank_in(values, argument);
    if (question == QUANTILE)
        return values->ops->quantile(values->source, argument);
    return values->ops->quantile_cont(values->source, argument);
}

static Datum answer_one(FunctionCallInfo fcinfo, Question question)
{
    const ExsDistribution *values = exs_distribution_argument(fcinfo);

    check(question, PG_GETARG_FLOAT8(1));
    if (values->weight == 0)
        PG_RETURN_NULL();
    PG_RETURN_FLOAT8(answer(values, question, PG_GETARG_FLOAT8(1)));
}

/* The answers keep the array's shape and its NULLs, as with percentile_disc. */
static Datum answer_each(FunctionCallInfo fcinfo, Question question)
{
    const ExsDistribution *values = exs_distribution_argument(fcinfo);
    ArrayType *array = PG_GETARG_ARRAYTYPE_P_COPY(1);
    double *numbers = (double *)ARR_DATA_PTR(array);
    size_t present = (ARR_SIZE(array) - ARR_DATA_OFFSET(array)) / sizeof(double);

    for (size_t i = 0; i < present; i++) {
        exs_check_interrupts_at(i);
        check(question, numbers[i]);
        if (values->weight > 0)
            numbers[i] = answer(values, question, numbers[i]);
    }
    if (values->weight == 0)
        PG_RETURN_NULL();
    PG_RETURN_ARRAYTYPE_P(array);
}

static Datum answer_bounds(FunctionCallInfo fcinfo, Question question)
{
    /* The bounds of an exphist are guarantees, and take no confidence. */
    double confidence = PG_NARGS() > 2 ? exs_confidence_parameter(fcinfo, 2) : 1;

    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        PG_RETURN_NULL();

    const ExsDistribution *values = exs_distribution_argument(fcinfo);

    check(question, PG_GETARG_FLOAT8(1));
    if (values->weight == 0)
        PG_RETURN_NULL();
    return exs_bounds_record(
        fcinfo, (question == RANK ? values->ops->rank_bounds : values->ops->quantile_bounds)(
                    values->source, PG_GETARG_FLOAT8(1), confidence));
}

EXS_SQL_FUNCTION(exsketch_quantile)
{
    return answer_one(fcinfo, QUANTILE);
}

EXS_SQL_FUNCTION(exsketch_quantiles)
{
    return answer_each(fcinfo, QUANTILE);
}

EXS_SQL_FUNCTION(exsketch_quantile_cont)
{
    return answer_one(fcinfo, QUANTILE_CONT);
}

EXS_SQL_FUNCTION(exsketch_quantiles_cont)
{
    return answer_each(fcinfo, QUANTILE_CONT);
}

EXS_SQL_FUNCTION(exsketch_quantile_bounds)
{
    return answer_bounds(fcinfo, QUANTILE);
}

EXS_SQL_FUNCTION(exsketch_rank)
{
    return answer_one(fcinfo, RANK);
}

EXS_SQL_FUNCTION(exsketch_cdf)
{
    return answer_each(fcinfo, RANK);
}

EXS_SQL_FUNCTION(exsketch_rank_bounds)
{
    return answer_bounds(fcinfo, RANK);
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
    const ExsDistribution *values = exs_distribution_argument(fcinfo);
    ArrayType *array = PG_GETARG_ARRAYTYPE_P(1);
    const double *points = (const double *)ARR_DATA_PTR(array);
    int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
    uint64 total = values->weight;
    uint64 before = 0;

    check_split_points(array, points, count);
    if (values->weight == 0)
        PG_RETURN_NULL();

    Datum *masses = palloc(((size_t)count + 1) * sizeof(Datum));

    for (int i = 0; i <= count; i++) {
        uint64 through = i < count ? values->ops->weight_up_to(values->source, points[i]) : total;

        exs_check_interrupts_at((size_t)i);
        masses[i] = Float8GetDatum((double)(through - before) / (double)total);
        before = through;
    }
    PG_RETURN_ARRAYTYPE_P(construct_array(masses, count + 1, FLOAT8OID, sizeof(float8),
                                          FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
}

EXS_SQL_FUNCTION(exsketch_trimmed_mean)
{
    const ExsDistribution *values = exs_distribution_argument(fcinfo);
    double low = PG_GETARG_FLOAT8(1);
    double high = PG_GETARG_FLOAT8(2);

    exs_check_rank("low", low);
    exs_check_rank("high", high);
    if (low > high)
        exs_fail(EXS_BAD_PARAMETER, NULL, "low (%.15g) must not be above high (%.15g)", low, high);
    if (values->weight == 0)
        PG_RETURN_NULL();
    PG_RETURN_FLOAT8(values->ops->trimmed_mean(values->source, low, high));
}

static Datum from_sum(FunctionCallInfo fcinfo, bool is_mean)
{
    const ExsDistribution *values = exs_distribution_argument(fcinfo);

    if (!values->knows_sum)
        PG_RETURN_NULL();
    PG_RETURN_FLOAT8((is_mean ? values->ops->mean : values->ops->sum)(values->source));
}

EXS_SQL_FUNCTION(exsketch_quantile_sum)
{
    return from_sum(fcinfo, false);
}

EXS_SQL_FUNCTION(exsketch_quantile_mean)
{
    return from_sum(fcinfo, true);
}

EXS_SQL_FUNCTION(exsketch_quantile_count)
{
    PG_RETURN_INT64((int64)exs_distribution_argument(fcinfo)->count);
}

static Datum extreme(FunctionCallInfo fcinfo, double value)
{
    fcinfo->isnull = isnan(value);
    PG_RETURN_FLOAT8(value);
}

EXS_SQL_FUNCTION(exsketch_min_value)
{
    return extreme(fcinfo, exs_distribution_argument(fcinfo)->min);
}

EXS_SQL_FUNCTION(exsketch_max_value)
{
    return extreme(fcinfo, exs_distribution_argument(fcinfo)->max);
}

/* Of a kll or req. */
EXS_SQL_FUNCTION(exsketch_quantile_info)
{
    const ExsQuantileView *view = &exs_cached_sketch(fcinfo, 0)->sketch.quantile;
    const char *hra = view->params.hra ? ", \"hra\": true" : ", \"hra\": false";

    return exs_jsonb_datum(
        "{\"type\": \"%s\", \"k\": %d%s, \"count\": %llu, \"representation\": \"%s\", "
        "\"retained\": %u, \"error_bound\": %.3g}",
        exs_quantile_name(view->params), view->params.k, view->params.relative ? hra : "",
        (unsigned long long)view->count, view->step_count == 0 ? "exact" : "compacted", view->size,
        exs_view_rank_error(view, EXS_INFO_CONFIDENCE));
}
