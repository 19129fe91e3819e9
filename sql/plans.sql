-- The same answers under every plan: parallel, partitionwise, spilled, windowed, and by any kernel.
\pset format unaligned
\pset tuples_only on

CREATE TABLE sharded (shard int, x int) PARTITION BY LIST (shard);
CREATE TABLE sharded_full PARTITION OF sharded FOR VALUES IN (1, 2);
CREATE TABLE sharded_empty PARTITION OF sharded FOR VALUES IN (3);
CREATE TABLE sharded_nulls PARTITION OF sharded FOR VALUES IN (4);
CREATE TABLE sharded_one PARTITION OF sharded FOR VALUES IN (5);
INSERT INTO sharded SELECT 1 + x % 2, x FROM numbers WHERE x > 1 UNION ALL VALUES (4, NULL), (4, NULL), (5, 1);
ANALYZE sharded;
CREATE TABLE serial_plan AS SELECT kll_agg(x) AS kll, req_agg(x) AS req, ull_agg(x) AS ull, cms_agg(x) AS cms,
       topk_agg(x) AS topk, theta_agg(x) AS theta, exphist_agg(x) AS exphist FROM numbers;
CREATE TABLE parts AS SELECT kll_agg(x) AS kll, req_agg(x) AS req, ull_agg(x) AS ull, cms_agg(x) AS cms,
       topk_agg(x) AS topk, theta_agg(x) AS theta, exphist_agg(x) AS exphist FROM numbers GROUP BY x % 500;
ANALYZE parts;

-- Statements of their own, because a subquery in a function is not run in parallel.
CREATE FUNCTION partial_plan_fails_for() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    condition text;
    query text;
    failed text := '';
BEGIN
    FOREACH condition IN ARRAY '{true,x IS NULL,x < 0,x = 1}'::text[] LOOP
        -- Spelled so that the planner can't tell how few rows pass.
        query := format('SELECT kll_agg(x) AS kll, req_agg(x) AS req, ull_agg(x) AS ull, cms_agg(x) AS cms,
                                topk_agg(x) AS topk, theta_agg(x) AS theta, exphist_agg(x) AS exphist
                         FROM sharded WHERE (%s)::int > 0', condition);
        EXECUTE 'CREATE TEMP TABLE partial AS ' || query;
        EXECUTE 'CREATE TEMP TABLE whole AS ' || replace(query, 'FROM sharded', 'FROM (TABLE sharded OFFSET 0) fenced');
        IF NOT plan_has(query, '"Partial"') OR NOT (
            SELECT (p.ull::text, p.cms::text, p.theta::text, p.exphist::text, topk_count(p.topk),
                    kll_count(p.kll), req_count(p.req), kll_min_value(p.kll), req_max_value(p.req))
                   IS NOT DISTINCT FROM
                   (w.ull::text, w.cms::text, w.theta::text, w.exphist::text, topk_count(w.topk),
                    kll_count(w.kll), req_count(w.req), kll_min_value(w.kll), req_max_value(w.req))
                   AND coalesce(abs(kll_rank(p.kll, 5e4) - kll_rank(w.kll, 5e4)) < 0.01
                                AND abs(req_rank(p.req, 99e3) - req_rank(w.req, 99e3)) < 0.001, true)
            FROM partial p, whole w) THEN
            failed := failed || condition || '; ';
        END IF;
        DROP TABLE partial, whole;
    END LOOP;
    RETURN coalesce(nullif(failed, ''), 'none');
END $$;

-- Partitionwise, where some partitions have no rows or only NULLs.
SET max_parallel_workers_per_gather = 0;
SET enable_partitionwise_aggregate = on;
SET cpu_tuple_cost = 100;
SELECT partial_plan_fails_for();
SELECT fails_for($$error_of('SELECT @_agg(x, 8 + (shard = 5)::int) FROM sharded') LIKE '22023 %'$$, '{kll,req,ull,topk,exphist}');
RESET ALL;

-- Parallel.
SET max_parallel_workers_per_gather = 2;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET cpu_tuple_cost = 100;
SELECT partial_plan_fails_for();
\set merge 'SELECT kll_merge_agg(kll) AS kll, req_merge_agg(req) AS req, ull_merge_agg(ull) AS ull, cms_merge_agg(cms) AS cms, topk_merge_agg(topk) AS topk, theta_merge_agg(theta) AS theta, exphist_merge_agg(exphist) AS exphist FROM parts'
CREATE TEMP TABLE merged AS :merge;
SELECT plan_has(:'merge', '"Partial"'), m.ull::bytea = s.ull::bytea, m.cms::bytea = s.cms::bytea, kll_count(m.kll),
       req_count(m.req), abs(kll_rank(m.kll, 5e4) - 0.5) < 0.005, abs(req_rank(m.req, 99e3) - 0.99) < 0.0005,
       m.theta::bytea = s.theta::bytea, topk_count(m.topk), m.exphist::bytea = s.exphist::bytea
FROM merged m, serial_plan s;
SELECT ull_count_distinct(x % 777) FROM sharded;
RESET ALL;

-- Hash aggregation that spills, sorted aggregation, and grouping sets.
SET max_parallel_workers_per_gather = 0;
SET enable_sort = off;
SET work_mem = '64kB';
SELECT fails_for($$
    SELECT bool_and(s = @_update_many(NULL, xs))
    FROM (SELECT @_agg(x) AS s, array_agg(x) AS xs FROM numbers WHERE x <= 9000 GROUP BY x % 1000) groups$$);
RESET enable_sort;
RESET work_mem;
SELECT fails_for($$
    SELECT bool_and(s = @_update_many(NULL, xs))
    FROM (SELECT @_agg(x) AS s, array_agg(x) AS xs FROM numbers GROUP BY CUBE (x % 3, x % 5)) groups$$);

-- Windows: a growing frame, a sliding frame, and one state under two final functions.
SELECT fails_for($$
    SELECT bool_and(growing = (SELECT @_agg(x ORDER BY position) FROM numbers n WHERE n.position <= w.position))
    FROM (SELECT position, @_agg(x) OVER (ORDER BY position) AS growing FROM numbers WHERE position <= 5000) w
    WHERE position % 499 = 1$$);
SELECT fails_for($$
    SELECT bool_and(sliding = expected AND merged = expected) FROM (
        SELECT @_agg(x) OVER w AS sliding, @_merge_agg(@_update(NULL, x)) OVER w AS merged,
               @_update_many(NULL, array_agg(x) OVER w) AS expected
        FROM numbers WHERE position <= 100 WINDOW w AS (ORDER BY position ROWS 9 PRECEDING)) frames$$);
SELECT fails_for($$SELECT @_agg(x) = @_agg(x) AND @_agg(x) = (SELECT @ FROM serial_plan) FROM numbers$$);
SELECT ull_count_distinct(x) = round(ull_estimate(ull_agg(x))) FROM numbers;

-- The portable kernels, in another connection, give the same bytes.
\connect
SET max_parallel_workers_per_gather = 0;
CREATE TEMP TABLE merged AS :merge;
SET exsketch.kernels = portable;
SELECT fails_for($$SELECT @_agg(x)::bytea = (SELECT @::bytea FROM serial_plan) FROM numbers$$);
SELECT fails_for($$SELECT @_merge_agg(@)::bytea = (SELECT @::bytea FROM merged) FROM parts$$);

DROP TABLE sharded, serial_plan, parts;
