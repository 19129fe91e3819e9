/* How values reach a sketch of percentiles, of any type. Inlining resolves the adder's calls. */
#ifndef EXS_PG_FUNCTIONS_QUANTILE_ROWS_H
#define EXS_PG_FUNCTIONS_QUANTILE_ROWS_H

#include "pg/aggregate.h"

#include "utils/array.h"
#include "utils/timestamp.h"

#include "pg/functions/quantile_numeric.h"

typedef struct ExsValueAdder {
    void (*one)(void *builder, double value);
    void (*weighted)(void *builder, double value, int64_t weight);
} ExsValueAdder;

typedef enum ExsValueInput {
    EXS_VALUES,
    EXS_NUMERICS,
    EXS_INTERVALS,
    EXS_WEIGHTED = 4, /* with any of those */
} ExsValueInput;

EXS_INLINE double exs_checked_value(double value)
{
    if (EXS_UNLIKELY(isnan(value)))
        exs_fail(EXS_BAD_PARAMETER,
                 "Leave such rows out with FILTER (WHERE value <> 'NaN') or nullif(value, 'NaN').",
                 "NaN cannot be added to a quantile sketch");
    return value;
}

/* As extract(epoch FROM ...): a year is 365.25 days and a month 30. */
EXS_INLINE double exs_interval_seconds(const Interval *interval)
{
    int years = interval->month / MONTHS_PER_YEAR;
    double days = DAYS_PER_YEAR * years + DAYS_PER_MONTH * (interval->month % MONTHS_PER_YEAR) +
                  interval->day;

    if (EXS_INTERVAL_INFINITY(interval) != 0)
        return EXS_INTERVAL_INFINITY(interval) * (double)INFINITY;
    return (days * USECS_PER_DAY + (double)interval->time) / USECS_PER_SEC;
}

EXS_INLINE Datum exs_add_value_row(FunctionCallInfo fcinfo, const ExsFamily *family,
                                   const ExsValueAdder *adder, unsigned input)
{
    /* The cast's errors come first, as they do where SQL makes the cast. */
    double value =
        input & EXS_NUMERICS && !PG_ARGISNULL(1) ? exs_numeric_value(PG_GETARG_DATUM(1)) : 0;
    void *builder = exs_row_builder(fcinfo, input & EXS_WEIGHTED ? 3 : 2, family);

    if (!builder)
        return exs_unchanged(fcinfo);
    if (input & EXS_INTERVALS)
        value = exs_interval_seconds(PG_GETARG_INTERVAL_P(1));
    else if (!(input & EXS_NUMERICS))
        value = PG_GETARG_FLOAT8(1);
    if (input & EXS_WEIGHTED)
        adder->weighted(builder, exs_checked_value(value), PG_GETARG_INT64(2));
    else
        adder->one(builder, exs_checked_value(value));
    PG_RETURN_POINTER(builder);
}

EXS_INLINE Datum exs_update_with_value(FunctionCallInfo fcinfo, const ExsFamily *family,
                                       const ExsValueAdder *adder)
{
    if (PG_ARGISNULL(1) || PG_ARGISNULL(2))
        return exs_unchanged(fcinfo);

    void *builder = exs_thaw_argument(fcinfo, family);

    adder->weighted(builder, exs_checked_value(PG_GETARG_FLOAT8(1)), PG_GETARG_INT64(2));
    return exs_builder_datum(family, builder);
}

EXS_INLINE Datum exs_update_with_values(FunctionCallInfo fcinfo, const ExsFamily *family,
                                        const ExsValueAdder *adder)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    void *builder = exs_thaw_argument(fcinfo, family);
    ArrayIterator values = array_create_iterator(PG_GETARG_ARRAYTYPE_P(1), 0, NULL);
    Datum value;
    bool is_null;

    for (size_t i = 0; array_iterate(values, &value, &is_null); i++) {
        exs_check_interrupts_at(i);
        if (!is_null)
            adder->one(builder, exs_checked_value(DatumGetFloat8(value)));
    }
    return exs_builder_datum(family, builder);
}

#endif
