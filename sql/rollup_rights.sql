-- Whose rights a kept rollup uses, and what other people's DDL does to it.
\set ECHO none
CREATE SCHEMA kept;
SET search_path = kept, public;
\i test/support/rollups.sql
\set ECHO all
\pset format unaligned
\pset tuples_only on
SET timezone = UTC;
SET datestyle = ISO;

CREATE ROLE regress_owner;
CREATE ROLE regress_heir;
CREATE ROLE regress_writer;
CREATE ROLE regress_reader;
CREATE SCHEMA other;
GRANT ALL ON SCHEMA kept, other TO PUBLIC;

SET ROLE regress_owner;
CREATE TABLE events (k int, x int, unread int);
CREATE FUNCTION context(k int) RETURNS text IMMUTABLE LANGUAGE plpgsql AS $$
BEGIN
    CASE k WHEN 1 THEN PERFORM set_config('role', 'none', false);
           WHEN 2 THEN PERFORM set_config('search_path', 'changed', false); RETURN 'set';
           WHEN 3 THEN PERFORM kept.run('CREATE TEMP TABLE planted ()');
           WHEN 4 THEN PERFORM kept.run('INSERT INTO kept.events VALUES (0)');
           ELSE
    END CASE;
    RETURN current_user || ' ' || current_setting('search_path');
END $$;
CREATE FUNCTION run(command text) RETURNS void LANGUAGE plpgsql AS $$ BEGIN EXECUTE command; END $$;
INSERT INTO events VALUES (0, 1);
SELECT exsketch_create_rollup('contexts', 'SELECT context(k), count(*) AS n FROM events GROUP BY 1');
SELECT exsketch_create_rollup('above', 'SELECT context(length(context) + 9), sum(n) FROM contexts GROUP BY 1');
GRANT INSERT ON events TO regress_writer;
GRANT SELECT ON contexts TO regress_reader;

-- The query runs as the owner, restricted, whoever writes and whatever their search path.
SET ROLE regress_writer;
INSERT INTO events VALUES (0, 2), (2, 2), (0, 2);
SELECT current_user, current_setting('search_path');
SELECT state_of(format('INSERT INTO events VALUES (%s)', k)) FROM unnest('{1,3,4}'::int[]) k;
SELECT current_user;
RESET ROLE;
SELECT exsketch_fold_rollup('contexts');
TABLE above;
SET ROLE regress_reader;
TABLE contexts ORDER BY 1;

-- A writer and a reader gain nothing else.
CREATE TEMP TABLE attempts AS SELECT unnest(ARRAY[
    'TABLE contexts_parts', 'TABLE contexts_pending', 'TABLE contexts_query', 'TABLE events', 'TABLE above',
    'DELETE FROM contexts', 'INSERT INTO contexts VALUES (''a'', 1)', 'SELECT exsketch_fold_rollup(''contexts'')',
    'SELECT exsketch_rebuild_rollup(''contexts'')', 'SELECT exsketch_drop_rollup(''contexts'')',
    'SELECT exsketch_alter_rollup(''contexts'', '''')', 'SELECT exsketch_create_rollup(''mine'', ''SELECT count(*) FROM events'')',
    'SELECT exsketch_create_rollup(''mine'', ''SELECT sum(n) FROM contexts'')',
    'ALTER VIEW contexts OWNER TO CURRENT_USER', 'ALTER VIEW contexts SET SCHEMA other']) AS attempt;
GRANT SELECT ON attempts TO PUBLIC;
SELECT attempt FROM attempts WHERE state_of(attempt) <> '42501';
SET ROLE regress_writer;
SELECT attempt FROM attempts WHERE state_of(attempt) <> '42501';

-- Our functions, called or attached by hand, write to nobody else's rollup.
CREATE TABLE mine (k int);
INSERT INTO mine VALUES (0);
SELECT outcome_of($$SELECT exsketch_rollup_inserted('contexts', 'events'::regclass::oid, 0)$$);
SELECT state_of($$SELECT exsketch_rollup_inserted('contexts', tableoid, k) FROM mine$$),
       state_of($$SELECT exsketch_rollup_deleted('contexts', tableoid, ctid, k) FROM mine$$),
       state_of($$SELECT exsketch_rollup_inserted('contexts', VARIADIC ARRAY[1])$$), state_of('SELECT exsketch_rollup_append()');
CREATE TRIGGER forged AFTER INSERT ON mine FOR EACH ROW WHEN (exsketch_rollup_inserted('contexts', NEW.tableoid, NEW.k))
EXECUTE FUNCTION exsketch_rollup_append();
SELECT outcome_of('INSERT INTO mine VALUES (0)');
CREATE VIEW definition AS SELECT k::text, count(*) FROM mine GROUP BY 1;
CREATE VIEW forged AS SELECT 'a'::text AS context, 1::bigint AS n
WHERE exsketch_rollup_layout(1, 'definition', 'contexts_parts', 'contexts_pending');
CREATE TRIGGER forged INSTEAD OF INSERT OR DELETE ON forged FOR EACH ROW EXECUTE FUNCTION exsketch_rollup_change();
SELECT outcome_of($$INSERT INTO forged VALUES ('a', 1)$$), state_of('DELETE FROM forged'), state_of($$SELECT exsketch_drop_rollup('forged')$$);
-- Nor does a look-alike of one's own lock another's table.
CREATE TABLE p ();
CREATE TABLE q ();
CREATE VIEW on_events AS SELECT count(*) FROM events;
CREATE VIEW locker AS SELECT 1 WHERE exsketch_rollup_layout(1, 'on_events', 'p', 'q');
BEGIN;
SELECT exsketch_drop_rollup('locker');
SELECT mode FROM pg_locks WHERE relation = 'events'::regclass AND pid = pg_backend_pid();
ROLLBACK;
DROP TABLE p, q CASCADE;
RESET ROLE;
ALTER VIEW forged OWNER TO regress_reader;
SELECT relowner::regrole FROM pg_class WHERE oid = 'contexts_parts'::regclass;
CREATE TRIGGER twice AFTER INSERT ON events FOR EACH ROW WHEN (exsketch_rollup_inserted('contexts', NEW.tableoid, NEW.k))
EXECUTE FUNCTION exsketch_rollup_append();
SELECT state_of('INSERT INTO events VALUES (0)');
DROP TRIGGER twice ON events;
DROP VIEW forged, definition, on_events;
DROP TABLE mine;
TABLE contexts ORDER BY 1;
SELECT exsketch_drop_rollup('above'), exsketch_drop_rollup('contexts');

-- An owner's code never runs as the caller, nor a reader's as the owner.
SET ROLE regress_owner;
CREATE TYPE mood AS ENUM ('ok');
CREATE FUNCTION mood_of(int) RETURNS mood LANGUAGE plpgsql AS $$ BEGIN RAISE NOTICE 'as %', current_user; RETURN 'ok'; END $$;
CREATE CAST (int AS mood) WITH FUNCTION mood_of(int);
CREATE TABLE moods (m mood, name text);
SELECT exsketch_create_rollup('by_mood', 'SELECT m, count(*), max(name) FROM moods GROUP BY 1');
SELECT exsketch_create_rollup('by_name', 'SELECT name, count(*) FROM moods GROUP BY 1');
SELECT exsketch_create_rollup('on_name', 'SELECT name, sum(count) FROM by_name GROUP BY 1');
SET ROLE regress_reader;
CREATE FUNCTION tell() RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN RAISE NOTICE 'as %', current_user; RETURN true; END $$;
CREATE DOMAIN told AS int CHECK (tell());
CREATE VIEW checked AS SELECT m, '{1}'::told[] FROM by_mood;
CREATE VIEW unchecked AS SELECT m, 1::told FROM by_mood;
RESET ROLE;
SELECT exsketch_rebuild_rollup('by_mood', 1);
SELECT outcome_of($$SELECT exsketch_alter_rollup('by_mood', 'SELECT count(*), m, max(name) FROM moods GROUP BY 2')$$);
DROP VIEW checked;
SELECT exsketch_alter_rollup('by_mood', 'SELECT count(*), m, max(name) FROM moods GROUP BY 2');

-- An owner who tampers with the objects gets errors, and changes nothing of a writer's.
SET ROLE regress_owner;
BEGIN;
CREATE OR REPLACE VIEW by_name_query AS SELECT set_config('application_name', name, false) AS name, count(*) FROM moods GROUP BY 1;
INSERT INTO moods VALUES ('ok', 'changed');
SELECT current_setting('application_name') <> 'changed';
CREATE OR REPLACE VIEW by_name AS SELECT ''::text AS name, 0::bigint AS count
WHERE exsketch_rollup_layout(1, 'by_mood_query', 'by_mood_parts', 'by_mood_pending');
CREATE OR REPLACE VIEW on_name AS SELECT ''::text AS name, 0::numeric AS sum FROM by_mood_pending
WHERE exsketch_rollup_layout(1, 'on_name_query', 'on_name_parts', 'on_name_pending');
SELECT outcome_of($$SELECT exsketch_fold_rollup('by_name')$$);
ROLLBACK;
SET client_min_messages = warning;
SELECT state_of('DROP TYPE mood');
DROP TYPE mood CASCADE;
SELECT count(*) FROM pg_class WHERE relname ~ '^by_mood';
DROP TABLE moods CASCADE;
RESET client_min_messages;

-- Names stay names.
SET ROLE regress_owner;
CREATE TABLE "a ""b"" 'c'; %s" ("x""; --" int, "NEW" text);
SELECT exsketch_create_rollup($$other."d ""e"" 'f'; %s"$$,
    $$SELECT "x""; --" AS c2, max("NEW") AS "g"" 'h'", count(*) AS stage FROM "a ""b"" 'c'; %s" GROUP BY 1 -- end$$) AS odd \gset
INSERT INTO "a ""b"" 'c'; %s" VALUES (1, 'a'), (1, 'b');
SELECT exsketch_rebuild_rollup(:'odd', 1), agrees(:'odd');
SELECT exsketch_alter_rollup(:'odd', $$SELECT count(*) AS "i'""", "x""; --" FROM "a ""b"" 'c'; %s" GROUP BY 2$$);
TABLE :odd;
SELECT exsketch_drop_rollup(:'odd');

-- It goes on under other names, in other schemas and with a new owner.
SELECT exsketch_create_rollup('sums', 'SELECT k, sum(x), kll_agg(x) FROM events GROUP BY 1');
SELECT exsketch_create_rollup('total', 'SELECT sum(sum) FROM sums');
CREATE PROCEDURE go_on(source regclass) LANGUAGE plpgsql AS $$
DECLARE
    rollup regclass;
BEGIN
    EXECUTE format('INSERT INTO %s VALUES (5, 1)', source);
    FOR rollup IN SELECT name FROM exsketch_rollups() LOOP
        ASSERT agrees(rollup) = 'agrees' AND exsketch_rebuild_rollup(rollup) > 0;
    END LOOP;
END $$;
ALTER TABLE events RENAME x TO y;
ALTER TABLE events RENAME TO log;
ALTER TABLE log SET SCHEMA other;
ALTER TABLE other.log DROP unread, ADD later int;
ALTER VIEW sums RENAME sum TO amount;
ALTER VIEW sums RENAME TO amounts;
ALTER VIEW amounts SET SCHEMA other;
ALTER TABLE other.sums_parts RENAME TO pieces;
CALL go_on('other.log');
SELECT string_agg(relname, ' ' ORDER BY relname COLLATE "C") FROM pg_class WHERE relnamespace = 'other'::regnamespace;
RESET ROLE;
ALTER TABLE other.log OWNER TO regress_heir;
ALTER VIEW other.amounts OWNER TO regress_heir;
SET ROLE regress_heir;
CALL go_on('other.log');
RESET ROLE;
REASSIGN OWNED BY regress_heir TO regress_owner;
BEGIN;
ALTER EXTENSION exsketch SET SCHEMA other;
SET LOCAL search_path = kept, other;
SET LOCAL ROLE regress_owner;
CALL go_on('other.log');
ROLLBACK;
VACUUM FULL other.pieces, other.sums_pending;
REINDEX TABLE CONCURRENTLY other.pieces;
CALL go_on('other.log');

-- A superuser's changes leave it with its owner.
SELECT exsketch_alter_rollup('other.amounts', 'SELECT k, sum(y) AS amount, kll_agg(y), count(*) FROM other.log GROUP BY 1');
SELECT exsketch_create_rollup('counts', 'SELECT sum(count) FROM other.amounts');
SELECT DISTINCT relowner::regrole FROM pg_class WHERE relname ~ '^(counts|amounts|sums)';
SELECT exsketch_rebuild_rollup('other.amounts');

-- A trigger that is off is reported.
ALTER TABLE other.log DISABLE TRIGGER USER;
SELECT count(*) FROM exsketch_rollups();
ALTER TABLE other.log ENABLE TRIGGER USER;
SELECT tgname, tgenabled FROM pg_trigger WHERE tgrelid = 'other.log'::regclass ORDER BY 1;

-- Each drop is refused, or takes the rollup whole. The writers go on.
CREATE FUNCTION after(command text, OUT state text, OUT relations bigint, OUT triggers bigint, OUT writing text) LANGUAGE plpgsql
SET client_min_messages = warning AS $$
BEGIN
    state := kept.state_of(command);
    relations := (SELECT count(*) FROM pg_class WHERE relname ~ '^(counts|amounts|sums|pieces|total)');
    triggers := (SELECT count(*) FROM pg_trigger WHERE tgname ~ '^exsketch');
    writing := kept.state_of('INSERT INTO other.log VALUES (1)');
    RAISE SQLSTATE 'UNDO0';
EXCEPTION WHEN SQLSTATE 'UNDO0' THEN
END $$;
SELECT command, after.* FROM unnest(ARRAY[
    'SELECT', 'ALTER TABLE other.log DROP y', 'ALTER TABLE other.log ALTER y TYPE bigint', 'DROP TABLE other.log',
    'DROP VIEW other.amounts', 'DROP VIEW other.amounts CASCADE', 'DROP VIEW other.sums_query CASCADE',
    'DROP TABLE other.sums_pending CASCADE', 'DROP INDEX other.sums_parts_by_key',
    'DROP TRIGGER exsketch_amounts_insert ON other.log', 'ALTER TABLE other.pieces DROP c2', 'DROP TABLE total_parts', 'DROP VIEW total',
    'ALTER TABLE other.log DROP y CASCADE', 'DROP TABLE other.pieces CASCADE', 'DROP TABLE other.log CASCADE',
    'DROP EXTENSION exsketch CASCADE']) command, after(command);

SET client_min_messages = warning;
DROP SCHEMA other CASCADE;
DROP OWNED BY regress_owner, regress_heir, regress_writer, regress_reader;
DROP ROLE regress_owner, regress_heir, regress_writer, regress_reader;

SET client_min_messages = warning;
DROP SCHEMA kept CASCADE;
