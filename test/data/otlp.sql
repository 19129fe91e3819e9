-- Checks the export requests that OpenTelemetry's JavaScript SDK wrote. Run in the folder that holds the vectors.
CREATE EXTENSION IF NOT EXISTS exsketch;

CREATE TEMP TABLE requests (id serial, v jsonb);
\copy requests (v) FROM 'otlp.jsonl' (FORMAT csv, QUOTE e'\x01', DELIMITER e'\x02')

CREATE TEMP TABLE points AS
SELECT v, point.*, lag(sketch) OVER series AS older, lag((v ->> 'to')::int, 1, 0) OVER series AS older_to
FROM requests, exphist_from_otlp(v -> 'payload') point
WINDOW series AS (PARTITION BY v -> 'layout', v -> 'temporality', attributes ORDER BY id);

-- The point's values from one i on, counted by us in its buckets.
CREATE FUNCTION pg_temp.rebuilt(point points, first int, OUT sketch exphist) LANGUAGE plpgsql AS $$
DECLARE
    info jsonb := exphist_info(point.sketch);
    edges float8[] := translate(info ->> 'edges', '[]', '{}');
BEGIN
    EXECUTE format('SELECT exphist_update_many($1, array_agg(%s)) FROM generate_series($2, $3) i WHERE i %% 2 = $4', point.v ->> 'value_sql')
    INTO sketch
    USING CASE WHEN edges IS NULL THEN exphist_new((info ->> 'scale')::int)
               ELSE exphist_from_buckets(edges, array_fill(0, ARRAY[cardinality(edges) + 1])) END,
          first, (point.v ->> 'to')::int, (point.attributes = '{"route": "/odd"}')::int;
END $$;

DO $$
DECLARE
    point points;
    label text;
BEGIN
    FOR point IN TABLE points LOOP
        label := (point.v - 'payload' - 'value_sql')::text || point.attributes::text;
        ASSERT (point.name, point.unit, point.resource) = ('request.duration', 'ms', '{"service.name": "shop"}'::jsonb), label;
        ASSERT point.cumulative = (point.v ->> 'temporality' = 'cumulative') AND point.started_at <= point.ended_at, label;
        ASSERT exphist_info(point.sketch) -> 'representation' = point.v -> 'layout', label;

        -- The values are multiples of 2^-10, so even the sums agree.
        ASSERT point.sketch = pg_temp.rebuilt(point, (point.v ->> 'from')::int), label;
        ASSERT NOT point.cumulative OR exphist_to_otlp(exphist_delta(point.sketch, point.older)) - 'min' - 'max'
                                       = exphist_to_otlp(pg_temp.rebuilt(point, point.older_to + 1)) - 'min' - 'max', label;
    END LOOP;
    ASSERT (SELECT count(*) FROM points) = 2 * (SELECT count(*) FROM requests) AND EXISTS (TABLE points), 'two points a request';
    RAISE NOTICE '% OTLP points agree', (SELECT count(*) FROM points);
END $$;
