-- A kept rollup through its life: history, retention, rebuilds, new columns, and rollups on it.
\set ECHO none
CREATE SCHEMA kept;
SET search_path = kept, public;
\i test/support/rollups.sql
\set ECHO all
\pset format unaligned
\pset tuples_only on
SET timezone = UTC;
SET datestyle = ISO;

CREATE TABLE events (minute int, tenant text, x int);
CREATE PROCEDURE add(first int, last int) LANGUAGE sql AS $$
    INSERT INTO events SELECT i % 240, 't' || i % 2, i % 90 FROM generate_series(first, last) i
$$;
CALL add(1, 600);

-- Without history it starts empty, and a rebuild adds the rows later.
SELECT exsketch_create_rollup('minutes', $$
    SELECT minute, tenant, count(*) AS n, min(x) AS least, kll_agg(x) AS xs, ull_agg(x) AS users FROM events GROUP BY 1, 2 $$, false);
CALL add(601, 610);
SELECT sum(n) FROM minutes;
SELECT exsketch_rebuild_rollup('minutes', high => 100), exsketch_rebuild_rollup('minutes', low => '100');
SELECT agrees('minutes');

-- Rollups on it are as fresh as it is.
CALL add(611, 700);
SELECT exsketch_create_rollup('hours', $$
    SELECT minute / 60 AS hour, tenant, sum(n) AS n, min(least) AS least, kll_merge_agg(xs) AS xs, sum(users) AS users,
           sum(n) FILTER (WHERE minute % 60 < 30) AS early
    FROM minutes WHERE minute <> 7 GROUP BY 1, 2 $$);
SELECT exsketch_create_rollup('days', 'SELECT hour / 2 AS day, sum(n) AS n, sum(xs) AS xs FROM hours GROUP BY 1');
SELECT exsketch_create_rollup('ever', 'SELECT sum(n) AS n FROM days');
CREATE VIEW all_agree AS
SELECT (SELECT count(*) FROM unnest('{hours,days,ever}'::text[]) name, differences(name::regclass)) AS unfolded,
       agrees('minutes') AS minutes, agrees('hours') AS hours, agrees('days') AS days, agrees('ever') AS ever;
TABLE all_agree;
CALL add(701, 900);
TABLE all_agree;

-- A row that only a rollup above can't take fails as well.
SELECT exsketch_create_rollup('inverse', 'SELECT 1 / (hour - 9) AS k, sum(n) FROM hours GROUP BY 1');
SELECT outcome_of('INSERT INTO events VALUES (540)');
SELECT outcome_of($$SELECT exsketch_drop_rollup('hours')$$);
SELECT exsketch_drop_rollup('inverse');
INSERT INTO events VALUES (540), (NULL);
TABLE all_agree;

-- A rebuild mends what was updated, above too, but loses no history unless it is forced.
SET exsketch.suspect_input = ignore;
UPDATE events SET x = -x WHERE minute = 70 OR minute IS NULL;
CALL add(901, 1000);
SELECT exsketch_rebuild_rollup('minutes', 70, 71);
TABLE all_agree;
DELETE FROM events WHERE minute = 70 AND x < -50 OR minute = 540;
SELECT outcome_of($$SELECT exsketch_rebuild_rollup('minutes', 0, 100)$$);
SELECT outcome_of($$SELECT exsketch_rebuild_rollup('minutes', 100)$$);
CALL add(1001, 1100);
SELECT exsketch_rebuild_rollup('minutes', force => true);
TABLE all_agree;

-- DELETE forgets keys, folded or not. Those above keep them, and guard them from a rebuild.
CALL add(1101, 1300);
CREATE TABLE old_hours AS TABLE hours;
WITH deleted AS (DELETE FROM minutes WHERE minute < 90 RETURNING n)
SELECT sum(n) = (SELECT count(*) FROM events WHERE minute < 90) FROM deleted;
SELECT min(minute) FROM minutes;
SELECT agrees('hours', 'TABLE old_hours');
SELECT exsketch_rebuild_rollup('minutes', 120, 180);
SELECT outcome_of($$SELECT exsketch_rebuild_rollup('minutes', 100, 101)$$);
SELECT outcome_of($$SELECT exsketch_rebuild_rollup('hours')$$);
SELECT exsketch_rebuild_rollup('minutes', 100, 101, true);
SELECT hour, tenant FROM (TABLE old_hours EXCEPT TABLE hours) changed;
SELECT exsketch_rebuild_rollup('minutes');
TABLE all_agree;
DELETE FROM hours WHERE hour = 0;
INSERT INTO events VALUES (1, 't1', 1);
SELECT hour, n FROM hours WHERE hour = 0;
SELECT exsketch_rebuild_rollup('hours');
TABLE all_agree;

-- INSERT merges history in, and it reaches those above.
CREATE TABLE older AS SELECT i % 4 * 100 - 200 AS minute, 't0' AS tenant, i AS x FROM generate_series(1, 40) i;
INSERT INTO minutes SELECT minute, tenant, count(*), min(x), kll_agg(x), ull_agg(x) FROM older GROUP BY 1, 2, x % 3;
SELECT agrees('minutes', $$
    SELECT minute, tenant, count(*), min(x), kll_agg(x), ull_agg(x) FROM (TABLE events UNION ALL TABLE older) t GROUP BY 1, 2 $$);
SELECT agrees('hours'), agrees('days'), agrees('ever'), exsketch_rebuild_rollup('hours') > 0;
SELECT outcome_of($$SELECT exsketch_rebuild_rollup('minutes', 0, 1)$$);
COPY days (day, n) FROM STDIN;
1	1000
\.
SELECT n - (SELECT sum(n) FROM hours) FROM ever;
SELECT state_of($$SELECT exsketch_rebuild_rollup('minutes', 130, 131)$$);
SELECT exsketch_rebuild_rollup('minutes', force => true) > 0;
TABLE all_agree;

-- History must merge with the rows to come, even for a key that has none yet.
SELECT outcome_of('INSERT INTO minutes (minute, xs) SELECT -1, kll_agg(1, 100)');
SELECT state_of('INSERT INTO hours (hour, users) SELECT -1, ull_hll_agg(1, 14)');
SELECT state_of('INSERT INTO minutes (minute, n) VALUES (-1, 9e18)');
SELECT state_of('UPDATE minutes SET n = 0');

-- A new column is NULL for each key that has older rows, until it is rebuilt.
CREATE VIEW report AS SELECT minute, n, kll_count(xs) FROM minutes;
SELECT 'minutes'::regclass::oid AS before \gset
INSERT INTO events VALUES (300, 't0', 1);
SELECT exsketch_alter_rollup('minutes', $$
    SELECT minute, tenant, count(*) AS n, min(x) AS least, kll_agg(x) AS xs, ull_agg(x) AS users, sum(x) AS total
    FROM events GROUP BY 1, 2 $$)::oid = :before;
INSERT INTO events VALUES (300, 't0', 2), (301, 't0', 3), (360, 't0', 4), (0, 't0', 5);
SELECT minute, n, total FROM minutes WHERE total IS NOT NULL OR minute = 300 ORDER BY 1;
SELECT exsketch_fold_rollup('minutes');
SELECT minute, n, total FROM minutes WHERE total IS NOT NULL OR minute = 300 ORDER BY 1;

-- So it is above, wherever a part of the key lacks it.
SELECT exsketch_create_rollup('totals', 'SELECT minute / 60 AS hour, sum(total) AS total FROM minutes GROUP BY 1');
SELECT * FROM totals WHERE hour > 4 ORDER BY 1;
SELECT exsketch_rebuild_rollup('minutes', 300, 301);
SELECT * FROM totals WHERE total IS NOT NULL ORDER BY 1;
INSERT INTO minutes (minute, tenant, n) VALUES (360, 't0', 1);
SELECT * FROM totals WHERE total IS NOT NULL ORDER BY 1;
SELECT exsketch_rebuild_rollup('minutes', force => true) > 0;
SELECT agrees('totals');
TABLE all_agree;

-- Columns can go, move and get other names. History, rights, comments and the views on it stay.
CREATE ROLE regress_reader;
GRANT SELECT ON hours TO regress_reader WITH GRANT OPTION;
GRANT INSERT (n) ON hours TO PUBLIC;
COMMENT ON VIEW hours IS 'it''s by hour';
COMMENT ON COLUMN hours.n IS 'rows';
ALTER VIEW hours SET (security_barrier);
CREATE VIEW hour_report AS SELECT hour, n, kll_count(xs) FROM hours;
CREATE TABLE old_report AS TABLE hour_report;
SELECT exsketch_alter_rollup('hours', $$
    SELECT sum(total) AS total, minute / 60 AS hour, tenant, kll_merge_agg(xs) AS n, sum(n) AS requests
    FROM minutes WHERE minute <> 7 GROUP BY 2, 3 $$);
TABLE hour_report EXCEPT TABLE old_report;
SELECT count(*) = count(requests), count(total) FROM hours;
SELECT has_table_privilege('regress_reader', 'hours', 'SELECT WITH GRANT OPTION'), has_table_privilege('regress_reader', 'hours', 'INSERT'),
       has_column_privilege('regress_reader', 'hours', 'requests', 'INSERT'), obj_description(oid), col_description(oid, 5), reloptions
FROM pg_class WHERE oid = 'hours'::regclass;
CALL add(1301, 1400);
SELECT exsketch_rebuild_rollup('hours') > 0;
TABLE all_agree;
SELECT exsketch_alter_rollup('minutes', 'SELECT minute, tenant, sum(x) AS total, count(*) AS n, kll_agg(x) AS xs FROM events GROUP BY 1, 2');
CALL add(1401, 1500);
TABLE all_agree;
SELECT count(*) FROM report WHERE n <> kll_count;
SELECT string_agg(relname, ' ' ORDER BY relname COLLATE "C") FROM pg_class
WHERE relnamespace = 'kept'::regnamespace AND relname ~ '^(minutes|exsketch)';
SELECT string_agg(attname, ' ' ORDER BY attnum) FROM pg_attribute
WHERE attrelid = 'minutes_parts'::regclass AND attnum > 0 AND NOT attisdropped;

SELECT outcome_of(format('SELECT exsketch_alter_rollup(''minutes'', %L)', query)) FROM unnest(ARRAY[
    'SELECT minute, tenant, count(*) FROM older GROUP BY 1, 2', 'SELECT minute, count(*) FROM events GROUP BY 1',
    'SELECT minute, upper(tenant), count(*) FROM events GROUP BY 1, 2', 'SELECT minute, tenant, count(*) FROM events WHERE x > 0 GROUP BY 1, 2',
    'SELECT minute, tenant, avg(x) FROM events GROUP BY 1, 2', 'SELECT minute, tenant, count(*), kll_agg(x) FROM events GROUP BY 1, 2']) query;
TABLE all_agree;
DROP OWNED BY regress_reader;
DROP ROLE regress_reader;

SET client_min_messages = warning;
DROP SCHEMA kept CASCADE;
