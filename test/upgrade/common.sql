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

-- Runs a script once for each type of 1.0.0, with @ standing for the type's name.
CREATE PROCEDURE for_each_type(script text) LANGUAGE plpgsql AS $$
DECLARE
    family text;
BEGIN
    FOREACH family IN ARRAY '{kll,req,ull,cms}'::text[] LOOP
        EXECUTE replace(script, '@', family);
    END LOOP;
END $$;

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
