/* The histogram points of an OTLP/JSON export request, as opentelemetry-proto's metrics.proto has
 * them. */
#include "pg/call.h"

#include <math.h>

#include "mb/pg_wchar.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/timestamp.h"

#include "pg/functions/exphist.h"
#include "pg/functions/otlp_fields.h"

#define NO_RECORDED_VALUE 1
#define SHOWN_NAME_BYTES 64

enum {
    NAME,
    UNIT,
    RESOURCE,
    ATTRIBUTES,
    STARTED_AT,
    ENDED_AT,
    CUMULATIVE,
    SKETCH,
    COLUMNS,
};

typedef struct Output {
    FunctionCallInfo fcinfo;
    MemoryContext metric_memory;
    MemoryContext point_memory;
    Datum values[COLUMNS];
    bool nulls[COLUMNS];
} Output;

static const ExsPointNames request_names = {
    .point = "OTLP request",
    .edges = "explicitBounds",
    .counts = "bucketCounts",
    .positive_counts = "positive.bucketCounts",
    .negative_counts = "negative.bucketCounts",
    .zero_count = "zeroCount",
    .zero_threshold = "zeroThreshold",
};

static ExsBucketRun read_counts(ExsField list)
{
    int64_t *counts = palloc(exs_list_size(list) * sizeof *counts);
    ExsBucketRun run = {.counts = counts};

    for (ExsElements each = {.list = list}; exs_next_element(&each);)
        counts[run.size++] = exs_integer_field(each.element, 0, INT64_MAX);
    return run;
}

static ExsBucketRun read_side(ExsField side, const char *offset_name, const char *counts_name)
{
    ExsBucketRun run = read_counts(exs_field(side, counts_name));

    run.offset = (int32)exs_integer_field(exs_field(side, offset_name), INT32_MIN, INT32_MAX);
    return run;
}

static void read_exponential(ExsField json, ExsPoint *point)
{
    const ExsPointNames *names = json.owner;

    point->scale = (int32)exs_integer_field(exs_field(json, "scale"), INT32_MIN, INT32_MAX);
    point->zero_count = exs_integer_field(exs_field(json, names->zero_count), 0, INT64_MAX);
    point->zero_threshold = exs_double_field(exs_field(json, names->zero_threshold), 0);
    point->positive =
        read_side(exs_field(json, "positive"), "positive.offset", names->positive_counts);
    point->negative =
        read_side(exs_field(json, "negative"), "negative.offset", names->negative_counts);
}

static void read_explicit(ExsField json, ExsPoint *point)
{
    ExsField list = exs_field(json, json.owner->edges);
    double *edges = palloc(exs_list_size(list) * sizeof *edges);

    for (ExsElements each = {.list = list}; exs_next_element(&each);)
        edges[point->edge_count++] = exs_double_field(each.element, 0);
    point->edges = edges;
    point->positive = read_counts(exs_field(json, json.owner->counts));
}

static Datum read_sketch(ExsField json, bool is_explicit)
{
    int64_t count = exs_integer_field(exs_field(json, "count"), 0, INT64_MAX);
    ExsPoint point = {.is_explicit = is_explicit,
                      .sum = exs_double_field(exs_field(json, "sum"), NAN),
                      .min = exs_double_field(exs_field(json, "min"), NAN),
                      .max = exs_double_field(exs_field(json, "max"), NAN)};

    if (is_explicit)
        read_explicit(json, &point);
    else
        read_exponential(json, &point);

    /* A point may have a count and no buckets. That is one bucket, with no edges. */
    if (point.positive.size + point.negative.size + point.edge_count == 0 &&
        point.zero_count == 0 && (is_explicit || count > 0)) {
        point.is_explicit = true;
        point.positive = (ExsBucketRun){0, 1, &count};
    }

    ExsExphistView view = exs_read_point(&point, json.owner);

    if (view.totals.count != (uint64)count)
        exs_reject_point(json.owner, "count is %lld, but its buckets hold %llu", (long long)count,
                         (unsigned long long)view.totals.count);
    return exs_exphist_datum(view);
}

static void read_time(Output *output, int column, ExsField field)
{
    int64 nanoseconds = exs_integer_field(field, 0, INT64_MAX);

    output->nulls[column] = nanoseconds == 0;
    output->values[column] = TimestampTzGetDatum(
        nanoseconds / 1000 - (POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE) * USECS_PER_DAY);
}

static void add_point(Output *output, ExsField json, bool is_explicit)
{
    MemoryContext caller = MemoryContextSwitchTo(output->point_memory);

    output->values[ATTRIBUTES] =
        JsonbPGetDatum(exs_attributes_field(exs_field(json, "attributes")));
    read_time(output, STARTED_AT, exs_field(json, "startTimeUnixNano"));
    read_time(output, ENDED_AT, exs_field(json, "timeUnixNano"));
    output->nulls[SKETCH] =
        exs_integer_field(exs_field(json, "flags"), 0, UINT32_MAX) & NO_RECORDED_VALUE;
    if (!output->nulls[SKETCH])
        output->values[SKETCH] = read_sketch(json, is_explicit);
    exs_add_row(output->fcinfo, output->values, output->nulls);
    MemoryContextSwitchTo(caller);
    MemoryContextReset(output->point_memory);
}

/* OTLP asks for the number, but protobuf's own writers give the name. */
static int64 read_temporality(ExsField field)
{
    static const char *const names[] = {"AGGREGATION_TEMPORALITY_UNSPECIFIED",
                                        "AGGREGATION_TEMPORALITY_DELTA",
                                        "AGGREGATION_TEMPORALITY_CUMULATIVE"};

    for (size_t i = 0; field.value.type == jbvString && i < lengthof(names); i++)
        if ((size_t)field.value.val.string.len == strlen(names[i]) &&
            memcmp(field.value.val.string.val, names[i], strlen(names[i])) == 0)
            return (int64)i;
    return exs_integer_field(field, 0, lengthof(names) - 1);
}

static Datum text_datum(JsonbValue string)
{
    return PointerGetDatum(cstring_to_text_with_len(string.val.string.val, string.val.string.len));
}

static void add_metric(Output *output, ExsField metric)
{
    JsonbValue name = exs_string_field(exs_field(metric, "name"));
    ExsPointNames names = request_names;

    names.point = psprintf("OTLP metric \"%.*s\"",
                           pg_mbcliplen(name.val.string.val, name.val.string.len, SHOWN_NAME_BYTES),
                           name.val.string.val);
    metric.owner = &names;

    ExsField explicit = exs_field(metric, "histogram");
    ExsField exponential = exs_field(metric, "exponentialHistogram");
    ExsField histogram = exs_is_given(explicit) ? explicit : exponential;

    if (exs_is_given(explicit) && exs_is_given(exponential))
        exs_reject_point(&names, "it has both histogram and exponentialHistogram");
    if (!exs_is_given(histogram))
        return;

    int64 temporality = read_temporality(exs_field(histogram, "aggregationTemporality"));

    output->values[NAME] = text_datum(name);
    output->values[UNIT] = text_datum(exs_string_field(exs_field(metric, "unit")));
    output->values[CUMULATIVE] = BoolGetDatum(temporality == 2);
    output->nulls[CUMULATIVE] = temporality == 0;
    for (ExsElements each = {.list = exs_field(histogram, "dataPoints")}; exs_next_element(&each);)
        add_point(output, each.element, exs_is_given(explicit));
}

/* Unknown fields are ignored, as the protocol demands, so these would give no rows and no word. */
static void refuse_other_messages(ExsField message, const char *own_list)
{
    static const char whole[] = "Pass the whole request, which is {\"resourceMetrics\": [...]}.";
    static const struct {
        const char *key;
        const char *what;
        const char *hint;
    } others[] = {
        {"resourceSpans", "a request of traces", "Only metrics have histograms."},
        {"resourceLogs", "a request of logs", "Only metrics have histograms."},
        {"resource_metrics", "JSON with protobuf's own field names",
         "Export OTLP/JSON, whose names are in lowerCamelCase."},
        {"instrumentationLibraryMetrics", "an older form of it", "Rename that field scopeMetrics."},
        {"scopeMetrics", "a part of one", whole},
        {"metrics", "a part of one", whole},
        {"histogram", "a part of one", whole},
        {"exponentialHistogram", "a part of one", whole},
        {"dataPoints", "a part of one", whole},
        {"count", "a single point",
         "Pass its fields to exphist_from_exponential() or exphist_from_buckets()."},
    };

    if (exs_is_given(exs_field(message, own_list)))
        return;
    for (size_t i = 0; i < lengthof(others); i++)
        if (exs_is_given(exs_field(message, others[i].key)))
            exs_fail(EXS_BAD_PARAMETER, others[i].hint,
                     "expected an OTLP request of metrics, but found \"%s\" in place of \"%s\": "
                     "this is %s",
                     others[i].key, own_list, others[i].what);
}

static void add_resource(Output *output, ExsField json)
{
    Jsonb *resource =
        exs_attributes_field(exs_field(exs_field(json, "resource"), "resource.attributes"));

    refuse_other_messages(json, "scopeMetrics");
    output->values[RESOURCE] = JsonbPGetDatum(resource);
    for (ExsElements scopes = {.list = exs_field(json, "scopeMetrics")};
         exs_next_element(&scopes);) {
        ExsElements metrics = {.list = exs_field(scopes.element, "metrics")};

        while (exs_next_element(&metrics)) {
            MemoryContext caller = MemoryContextSwitchTo(output->metric_memory);

            add_metric(output, metrics.element);
            MemoryContextSwitchTo(caller);
            MemoryContextReset(output->metric_memory);
        }
    }
}

static MemoryContext new_memory(void)
{
    return AllocSetContextCreate(CurrentMemoryContext, "exsketch OTLP", ALLOCSET_DEFAULT_SIZES);
}

EXS_SQL_FUNCTION(exsketch_exphist_from_otlp)
{
    Jsonb *payload = PG_GETARG_JSONB_P(0);
    Output output = {.fcinfo = fcinfo, .metric_memory = new_memory(), .point_memory = new_memory()};
    MemoryContext resource_memory = new_memory();
    ExsField request = {
        {.type = jbvBinary, .val.binary = {(int)VARSIZE(payload) - VARHDRSZ, &payload->root}},
        "the payload",
        &request_names};

    if (JB_ROOT_IS_SCALAR(payload))
        JsonbExtractScalar(&payload->root, &request.value);
    refuse_other_messages(request, "resourceMetrics");
    exs_start_rows(fcinfo);
    for (ExsElements each = {.list = exs_field(request, "resourceMetrics")};
         exs_next_element(&each);) {
        MemoryContext caller = MemoryContextSwitchTo(resource_memory);

        add_resource(&output, each.element);
        MemoryContextSwitchTo(caller);
        MemoryContextReset(resource_memory);
    }
    MemoryContextDelete(resource_memory);
    MemoryContextDelete(output.metric_memory);
    MemoryContextDelete(output.point_memory);
    return 0;
}
