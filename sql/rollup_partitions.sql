-- A kept rollup of a partitioned table.
\set ECHO none
CREATE SCHEMA kept;
SET search_path = kept, public;
\i test/support/rollups.sql
\set ECHO all
\pset format unaligned
\pset tuples_only on
SET timezone = UTC;
SET datestyle = ISO;

CREATE TABLE events (day int, gone int, tenant text, x int, note text) PARTITION BY RANGE (day);
ALTER TABLE events DROP gone;
CREATE TABLE day1 PARTITION OF events FOR VALUES FROM (1) TO (2);
CREATE TABLE day2 PARTITION OF events FOR VALUES FROM (2) TO (3) PARTITION BY LIST (note);
CREATE TABLE day2_plain PARTITION OF day2 DEFAULT;
CREATE TABLE day2_noted PARTITION OF day2 FOR VALUES IN ('moved', 'swallowed');
INSERT INTO events SELECT 1 + i % 2, 't' || i % 3, i FROM generate_series(1, 20) i;
SELECT exsketch_create_rollup('daily', 'SELECT day, tenant, count(*), sum(x), kll_agg(x) FROM events GROUP BY 1, 2');
SELECT exsketch_create_rollup('total', 'SELECT count(*) FROM events');

-- Through the parent or straight into a partition, also a later one with its columns in another order.
CREATE TABLE day3 (x int, note text, tenant text, day int);
ALTER TABLE events ATTACH PARTITION day3 FOR VALUES FROM (3) TO (4);
CREATE TABLE day4 PARTITION OF events FOR VALUES FROM (4) TO (5);
INSERT INTO events SELECT 1 + i % 4, 't' || i % 3, i FROM generate_series(21, 60) i;
INSERT INTO day2 VALUES (2, 't1', 61);
INSERT INTO day2_plain VALUES (2, 't1', 62);
INSERT INTO day3 VALUES (63, NULL, 't2', 3);
COPY events (day, tenant, x) FROM STDIN;
3	t1	64
4	t1	65
3	t2	66
\.
SELECT agrees('daily'), agrees('total');

-- A row that moves is not counted again. One that is deleted and inserted is.
UPDATE events SET note = 'moved' WHERE day = 2 AND x < 10;
WITH moved AS (UPDATE events SET note = 'moved' WHERE day = 2 AND note IS NULL AND x < 30 RETURNING *)
INSERT INTO events SELECT day, tenant, x + 100, note FROM moved;
SELECT agrees('daily'), agrees('total');
CREATE TABLE ever AS TABLE events;
WITH deleted AS (DELETE FROM events WHERE x = 61 RETURNING *), again AS (INSERT INTO ever TABLE deleted)
INSERT INTO events TABLE deleted;
CREATE VIEW truth AS SELECT day, tenant, count(*), sum(x), kll_agg(x) FROM ever GROUP BY 1, 2;
SELECT agrees('daily', 'TABLE truth');

-- Where a trigger swallows the row that moves, the next real insert of that statement still counts.
CREATE FUNCTION swallow() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN NULL; END $$;
CREATE TRIGGER swallow BEFORE INSERT ON day2_noted FOR EACH ROW WHEN (NEW.note = 'swallowed') EXECUTE FUNCTION swallow();
WITH moved AS (UPDATE events SET note = 'swallowed' WHERE x = 62 RETURNING *)
INSERT INTO events SELECT 2, 't1', 200 + count(*) FROM moved;
DO $$ BEGIN
    IF current_setting('server_version_num')::int >= 150000 THEN
        EXECUTE $merge$
            MERGE INTO events USING (VALUES (33, 'swallowed'), (201, NULL), (37, 'moved'), (202, NULL)) given (x, note)
            ON events.x = given.x WHEN MATCHED THEN UPDATE SET note = given.note
            WHEN NOT MATCHED THEN INSERT VALUES (2, 't1', given.x) $merge$;
    ELSE
        INSERT INTO events VALUES (2, 't1', 201), (2, 't1', 202);
    END IF;
END $$;
INSERT INTO ever SELECT * FROM events WHERE x >= 200;
SELECT agrees('daily', 'TABLE truth');

-- A move that changes what the query reads is suspect.
UPDATE events SET day = 3 WHERE x = 2;

-- Partitions may go. One that comes with rows is counted by a rebuild.
DROP TABLE day1;
ALTER TABLE events DETACH PARTITION day4;
INSERT INTO day4 VALUES (4, 't1', 300);
SELECT agrees('daily', 'TABLE truth');
CREATE TABLE day5 AS SELECT 5 AS day, 't1'::text AS tenant, 400 AS x, NULL::text AS note;
INSERT INTO ever TABLE day5;
ALTER TABLE events ATTACH PARTITION day5 FOR VALUES FROM (5) TO (6);
SELECT count(*) FROM daily WHERE day = 5;
SELECT exsketch_rebuild_rollup('daily', 5, 6);
SELECT agrees('daily', 'TABLE truth');

-- A rebuild of a range of rounded times reads only the partitions of that range, by their index.
CREATE TABLE timed (at timestamptz, local timestamp) PARTITION BY RANGE (at);
SELECT format('CREATE TABLE timed%s PARTITION OF timed FOR VALUES FROM (%L) TO (%L)', day, date '2026-10-20' + day, date '2026-10-21' + day)
FROM generate_series(1, 9) day \gexec
INSERT INTO timed SELECT at, at FROM generate_series(timestamptz '2026-10-21', '2026-10-29 23:59', '1 min') at;
CREATE INDEX ON timed (at);
CREATE INDEX ON timed (local);
ANALYZE timed;
CREATE FUNCTION rows_read() RETURNS numeric LANGUAGE sql AS $$
    SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class WHERE relname ~ '^timed\d'
$$;
CREATE FUNCTION rebuilt(key text, low text, high text, OUT keys bigint, OUT is_right boolean, OUT days_read numeric)
LANGUAGE plpgsql SET max_parallel_workers_per_gather = 0 SET enable_seqscan = off SET jit = off AS $$
BEGIN
    PERFORM exsketch_create_rollup('ranged', format('SELECT %s AS k, count(*) FROM timed GROUP BY 1', key), false);
    days_read := rows_read();
    keys := exsketch_rebuild_rollup('ranged', low, high);
    days_read := round((rows_read() - days_read) / 1440, 1);
    is_right := agrees('ranged', format('SELECT * FROM ranged_query WHERE k >= %L AND k < %L', low, high)) = 'agrees';
    PERFORM exsketch_drop_rollup('ranged');
END $$;
SELECT key, rebuilt.* FROM (VALUES
    ($$at$$, '2026-10-24', '2026-10-24 12:00'),
    ($$date_trunc('hour', at, 'UTC')$$, '2026-10-24 00:30', '2026-10-24 12:30'),
    ($$date_trunc('day', local)$$, '2026-10-24', '2026-10-25'),
    ($$date_bin('6 hours', at, '2000-01-01 03:00+00')$$, '2026-10-24', '2026-10-25'),
    ($$(at AT TIME ZONE 'UTC')::date$$, '2026-10-24', '2026-10-25'),
    ($$local::date$$, '2026-10-28', 'infinity'),
    ($$date_trunc('hour', at AT TIME ZONE 'Europe/Berlin')$$, '2026-10-25 02:00', '2026-10-25 03:00'),
    ($$date_trunc('day', at, 'America/Havana')$$, '2026-10-24', '2026-10-25'),
    ($$extract(hour FROM local)$$, '3', '4')) ranges (key, low, high), rebuilt(key, low, high);

SET client_min_messages = warning;
DROP SCHEMA kept CASCADE;
