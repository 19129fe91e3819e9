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

-- With right statistics, a hash table stays within twice its limit, whatever the plan.
CREATE FUNCTION pg_temp.overruns(query text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) ' || query INTO plan;
    RETURN jsonb_path_exists(plan, 'strict $.**."Peak Memory Usage" ? (@ > 2 * 1024)', silent => true);
END $$;

CREATE TEMP TABLE pairs AS SELECT x % 100 AS a, x % 99 AS b, x, repeat('long ', 95) || x AS path FROM numbers WHERE x <= 60000;
CREATE TEMP TABLE days (tenant int, day int, kll kll, req req, ull ull, cms cms, topk topk, theta theta, long topk, wide cms, typed ull(17))
    PARTITION BY HASH (day);
SELECT format('CREATE TEMP TABLE days_%s PARTITION OF days FOR VALUES WITH (MODULUS 8, REMAINDER %1$s)', i) FROM generate_series(0, 7) i \gexec
INSERT INTO days
SELECT tenant, made.* FROM generate_series(1, 60) tenant, (
    SELECT b % 40 AS day, kll_agg(sqrt(x)), req_agg(sqrt(x)), ull_agg(x), cms_agg(x), topk_agg(x), theta_agg(x),
           topk_agg(path) FILTER (WHERE x < 800), cms_agg(x, 16384, 5), ull_agg(x, 17)
    FROM pairs WHERE x <= 4000 GROUP BY 1) made ORDER BY day;
CREATE TEMP TABLE side_by_side AS SELECT x, position % 4400 AS key FROM numbers WHERE position <= 50000;
ANALYZE pairs, days, side_by_side;
SET work_mem = '512kB';
SET hash_mem_multiplier = 2;
SET enable_sort = off;
SET jit = off;

SELECT sets, fails_for(format($$NOT pg_temp.overruns('SELECT @_agg(x) FROM pairs GROUP BY %s')$$, sets))
FROM unnest(ARRAY['GROUPING SETS (a, b)', 'CUBE (a, b)']) sets;
SELECT fails_for($$NOT pg_temp.overruns('SELECT @_agg(x) FROM side_by_side GROUP BY key')$$);
SELECT item, pg_temp.overruns(format('SELECT topk_agg(%s) FROM pairs GROUP BY a', item))
FROM unnest(ARRAY['path', 'upper(path)', 'x || repeat(''-'', 480)']) item;

CREATE FUNCTION pg_temp.overrunning_merges() RETURNS SETOF text LANGUAGE sql AS $$
    SELECT merged || ' by ' || keys
    FROM unnest('{kll,req,ull,cms,topk,theta,long,wide,typed,topk || topk}'::text[]) merged,
         unnest(ARRAY['tenant', 'GROUPING SETS (tenant, day)']) keys
    WHERE pg_temp.overruns(format('SELECT sum(%s) FROM days GROUP BY %s', merged, keys))
$$;
SELECT pg_temp.overrunning_merges();

-- Items that share their start take little room until they are opened.
CREATE TEMP TABLE prefixed AS
SELECT tenant, s FROM generate_series(1, 8) tenant, (SELECT x / 40 AS part, topk_agg(path, 200) AS s FROM pairs WHERE x < 8000 GROUP BY 1) parts
ORDER BY part;
ANALYZE prefixed;
SELECT pg_temp.overruns('SELECT sum(s) FROM prefixed GROUP BY tenant');

-- A plan in two stages would open every group's sketches.
SET enable_partitionwise_aggregate = on;
SET cpu_tuple_cost = 100;
SELECT pg_temp.overrunning_merges();
RESET ALL;

-- Small sketches in many groups are merged in one pass.
CREATE TEMP TABLE small AS SELECT small % 2000 AS key, kll_agg(x) AS kll, topk_agg(tied) AS topk FROM grouped GROUP BY small;
ANALYZE small;
SELECT pg_temp.batches('SELECT sum(kll), sum(topk) FROM small GROUP BY key');

-- Each aggregate is sized once, so planning many takes about the memory that it takes for sums.
CREATE FUNCTION pg_temp.planning_memory(aggregate text) RETURNS text LANGUAGE sql AS $$
    SELECT format($q$SELECT (SELECT total_bytes FROM pg_backend_memory_contexts WHERE name = 'MessageContext') AS %s
                     WHERE (SELECT count(wide) FROM (SELECT %s FROM grouped WHERE x < 9 GROUP BY small) wide) > 0$q$,
                  aggregate, string_agg(format('%s(x) FILTER (WHERE large = %s)', aggregate, i), ', '))
    FROM generate_series(1, 300) i
$$;
SET jit = off;
SELECT pg_temp.planning_memory('sum') AS sums, pg_temp.planning_memory('kll_agg') AS sketches \gset
:sums \gset
:sketches \gset
SELECT :kll_agg <= 3 * :sum;

-- Planning works whatever there is to go by.
SELECT fails_for(format($$SELECT count(s) > 0 FROM (SELECT @_agg(a.x) AS s FROM %s) built$$, source)) FROM unnest(ARRAY[
    '(VALUES (1)) a (x) GROUP BY x', '(SELECT 1 AS x) a GROUP BY 1 + x', 'generate_series(1, 9) a (x) GROUP BY x % 2',
    'grouped a LEFT JOIN grouped b ON b.x = -a.x WHERE a.x < 99 GROUP BY b.tied, a.large',
    'grouped a WHERE x < 99 GROUP BY GROUPING SETS (small, (large, tied), ())',
    '(TABLE grouped UNION ALL TABLE grouped) a WHERE x < 99 GROUP BY (SELECT a.tied)']) source;
SELECT error_of('SELECT count(*) FROM (SELECT ull_agg(x, 99), cms_agg(x, 16, 2, 40) FROM grouped WHERE x < 0 GROUP BY small) none');
