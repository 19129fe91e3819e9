/* The SQL functions that make a KLL or REQ sketch. */
#include "pg/aggregate.h"

#include <math.h>

#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "exchange/datasketches/quantile.h"
#include "pg/functions/quantile_numeric.h"
#include "pg/type.h"
#include "pg/window.h"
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
    NUMERICS,
    INTERVALS,
    WEIGHTED_VALUES,
} Input;

EXS_INLINE Datum add_row(FunctionCallInfo fcinfo, const ExsFamily *family, Input input)
{
    /* The cast's errors come first, as they do where SQL makes the cast. */
    double number =
        input == NUMERICS && !PG_ARGISNULL(1) ? exs_numeric_value(PG_GETARG_DATUM(1)) : 0;
    ExsQuantileBuilder *builder = exs_row_builder(fcinfo, input == WEIGHTED_VALUES ? 3 : 2, family);

    if (!builder)
        return exs_unchanged(fcinfo);
    if (input == INTERVALS)
        exs_quantile_add(builder, interval_seconds(PG_GETARG_INTERVAL_P(1)));
    else if (input == NUMERICS)
        exs_quantile_add(builder, checked_value(number));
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

EXS_GENERAL_ROW(any_kll_numeric_row)
{
    return add_row(fcinfo, &exs_kll_family, NUMERICS);
}

EXS_GENERAL_ROW(any_req_numeric_row)
{
    return add_row(fcinfo, &exs_req_family, NUMERICS);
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
EXS_INLINE Datum ordinary_row(FunctionCallInfo fcinfo, Input input, PGFunction any_row)
{
    ExsQuantileBuilder *builder = (ExsQuantileBuilder *)PG_GETARG_POINTER(0);

    if (EXS_UNLIKELY(PG_ARGISNULL(0) || PG_ARGISNULL(1) ||
                     !exs_has_params(fcinfo, 2, exs_quantile_param_values(&builder->params))))
        return any_row(fcinfo);

    double value =
        input == NUMERICS ? exs_short_numeric_value(PG_GETARG_DATUM(1)) : PG_GETARG_FLOAT8(1);

    if (EXS_UNLIKELY(!exs_intake_try_add(&builder->intake, value)))
        return any_row(fcinfo);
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

static Datum downsize(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    int32 k = (int32)exs_param_argument(fcinfo, 1, &family->params[0]);

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    sketch.quantile = exs_quantile_downsize(&sketch.quantile, k);
    return exs_sketch_datum(&sketch);
}

static Datum from_image(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    ExsBytes bytes = exs_datum_bytes(PG_GETARG_DATUM(0));
    ExsSketch sketch = exs_read_datasketches(family, bytes.at, bytes.size);

    return exs_sketch_datum(&sketch);
}

EXS_ROW_FUNCTION(exsketch_kll_transition)
{
    return ordinary_row(fcinfo, VALUES, any_kll_row);
}

EXS_ROW_FUNCTION(exsketch_kll_numeric_transition)
{
    return ordinary_row(fcinfo, NUMERICS, any_kll_numeric_row);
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
EXS_FAMILY_FUNCTION(exsketch_kll_downsize, downsize, exs_kll_family);
EXS_MOVING_FUNCTION(exsketch_kll_moving, exsketch_kll_transition, exs_kll_family);
EXS_MOVING_FUNCTION(exsketch_kll_numeric_moving, exsketch_kll_numeric_transition, exs_kll_family);
EXS_MOVING_FUNCTION(exsketch_kll_interval_moving, exsketch_kll_interval_transition, exs_kll_family);
EXS_MOVING_FUNCTION(exsketch_kll_weighted_moving, exsketch_kll_weighted_transition, exs_kll_family);

EXS_ROW_FUNCTION(exsketch_req_transition)
{
    return ordinary_row(fcinfo, VALUES, any_req_row);
}

EXS_ROW_FUNCTION(exsketch_req_numeric_transition)
{
    return ordinary_row(fcinfo, NUMERICS, any_req_numeric_row);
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
EXS_FAMILY_FUNCTION(exsketch_req_downsize, downsize, exs_req_family);
EXS_MOVING_FUNCTION(exsketch_req_moving, exsketch_req_transition, exs_req_family);
EXS_MOVING_FUNCTION(exsketch_req_numeric_moving, exsketch_req_numeric_transition, exs_req_family);
EXS_MOVING_FUNCTION(exsketch_req_interval_moving, exsketch_req_interval_transition, exs_req_family);
EXS_MOVING_FUNCTION(exsketch_req_weighted_moving, exsketch_req_weighted_transition, exs_req_family);
EXS_FAMILY_FUNCTION(exsketch_req_combine_rows, exs_combine_rows, exs_req_family);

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
