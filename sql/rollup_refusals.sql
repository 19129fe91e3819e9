-- Each query that a rollup can't keep is refused at once, with the cause and the way out.
\set ECHO none
CREATE SCHEMA kept;
SET search_path = kept, public;
\i test/support/rollups.sql
\set ECHO all
\pset format unaligned
\pset tuples_only on
SET timezone = UTC;
SET datestyle = ISO;

CREATE TABLE t (id int PRIMARY KEY, at timestamptz, x float8, j json, place point, k int, s theta);
CREATE VIEW v AS TABLE t;
CREATE MATERIALIZED VIEW m AS SELECT id FROM t;
CREATE TEMP TABLE brief (id int);
CREATE TABLE parent (id int);
CREATE TABLE child () INHERITS (parent);
CREATE TABLE split (id int) PARTITION BY HASH (id);
CREATE FOREIGN DATA WRAPPER nowhere;
CREATE SERVER far FOREIGN DATA WRAPPER nowhere;
CREATE FOREIGN TABLE remote (id int) SERVER far;
CREATE TABLE sharded (id int) PARTITION BY LIST (id);
CREATE FOREIGN TABLE shard PARTITION OF sharded DEFAULT SERVER far;
CREATE AGGREGATE kept.kll_agg(text) (SFUNC = textcat, STYPE = text);
SELECT exsketch_create_rollup('below', 'SELECT k, count(*) AS n, min(x) AS least, kll_agg(x) AS xs FROM t GROUP BY 1');

\set ECHO none
SELECT query || E'\n  ' || outcome_of(format('SELECT exsketch_create_rollup(''r'', %L)', query)) FROM unnest(ARRAY[
    '', 'SELECT count(*) FROM t; DROP TABLE t', 'DELETE FROM t', 'SELECT count(*) INTO other FROM t', 'SELECT count(*) FROM nothing',
    'SELECT count(*)', 'SELECT id FROM t', 'SELECT count(*) FROM t, parent', 'SELECT count(*) FROM (TABLE t) inside',
    'WITH w AS (TABLE t) SELECT count(*) FROM w', 'SELECT count(*) FROM t UNION SELECT 1',
    'SELECT count(*) FROM t WHERE id IN (TABLE parent)', 'SELECT k, count(*) FROM t GROUP BY ROLLUP (k)',
    'SELECT count(*) FROM t HAVING count(*) > 1', 'SELECT k, rank() OVER () FROM t GROUP BY 1', 'SELECT DISTINCT count(*) FROM t',
    'SELECT k FROM t GROUP BY 1 ORDER BY 1', 'SELECT count(*) FROM t LIMIT 1', 'SELECT count(*) FROM t TABLESAMPLE SYSTEM (1)',
    'SELECT generate_series(1, k) FROM t GROUP BY 1', 'SELECT count(*) FROM t GROUP BY k', 'SELECT id, k FROM t GROUP BY id',
    'SELECT count(*), count(x) FROM t',
    'SELECT avg(x) FROM t', 'SELECT count(DISTINCT k) FROM t', 'SELECT kll_quantile(kll_agg(x), 0.5) FROM t',
    'SELECT ull_count_distinct(k) FROM t', 'SELECT theta_intersect_agg(s) FROM t', 'SELECT array_agg(x) FROM t',
    'SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY x) FROM t', 'SELECT kll_agg(x ORDER BY id) FROM t',
    'SELECT kept.kll_agg(x::text) FROM t', 'SELECT kll_agg(x, k) FROM t', 'SELECT kll_agg(x, 1) FROM t', 'SELECT ull_agg(j) FROM t',
    'SELECT ull_agg(place) FROM t', 'SELECT max(ARRAY[j]) FROM t', 'SELECT k::text::xid FROM t GROUP BY 1',
    'SELECT ull_agg(t) FROM t', 'SELECT tableoid FROM t GROUP BY 1',
    'SELECT date_trunc(''hour'', at) FROM t GROUP BY 1', 'SELECT at::date FROM t GROUP BY 1',
    'SELECT count(*) FROM t WHERE at > now()', 'SELECT count(*) FILTER (WHERE random() < 0.5) FROM t',
    'SELECT count(*) FROM t WHERE at IS NULL OR current_user = ''a''',
    'SELECT count(*) FROM v', 'SELECT count(*) FROM m', 'SELECT count(*) FROM brief', 'SELECT count(*) FROM parent',
    'SELECT count(*) FROM ONLY split', 'SELECT count(*) FROM remote', 'SELECT count(*) FROM sharded',
    'SELECT count(*) FROM below', 'SELECT max(least) FROM below', 'SELECT kll_agg(n) FROM below', 'SELECT sum(n + 1) FROM below',
    'SELECT sum(k) FROM below', 'SELECT sum(n) FROM below WHERE n > 1', 'SELECT n FROM below GROUP BY 1']) query;
\set ECHO all

SELECT outcome_of($$SELECT exsketch_create_rollup('t', 'SELECT count(*) FROM t')$$);
SELECT outcome_of($$SELECT exsketch_create_rollup('pg_temp.r', 'SELECT count(*) FROM t')$$);
SELECT outcome_of($$SELECT exsketch_create_rollup('r', NULL)$$);
SELECT outcome_of($$SELECT exsketch_fold_rollup('v')$$);
SELECT outcome_of($$SELECT exsketch_drop_rollup(NULL)$$);
SELECT outcome_of($$SELECT exsketch_rebuild_rollup('below', point '1,1')$$);
SELECT outcome_of($$WITH i AS (INSERT INTO t VALUES (1) RETURNING id) SELECT exsketch_rebuild_rollup('below') FROM i$$);
SELECT outcome_of($$WITH i AS (INSERT INTO t VALUES (1) RETURNING id) SELECT exsketch_create_rollup('r', 'SELECT count(*) FROM t') FROM i$$);
BEGIN READ ONLY;
SELECT outcome_of($$SELECT exsketch_fold_rollup('below')$$);
ROLLBACK;
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT outcome_of($$SELECT exsketch_create_rollup('r', 'SELECT count(*) FROM t')$$);
SELECT state_of($$SELECT exsketch_rebuild_rollup('below')$$), state_of($$SELECT exsketch_alter_rollup('below', '')$$);
SELECT exsketch_create_rollup('r', 'SELECT count(*) FROM ONLY parent', history => false);
ROLLBACK;

-- Nothing was left behind.
SELECT name FROM exsketch_rollups();
SELECT relname FROM pg_class WHERE relnamespace = 'kept'::regnamespace AND relname ~ '^r(_|$)';
SET client_min_messages = warning;
DROP FOREIGN DATA WRAPPER nowhere CASCADE;

SET client_min_messages = warning;
DROP SCHEMA kept CASCADE;
