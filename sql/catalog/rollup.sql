-- Kept rollups

CREATE FUNCTION exsketch_create_rollup(
    name text, query text, history boolean DEFAULT true) RETURNS regclass
    AS 'MODULE_PATHNAME', 'exsketch_create_rollup'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_create_rollup(text, text, boolean)
    IS 'a view of the query''s result that counts each row ever inserted into its table';

CREATE FUNCTION exsketch_rebuild_rollup(
    name regclass, low anycompatible DEFAULT NULL, high anycompatible DEFAULT NULL,
    force boolean DEFAULT false) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_rebuild_rollup'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rebuild_rollup(regclass, anycompatible, anycompatible, boolean)
    IS 'builds anew the keys whose first column is from low to just under high';

CREATE FUNCTION exsketch_alter_rollup(name regclass, query text) RETURNS regclass
    AS 'MODULE_PATHNAME', 'exsketch_alter_rollup'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_alter_rollup(regclass, text)
    IS 'adds and drops aggregates, and keeps the history of the rest';

CREATE FUNCTION exsketch_fold_rollup(name regclass) RETURNS void
    AS 'MODULE_PATHNAME', 'exsketch_fold_rollup'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_fold_rollup(regclass) IS 'does now the tidying that happens by itself';

CREATE FUNCTION exsketch_drop_rollup(name regclass) RETURNS void
    AS 'MODULE_PATHNAME', 'exsketch_drop_rollup'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_drop_rollup(regclass) IS 'drops a rollup and all objects behind it';

CREATE FUNCTION exsketch_rollups(
    OUT name regclass, OUT source regclass, OUT query text, OUT pending bigint,
    OUT bytes bigint) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_rollups'
    LANGUAGE C ROWS 10;
COMMENT ON FUNCTION exsketch_rollups() IS 'each rollup, with the rows that wait to be folded';

-- What a rollup's own objects call. They are stored data: see docs/formats/rollups.md.

-- Its marks keep workers out of the view. The planner has no statistics of the keys there, and would
-- merge in parallel what is nearly all single parts, at twice the time.
CREATE FUNCTION exsketch_rollup_layout(integer, regclass, regclass, regclass) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_rollup_layout'
    LANGUAGE C STABLE STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION exsketch_rollup_layout(integer, regclass, regclass, regclass)
    IS 'names a rollup''s version, definition, parts and pending rows';

CREATE FUNCTION exsketch_rollup_inserted(regclass, VARIADIC "any") RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_rollup_inserted'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_inserted(regclass, "any")
    IS 'trigger condition: takes a row for a rollup';

CREATE FUNCTION exsketch_rollup_updated(regclass, VARIADIC "any") RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_rollup_updated'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_updated(regclass, "any")
    IS 'trigger condition: suspects a change to what a rollup has counted';

CREATE FUNCTION exsketch_rollup_deleted(regclass, VARIADIC "any") RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_rollup_deleted'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_deleted(regclass, "any")
    IS 'trigger condition: notices a row that moves to another partition';

CREATE FUNCTION exsketch_rollup_append() RETURNS trigger
    AS 'MODULE_PATHNAME', 'exsketch_rollup_append'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_append() IS 'trigger: appends a statement''s rows to rollups';

CREATE FUNCTION exsketch_rollup_change() RETURNS trigger
    AS 'MODULE_PATHNAME', 'exsketch_rollup_change'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_change() IS 'trigger: INSERT and DELETE on a rollup';

CREATE FUNCTION exsketch_rollup_guard() RETURNS trigger
    AS 'MODULE_PATHNAME', 'exsketch_rollup_guard'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_guard() IS 'trigger: keeps a restore from doubling a rollup';

CREATE FUNCTION exsketch_rollup_ddl() RETURNS event_trigger
    AS 'MODULE_PATHNAME', 'exsketch_rollup_ddl'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_ddl() IS 'event trigger: keeps a rollup''s objects together';

CREATE EVENT TRIGGER exsketch_before_ddl ON ddl_command_start
    WHEN TAG IN ('ALTER TABLE', 'ALTER VIEW', 'DROP TRIGGER', 'DROP VIEW')
    EXECUTE FUNCTION exsketch_rollup_ddl();
ALTER EVENT TRIGGER exsketch_before_ddl ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER exsketch_before_ddl
    IS 'lets all of a rollup follow a new owner, a new schema or a drop';

CREATE EVENT TRIGGER exsketch_after_ddl ON ddl_command_end
    WHEN TAG IN ('ALTER TABLE', 'CREATE TRIGGER')
    EXECUTE FUNCTION exsketch_rollup_ddl();
ALTER EVENT TRIGGER exsketch_after_ddl ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER exsketch_after_ddl IS 'completes a rollup that is restored';
