-- The accuracy and size targets on the table flights. Serial plans make the figures repeat.
SET max_parallel_workers_per_gather = 0;

CREATE TEMP TABLE daily AS
SELECT departed_at::date, kll_agg(delay) AS kll, req_agg(delay) AS req FROM flights GROUP BY 1;
CREATE TEMP TABLE small AS
SELECT kll_agg(delay) AS kll, req_agg(delay) AS req, ull_agg(destination) AS ull, cms_agg(destination) AS cms,
       count(DISTINCT destination) AS destinations
FROM flights GROUP BY origin, departed_at::date;
CREATE TEMP TABLE whole AS
SELECT kll_agg(delay) AS kll, req_agg(delay) AS req FROM flights
UNION ALL SELECT kll_merge_agg(kll), req_merge_agg(req) FROM daily
UNION ALL SELECT kll_merge_agg(kll), req_merge_agg(req) FROM small;
CREATE TEMP TABLE truth AS
SELECT delay, (sum(count(*)) OVER (ORDER BY delay) / sum(count(*)) OVER ())::float8 AS rank FROM flights GROUP BY delay;

DO $$
BEGIN
    ASSERT (SELECT max(abs(kll_rank(kll, delay) - rank)) FROM whole, truth) <= 0.0003, 'kll: worst rank error';
    ASSERT (SELECT sqrt(avg(((req_rank(req, delay) - rank) / (1 - rank)) ^ 2)) FROM whole, truth WHERE rank < 1)
           <= 0.0075, 'req: error relative to the distance from the top';
    ASSERT (SELECT avg((rank BETWEEN lower - 1e-12 AND upper + 1e-12)::int)
            FROM whole, truth, kll_rank_bounds(kll, delay)) >= 0.99, 'kll: bounds';
    ASSERT (SELECT avg((rank BETWEEN lower - 1e-12 AND upper + 1e-12)::int)
            FROM whole, truth, req_rank_bounds(req, delay)) >= 0.99, 'req: bounds';
    ASSERT (SELECT bool_and(ull_estimate(ull) = destinations) FROM small), 'ull: small counts';
    ASSERT (SELECT bool_and(cms_estimate(counts, origin) = n)
            FROM (SELECT cms_agg(origin) AS counts FROM flights) built,
                 (SELECT origin, count(*) AS n FROM flights GROUP BY 1) exact), 'cms: departures';
    ASSERT (SELECT avg(pg_column_size(kll)) <= 840 AND avg(pg_column_size(req)) <= 1200 FROM daily), 'sizes by day';
    ASSERT (SELECT avg(pg_column_size(kll)) <= 150 AND avg(pg_column_size(ull)) <= 68 AND avg(pg_column_size(cms)) <= 300
            FROM small), 'sizes by origin and day';
    RAISE INFO 'the targets hold on the flights';
END $$;
