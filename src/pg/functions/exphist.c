/* The SQL functions of exphist, but for the readers that it shares and the imports. */
#include "pg/functions/quantile_rows.h"

#include "common/shortest_dec.h"
#include "lib/stringinfo.h"
#include "utils/builtins.h"

#include "exchange/point.h"
#include "pg/cache.h"
#include "pg/functions/exphist.h"
#include "pg/functions/quantile_read.h"
#include "pg/type.h"
#include "pg/window.h"
#include "sketch/exphist/builder.h"
#include "sketch/exphist/delta.h"

static void add_one(void *builder, double value)
{
    exs_exphist_add_one(builder, value);
}

static void add_weighted(void *builder, double value, int64_t weight)
{
    exs_exphist_add(builder, value, weight);
}

static const ExsValueAdder adder = {add_one, add_weighted};

EXS_GENERAL_ROW(any_row)
{
    return exs_add_value_row(fcinfo, &exs_exphist_family, &adder, EXS_VALUES);
}

EXS_GENERAL_ROW(any_numeric_row)
{
    return exs_add_value_row(fcinfo, &exs_exphist_family, &adder, EXS_NUMERICS);
}

EXS_INLINE Datum ordinary_row(FunctionCallInfo fcinfo, ExsValueInput input, PGFunction general)
{
    ExsExphistBuilder *builder = (ExsExphistBuilder *)PG_GETARG_POINTER(0);

    if (EXS_UNLIKELY(PG_ARGISNULL(0) || PG_ARGISNULL(1) ||
                     !exs_has_params(fcinfo, 2, exs_exphist_params(&builder->layout))))
        return general(fcinfo);

    double value =
        input == EXS_NUMERICS ? exs_short_numeric_value(PG_GETARG_DATUM(1)) : PG_GETARG_FLOAT8(1);

    if (EXS_UNLIKELY(!exs_exphist_try_add(builder, value)))
        return general(fcinfo);
    PG_RETURN_POINTER(builder);
}

EXS_ROW_FUNCTION(exsketch_exphist_transition)
{
    return ordinary_row(fcinfo, EXS_VALUES, any_row);
}

EXS_ROW_FUNCTION(exsketch_exphist_numeric_transition)
{
    return ordinary_row(fcinfo, EXS_NUMERICS, any_numeric_row);
}

EXS_SQL_FUNCTION(exsketch_exphist_interval_transition)
{
    return exs_add_value_row(fcinfo, &exs_exphist_family, &adder, EXS_INTERVALS);
}

EXS_SQL_FUNCTION(exsketch_exphist_weighted_transition)
{
    return exs_add_value_row(fcinfo, &exs_exphist_family, &adder, EXS_VALUES | EXS_WEIGHTED);
}

EXS_SQL_FUNCTION(exsketch_exphist_weighted_interval_transition)
{
    return exs_add_value_row(fcinfo, &exs_exphist_family, &adder, EXS_INTERVALS | EXS_WEIGHTED);
}

EXS_SQL_FUNCTION(exsketch_exphist_update)
{
    return exs_update_with_value(fcinfo, &exs_exphist_family, &adder);
}

EXS_SQL_FUNCTION(exsketch_exphist_update_many)
{
    return exs_update_with_values(fcinfo, &exs_exphist_family, &adder);
}

EXS_FAMILY_FUNCTION(exsketch_exphist_in, exs_input, exs_exphist_family);
EXS_FAMILY_FUNCTION(exsketch_exphist_recv, exs_receive, exs_exphist_family);
EXS_FAMILY_FUNCTION(exsketch_exphist_from_bytea, exs_from_bytea, exs_exphist_family);
EXS_FAMILY_FUNCTION(exsketch_exphist_typmod_in, exs_typmod_in, exs_exphist_family);
EXS_FAMILY_FUNCTION(exsketch_exphist_typmod_out, exs_typmod_out, exs_exphist_family);
EXS_FAMILY_FUNCTION(exsketch_exphist_new, exs_new, exs_exphist_family);
EXS_FAMILY_FUNCTION(exsketch_exphist_serial, exs_serial, exs_exphist_family);
EXS_FAMILY_FUNCTION(exsketch_exphist_deserial, exs_deserial, exs_exphist_family);
EXS_FAMILY_FUNCTION(exsketch_exphist_final, exs_final, exs_exphist_family);
EXS_FAMILY_FUNCTION(exsketch_exphist_combine_rows, exs_combine_rows, exs_exphist_family);
EXS_MOVING_FUNCTION(exsketch_exphist_moving, exsketch_exphist_transition, exs_exphist_family);
EXS_MOVING_FUNCTION(exsketch_exphist_numeric_moving, exsketch_exphist_numeric_transition,
                    exs_exphist_family);
EXS_MOVING_FUNCTION(exsketch_exphist_interval_moving, exsketch_exphist_interval_transition,
                    exs_exphist_family);
EXS_MOVING_FUNCTION(exsketch_exphist_weighted_moving, exsketch_exphist_weighted_transition,
                    exs_exphist_family);
EXS_MOVING_FUNCTION(exsketch_exphist_weighted_interval_moving,
                    exsketch_exphist_weighted_interval_transition, exs_exphist_family);

EXS_SQL_FUNCTION(exsketch_exphist_downsize)
{
    int32 scale = (int32)exs_param_argument(fcinfo, 1, &exs_exphist_family.params[0]);

    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    return exs_exphist_datum(exs_exphist_downsize(&sketch.exphist, scale));
}

EXS_SQL_FUNCTION(exsketch_exphist_coarsen)
{
    if (PG_ARGISNULL(1))
        exs_reject_null("edges", "an array");
    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();

    int count;
    const double *edges = exs_edges_argument(fcinfo, 1, &count);
    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));

    return exs_exphist_datum(exs_exphist_coarsen(&sketch.exphist, edges, (size_t)count));
}

EXS_SQL_FUNCTION(exsketch_exphist_delta)
{
    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        return exs_unchanged(fcinfo);

    ExsSketch newer = exs_datum_sketch(PG_GETARG_DATUM(0));
    ExsSketch older = exs_datum_sketch(PG_GETARG_DATUM(1));

    return exs_exphist_datum(exs_exphist_delta(&newer.exphist, &older.exphist));
}

/* Each of these adds a field to an open object. One that is not finite is left out. */
static void append_number(StringInfo json, const char *name, double value)
{
    if (isfinite(value))
        appendStringInfo(json, ", \"%s\": %s", name, double_to_shortest_decimal(value));
}

static void append_edges(StringInfo json, const char *name, const ExsExphistLayout *layout)
{
    appendStringInfo(json, ", \"%s\": [", name);
    for (size_t i = 0; i < layout->edge_count; i++)
        appendStringInfo(json, "%s%s", i > 0 ? ", " : "",
                         double_to_shortest_decimal(layout->edges[i]));
    appendStringInfoChar(json, ']');
}

static Datum finish_json(StringInfo json)
{
    appendStringInfoChar(json, '}');
    return DirectFunctionCall1(jsonb_in, CStringGetDatum(json->data));
}

/* To three digits, and never below the truth. */
static double error_bound(const ExsExphistView *view)
{
    double error = view->totals.count > 0 ? exs_scale_error(view->scale) : 0;
    double unit = error < 0.001 ? 1e6 : error < 0.01 ? 1e5 : error < 0.1 ? 1e4 : 1e3;

    return ceil(error * unit) / unit;
}

EXS_SQL_FUNCTION(exsketch_exphist_info)
{
    const ExsExphistView *view = &exs_cached_sketch(fcinfo, 0)->sketch.exphist;
    const ExsExphistLayout *layout = &view->layout;
    StringInfo json = makeStringInfo();

    appendStringInfo(json, "{\"type\": \"exphist\", \"count\": %llu, \"retained\": %zu, ",
                     (unsigned long long)view->totals.count, exs_exphist_occupied(view));
    if (layout->is_explicit) {
        appendStringInfoString(json, "\"representation\": \"explicit\", \"error_bound\": null");
        append_edges(json, "edges", layout);
    } else {
        appendStringInfo(json,
                         "\"representation\": \"exponential\", \"scale\": %d, \"max_scale\": %d, "
                         "\"max_buckets\": %d, \"error_bound\": %.3g",
                         view->scale, layout->max_scale, layout->max_buckets, error_bound(view));
        if (view->totals.zero_threshold > 0)
            append_number(json, "zero_threshold", view->totals.zero_threshold);
    }
    return finish_json(json);
}

/* OTLP/JSON writes 64-bit integers as strings. */
static void append_counts(StringInfo json, ExsBucketRun run)
{
    appendStringInfoString(json, ", \"bucketCounts\": [");
    for (size_t i = 0; i < run.size; i++) {
        exs_check_interrupts_at(i);
        appendStringInfo(json, "%s\"%lld\"", i > 0 ? ", " : "", (long long)run.counts[i]);
    }
    appendStringInfoChar(json, ']');
}

static void append_side(StringInfo json, const char *name, ExsBucketRun run)
{
    appendStringInfo(json, ", \"%s\": {\"offset\": %d", name, run.offset);
    append_counts(json, run);
    appendStringInfoChar(json, '}');
}

EXS_SQL_FUNCTION(exsketch_exphist_to_otlp)
{
    ExsSketch sketch = exs_datum_sketch(PG_GETARG_DATUM(0));
    ExsPoint point = exs_point_of(&sketch.exphist);
    StringInfo json = makeStringInfo();

    appendStringInfo(json, "{\"count\": \"%llu\"", (unsigned long long)sketch.exphist.totals.count);
    append_number(json, "sum", point.sum);
    append_number(json, "min", point.min);
    append_number(json, "max", point.max);
    if (point.is_explicit) {
        append_edges(json, "explicitBounds", &sketch.exphist.layout);
        append_counts(json, point.positive);
    } else {
        appendStringInfo(json, ", \"scale\": %d, \"zeroCount\": \"%lld\"", point.scale,
                         (long long)point.zero_count);
        append_number(json, "zeroThreshold", point.zero_threshold);
        append_side(json, "positive", point.positive);
        append_side(json, "negative", point.negative);
    }
    return finish_json(json);
}
