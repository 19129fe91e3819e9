/* The SQL functions of KLL and REQ. One reader serves both types. */
#include "pg/aggregate.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "exchange/datasketches/quantile.h"
#include "pg/cache.h"
#include "pg/type.h"
#include "sketch/quantile/builder.h"

EXS_INLINE double checked_value(double value)
{
    if (EXS_UNLIKELY(isnan(value)))
        exs_fail(EXS_BAD_PARAMETER,
                 "Leave such rows out with FILTER (WHERE value <> 'NaN') or nullif(value, 'NaN').",
                 "NaN cannot be added to a quantile sketch");
    return value;
}

/* As extract(epoch FROM ...): a year is 365.25 days and a month 30. */
EXS_INLINE double interval_seconds(const Interval *interval)
{
    int years = interval->month / MONTHS_PER_YEAR;
    double days = DAYS_PER_YEAR * years + DAYS_PER_MONTH * (interval->month % MONTHS_PER_YEAR) +
                  interval->day;

    if (EXS_INTERVAL_INFINITY(interval) != 0)
        return EXS_INTERVAL_INFINITY(interval) * (double)INFINITY;
    return (days * USECS_PER_DAY + (double)interval->time) / USECS_PER_SEC;
}

typedef enum Input {
    VALUES,
    INTERVALS,
    WEIGHTED_VALUES,
} Input;

EXS_INLINE Datum add_row(FunctionCallInfo fcinfo, const ExsFamily *family, Input input)
{
    ExsQuantileBuilder *builder = exs_row_builder(fcinfo, input == WEIGHTED_VALUES ? 3 : 2, family);

    if (!builder)
        return exs_unchanged(fcinfo);
    if (input == INTERVALS)
        exs_quantile_add(builder, interval_seconds(PG_GETARG_INTERVAL_P(1)));
    else if (input == VALUES)
        exs_quantile_add(builder, checked_value(PG_GETARG_FLOAT8(1)));
    else
        exs_quantile_add_weighted(builder, checked_value(PG_GETARG_FLOAT8(1)), PG_GETARG_INT64(2));
    PG_RETURN_POINTER(builder);
}

EXS_GENERAL_ROW(any_kll_row)
{
    return add_row(fcinfo, &exs_kll_family, VALUES);
}

EXS_GENERAL_ROW(any_req_row)
{
    return add_row(fcinfo, &exs_req_family, VALUES);
}

static Datum interval_row(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    return add_row(fcinfo, family, INTERVALS);
}

static Datum weighted_row(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    return add_row(fcinfo, family, WEIGHTED_VALUES);
}

/* An ordinary row is one store. Nothing here calls and returns, so no registers are saved. */
EXS_INLINE Datum ordinary_row(FunctionCallInfo fcinfo, PGFunction any_row)
{
    ExsQuantileBuilder *builder = (ExsQuantileBuilder *)PG_GETARG_POINTER(0);

    if (EXS_UNLIKELY(PG_ARGISNULL(0) || PG_ARGISNULL(1) || builder->next == builder->end ||
                     isnan(PG_GETARG_FLOAT8(1)) ||
                     !exs_has_params(fcinfo, 2, exs_quantile_param_values(&builder->params))))
        return any_row(fcinfo);
    exs_quantile_add(builder, PG_GETARG_FLOAT8(1));
    PG_RETURN_POINTER(builder);
}

static Datum update(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    if (PG_ARGISNULL(1) || PG_ARGISNULL(2))
        return exs_unchanged(fcinfo);

    ExsQuantileBuilder *builder = exs_thaw_argument(fcinfo, family);

    exs_quantile_add_weighted(builder, checked_value(PG_GETARG_FLOAT8(1)), PG_GETARG_INT64(2));
    return exs_builder_datum(family, builder);
}

static Datum update_many(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsQuantileBuilder *builder = exs_thaw_argument(fcinfo, family);
    ArrayIterator values = array_create_iterator(PG_GETARG_ARRAYTYPE_P(1), 0, NULL);
    Datum value;
    bool is_null;

    for (size_t i = 0; array_iterate(values, &value, &is_null); i++) {
        exs_check_interrupts_at(i);
        if (!is_null)
            exs_quantile_add(builder, checked_value(DatumGetFloat8(value)));
    }
    return exs_builder_datum(family, builder);
}

static Datum from_image(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsSketch sketch = exs_read_datasketches(family, bytes.at, bytes.size);

    return exs_sketch_datum(&sketch);
}

EXS_ROW_FUNCTION(exsketch_kll_transition)
{
    return ordinary_row(fcinfo, any_kll_row);
}

EXS_FAMILY_FUNCTION(exsketch_kll_in, exs_input, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_recv, exs_receive, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_from_bytea, exs_from_bytea, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_typmod_in, exs_typmod_in, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_typmod_out, exs_typmod_out, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_new, exs_new, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_deserialize, exs_deserialize, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_serial, exs_serial, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_deserial, exs_deserial, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_final, exs_final, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_interval_transition, interval_row, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_weighted_transition, weighted_row, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_update, update, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_update_many, update_many, exs_kll_family);
EXS_FAMILY_FUNCTION(exsketch_kll_deserialize_datasketches, from_image, exs_kll_family);

EXS_ROW_FUNCTION(exsketch_req_transition)
{
    return ordinary_row(fcinfo, any_req_row);
}

EXS_FAMILY_FUNCTION(exsketch_req_in, exs_input, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_recv, exs_receive, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_from_bytea, exs_from_bytea, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_typmod_in, exs_typmod_in, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_typmod_out, exs_typmod_out, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_new, exs_new, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_deserialize, exs_deserialize, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_serial, exs_serial, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_deserial, exs_deserial, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_final, exs_final, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_interval_transition, interval_row, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_weighted_transition, weighted_row, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_update, update, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_update_many, update_many, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_deserialize_datasketches, from_image, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_combine_rows, exs_combine_rows, exs_req_family);

EXS_SQL_FUNCTION(exsketch_kll_downsize)
{
    int32 k = (int32)exs_param_argument(fcinfo, 1, &exs_kll_family.params[0]);

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    sketch.quantile = exs_quantile_downsize(&sketch.quantile, k);
    return exs_sketch_datum(&sketch);
}

static size_t item_size_parameter(FunctionCallInfo fcinfo, int argument)
{
    const char *range = "'float8' or 'float4'";
    char *name = TextDatumGetCString(exs_parameter(fcinfo, argument, "item_type", range, (Datum)0));

    if (pg_strcasecmp(name, "float8") == 0)
        return 8;
    if (pg_strcasecmp(name, "float4") != 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("item_type must be %s, not '%s'", range, name));
    return 4;
}

EXS_SQL_FUNCTION(exsketch_serialize_datasketches)
{
    /* Only KLL has a choice. */
    size_t item_size = PG_NARGS() > 1 ? item_size_parameter(fcinfo, 1) : 4;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));
    ExsWriter writer = exs_varlena_writer();

    exs_write_datasketches(&writer, &sketch.quantile, item_size);
    return exs_writer_datum(&writer);
}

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
