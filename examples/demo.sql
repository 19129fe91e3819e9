-- An hourly rollup of a generated request log, and its answers beside the exact ones.
\pset footer off
CREATE EXTENSION IF NOT EXISTS exsketch;
\ir timed.sql

CREATE UNLOGGED TABLE requests (at timestamptz, latency float8, user_id bigint, path text);
DO $$ BEGIN PERFORM exsketch_create_rollup('hourly', $query$
    SELECT date_trunc('hour', at, 'UTC') AS hour, exphist_agg(latency) AS latency, kll_agg(latency) AS ranked,
           req_agg(latency) AS tail, ull_agg(user_id) AS users, theta_agg(user_id) FILTER (WHERE path = '/checkout') AS buyers,
           topk_agg(path) AS top_paths, cms_agg(path) AS paths
    FROM requests GROUP BY 1 $query$);
END $$;

\echo
\echo Inserting a week of 2,000,000 requests, whose hourly rollup keeps itself...
DO $$ BEGIN PERFORM setseed(0.5); END $$;
INSERT INTO requests
SELECT timestamptz '2026-01-05 00:00+00' + i * interval '302.4 milliseconds' - interval '1 ms' AS at,
       round(exp(3.5 + 0.8 * sqrt(-2 * ln(1 - random())) * cos(2 * pi() * random())) * 100) / 100
           AS latency,
       (300000 * random() ^ 2)::bigint AS user_id,
       CASE WHEN random() < 0.04 THEN '/checkout' ELSE '/item/' || floor(5000 ^ random()) END AS path
FROM generate_series(1, 2000000) i;
VACUUM ANALYZE requests;

\echo Asking about the whole week, from the rollup and from the raw rows...
\echo
SELECT question, round(sketch.answer::numeric, digits) AS sketch, round(exact.answer::numeric, digits) AS exact,
       to_char(100 * (sketch.answer / exact.answer - 1), 'S0.00"%"') AS "off by",
       sketch.ms AS "sketch ms", exact.ms AS "exact ms"
FROM (VALUES
    ('p99 latency (exphist)', 2,
     'SELECT exphist_quantile(exphist_merge_agg(latency), 0.99) FROM hourly',
     'SELECT percentile_disc(0.99) WITHIN GROUP (ORDER BY latency) FROM requests'),
    ('median latency (kll)', 2,
     'SELECT kll_quantile(kll_merge_agg(ranked), 0.5) FROM hourly',
     'SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY latency) FROM requests'),
    ('p99.9 latency (req)', 2,
     'SELECT req_quantile(req_merge_agg(tail), 0.999) FROM hourly',
     'SELECT percentile_disc(0.999) WITHIN GROUP (ORDER BY latency) FROM requests'),
    ('distinct users (ull)', 0,
     'SELECT ull_estimate(ull_merge_agg(users)) FROM hourly',
     'SELECT count(DISTINCT user_id) FROM requests'),
    ('weekend-only buyers (theta)', 0,
     $$SELECT theta_estimate(theta_merge_agg(buyers) FILTER (WHERE hour >= '2026-01-10 00:00+00')
                             - theta_merge_agg(buyers) FILTER (WHERE hour < '2026-01-10 00:00+00')) FROM hourly$$,
     $$SELECT count(*) FROM (SELECT FROM requests WHERE path = '/checkout' GROUP BY user_id
                             HAVING min(at) >= '2026-01-10 00:00+00') buyers$$),
    ('visits to /checkout (cms)', 0,
     $$SELECT cms_estimate(cms_merge_agg(paths), '/checkout') FROM hourly$$,
     $$SELECT count(*) FROM requests WHERE path = '/checkout'$$)
) AS queries (question, digits, from_rollup, from_rows),
pg_temp.timed(from_rollup) AS sketch, pg_temp.timed(from_rows) AS exact;

\echo The top paths, from the merged topk:
\echo
SELECT item AS path, count, upper AS "at most", (SELECT count(*) FROM requests WHERE path = item) AS exact, bar
FROM (SELECT topk_merge_agg(top_paths) AS week FROM hourly) AS merged, topk_items(week, 5) ORDER BY rank;

\echo Latency in milliseconds, from the merged req:
\echo
SELECT bin.* FROM (SELECT req_merge_agg(tail) AS week FROM hourly) AS merged,
req_histogram(week, bins => 12, low => 0, high => 180) AS bin;

\echo Sizes, and the bytes that each sketch takes for one hour:
\echo
SELECT pg_size_pretty(pg_total_relation_size('requests')) AS "raw rows",
       (SELECT pg_size_pretty(bytes) FROM exsketch_rollups()) AS rollup,
       avg(pg_column_size(latency))::int AS exphist, avg(pg_column_size(ranked))::int AS kll,
       avg(pg_column_size(tail))::int AS req,
       avg(pg_column_size(users))::int AS ull, avg(pg_column_size(buyers))::int AS theta,
       avg(pg_column_size(top_paths))::int AS topk, avg(pg_column_size(paths))::int AS cms
FROM hourly;
