-- Which values are one item, and which are two.
\pset format unaligned
\pset tuples_only on

CREATE TYPE mood AS ENUM ('sad', 'ok');
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
CREATE DOMAIN moods AS mood[];
CREATE TYPE route AS (origin text, gone int, destination text);
ALTER TYPE route DROP ATTRIBUTE gone;

-- Values of one group are one item, and the groups are all different.
CREATE TEMP TABLE spellings AS
SELECT item, spelling, value_of(format('exsketch_hash(%s)', spelling)) AS hash FROM (VALUES
    ('42', $$42::int2; 42::int4; 42::int8; 42.000; 42::float4; 42::float8; 42::positive; 42::oid$$),
    ('zero', $$0; 0.00; '-0'::float8; '-0'::float4$$),
    ('-70000', $$-70000; -70000::int8; -70000.0; -7e4::float8$$),
    ('2^62', $$4611686018427387904; 4611686018427387904.0; 2::float8 ^ 62$$),
    ('-2^63', $$'-9223372036854775808'::int8; -9223372036854775808.0; -(2::float8 ^ 63)$$),
    ('2^63', $$9223372036854775808$$),
    ('the shortest form of -2^63', $$-9223372036854776000$$),
    ('1e23', $$1e23; 1e23::float8$$),
    ('as 1e23 prints', $$9.999999999999999e22$$),
    ('1e20', $$1e20; 1e20::float8$$),
    ('1e20 + 1', $$100000000000000000001; 100000000000000000001.00$$),
    ('9.99', $$9.99; 9.9900; 9.99::float8$$),
    ('0.5', $$0.5; 0.5::float4; 0.5::float8$$),
    ('0.1 + 0.2', $$0.30000000000000004; 0.1::float8 + 0.2::float8$$),
    ('0.3', $$0.3; 0.3::float8$$),
    ('nearly 0.3', $$0.30000000000000001$$),
    ('1e-300', $$1e-300; 1e-300::float8$$),
    ('least double', $$5e-324; 5e-324::float8$$),
    ('below any double', $$1e-400$$),
    ('NaN', $$'NaN'::numeric; 'NaN'::float4; -('NaN'::float8)$$),
    ('Infinity', $$'Infinity'::numeric; 'Infinity'::float4; 'Infinity'::float8$$),
    ('-Infinity', $$'-Infinity'::numeric; '-Infinity'::float8$$),
    ('equal halves 1', $$4294967297$$),
    ('equal halves 2', $$8589934594$$),
    ('ok', $$'ok'; 'ok'::text; 'ok'::varchar(9); 'ok'::char(5); 'ok'::name; 'ok'::mood; 'ok'::bytea; 'ok' COLLATE "C"$$),
    ('ok and a space', $$'ok '$$),
    ('x', $$'x'; 'x'::"char"$$),
    ('empty', $$''; ' '::char(3)$$),
    ('uuid 1', $$'11111111-1111-1111-1111-111111111111'::uuid$$),
    ('uuid 2', $$'22222222-2222-2222-2222-222222222222'::uuid$$),
    ('true', $$true$$),
    ('false', $$false$$),
    ('date', $$date '2000-01-01'$$),
    ('timestamp', $$timestamp '2000-01-01'$$),
    ('instant', $$timestamptz '2000-01-01 00:00+00'; timestamptz '2000-01-01 05:30+05:30'$$),
    ('time', $$time '00:00'$$),
    ('timetz 1', $$timetz '12:00+00'$$),
    ('timetz 2', $$timetz '13:00+01'$$),
    ('a month', $$interval '1 month'; interval '30 days'; interval '720 hours'; interval '31 days -24 hours'$$),
    ('minus an hour', $$interval '-1 hour'; interval '-1 day 23 hours'$$),
    ('network', $$inet '10.0.0.0/8'; cidr '10.0.0.0/8'$$),
    ('host', $$inet '10.0.0.0'$$),
    ('host 6', $$inet 'a00::'$$),
    ('mac', $$macaddr '08:00:2b:01:02:03'$$),
    ('mac 8', $$macaddr8 '08:00:2b:01:02:03:04:05'$$),
    ('lsn 1', $$pg_lsn '1/1'$$),
    ('lsn 2', $$pg_lsn '2/2'$$),
    ('object', $$jsonb '{"a": 1, "b": [2, null]}'; jsonb '{"b": [2.00, null], "a": 1e0}'$$),
    ('swapped object', $$jsonb '{"b": 1, "a": [2, null]}'$$),
    ('json 1', $$jsonb '1'; jsonb '1.0'$$),
    ('json "1"', $$jsonb '"1"'$$),
    ('json [1]', $$jsonb '[1]'$$),
    ('json [[1]]', $$jsonb '[[1]]'$$),
    ('json []', $$jsonb '[]'$$),
    ('json {}', $$jsonb '{}'$$),
    ('1, 2', $$ARRAY[1, 2]; ARRAY[1.0, 2.0]; '{1,2}'::int8[]; '{1,2}'::positive[]$$),
    ('2, 1', $$ARRAY[2, 1]$$),
    ('1, 2 from 0', $$'[0:1]={1,2}'::int[]$$),
    ('1, 2 nested', $$ARRAY[[1, 2]]$$),
    ('no elements', $$'{}'::int[]$$),
    ('a NULL element', $$'{NULL}'::text[]; '{NULL}'::bytea[]$$),
    ('the bytes of a NULL', $$ARRAY['\x8400'::bytea]$$),
    ('an empty element', $$ARRAY['']$$),
    ('moods', $$'{sad,ok}'::moods; '{sad,ok}'::text[]$$),
    ('a, bc', $$ROW('a', 'bc'); ROW('a'::text, 'bc'::varchar); ROW('a', 'bc')::route$$),
    ('ab, c', $$ROW('ab', 'c')$$),
    ('a, NULL', $$ROW('a', NULL)$$),
    ('NULL, a', $$ROW(NULL, 'a')$$),
    ('nested row', $$ROW(ROW('a', 'bc'))$$),
    ('1 to 3', $$int4range(1, 3); int8range(1, 2, '[]'); numrange(1.0, 3.00)$$),
    ('1 through 3', $$numrange(1, 3, '[]')$$),
    ('from 1', $$int4range(1, NULL)$$),
    ('empty range', $$int4range(1, 1); 'empty'::numrange$$),
    ('ranges', $$'{[1,3), [5,6)}'::int4multirange; '{[5,5], [1,2), [2,3)}'::int8multirange$$),
    ('own hash', $$'(1,2)'::tid$$)
) items (item, all_spellings), string_to_table(all_spellings, '; ') spelling;
SELECT item, array_agg(spelling) FROM spellings GROUP BY item HAVING count(DISTINCT hash) <> 1;
SELECT array_agg(DISTINCT item) FROM spellings GROUP BY hash HAVING count(DISTINCT item) <> 1;

-- The aggregates hash as exsketch_hash does, on their first rows and on their later ones.
SELECT spelling FROM spellings
WHERE value_of(format('SELECT ull_agg(%1$s, 4, 7) = ull_hashed_agg(exsketch_hash(%1$s, 7), 4, 7)
                          AND cms_agg(%1$s, 2, 9) = cms_hashed_agg(exsketch_hash(%1$s), 1, 2, 9)
                       FROM generate_series(1, 3)', spelling)) <> 'true';

-- Every double, and the numeric that it prints as.
SELECT value FROM numbers, LATERAL (SELECT (x - 50000) / 7.0::float8 * 10.0::float8 ^ (x % 600 - 300) AS value) v
WHERE x % 7 <> 6 AND abs(value) NOT BETWEEN 2 ^ 53 AND 2 ^ 63 AND exsketch_hash(value) <> exsketch_hash(value::text::numeric);

-- Inline with a short header, compressed, and out of line.
CREATE TEMP TABLE toasted (short text, compressed text, outside text, list text[], document jsonb);
ALTER TABLE toasted ALTER outside SET STORAGE external;
\set long 'repeat(''x'', 1000000)'
INSERT INTO toasted VALUES ('abc', :long, :long, ARRAY[:long], to_jsonb(:long));
SELECT exsketch_hash(short) = exsketch_hash('abc'), exsketch_hash(compressed) = exsketch_hash(:long),
       exsketch_hash(outside) = exsketch_hash(:long), exsketch_hash(list) = exsketch_hash(ARRAY[:long]),
       exsketch_hash(document) = exsketch_hash(to_jsonb(:long)),
       exsketch_hash(toasted) = exsketch_hash(ROW('abc', :long, :long, ARRAY[:long], to_jsonb(:long)))
FROM toasted;
SELECT ull_count_distinct(item), cms_estimate(cms_agg(item, 2, 1), :long)
FROM (SELECT compressed FROM toasted UNION ALL SELECT outside FROM toasted UNION ALL SELECT :long) items (item);

-- Records whose fields differ from row to row.
SET exsketch.suspect_input = ignore;
SELECT ull_count_distinct(CASE WHEN x % 2 = 0 THEN ROW(x % 10) ELSE ROW('a'::text, x % 10) END) FROM numbers;
RESET exsketch.suspect_input;

-- A row type that is altered while a call site lives.
CREATE TYPE pair AS (a int, b int);
CREATE FUNCTION pg_temp.hash_of(item pair) RETURNS bigint LANGUAGE plpgsql AS 'BEGIN RETURN exsketch_hash(item); END';
BEGIN;
SELECT bool_and(pg_temp.hash_of((x, 2)::pair) = exsketch_hash((x, 2))) FROM generate_series(1, 3) x;
ALTER TYPE pair DROP ATTRIBUTE b, ADD ATTRIBUTE c uuid;
SELECT bool_and(pg_temp.hash_of((x, id)::pair) = exsketch_hash((x, id))) FROM generate_series(1, 3) x, CAST(md5(x::text) AS uuid) id;
ROLLBACK;

-- Terms that are hashed in registers, against the bytes of docs/formats/items.md hashed as a bytea.
CREATE FUNCTION pg_temp.little(number bigint, size int DEFAULT 8) RETURNS bytea LANGUAGE sql AS $$
    SELECT string_agg(substr(int8send(number), 9 - i, 1), '' ORDER BY i) FROM generate_series(1, size) i
$$;
CREATE FUNCTION pg_temp.record_hash(fields bigint[], seed bigint) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    chain bigint := exsketch_hash('\x8405'::bytea, seed);
    field bigint;
BEGIN
    FOREACH field IN ARRAY fields LOOP
        chain := exsketch_hash('\x8405' || pg_temp.little(chain) || pg_temp.little(field), seed);
    END LOOP;
    RETURN chain;
END $$;
CREATE TEMP TABLE terms AS
SELECT seed, n, size, x - 50000 AS days, date '2000-01-01' + (x - 50000) AS day, md5(x::text)::uuid AS id,
       timestamp '2000-01-01' + (x - 50000) * interval '1000003 microseconds' AS instant,
       set_masklen(inet '0.0.0.0' + x * 40000::bigint, x % 33) AS address, (n / 7 * 0.001)::numeric(19, 3) AS price
FROM numbers, unnest('{0,7,-1}'::bigint[]) seed, generate_series(4, 8) size,
     LATERAL (SELECT ((1::bigint << 8 * size - 2) + x * 7919) * (CASE size WHEN 4 THEN 2 ELSE 1 END) * (1 - x % 2 * 2) AS n) v
WHERE position <= 20;
SELECT * FROM terms
WHERE exsketch_hash(n, seed) <> exsketch_hash('\x836e' || pg_temp.little(size + (n < 0)::int * 256, 2) || pg_temp.little(abs(n), size), seed)
   OR exsketch_hash(n::numeric, seed) <> exsketch_hash(n, seed)
   OR size < 7 AND exsketch_hash(price, seed) <> exsketch_hash(price::float8, seed)
   OR exsketch_hash(day, seed) <> exsketch_hash('\x8408' || pg_temp.little(days, 4), seed)
   OR exsketch_hash(instant, seed) <> exsketch_hash('\x840b' || pg_temp.little(days * 1000003::bigint), seed)
   OR exsketch_hash(address, seed) <> exsketch_hash('\x840e04' || pg_temp.little(masklen(address), 1) || substr(inet_send(address), 5), seed)
   OR exsketch_hash(id, seed) <> exsketch_hash(uuid_send(id), seed)
   OR exsketch_hash((days, n, day, id, instant), seed) <> pg_temp.record_hash(ARRAY[
          exsketch_hash(days, seed), exsketch_hash(n, seed), exsketch_hash(day, seed), exsketch_hash(id, seed), exsketch_hash(instant, seed)], seed)
   OR exsketch_hash((price, address), seed) <> pg_temp.record_hash(ARRAY[exsketch_hash(price, seed), exsketch_hash(address, seed)], seed);
SELECT item FROM unnest('{n,day,id,instant,address,price}'::text[]) item
WHERE value_of(format('SELECT ull_agg(%1$s, 12, 7) = ull_hashed_agg(exsketch_hash(%1$s, 7), 12, 7) FROM terms', item)) <> 'true';

SELECT error_of(format('exsketch_hash(%s)', item))
FROM unnest(ARRAY[$$'{}'::json$$, '1::money', 'point(1, 2)', $$'pg_class'::regclass$$, 'ROW(1, point(1, 2))',
                  $$makeaclitem(0, 10, 'select', false)$$]) item;
