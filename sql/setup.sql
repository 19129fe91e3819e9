-- The extension, and helpers for the other tests. Most of those print only what disagrees.
CREATE EXTENSION exsketch;

CREATE FUNCTION value_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT (%s)::text', query) INTO result;
    RETURN result;
END $$;

CREATE FUNCTION error_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    hint text;
BEGIN
    PERFORM value_of(query);
    RETURN 'no error';
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    RETURN SQLSTATE || ' ' || SQLERRM || coalesce(E'\n    ' || nullif(hint, ''), '');
END $$;

CREATE FUNCTION plan_has(query text, node text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    plan text;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
    RETURN strpos(plan, node) > 0;
END $$;

CREATE TABLE families (family text);
INSERT INTO families VALUES ('kll'), ('req'), ('ull'), ('cms'), ('topk'), ('theta'), ('exphist');

-- The families for which a claim is not true. @ in the claim stands for the family.
CREATE FUNCTION fails_for(claim text, among text[] DEFAULT NULL) RETURNS text LANGUAGE sql AS $$
    SELECT coalesce(string_agg(family, ', '), 'none') FROM families
    WHERE CASE WHEN family = ANY (among) OR among IS NULL
               THEN value_of(replace(claim, '@', family)) IS DISTINCT FROM 'true' END
$$;

-- Those that ExDataSketch has too.
CREATE FUNCTION framed() RETURNS text[] LANGUAGE sql AS $$ SELECT '{kll,req,ull,cms}'::text[] $$;

-- A shuffle of 1..100000 that is the same on every server.
CREATE TABLE numbers AS
SELECT i AS position, (i * 7919::bigint % 100000 + 1)::int AS x FROM generate_series(1, 100000) i;
ANALYZE numbers;

CREATE FUNCTION checksum_of(data bytea) RETURNS bytea LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    crc bigint := 4294967295;
BEGIN
    FOR i IN 0 .. length(data) - 1 LOOP
        crc := crc # get_byte(data, i);
        FOR bit IN 1 .. 8 LOOP
            crc := (crc >> 1) # ((crc & 1) * 2197175160);
        END LOOP;
    END LOOP;
    RETURN (SELECT string_agg(substr(int8send(crc # 4294967295), 8 - i, 1), '' ORDER BY i)
            FROM generate_series(0, 3) i);
END $$;

CREATE FUNCTION sealed(data bytea) RETURNS bytea LANGUAGE sql AS $$ SELECT data || checksum_of(data) $$;

CREATE FUNCTION altered(data bytea, at int, byte int) RETURNS bytea LANGUAGE sql AS $$
    SELECT sealed(set_byte(substr(data, 1, length(data) - 4), at, byte))
$$;
