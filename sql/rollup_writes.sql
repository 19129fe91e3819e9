-- A kept rollup counts each inserted row once, however it arrives.
\set ECHO none
CREATE SCHEMA kept;
SET search_path = kept, public;
\i test/support/rollups.sql
\set ECHO all
\pset format unaligned
\pset tuples_only on
SET timezone = UTC;
SET datestyle = ISO;

CREATE TABLE events (
    id int PRIMARY KEY, at timestamptz, tenant varchar(9) COLLATE "C", x float8, ok boolean,
    twice float8 GENERATED ALWAYS AS (x * 2) STORED);
CREATE FUNCTION made(first int, last int) RETURNS TABLE (id int, at timestamptz, tenant text, x float8, ok boolean)
LANGUAGE sql AS $$
    SELECT i, timestamptz '2026-03-01' + i % 5 * interval '40 min', nullif('t' || i % 3, 't0'), nullif(i % 50, 7), i % 4 > 0
    FROM generate_series(first, last) i
$$;
INSERT INTO events SELECT * FROM made(1, 100);

SELECT exsketch_create_rollup('hourly', $$
    SELECT count(*) AS n, date_trunc('hour', at, 'UTC') AS hour, tenant, count(x) AS xs, count(*) FILTER (WHERE NOT ok) AS bad,
           sum(id) AS ids, sum(id::bigint) AS big, sum(twice) AS twice, sum(x::float4) AS small, sum(x::numeric) AS exact,
           sum(x * interval '1 s') AS span, min(tenant || id) AS least, max(ARRAY[id]) AS most, bool_and(ok), bool_or(ok),
           bit_and(id), bit_or(id), kll_agg(x), req_agg(x, 20) FILTER (WHERE ok), ull_agg(id), cms_agg(x), topk_agg(x::int::text),
           theta_agg((id, tenant)), kll_weighted_agg(x, id)
    FROM events WHERE id % 10 <> 0 GROUP BY 2, 3 $$);
SELECT exsketch_create_rollup('total', 'SELECT count(*), max(x), ull_agg(id) FROM events');
SELECT exsketch_create_rollup('tenants', 'SELECT tenant FROM events GROUP BY 1;');
CREATE VIEW all_agree AS SELECT agrees('hourly') AS hourly, agrees('total') AS total, agrees('tenants') AS tenants;
TABLE all_agree;

-- It has the query's names, types and collations.
SELECT attname, atttypid, atttypmod, attcollation FROM pg_attribute WHERE attrelid = 'hourly'::regclass
EXCEPT SELECT attname, atttypid, atttypmod, attcollation FROM pg_attribute WHERE attrelid = 'hourly_query'::regclass;

INSERT INTO events SELECT * FROM made(101, 101);
INSERT INTO events SELECT * FROM made(102, 300);
COPY events (id, at, tenant, x, ok) FROM STDIN;
301	2026-03-01	t1	3	t
302	\N	\N	\N	\N
\.
TABLE all_agree;

-- Only the rows that go in.
INSERT INTO events SELECT * FROM made(290, 320) ON CONFLICT DO NOTHING;
INSERT INTO events SELECT * FROM made(310, 330) ON CONFLICT (id) DO UPDATE SET id = excluded.id;
WITH one AS (INSERT INTO events SELECT * FROM made(331, 340) RETURNING id),
     other AS (INSERT INTO events SELECT * FROM made(341, 350))
INSERT INTO events SELECT made.* FROM one, made(one.id + 20, one.id + 20);
DO $$ BEGIN
    IF current_setting('server_version_num')::int >= 150000 THEN
        EXECUTE 'MERGE INTO events USING made(355, 370) m ON m.id = events.id WHEN MATCHED THEN UPDATE SET id = m.id
                 WHEN NOT MATCHED THEN INSERT VALUES (m.id, m.at, m.tenant, m.x, m.ok)';
    END IF;
END $$;
TABLE all_agree;

-- As they were stored, whatever other triggers do: change a row, skip it, insert more, or fail to and go on.
CREATE FUNCTION meddle() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NEW.id BETWEEN 401 AND 450 THEN
        BEGIN
            INSERT INTO events SELECT * FROM made(NEW.id * 10 + TG_ARGV[0]::int, NEW.id * 10 + TG_ARGV[0]::int + 1);
            PERFORM 1 / (NEW.id % 2);
        EXCEPTION WHEN division_by_zero THEN
        END;
        INSERT INTO events SELECT * FROM made(NEW.id * 10 + TG_ARGV[0]::int + 2, NEW.id * 10 + TG_ARGV[0]::int + 2);
    END IF;
    NEW.x := NEW.x + 1;
    RETURN CASE WHEN NEW.id % 7 > 0 THEN NEW END;
END $$;
CREATE TRIGGER before BEFORE INSERT ON events FOR EACH ROW EXECUTE FUNCTION meddle(0);
CREATE TRIGGER after AFTER INSERT ON events FOR EACH ROW EXECUTE FUNCTION meddle(5);
INSERT INTO events SELECT * FROM made(401, 450);
DROP FUNCTION meddle CASCADE;
TABLE all_agree;

-- A transaction reads its own rows, and takes them back.
BEGIN;
INSERT INTO events SELECT * FROM made(501, 510);
SAVEPOINT before;
INSERT INTO events SELECT * FROM made(511, 520);
TABLE all_agree;
ROLLBACK TO before;
SELECT state_of('INSERT INTO events SELECT * FROM made(521, 530) UNION ALL SELECT * FROM made(1, 1)');
INSERT INTO events SELECT * FROM made(531, 540);
TABLE all_agree;
ROLLBACK;
SET session_replication_role = replica;
INSERT INTO events SELECT * FROM made(541, 550);
RESET session_replication_role;
TABLE all_agree;

-- A row that the query can't take fails its own statement, and blocks nothing.
CREATE TABLE odd (k text, item text, d int, weight bigint, f float8);
SELECT exsketch_create_rollup('odds', $$
    SELECT k, topk_agg(item), sum(1 / d) FILTER (WHERE d <> -1) AS inverse, kll_weighted_agg(1, weight), sum(f), req_agg(f)
    FROM odd GROUP BY 1 $$);
SELECT outcome_of($$INSERT INTO odd (f) VALUES (1), ('NaN')$$);
SELECT outcome_of($$INSERT INTO odd (item) VALUES (repeat('x', 2000000))$$);
SELECT outcome_of($$INSERT INTO odd (d) VALUES (0)$$);
SELECT outcome_of($$INSERT INTO odd (k) VALUES (repeat('x', 3000))$$);
SELECT outcome_of($$INSERT INTO odd (weight) VALUES (5e18)$$);
SELECT outcome_of($$INSERT INTO odd (f) VALUES (1e308)$$);
INSERT INTO odd (k, item, f) SELECT string_agg(md5(i::text), ''), string_agg(repeat(md5(i::text), 200), ''), 'Infinity' FROM generate_series(1, 74) i;
INSERT INTO odd TABLE odd;
SELECT agrees('odds');
TABLE all_agree;

-- Nor is a sketch taken that would not merge with those of its key, folded or not.
CREATE TABLE sketches (k int, s kll);
SELECT exsketch_create_rollup('merged', 'SELECT k, sum(s) FROM sketches GROUP BY 1');
INSERT INTO sketches VALUES (1, kll_new(50)), (2, kll_update(kll_new(100), 1));
SELECT exsketch_fold_rollup('merged');
INSERT INTO sketches VALUES (1, kll_update(NULL, 1)), (2, kll_update(kll_new(100), 2)), (3, NULL);
SELECT outcome_of('INSERT INTO sketches VALUES (1, kll_update(kll_new(100), 1))');
SELECT state_of('INSERT INTO sketches VALUES (2, kll_update(NULL, 1))');
SELECT k, kll_count(sum) FROM merged ORDER BY 1;

-- An UPDATE of what the query reads is suspect. Rows that go stay counted.
CREATE TABLE before AS TABLE hourly;
UPDATE events SET x = x, tenant = tenant || '';
UPDATE events SET x = 0 WHERE id < 9;
SET exsketch.suspect_input = error;
SELECT outcome_of('UPDATE events SET ok = NOT ok');
RESET exsketch.suspect_input;
DELETE FROM events WHERE id < 50;
TRUNCATE events;
SELECT agrees('hourly', 'TABLE before');

-- Keys that are equal but not the same, that have no hash function, or of a user's types.
CREATE TYPE mood AS ENUM ('sad', 'ok');
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
CREATE TABLE keys (n numeric, m money, mood mood, p positive);
SELECT exsketch_create_rollup('by_keys', 'SELECT n, m, mood, p, count(*), max(mood), topk_agg(mood) FROM keys GROUP BY 1, 2, 3, 4');
INSERT INTO keys VALUES (1.0, 1, 'ok', 1), (1.00, 1, 'ok', 1), (1, 2, 'ok', 1), (NULL, NULL, NULL, NULL);
SELECT agrees('by_keys');
ALTER TYPE mood ADD VALUE 'glad';
INSERT INTO keys VALUES (1.000, 1, 'ok', 1), (NULL, NULL, NULL, NULL), (1, 1, 'glad', 2);
SELECT agrees('by_keys'), count(*) FROM by_keys;
SELECT count(*) FROM by_keys_parts;

-- A statement that outgrows its memory appends several times, and a fold stores in several steps.
CREATE TABLE wide (k int);
SELECT exsketch_create_rollup('by_k', 'SELECT k, count(*), kll_agg(k) FROM wide GROUP BY 1', history => false);
SET maintenance_work_mem = '1MB';
BEGIN;
INSERT INTO wide SELECT i % 9000 FROM generate_series(1, 27000) i;
SELECT pending > 9000 FROM exsketch_rollups() WHERE name = 'by_k'::regclass;
SELECT agrees('by_k');
COMMIT;
RESET maintenance_work_mem;
SELECT count(*) FROM by_k_parts;
SELECT name, source, pending, bytes > 100000 FROM exsketch_rollups() WHERE name = 'by_k'::regclass;

-- However often a key is folded, it keeps few parts, and its error stays near that of one aggregate.
CREATE TABLE stream (k int, x float8);
SELECT exsketch_create_rollup('streams', 'SELECT k, kll_agg(x) FROM stream GROUP BY 1');
DO $$ BEGIN
    FOR step IN 0 .. 399 LOOP
        INSERT INTO stream SELECT k, hashint4(step * 400 + i * 4 + k) FROM generate_series(0, 3) k, generate_series(0, 99) i;
        PERFORM exsketch_fold_rollup('streams');
    END LOOP;
END $$;
SELECT count(*) <= 4 * 10 FROM streams_parts;
SELECT avg(worst) < 0.003 FROM (
    SELECT max(abs(kll_rank(kll_agg, x) - rank)) AS worst
    FROM (SELECT k, x, cume_dist() OVER (PARTITION BY k ORDER BY x) AS rank, row_number() OVER (PARTITION BY k ORDER BY x) FROM stream) exact
    JOIN (TABLE streams OFFSET 0) kept USING (k) WHERE row_number % 20 = 0 GROUP BY k) errors;

SET client_min_messages = warning;
DROP SCHEMA kept CASCADE;
