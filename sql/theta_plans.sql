-- Theta's aggregates give the same bytes under every plan.
\pset format unaligned
\pset tuples_only on

CREATE TABLE visits (shard int, x int) PARTITION BY LIST (shard);
CREATE TABLE visits_full PARTITION OF visits FOR VALUES IN (1, 2);
CREATE TABLE visits_empty PARTITION OF visits FOR VALUES IN (3);
CREATE TABLE visits_nulls PARTITION OF visits FOR VALUES IN (4);
CREATE TABLE visits_one PARTITION OF visits FOR VALUES IN (5);
INSERT INTO visits SELECT 1 + x % 2, x FROM numbers WHERE x BETWEEN 2 AND 20000 UNION ALL VALUES (4, NULL), (4, NULL), (5, 1);

-- Days 1 to 60 overlap and are of all sizes. Days 20 and 61 to 63 have no users, and 40 shares none with 41.
CREATE TABLE days (day int, users theta) PARTITION BY RANGE (day);
CREATE TABLE days_early PARTITION OF days FOR VALUES FROM (1) TO (41);
CREATE TABLE days_late PARTITION OF days FOR VALUES FROM (41) TO (61);
CREATE TABLE days_null PARTITION OF days FOR VALUES FROM (61) TO (64);
CREATE TABLE days_none PARTITION OF days FOR VALUES FROM (64) TO (70);
INSERT INTO days
SELECT day, (SELECT theta_agg(i, 5000 - 4900 * (day % 9 = 0)::int)
             FROM generate_series(CASE day WHEN 41 THEN 5000 ELSE day END, CASE day WHEN 41 THEN 5010 ELSE 80 + day * 7 % 11 * 50 END) i
             WHERE day <> 20 AND day <= 60)
FROM generate_series(1, 63) day;
ANALYZE visits, days;

-- The conditions under which a plan of partial aggregates is not chosen, or gives other bytes.
CREATE FUNCTION pg_temp.split_fails_for(results text, source text, conditions text[]) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    condition text;
    query text := 'SELECT (%s)::text AS result FROM %s WHERE (%s)::int > 0';
BEGIN
    FOREACH condition IN ARRAY conditions LOOP
        EXECUTE 'CREATE TEMP TABLE split AS ' || format(query, results, source, condition);
        IF NOT plan_has(format(query, results, source, condition), '"Partial"')
           OR (TABLE split) <> value_of(format(query, results, format('(TABLE %s OFFSET 0) fenced', source), condition)) THEN
            RETURN NEXT condition;
        END IF;
        DROP TABLE split;
    END LOOP;
END $$;
CREATE TEMP VIEW split_failures AS
SELECT pg_temp.split_fails_for('theta_agg(x), theta_agg(x, 99, 7), theta_datasketches_agg(x)', 'visits', '{true,x IS NULL,x < 0,x = 1}')
UNION ALL
SELECT pg_temp.split_fails_for('theta_merge_agg(users), theta_intersect_agg(users)', 'days',
                               '{true,day < 0,day > 60,day > 50,day < 20,day BETWEEN 30 AND 60,day BETWEEN 42 AND 60}');

SET max_parallel_workers_per_gather = 0;
SET enable_partitionwise_aggregate = on;
SET cpu_tuple_cost = 100;
SET jit = off;
TABLE split_failures;
SELECT error_of('SELECT theta_agg(x, 16 + (shard = 5)::int) FROM visits') LIKE '22023 k must not change%',
       error_of('SELECT theta_datasketches_agg(x, 16 + (shard = 5)::int) FROM visits') LIKE '22023 k must not change%';
RESET ALL;

SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
TABLE split_failures;
RESET ALL;

-- Hashed groups that spill, against sorted ones.
SET max_parallel_workers_per_gather = 0;
SET enable_hashagg = off;
CREATE TEMP TABLE by_sorting AS SELECT x % 5000, theta_agg(x, 16)::text FROM numbers GROUP BY 1;
RESET enable_hashagg;
SET enable_sort = off;
SET jit = off;
SET work_mem = '64kB';
CREATE TEMP TABLE by_hashing AS SELECT x % 5000, theta_agg(x, 16)::text FROM numbers GROUP BY 1;
RESET ALL;
SELECT count(*) FROM by_sorting NATURAL JOIN by_hashing;

-- Sliding and growing frames, with an aggregate used twice, against a subquery for each row.
SELECT reach, value_of(format($$
    SELECT count(*) FILTER (WHERE (everyone, regulars, again, weekdays)::text = (
               SELECT (theta_merge_agg(users), theta_intersect_agg(users), theta_intersect_agg(users), theta_agg(day %% 20, 16))::text
               FROM days WHERE day BETWEEN framed.day - %s AND framed.day))
    FROM (SELECT day, theta_merge_agg(users) OVER frame AS everyone, theta_intersect_agg(users) OVER frame AS regulars,
                 theta_intersect_agg(users) OVER frame AS again, theta_agg(day %% 20, 16) OVER frame AS weekdays
          FROM days WINDOW frame AS (ORDER BY day ROWS %s PRECEDING)) framed$$, replace(reach, 'UNBOUNDED', '99'), reach))
FROM unnest('{0,1,2,6,18,UNBOUNDED}'::text[]) reach;

-- The aggregate is the chain of the operator.
SELECT theta_intersect_agg(users) = (array_agg(users ORDER BY day))[1] & (array_agg(users ORDER BY day))[2] & (array_agg(users ORDER BY day))[3],
       theta_estimate(theta_intersect_agg(users))
FROM days WHERE day IN (1, 2, 4);

CREATE MATERIALIZED VIEW weeks AS SELECT day / 7 AS week, theta_merge_agg(users) FROM days GROUP BY 1;
CREATE UNIQUE INDEX ON weeks (week);
UPDATE days SET users = theta_update(users, 0) WHERE day = 62;
REFRESH MATERIALIZED VIEW CONCURRENTLY weeks;
SELECT count(*) FROM weeks NATURAL JOIN (SELECT day / 7 AS week, theta_merge_agg(users) FROM days GROUP BY 1) fresh;

DROP TABLE visits, days CASCADE;
