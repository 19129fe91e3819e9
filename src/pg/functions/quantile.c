/* The SQL functions that put values into a KLL or REQ sketch. */
#include "pg/call.h"

#include <math.h>

#include "utils/array.h"
#include "utils/timestamp.h"

#include "sketch/quantile/builder.h"

EXS_INLINE const ExsFamily *family_of(bool relative)
{
    return relative ? &exs_req_family : &exs_kll_family;
}

/* k and hra, from the argument `first` on. */
EXS_INLINE ExsQuantileParams read_params(FunctionCallInfo fcinfo, int first, bool relative)
{
    return (ExsQuantileParams){
        .k = exs_int_parameter(fcinfo, first, "k",
                               relative ? "between 1 and 65535" : "between 8 and 65535",
                               relative ? EXS_REQ_DEFAULT_K : EXS_KLL_DEFAULT_K),
        .relative = relative,
        .hra = relative && exs_bool_parameter(fcinfo, first + 1, "hra", true),
    };
}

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

static pg_noinline Datum any_row(FunctionCallInfo fcinfo, bool relative, Input input)
{
    ExsQuantileBuilder *builder = exs_state(fcinfo);
    ExsQuantileParams params = read_params(fcinfo, input == WEIGHTED_VALUES ? 3 : 2, relative);
    bool skip = PG_ARGISNULL(1) || (input == WEIGHTED_VALUES && PG_ARGISNULL(2));

    if (builder && !skip) {
        exs_check_unchanged("k", builder->params.k, params.k);
        exs_check_unchanged("hra", builder->params.hra, params.hra);
    } else {
        exs_quantile_check_k(relative, params.k);
    }
    if (skip)
        return exs_unchanged(fcinfo);
    if (!builder)
        builder = exs_quantile_create(exs_aggregate_arena(fcinfo), params);
    if (input == INTERVALS)
        exs_quantile_add(builder, interval_seconds(PG_GETARG_INTERVAL_P(1)));
    else if (input == VALUES)
        exs_quantile_add(builder, checked_value(PG_GETARG_FLOAT8(1)));
    else
        exs_quantile_add_weighted(builder, checked_value(PG_GETARG_FLOAT8(1)), PG_GETARG_INT64(2));
    PG_RETURN_POINTER(builder);
}

EXS_INLINE bool has_same_params(FunctionCallInfo fcinfo, const ExsQuantileBuilder *builder)
{
    return PG_NARGS() == 2 ||
           (!PG_ARGISNULL(2) && PG_GETARG_INT32(2) == builder->params.k &&
            (PG_NARGS() == 3 || (!PG_ARGISNULL(3) && PG_GETARG_BOOL(3) == builder->params.hra)));
}

/* An ordinary row is one store. Nothing here calls and returns, so no registers are saved. */
EXS_INLINE Datum ordinary_row(FunctionCallInfo fcinfo, bool relative)
{
    ExsQuantileBuilder *builder = (ExsQuantileBuilder *)PG_GETARG_POINTER(0);

    if (EXS_UNLIKELY(PG_ARGISNULL(0) || PG_ARGISNULL(1) || builder->next == builder->end ||
                     isnan(PG_GETARG_FLOAT8(1)) || !has_same_params(fcinfo, builder)))
        return any_row(fcinfo, relative, VALUES);
    exs_quantile_add(builder, PG_GETARG_FLOAT8(1));
    PG_RETURN_POINTER(builder);
}

static Datum create(FunctionCallInfo fcinfo, bool relative)
{
    return exs_builder_datum(family_of(relative),
                             exs_quantile_create(EXS_SCRATCH, read_params(fcinfo, 0, relative)));
}

/* The first argument, or a sketch of the default parameters in place of NULL. */
static ExsQuantileBuilder *thaw(FunctionCallInfo fcinfo, bool relative)
{
    if (PG_ARGISNULL(0))
        return exs_quantile_create(EXS_SCRATCH, read_params(fcinfo, PG_NARGS(), relative));

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    return exs_thaw(&sketch);
}

static Datum update(FunctionCallInfo fcinfo, bool relative)
{
    if (PG_ARGISNULL(1) || PG_ARGISNULL(2))
        return exs_unchanged(fcinfo);

    ExsQuantileBuilder *builder = thaw(fcinfo, relative);

    exs_quantile_add_weighted(builder, checked_value(PG_GETARG_FLOAT8(1)), PG_GETARG_INT64(2));
    return exs_builder_datum(family_of(relative), builder);
}

static Datum update_many(FunctionCallInfo fcinfo, bool relative)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsQuantileBuilder *builder = thaw(fcinfo, relative);
    ArrayIterator values = array_create_iterator(PG_GETARG_ARRAYTYPE_P(1), 0, NULL);
    Datum value;
    bool is_null;

    for (size_t i = 0; array_iterate(values, &value, &is_null); i++) {
        exs_check_interrupts_at(i);
        if (!is_null)
            exs_quantile_add(builder, checked_value(DatumGetFloat8(value)));
    }
    return exs_builder_datum(family_of(relative), builder);
}

#define BUILD_FUNCTIONS(name, relative)                                                            \
    EXS_SQL_FUNCTION(exsketch_##name##_transition)                                                 \
    {                                                                                              \
        return ordinary_row(fcinfo, relative);                                                     \
    }                                                                                              \
    EXS_SQL_FUNCTION(exsketch_##name##_interval_transition)                                        \
    {                                                                                              \
        return any_row(fcinfo, relative, INTERVALS);                                               \
    }                                                                                              \
    EXS_SQL_FUNCTION(exsketch_##name##_weighted_transition)                                        \
    {                                                                                              \
        return any_row(fcinfo, relative, WEIGHTED_VALUES);                                         \
    }                                                                                              \
    EXS_SQL_FUNCTION(exsketch_##name##_new)                                                        \
    {                                                                                              \
        return create(fcinfo, relative);                                                           \
    }                                                                                              \
    EXS_SQL_FUNCTION(exsketch_##name##_update)                                                     \
    {                                                                                              \
        return update(fcinfo, relative);                                                           \
    }                                                                                              \
    EXS_SQL_FUNCTION(exsketch_##name##_update_many)                                                \
    {                                                                                              \
        return update_many(fcinfo, relative);                                                      \
    }

BUILD_FUNCTIONS(kll, false)
BUILD_FUNCTIONS(req, true)

EXS_SQL_FUNCTION(exsketch_kll_downsize)
{
    int32 k = read_params(fcinfo, 1, false).k;

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    sketch.quantile = exs_quantile_downsize(&sketch.quantile, k);
    return exs_sketch_datum(&sketch);
}
