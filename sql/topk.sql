-- topk: its answers against exact SQL, NULLs, parameters, plans and windows.
\pset format unaligned

CREATE TABLE visits AS
SELECT position, x % 40 AS part, 100000 / x AS skewed, x % 7 AS few, x % 5000 AS flat,
       position / 20 AS sorted, 300 / (x % 300 + 1) + position / 500 AS drifting,
       CASE WHEN position / 100 % 10 = 0 THEN position / 1000 ELSE x % 3001 END AS bursty,
       (x % 11)::bigint << x % 35 AS weight
FROM numbers;
ANALYZE visits;

-- Exact while the items fit. A tie for the last place is not certain.
SELECT top.* FROM topk_items(topk_update_many(NULL, '{b,a,c,a,d,b,a,c,a}'::text[]), 2) top;
SELECT top.* FROM topk_items(topk_update_many(NULL, '{10,9,-1,-300,9,10,-1,-300,7}'::int[])) top;
SELECT topk_info(s), topk_count(s), topk_estimate(s, 1), topk_bounds(s, 1), topk_bounds(s, -1) AS absent
FROM (SELECT topk_agg(skewed) AS s FROM visits) built;

-- What is wrong with a sketch of a column, by the exact counts.
CREATE FUNCTION topk_faults(s topk, item text, weight text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    faults text;
BEGIN
    EXECUTE format($q$
        WITH exact AS (SELECT %s AS item, sum(%s) AS n FROM visits GROUP BY 1),
             ranked AS (SELECT *, count(*) OVER (ORDER BY n DESC) AS worst_rank FROM exact),
             top AS (SELECT * FROM topk_items($1, 10))
        SELECT concat_ws(', ',
            (SELECT 'bounds' FROM exact, topk_bounds($1, item) WHERE n NOT BETWEEN lower AND upper LIMIT 1),
            (SELECT 'list' FROM top LEFT JOIN ranked ON ranked.item = top.item::int
             WHERE (n BETWEEN count AND upper AND count = topk_estimate($1, ranked.item)
                    AND (worst_rank <= 10 OR NOT certain)) IS NOT TRUE LIMIT 1),
            (SELECT 'length' FROM top HAVING count(*) <> 10),
            (SELECT 'total' FROM exact HAVING sum(n) <> topk_count($1)),
            (SELECT 'error bound' WHERE (topk_info($1)->'error_bound')::bigint
                                        > topk_count($1) / ((topk_info($1)->'capacity')::int + 1)))
    $q$, item, weight) INTO faults USING s;
    RETURN faults;
END $$;

SELECT item, weight, way, faults
FROM unnest('{skewed,flat,sorted,drifting,bursty}'::text[]) item, unnest('{1,weight}'::text[]) weight,
     (VALUES ('direct', 'SELECT topk_weighted_agg(%s, %s, 50) FROM visits'),
             ('rolled up', 'SELECT topk_downsize(topk_merge_agg(s), 20)
                            FROM (SELECT topk_weighted_agg(%s, %s, 30 + part) AS s FROM visits GROUP BY part) parts')
     ) ways (way, query),
     topk_faults(value_of(format(query, item, weight))::topk, item, weight) faults
WHERE faults <> '';

-- The check itself can fail.
SELECT topk_faults((SELECT topk_agg(skewed + 1) FROM visits), 'skewed', '1');

SELECT capacity, count(*) AS listed, bool_or(certain) AS certain_on_flat_data
FROM unnest('{10,1000,5000}'::int[]) capacity, topk_items((SELECT topk_agg(flat, capacity) FROM visits))
GROUP BY 1 ORDER BY 1;

-- Every way to the same counts gives the same bytes.
SELECT topk_agg(few) = topk_agg(few, 1000) AS default_capacity,
       topk_agg(few) = topk_weighted_agg(few, 1) AS weighted,
       topk_weighted_agg(few, weight) = topk_weighted_agg(few, weight, 1000) AS weighted_default,
       topk_agg(few) = topk_agg(few::numeric(5, 2) ORDER BY few DESC) AS any_order_and_type,
       topk_agg(flat) = topk_update_many(NULL, array_agg(flat)) AS many,
       topk_weighted_agg(few, weight) = topk_update_many(topk_new(), array_agg(few), array_agg(weight)) AS many_weights,
       topk_update(NULL, 1) = topk_update(topk_new(1000), 1, 1) AS update_defaults
FROM visits;

-- NULL, nothing, and empty sketches.
SELECT topk_agg(NULL::int) IS NULL AS no_items, topk_weighted_agg(1, NULL) IS NULL AS no_weights,
       topk_merge_agg(NULL::topk) IS NULL AS no_sketches, topk_weighted_agg(1, 0) = topk_new() AS weight_of_0;
SELECT s || NULL::topk = s AND NULL::topk || s = s AS merge, topk_update(s, NULL::int) = s AS item,
       topk_update(s, 1, NULL) = s AS weight, topk_update_many(s, NULL::int[]) = s AS items,
       topk_update_many(s, '{NULL,1}'::int[], '{1,NULL}') = s AS elements,
       s || topk_new(1) = s AND topk_new(1) || s = s AND topk_new(5000) || s = s AS empty_side,
       topk_info(s || topk_update(topk_new(5), 1))->'capacity' AS smaller
FROM (SELECT topk_agg(few) AS s FROM visits) built;
SELECT num_nonnulls(topk_estimate(NULL, 1), topk_estimate(topk_new(), NULL::int), topk_bounds(NULL, 1), topk_count(NULL),
                    topk_info(NULL), topk_downsize(NULL, 1), topk_update(NULL, NULL::int), topk_from_jsonb(NULL),
                    topk_deserialize_datasketches(NULL)) AS answers,
       (SELECT count(*) FROM topk_items(NULL)) + (SELECT count(*) FROM topk_items(topk_new())) AS rows,
       topk_bounds(topk_new(), 'a'), topk_info(topk_new());

-- Parameters.
SELECT call, value, error
FROM unnest('{topk_new(%s),"topk_agg(1, %s)","topk_agg(NULL::int, %s)","topk_weighted_agg(1, 1, %s)",
              "topk_downsize(topk_new(1000000), %s)","topk_downsize(NULL, %s)",
              "SELECT count(*) FROM topk_items(NULL, %s)"}'::text[]) call,
     unnest('{-1,0,"NULL",1000001,2147483647}'::text[]) value, error_of(format(call, value)) error
WHERE error !~ '^22023 (capacity|n) must be between 1 and 1000000, not';

\pset tuples_only on
SELECT error_of(call) FROM (VALUES
    ('topk_downsize(topk_new(10), 11)'),
    ('SELECT topk_agg(x, x) FROM generate_series(1, 2) x'),
    ('SELECT topk_weighted_agg(1, x) FROM unnest(ARRAY[1, -1]) x'),
    ('topk_update_many(NULL, ARRAY[1, 2], ARRAY[1])'),
    ('SELECT topk_weighted_agg(x, 4611686018427387904) FROM generate_series(1, 2) x'),
    ('topk_update(NULL, 1, 9223372036854775807) || topk_update(NULL, 2)'),
    ('topk_new(10)::topk(20)'),
    ('NULL::topk(0)'),
    ('ull_new()::bytea::topk')
) calls (call);

-- Suspect input is an error under any setting.
SET exsketch.suspect_input = ignore;
SELECT error_of(call) FROM (VALUES
    ($$topk_update(topk_update(NULL, 42), '42')$$),
    ($$topk_update(NULL, 42) || topk_update(NULL, '42')$$),
    ($$topk_estimate(topk_update(NULL, 42), '42')$$),
    ($$topk_bounds(topk_update(NULL, (1, 'a'::text)), ('a'::text, 1))$$),
    ($$topk_agg(topk_new())$$),
    ($$topk_update(NULL, ARRAY[ull_new()])$$),
    ($$topk_update_many(NULL, ARRAY[ull_new()])$$),
    ($$topk_estimate(topk_new(), ull_new())$$),
    ($$SELECT topk_agg(a || b) FROM (VALUES ('a' COLLATE "C", 'b' COLLATE "POSIX")) v (a, b)$$),
    ($$topk_agg(1::money)$$)
) calls (call);
RESET exsketch.suspect_input;
\pset tuples_only off

-- A column's modifier, an upsert, and round trips.
CREATE TABLE leaders (day int PRIMARY KEY, s topk(20));
INSERT INTO leaders SELECT n, coalesce((SELECT topk_agg(x % 23, 20) FROM generate_series(1, n) x), topk_new(20))
FROM unnest('{0,1,2,3,4,5,19,20,21,1000}'::int[]) n;
INSERT INTO leaders SELECT -1, topk_weighted_agg(skewed::text, weight, 20) FROM visits;
CREATE TABLE leaders_before AS TABLE leaders;
INSERT INTO leaders SELECT 5, topk_agg(few) FROM visits WHERE false
ON CONFLICT (day) DO UPDATE SET s = leaders.s || excluded.s;
INSERT INTO leaders SELECT 6, topk_agg(few) FROM visits;
SELECT count(*) AS days, count(DISTINCT s::text) AS spellings, max(topk_count(s)) > 2 ^ 32 AS heavy,
       bool_and(s::text::topk::text = s::text AND s::bytea::topk::text = s::text) AS round_trips,
       format_type(max(atttypid), max(atttypmod))
FROM leaders JOIN leaders_before USING (day, s), pg_attribute WHERE attrelid = 'leaders'::regclass AND attname = 's';

-- Parallel and partitionwise plans, where some sides see nothing.
CREATE TABLE split_visits (part int, few int, at date, skewed int) PARTITION BY RANGE (part);
CREATE TABLE split_visits_low PARTITION OF split_visits FOR VALUES FROM (0) TO (20);
CREATE TABLE split_visits_high PARTITION OF split_visits FOR VALUES FROM (20) TO (40);
CREATE TABLE split_visits_nulls PARTITION OF split_visits FOR VALUES FROM (40) TO (41);
CREATE TABLE split_visits_empty PARTITION OF split_visits DEFAULT;
INSERT INTO split_visits SELECT part, few, date '2026-01-01' + few, skewed FROM visits UNION ALL VALUES (40, NULL::int, NULL::date, NULL::int);
ANALYZE split_visits;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET enable_partitionwise_aggregate = on;
\set query 'SELECT topk_agg(few) AS exact, topk_agg(at) AS dates, topk_agg(skewed, 10) AS pruned, topk_agg(few) FILTER (WHERE few < 0) AS nothing FROM split_visits'
CREATE TABLE in_parallel AS :query;
SELECT plan_has(:'query', '"Partial"') AS partial, exact = (SELECT topk_agg(few) FROM visits) AS exact,
       dates = (SELECT topk_agg(date '2026-01-01' + few) FROM visits) AS dates,
       topk_faults(pruned, 'skewed', '1') AS faults, (SELECT bool_and(certain) FROM topk_items(pruned)) AS certain,
       nothing IS NULL AS nothing
FROM in_parallel;
SET max_parallel_workers_per_gather = 0;
SELECT error_of('SELECT topk_agg(few, 10 + part / 20) FROM split_visits') ~ 'must not change' AS other_capacities;
RESET ALL;

-- Windows give what subqueries give.
WITH rows AS (SELECT position, nullif(few, 0) * interval '1 day' AS item, weight FROM visits WHERE position <= 200),
windows AS (
    SELECT position, topk_agg(item) OVER sliding, topk_weighted_agg(item, weight, 3) OVER sliding,
           topk_merge_agg(topk_update(NULL, item)) OVER sliding, topk_agg(item) OVER (ORDER BY position) AS growing
    FROM rows WINDOW sliding AS (ORDER BY position ROWS 9 PRECEDING))
SELECT count(*) AS disagree FROM windows w
WHERE (topk_agg, topk_weighted_agg, topk_merge_agg, growing) IS DISTINCT FROM (
    SELECT (topk_agg(item) FILTER (WHERE near), topk_weighted_agg(item, weight, 3) FILTER (WHERE near),
            topk_agg(item) FILTER (WHERE near), topk_agg(item))
    FROM (SELECT *, position >= w.position - 9 AS near FROM rows WHERE position <= w.position) frame);

DROP TABLE visits, leaders, leaders_before, split_visits, in_parallel;
DROP FUNCTION topk_faults;

-- What is known to be heaviest stays, though it came first: 100000, 99999 and 99998, and 0 with 300. So it does in parallel.
SELECT item FROM topk_items((SELECT topk_weighted_agg(i, i ORDER BY i DESC) FROM generate_series(1, 100000) i), 3);
SELECT item, count FROM topk_items((SELECT topk_agg(CASE WHEN i <= 300 THEN 0 ELSE i END, 20) FROM generate_series(1, 200000) i), 1);
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET max_parallel_workers_per_gather = 2;
SELECT plan_has('SELECT topk_weighted_agg(position, 100001 - position) FROM numbers', 'Partial');
CREATE TEMP TABLE heaviest_first AS SELECT topk_weighted_agg(position, 100001 - position) AS s FROM numbers;
SELECT item, count FROM heaviest_first, topk_items(s, 3);
RESET ALL;
