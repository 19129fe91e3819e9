/* An exphist from a point's columns, and from Prometheus's rows. otlp.c reads whole payloads. */
#include "pg/aggregate.h"

#include <math.h>

#include "utils/array.h"

#include "exchange/point.h"
#include "exchange/prometheus.h"
#include "pg/functions/exphist.h"
#include "pg/functions/quantile_read.h"

static const ExsPointNames names = {
    .point = "histogram",
    .edges = "edges",
    .counts = "counts",
    .positive_counts = "positive_counts",
    .negative_counts = "negative_counts",
    .zero_count = "zero_count",
    .zero_threshold = "zero_threshold",
};

/* A NULL array has no buckets. */
static ExsBucketRun counts_argument(FunctionCallInfo fcinfo, int argument, const char *name)
{
    if (PG_ARGISNULL(argument))
        return (ExsBucketRun){0};

    ArrayType *array = PG_GETARG_ARRAYTYPE_P(argument);

    if (array_contains_nulls(array))
        exs_fail(EXS_BAD_PARAMETER, NULL, "%s must not contain NULL", name);
    return (ExsBucketRun){.size = (size_t)ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)),
                          .counts = (const int64_t *)ARR_DATA_PTR(array)};
}

/* An offset and its counts. */
static ExsBucketRun side_arguments(FunctionCallInfo fcinfo, int first, const char *offset_name,
                                   const char *counts_name)
{
    ExsBucketRun run = counts_argument(fcinfo, first + 1, counts_name);

    if (run.size > 0)
        run.offset = DatumGetInt32(exs_parameter(fcinfo, first, offset_name, "an integer", 0));
    return run;
}

/* With the sum, the minimum and the maximum from the last three arguments. */
static Datum point_datum(FunctionCallInfo fcinfo, ExsPoint point)
{
    int first = PG_NARGS() - 3;

    point.sum = PG_ARGISNULL(first) ? NAN : PG_GETARG_FLOAT8(first);
    point.min = PG_ARGISNULL(first + 1) ? NAN : PG_GETARG_FLOAT8(first + 1);
    point.max = PG_ARGISNULL(first + 2) ? NAN : PG_GETARG_FLOAT8(first + 2);
    return exs_exphist_datum(exs_read_point(&point, &names));
}

EXS_SQL_FUNCTION(exsketch_exphist_from_exponential)
{
    ExsPoint point = {
        .positive = side_arguments(fcinfo, 1, "positive_offset", names.positive_counts),
        .negative = side_arguments(fcinfo, 3, "negative_offset", names.negative_counts),
        .zero_count = PG_ARGISNULL(5) ? 0 : PG_GETARG_INT64(5),
        .zero_threshold = PG_ARGISNULL(6) ? 0 : PG_GETARG_FLOAT8(6),
    };

    /* The row of NULLs that an outer join makes. */
    if (PG_ARGISNULL(0) && PG_ARGISNULL(2) && PG_ARGISNULL(4) && point.zero_count == 0)
        PG_RETURN_NULL();
    point.scale = DatumGetInt32(exs_parameter(fcinfo, 0, "scale", "at least -10", 0));
    return point_datum(fcinfo, point);
}

EXS_SQL_FUNCTION(exsketch_exphist_from_buckets)
{
    ExsPoint point = {.is_explicit = true, .positive = counts_argument(fcinfo, 1, names.counts)};
    int edge_count = 0;

    if (PG_ARGISNULL(1))
        PG_RETURN_NULL();
    if (!PG_ARGISNULL(0))
        point.edges = exs_edges_argument(fcinfo, 0, &edge_count);
    point.edge_count = (size_t)edge_count;
    return point_datum(fcinfo, point);
}

static ExsLeRows *rows_of(FunctionCallInfo fcinfo)
{
    return PG_ARGISNULL(0) ? exs_le_create(exs_aggregate_arena(fcinfo)) : exs_state(fcinfo);
}

EXS_SQL_FUNCTION(exsketch_exphist_le_transition)
{
    if (PG_ARGISNULL(1) || PG_ARGISNULL(2))
        return exs_unchanged(fcinfo);

    ExsLeRows *rows = rows_of(fcinfo);

    exs_le_add(rows, PG_GETARG_FLOAT8(1), PG_GETARG_FLOAT8(2));
    PG_RETURN_POINTER(rows);
}

EXS_SQL_FUNCTION(exsketch_exphist_le_serial)
{
    ExsWriter writer = exs_varlena_writer();

    exs_write_le_rows(&writer, exs_state(fcinfo));
    return exs_writer_datum(&writer);
}

/* The bytes go on to the combine function, which reads them. */
EXS_SQL_FUNCTION(exsketch_exphist_le_deserial)
{
    PG_RETURN_POINTER(PG_GETARG_BYTEA_P_COPY(0));
}

EXS_SQL_FUNCTION(exsketch_exphist_le_combine)
{
    if (PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsLeRows *rows = rows_of(fcinfo);
    ExsBytes partial = exs_datum_bytes(PG_GETARG_DATUM(1));

    exs_read_le_rows(rows, partial.at, partial.size);
    PG_RETURN_POINTER(rows);
}

EXS_SQL_FUNCTION(exsketch_exphist_le_final)
{
    return exs_exphist_datum(exs_le_finish(exs_state(fcinfo)));
}
