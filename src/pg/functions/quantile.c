/* The SQL functions that make a KLL or REQ sketch. */
#include "pg/aggregate.h"

#include "utils/builtins.h"

#include "exchange/datasketches/quantile.h"
#include "pg/functions/quantile_rows.h"
#include "pg/type.h"
#include "pg/window.h"
#include "sketch/quantile/builder.h"

static void add_one(void *builder, double value)
{
    exs_quantile_add(builder, value);
}

static void add_weighted(void *builder, double value, int64_t weight)
{
    exs_quantile_add_weighted(builder, value, weight);
}

static const ExsValueAdder adder = {add_one, add_weighted};

EXS_GENERAL_ROW(any_kll_row)
{
    return exs_add_value_row(fcinfo, &exs_kll_family, &adder, EXS_VALUES);
}

EXS_GENERAL_ROW(any_req_row)
{
    return exs_add_value_row(fcinfo, &exs_req_family, &adder, EXS_VALUES);
}

EXS_GENERAL_ROW(any_kll_numeric_row)
{
    return exs_add_value_row(fcinfo, &exs_kll_family, &adder, EXS_NUMERICS);
}

EXS_GENERAL_ROW(any_req_numeric_row)
{
    return exs_add_value_row(fcinfo, &exs_req_family, &adder, EXS_NUMERICS);
}

static Datum interval_row(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    return exs_add_value_row(fcinfo, family, &adder, EXS_INTERVALS);
}

static Datum weighted_row(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    return exs_add_value_row(fcinfo, family, &adder, EXS_VALUES | EXS_WEIGHTED);
}

/* An ordinary row is one store. Nothing here calls and returns, so no registers are saved. */
EXS_INLINE Datum ordinary_row(FunctionCallInfo fcinfo, ExsValueInput input, PGFunction any_row)
{
    ExsQuantileBuilder *builder = (ExsQuantileBuilder *)PG_GETARG_POINTER(0);

    if (EXS_UNLIKELY(PG_ARGISNULL(0) || PG_ARGISNULL(1) ||
                     !exs_has_params(fcinfo, 2, exs_quantile_param_values(&builder->params))))
        return any_row(fcinfo);

    double value =
        input == EXS_NUMERICS ? exs_short_numeric_value(PG_GETARG_DATUM(1)) : PG_GETARG_FLOAT8(1);

    if (EXS_UNLIKELY(!exs_intake_try_add(&builder->intake, value)))
        return any_row(fcinfo);
    PG_RETURN_POINTER(builder);
}

static Datum update(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    return exs_update_with_value(fcinfo, family, &adder);
}

static Datum update_many(FunctionCallInfo fcinfo, const ExsFamily *family)
{
    return exs_update_with_values(fcinfo, family, &adder);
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
    return ordinary_row(fcinfo, EXS_VALUES, any_kll_row);
}

EXS_ROW_FUNCTION(exsketch_kll_numeric_transition)
{
    return ordinary_row(fcinfo, EXS_NUMERICS, any_kll_numeric_row);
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
    return ordinary_row(fcinfo, EXS_VALUES, any_req_row);
}

EXS_ROW_FUNCTION(exsketch_req_numeric_transition)
{
    return ordinary_row(fcinfo, EXS_NUMERICS, any_req_numeric_row);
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
