-- The planner is told a state's size by the rows that its group is expected to have.
\pset format unaligned
\pset tuples_only on

CREATE FUNCTION pg_temp.batches(query text) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) ' || query INTO plan;
    RETURN plan -> 0 -> 'Plan' -> 'HashAgg Batches';
END $$;

CREATE TEMP TABLE grouped AS SELECT x % 5000 AS small, x % 100 AS large, x % 5 AS tied, x FROM numbers;
ANALYZE grouped;
SET hash_mem_multiplier = 2;

-- 5,000 small groups stay in memory, and none is sorted.
SELECT fails_for($$pg_temp.batches('SELECT @_agg(tied) FROM grouped GROUP BY small') = 1$$);

-- 100 groups that grow large are not all let in, though they start small.
SET work_mem = '64kB';
SET enable_sort = off;
SELECT fails_for($$pg_temp.batches('SELECT @_agg(x) FROM grouped GROUP BY large') > 1$$);
RESET ALL;

-- Planning works whatever there is to go by.
SELECT fails_for(format($$SELECT count(s) > 0 FROM (SELECT @_agg(a.x) AS s FROM %s) built$$, source)) FROM unnest(ARRAY[
    '(VALUES (1)) a (x) GROUP BY x', '(SELECT 1 AS x) a GROUP BY 1 + x', 'generate_series(1, 9) a (x) GROUP BY x % 2',
    'grouped a LEFT JOIN grouped b ON b.x = -a.x WHERE a.x < 99 GROUP BY b.tied, a.large',
    'grouped a WHERE x < 99 GROUP BY GROUPING SETS (small, (large, tied), ())',
    '(TABLE grouped UNION ALL TABLE grouped) a WHERE x < 99 GROUP BY (SELECT a.tied)']) source;
SELECT error_of('SELECT count(*) FROM (SELECT ull_agg(x, 99), cms_agg(x, 16, 2, 40) FROM grouped WHERE x < 0 GROUP BY small) none');
