-- exphist in a kept rollup.
\pset format unaligned
\pset tuples_only on

CREATE TABLE timings (route int, ms float8, point exphist);
INSERT INTO timings SELECT x % 3, 1e5 / x FROM numbers WHERE position <= 5000;
SELECT exsketch_create_rollup('by_route', $$
    SELECT route, exphist_agg(ms, 8, 300) AS own, exphist_weighted_agg(ms * interval '1 ms', 2) AS twice, sum(point) AS points
    FROM timings GROUP BY 1$$);

-- Row by row and in batches, folded or not, it has the bytes of one aggregate.
DO $$ BEGIN
    FOR i IN 1 .. 60 LOOP
        INSERT INTO timings SELECT x % 3, 1e5 / x, exphist_from_exponential(i % 5, i, ARRAY[1, x])
        FROM numbers WHERE position BETWEEN 100 * i AND 100 * i + i % 2 * 99;
    END LOOP;
END $$;
CREATE VIEW wrong_routes AS
SELECT count(*) FILTER (WHERE kept::text IS DISTINCT FROM plain::text), count(*) AS of_all FROM by_route kept FULL JOIN (
    SELECT route, exphist_agg(ms, 8, 300), exphist_weighted_agg(ms * interval '1 ms', 2), sum(point) FROM timings GROUP BY 1) plain USING (route);
TABLE wrong_routes;
SELECT exsketch_fold_rollup('by_route') \gset
TABLE wrong_routes;

-- A point that would not merge with its key's is refused when it comes, and blocks nothing.
\set VERBOSITY terse
INSERT INTO timings VALUES (0, 1, exphist_from_buckets('{1}', '{1,1}'));
INSERT INTO timings VALUES (0, 'NaN', NULL);
SELECT exsketch_fold_rollup('by_route') \gset
TABLE wrong_routes;

-- Its rows are cumulative, so its results are no parts of a union.
SELECT exsketch_create_rollup('by_le', 'SELECT exphist_le_agg(ms, route) AS s FROM timings');

DROP VIEW wrong_routes;
SELECT exsketch_drop_rollup('by_route');
DROP TABLE timings;
