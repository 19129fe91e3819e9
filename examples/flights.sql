-- Rolls the table flights up by origin and day, merges the rollup, and compares with exact SQL.
\pset footer off
CREATE EXTENSION IF NOT EXISTS exsketch;

\echo A rollup that keeps itself, with June held back and inserted afterwards:
CREATE TEMP TABLE june AS SELECT * FROM flights WHERE extract(month FROM departed_at) = 6;
DELETE FROM flights WHERE extract(month FROM departed_at) = 6;
SELECT exsketch_create_rollup('by_origin_and_day', $$
SELECT origin, departed_at::date AS day, kll_agg(delay) AS delays, req_agg(delay) AS tail,
       ull_agg((origin, destination, departed_at::date)) AS route_days,
       theta_agg((origin, destination)) AS routes, topk_agg(origin || '-' || destination) AS top_routes,
       cms_agg(destination) AS destinations
FROM flights GROUP BY 1, 2 $$);
INSERT INTO flights TABLE june;

\echo The rollup, and the mean bytes of each sketch:
SELECT count(*) AS rows, avg(pg_column_size(delays))::int AS kll, avg(pg_column_size(tail))::int AS req,
       avg(pg_column_size(route_days))::int AS ull, avg(pg_column_size(routes))::int AS theta,
       avg(pg_column_size(top_routes))::int AS topk, avg(pg_column_size(destinations))::int AS cms
FROM by_origin_and_day;

CREATE TABLE merged AS
SELECT kll_merge_agg(delays) AS delays, req_merge_agg(tail) AS tail,
       ull_merge_agg(route_days) AS route_days, theta_merge_agg(routes) AS routes,
       topk_merge_agg(top_routes) AS top_routes, cms_merge_agg(destinations) AS destinations
FROM by_origin_and_day;

-- The routes flown in every week of January and in none of June: as a sketch, and from the rows.
CREATE TABLE dropped AS
SELECT theta_intersect_agg(routes)
       - (SELECT theta_merge_agg(routes) FROM by_origin_and_day WHERE extract(month FROM day) = 6) AS routes
FROM (SELECT theta_merge_agg(routes) AS routes FROM by_origin_and_day
      WHERE extract(month FROM day) = 1 GROUP BY extract(week FROM day)) weeks;

CREATE VIEW exactly_dropped AS
WITH january AS (
    SELECT DISTINCT origin, destination, extract(week FROM departed_at) AS week
    FROM flights WHERE extract(month FROM departed_at) = 1
)
SELECT origin, destination FROM january GROUP BY 1, 2 HAVING count(*) = (SELECT count(DISTINCT week) FROM january)
EXCEPT SELECT origin, destination FROM flights WHERE extract(month FROM departed_at) = 6;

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
SELECT 'theta: routes in every week of January, none of June', (SELECT count(*) FROM exactly_dropped),
       round(theta_estimate(routes)), lower, upper
FROM dropped, theta_bounds(routes, 0.999)
UNION ALL
SELECT 'cms: flights to ' || destination, exact, cms_estimate(destinations, destination), lower, upper
FROM merged, busiest, cms_bounds(destinations, destination, 0.999);

\echo Answers from the merged rollup:
SELECT *, exact BETWEEN lower AND upper AS agrees FROM answers;

CREATE TABLE busiest_routes AS
SELECT rank, item AS route, exact, count, upper, certain, bar
FROM merged, topk_items(top_routes, 10)
LEFT JOIN (SELECT origin || '-' || destination AS item, count(*) AS exact FROM flights GROUP BY origin, destination) counted
    USING (item);

\echo The busiest routes, from the merged topk:
SELECT * FROM busiest_routes ORDER BY rank;

\set direct 'SELECT ull_agg((origin, destination, departed_at::date)) AS route_days, theta_agg((origin, destination)) AS routes, cms_agg(destination) AS destinations FROM flights'
\echo A direct build, at default settings:
EXPLAIN (COSTS OFF) :direct;
CREATE TABLE direct AS :direct;

CREATE VIEW sameness AS
SELECT merged.route_days::bytea = direct.route_days::bytea AS "ull has the same bytes",
       merged.routes::bytea = direct.routes::bytea AS "theta has the same bytes",
       merged.destinations::bytea = direct.destinations::bytea AS "cms has the same bytes"
FROM merged, direct;
TABLE sameness;

DO $$
BEGIN
    ASSERT (SELECT bool_and(exact BETWEEN lower AND upper) FROM answers), 'an answer is out of bounds';
    ASSERT (SELECT bool_and((exact BETWEEN count AND upper) IS TRUE) FROM busiest_routes), 'a route is out of bounds';
    ASSERT (SELECT sameness = ROW(true, true, true) FROM sameness), 'the rollup and the direct build differ';
END $$;
