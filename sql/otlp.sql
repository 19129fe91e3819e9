-- OTLP/JSON export requests.
\pset format unaligned
\pset tuples_only on
SET timezone = UTC;
SET datestyle = ISO;

CREATE FUNCTION pg_temp.request(kind text, point jsonb) RETURNS jsonb LANGUAGE sql AS $$
    SELECT format('{"resourceMetrics": [{"scopeMetrics": [{"metrics": [{"name": "latency", "%s": {"dataPoints": [%s]}}]}]}]}', kind, point)::jsonb
$$;

-- Every field, in each spelling, among metrics and fields that are skipped.
CREATE TEMP TABLE example AS SELECT '{"resourceMetrics": [
    {"resource": {"attributes": [{"key": "service.name", "value": {"stringValue": "shop"}}]}, "schemaUrl": "", "scopeMetrics": [
        {"scope": {"name": "http"}, "metrics": [
            {"name": "requests", "sum": {"dataPoints": [{"asInt": "3"}]}}, {"name": "old", "summary": {"dataPoints": [{"count": 1}]}},
            {"name": "duration", "unit": "ms", "exponentialHistogram": {"aggregationTemporality": 2, "dataPoints": [
                {"startTimeUnixNano": "1700000000000001999", "timeUnixNano": 1700000060500000000, "count": "6", "sum": 11.5, "min": "-1.5",
                 "max": 7, "scale": "0", "zeroCount": 1, "zeroThreshold": 1e-3, "positive": {"offset": 1, "bucketCounts": ["3", 1.0]},
                 "negative": {"bucketCounts": ["1e0"]}, "exemplars": [{"asDouble": 7}], "flags": 2, "attributes": [
                    {"key": "text", "value": {"stringValue": "é"}}, {"key": "int", "value": {"intValue": "-9223372036854775808"}},
                    {"key": "double", "value": {"doubleValue": "0.5"}}, {"key": "nan", "value": {"doubleValue": "NaN"}},
                    {"key": "bool", "value": {"boolValue": false}}, {"key": "bytes", "value": {"bytesValue": "AQI="}}, {"key": "none", "value": {}},
                    {"key": "list", "value": {"arrayValue": {"values": [{"intValue": 1}, {"arrayValue": {}}]}}},
                    {"key": "map", "value": {"kvlistValue": {"values": [{"key": "a"}]}}}]},
                {"flags": 1, "count": 9}, {"min": null}, {"count": 2, "sum": 3}]}}]},
        {"metrics": [{"name": "size", "histogram": {"aggregationTemporality": "AGGREGATION_TEMPORALITY_DELTA", "dataPoints": [
            {"count": 9007199254740995, "bucketCounts": [2, 9007199254740993], "explicitBounds": [0.25], "sum": "NaN"}, {"count": 2, "sum": 3}, {}]}}]}]},
    {"scopeMetrics": [{"metrics": [{"histogram": {"dataPoints": [{}]}}]}]}, {}]}'::jsonb AS payload;
SELECT name, unit, resource, attributes, started_at, ended_at, cumulative, exphist_to_otlp(sketch) FROM example, exphist_from_otlp(payload);
SELECT count(*) FROM unnest('{"{}","null","{\"resourceMetrics\": []}",NULL}'::jsonb[]) payload, exphist_from_otlp(payload);

-- Out and in again, the sketch is the same.
SELECT bool_and(sketch = s), count(*)
FROM (SELECT 'exponentialHistogram', exphist_agg((x - 900) / 8.0, scale) FROM numbers, generate_series(-10, 10, 4) scale WHERE x < 1000 GROUP BY scale
      UNION ALL SELECT 'exponentialHistogram', exphist_update_many(NULL, '{5e-324,-5e-324,1.7976931348623157e308}')
      UNION ALL SELECT 'exponentialHistogram', exphist_new(3)
      UNION ALL SELECT 'histogram', exphist_from_buckets('{-1e-300,0.1,7}', '{0,1,0,0}', 0.1, 0.1, 0.1)) made (kind, s),
     exphist_from_otlp(pg_temp.request(kind, exphist_to_otlp(s)));

SELECT point || E'\n    ' || error_of(format('SELECT count(*) FROM exphist_from_otlp(%L)', pg_temp.request(kind, point::jsonb)))
FROM (SELECT 'exponentialHistogram', unnest(ARRAY[
          '{"count": 3, "zeroCount": 1, "positive": {"bucketCounts": [1]}}', '{"positive": {"bucketCounts": [1]}}', '{"count": -1}', '{"count": 1.5}',
          '{"count": "18446744073709551615"}', '{"count": true}', '{"scale": -11}', '{"positive": []}', '{"positive": {"bucketCounts": {}}}',
          '{"negative": {"bucketCounts": [null]}}', '{"negative": {"bucketCounts": ["x"]}}', '{"positive": {"offset": 2147483648}}',
          '{"count": 1, "positive": {"offset": 2147483647, "bucketCounts": [1]}}', '{"zeroThreshold": "NaN"}', '{"sum": 1}', '{"sum": "0x1p3"}', '{"sum": 1e400}',
          '{"count": 1, "min": 3, "positive": {"bucketCounts": [1]}}', '{"timeUnixNano": "2023-11-14"}', '{"flags": -1}', '{"attributes": {"a": 1}}',
          '{"attributes": [{"key": "a", "value": "b"}]}', '{"attributes": [{"key": 1}]}', '{"attributes": [{"value": {"boolValue": 1}}]}', '7'])
      UNION ALL
      SELECT 'histogram', unnest(ARRAY[
          '{"count": 1, "bucketCounts": [1], "explicitBounds": [1]}', '{"count": 1, "explicitBounds": [1]}',
          '{"bucketCounts": [0, 0, 0], "explicitBounds": [2, 1]}', '{"bucketCounts": [0, 0], "explicitBounds": ["Infinity"]}',
          '{"count": 5, "bucketCounts": [1, 1], "explicitBounds": [1]}'])) points (kind, point);

SELECT payload || E'\n    ' || error_of(format('SELECT count(*) FROM exphist_from_otlp(%L)', payload)) FROM unnest(ARRAY[
    '[{"resourceMetrics": []}]', '"{}"', '{"resourceSpans": []}', '{"resource_metrics": []}', '{"scopeMetrics": []}', '{"count": "1"}',
    '{"resourceMetrics": [{"instrumentationLibraryMetrics": []}]}', '{"resourceMetrics": {}}',
    '{"resourceMetrics": [{"scopeMetrics": [{"metrics": [{"name": "a", "histogram": {}, "exponentialHistogram": {}}]}]}]}',
    '{"resourceMetrics": [{"scopeMetrics": [{"metrics": [{"name": "a", "histogram": {"aggregationTemporality": 3}}]}]}]}']) payload;

-- Each part of the example, left out or replaced: the payload is refused by name, or its sketches work.
CREATE TEMP TABLE parts AS
WITH RECURSIVE part (path, value) AS (
    SELECT '{}'::text[], payload FROM example
    UNION ALL
    SELECT path || key, child FROM part, LATERAL (
        SELECT * FROM jsonb_each(CASE jsonb_typeof(value) WHEN 'object' THEN value END)
        UNION ALL SELECT (i - 1)::text, e FROM jsonb_array_elements(CASE jsonb_typeof(value) WHEN 'array' THEN value END) WITH ORDINALITY a (e, i)
    ) children (key, child))
SELECT row_number() OVER () AS id, * FROM part WHERE path <> '{}';
CREATE FUNCTION pg_temp.outcome(payload jsonb) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT CASE WHEN bool_and(sketch::text::exphist = sketch AND exphist_count(exphist_delta(sketch, sketch)) = 0
                                      AND exphist_to_otlp(sketch) ? 'count' AND resource::text || attributes::text LIKE '{%}'
                                      AND exphist_quantile(sketch, 0.1) <= exphist_quantile(sketch, 0.9) IS NOT FALSE) IS NOT FALSE
                        THEN 'read' END FROM exphist_from_otlp(payload) WHERE sketch IS NOT NULL);
EXCEPTION WHEN invalid_parameter_value THEN
    RETURN CASE WHEN SQLERRM ~ '^(invalid|expected an) OTLP ' THEN 'refused' ELSE SQLERRM END;
END $$;
SELECT outcome, count(*) > 500 FROM example, parts, LATERAL (
    SELECT payload #- path
    UNION ALL SELECT jsonb_set(payload, path, other) FROM jsonb_array_elements('[null, true, 0, -1, 1, 0.5, 20, -10, 2147483647, -2147483648,
        9223372036854775807, 1e308, 1e-400, "", "1", "-Infinity", "NaN", [], [[]], [1, 1], {}]') other
    UNION ALL SELECT jsonb_set(payload, parts.path, other.value) FROM parts other WHERE (other.id + parts.id) % 16 = 0) mutants (mutant),
    pg_temp.outcome(mutant) outcome
GROUP BY 1 ORDER BY 1;
