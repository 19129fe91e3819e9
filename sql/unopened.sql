-- A merge hands one sketch on unopened, and gives the same for more under every plan.
\pset format unaligned
\pset tuples_only on
SET jit = off;

-- Parts 1 to 3 are stored out of line, and the rest are small. No merge here is large enough to be narrowed.
CREATE FUNCTION pg_temp.make_parts(family text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE replace($sql$
        CREATE TABLE held_@ (part int, key int, s @) PARTITION BY HASH (part);
        CREATE TABLE held_@_0 PARTITION OF held_@ FOR VALUES WITH (MODULUS 2, REMAINDER 0);
        CREATE TABLE held_@_1 PARTITION OF held_@ FOR VALUES WITH (MODULUS 2, REMAINDER 1);
        INSERT INTO held_@
        SELECT part, CASE WHEN part <= 20 THEN part WHEN part <= 40 THEN 21 + part % 10 ELSE 0 END, @_agg(sqrt(x))
        FROM generate_series(1, 900) part, generate_series(1, CASE WHEN part <= 3 THEN 3000 ELSE 4 END) i,
             LATERAL (SELECT CASE WHEN part <= 3 THEN i ELSE (part + i) % 60 END) value (x)
        GROUP BY part;
        INSERT INTO held_@ VALUES (901, 1, NULL), (902, 21, NULL), (903, 99, NULL);
        ANALYZE held_@;
        CREATE TEMP TABLE chained_@ AS SELECT key, pg_temp.chain(s ORDER BY part)::text AS s FROM held_@ GROUP BY key$sql$, '@', family);
END $$;

DO $$
DECLARE
    name text;
BEGIN
    FOR name IN TABLE families LOOP
        EXECUTE replace('CREATE AGGREGATE pg_temp.chain(@) (SFUNC = @_merge, STYPE = @)', '@', name);
        PERFORM pg_temp.make_parts(name);
    END LOOP;
END $$;

-- A statement of its own, because a subquery in a function is not run in parallel.
CREATE FUNCTION pg_temp.wrong_under(node text) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    name text;
    query text;
BEGIN
    FOR name IN TABLE families LOOP
        query := replace('SELECT key, @_merge_agg(s) AS s FROM held_@ GROUP BY key', '@', name);
        EXECUTE 'CREATE TEMP TABLE merged AS ' || query;
        IF NOT plan_has(query, node) OR value_of(replace(
            'SELECT count(*) = 32 FROM merged m JOIN chained_@ c USING (key) WHERE m.s::text IS NOT DISTINCT FROM c.s', '@', name))
            <> 'true' THEN
            RETURN NEXT name;
        END IF;
        DROP TABLE merged;
    END LOOP;
END $$;

SET max_parallel_workers_per_gather = 0;
SET enable_hashagg = off;
SELECT pg_temp.wrong_under('"Sorted"');
SET enable_hashagg = on;
SET enable_sort = off;
SELECT pg_temp.wrong_under('"Hashed"');
SET work_mem = '64kB';
SELECT pg_temp.wrong_under('"Hashed"');

SET work_mem = '256MB';
SET enable_partitionwise_aggregate = on;
SET cpu_tuple_cost = 100;
SELECT pg_temp.wrong_under('"Partial"');
RESET enable_partitionwise_aggregate;
RESET cpu_tuple_cost;
SET max_parallel_workers_per_gather = 2;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SELECT pg_temp.wrong_under('"Partial"');
SET enable_sort = on;
SET enable_hashagg = off;
SELECT pg_temp.wrong_under('"Partial"');

-- Unopened indeed: a stored sketch that can't be read comes through a group of its own, in parallel too.
CREATE FUNCTION forge(bytea) RETURNS ull LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE AS 'byteasend';
CREATE TABLE unreadable AS SELECT key, forge('\xa13fffff') AS s FROM generate_series(1, 2000) key;
ANALYZE unreadable;
\set alone 'SELECT key, ull_merge_agg(s) AS s FROM unreadable GROUP BY key'
SELECT plan_has(:'alone', '"Partial"');
CREATE TEMP TABLE handed_on AS :alone;
RESET ALL;
INSERT INTO handed_on :alone;
SELECT count(*), count(DISTINCT s::text) FROM handed_on;
SELECT error_of('SELECT ull_merge_agg(s) FROM unreadable');

-- What was handed on is stored whole, and outlives its source.
CREATE TEMP TABLE copied AS SELECT theta_merge_agg(s) AS s FROM held_theta WHERE part = 1;
SELECT string_agg('held_' || family, ', ') AS sources FROM families \gset
DROP TABLE :sources;
SELECT theta_estimate(s) FROM copied;
DROP TABLE unreadable;
DROP FUNCTION forge;
