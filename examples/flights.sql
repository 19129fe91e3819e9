-- Rolls the table flights up by origin and day, merges the rollup, and compares with exact SQL.
\pset footer off
CREATE EXTENSION IF NOT EXISTS exsketch;

CREATE TABLE by_origin_and_day AS
SELECT origin, departed_at::date AS day, kll_agg(delay) AS delays, req_agg(delay) AS tail,
       ull_agg((origin, destination, departed_at::date)) AS route_days,
       cms_agg(destination) AS destinations
FROM flights GROUP BY 1, 2;

\echo The rollup, and the mean bytes of each sketch:
SELECT count(*) AS rows, avg(pg_column_size(delays))::int AS kll, avg(pg_column_size(tail))::int AS req,
       avg(pg_column_size(route_days))::int AS ull, avg(pg_column_size(destinations))::int AS cms
FROM by_origin_and_day;

CREATE TABLE merged AS
SELECT kll_merge_agg(delays) AS delays, req_merge_agg(tail) AS tail,
       ull_merge_agg(route_days) AS route_days, cms_merge_agg(destinations) AS destinations
FROM by_origin_and_day;

-- The bounds are at 99.9%, because a parallel plan draws other coins on every run.
CREATE TABLE answers AS
WITH ranks AS (
    SELECT unnest(ARRAY[0.5, 0.9, 0.99, 0.999]) AS rank,
           unnest(percentile_disc(ARRAY[0.5, 0.9, 0.99, 0.999]) WITHIN GROUP (ORDER BY delay)) AS exact
    FROM flights
), busiest AS (
    SELECT destination, count(*) AS exact FROM flights GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 3
)
SELECT 'kll: delay at rank ' || rank AS question, exact::float8, kll_quantile(delays, rank) AS sketch,
       lower, upper
FROM merged, ranks, kll_quantile_bounds(delays, rank, 0.999)
UNION ALL
SELECT 'req: delay at rank ' || rank, exact, req_quantile(tail, rank), lower, upper
FROM merged, ranks, req_quantile_bounds(tail, rank, 0.999)
UNION ALL
SELECT 'ull: (route, day) pairs',
       (SELECT count(*) FROM (SELECT DISTINCT origin, destination, departed_at::date FROM flights) pairs),
       round(ull_estimate(route_days)), lower, upper
FROM merged, ull_bounds(route_days, 0.999)
UNION ALL
SELECT 'cms: flights to ' || destination, exact, cms_estimate(destinations, destination), lower, upper
FROM merged, busiest, cms_bounds(destinations, destination, 0.999);

\echo Answers from the merged rollup:
SELECT *, exact BETWEEN lower AND upper AS agrees FROM answers;

\set direct 'SELECT ull_agg((origin, destination, departed_at::date)) AS route_days, cms_agg(destination) AS destinations FROM flights'
\echo A direct build, at default settings:
EXPLAIN (COSTS OFF) :direct;
CREATE TABLE direct AS :direct;

CREATE VIEW sameness AS
SELECT merged.route_days::bytea = direct.route_days::bytea AS "ull has the same bytes",
       merged.destinations::bytea = direct.destinations::bytea AS "cms has the same bytes"
FROM merged, direct;
TABLE sameness;

DO $$
BEGIN
    ASSERT (SELECT bool_and(exact BETWEEN lower AND upper) FROM answers), 'an answer is out of bounds';
    ASSERT (SELECT sameness = ROW(true, true) FROM sameness), 'the rollup and the direct build differ';
END $$;
