-- The table of frozen values, and what both writing and checking it need.

CREATE TABLE frozen (
    id int PRIMARY KEY,
    family text,
    recipe text,        -- the query that built the value
    repeatable boolean, -- whether every later release must build an equal value from it
    hash int,
    extended_hash bigint,
    remainder int,      -- its hash partition, of 5
    answers jsonb,      -- by expression over the sketch s
    dumped text         -- as pg_dump wrote it: the column's bytes, then four of a checksum
);

CREATE TABLE released_types AS
SELECT typname::text FROM pg_type JOIN pg_proc ON pg_proc.oid = typinput WHERE probin LIKE '%exsketch';

-- Runs a script once for each type of the release, with @ standing for the type's name.
CREATE PROCEDURE for_each_type(script text) LANGUAGE plpgsql AS $$
DECLARE
    family text;
BEGIN
    FOREACH family IN ARRAY ARRAY(TABLE released_types ORDER BY 1) LOOP
        EXECUTE replace(script, '@', family);
    END LOOP;
END $$;

-- Stand-ins for what only the first four types have, so that one script serves all.
SELECT format($$
    CREATE FUNCTION %1$s_size_bytes(%1$s) RETURNS bigint IMMUTABLE RETURN length($1::bytea);
    CREATE FUNCTION %1$s_serialize(%1$s) RETURNS bytea IMMUTABLE RETURN $1::bytea;
    CREATE FUNCTION %1$s_deserialize(bytea) RETURNS %1$s IMMUTABLE RETURN $1::%1$s$$, typname)
FROM released_types WHERE to_regproc(typname || '_deserialize') IS NULL
UNION ALL
SELECT 'CREATE FUNCTION theta_count(theta) RETURNS float8 IMMUTABLE RETURN theta_estimate($1)'
FROM released_types WHERE typname = 'theta' \gexec

-- Input encodes a value anew. These copy its bytes, so that old encodings really lie on disk.
CALL for_each_type($$
    CREATE FUNCTION raw_@(bytea) RETURNS @ AS 'byteasend' LANGUAGE internal IMMUTABLE STRICT;
    CREATE FUNCTION raw_bytes(@) RETURNS bytea AS 'byteasend' LANGUAGE internal IMMUTABLE STRICT;
$$);

CREATE FUNCTION column_bytes(dumped text) RETURNS bytea LANGUAGE sql IMMUTABLE
RETURN left(dumped, -8)::bytea;

-- The answer as text, or the SQLSTATE of the refusal.
CREATE FUNCTION ask(sketch anyelement, question text, OUT answer text) LANGUAGE plpgsql
SET client_min_messages = error AS $$
BEGIN
    EXECUTE format('SELECT (%s)::text FROM (SELECT $1) sketch (s)', question) INTO answer USING sketch;
EXCEPTION WHEN OTHERS THEN
    answer := 'ERROR ' || SQLSTATE;
END $$;

CREATE FUNCTION build(recipe text, INOUT sketch anyelement) LANGUAGE plpgsql
SET client_min_messages = error SET max_parallel_workers_per_gather = 0 AS $$
BEGIN
    EXECUTE 'SELECT ' || recipe INTO sketch;
END $$;
