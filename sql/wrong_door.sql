-- What belongs elsewhere is named, with the function that takes it.
\pset format unaligned
\pset tuples_only on

-- A number that is compared with a sketch.
SELECT error_of(format('SELECT %s_agg(1) > ''1000''', type)) FROM unnest('{kll,req,ull,cms,topk,theta}'::text[]) type;
SELECT error_of(format('SELECT ull_agg(1) > %L', number)), count(*)
FROM unnest('{0, 100, -5, +7, 0.5, -.5, 1e6, 2.5E-3, " 12 ", 18446744073709551615}'::text[]) number GROUP BY 1;

-- Each of DataSketches' families.
SELECT id, error_of(format('req_deserialize_datasketches(%L)', set_byte('\xc402000000000000', 2, id))) FROM generate_series(1, 22) id WHERE id <> 17;
SELECT error_of($$theta_deserialize_datasketches('\x01030901000acc93e56b61eec880442000000000')$$);

-- KLL images of strings, from datasketches-cpp. Those of four letters are as long as doubles.
SELECT error_of(format('kll_deserialize_datasketches(%L)', data)), count(*) FROM unnest(ARRAY[
    '\x02020f04c80008000100000061', '\x02020f04c80008000400000061626364',
    '\x05010f00c80008000200000000000000c8000100c6000000040000007065617204000000706c756d04000000706c756d0400000070656172',
    '\x05010f00c80008000300000000000000c8000100c5000000050000006170706c6502000000c3a902000000c3a9050000006170706c6503000000666967']) data
GROUP BY 1;

-- Its images of integers: of 1; of -7, 3 and 1.7e18; and twice of -7, 3, 5, 9 and 20.
SELECT error_of(format('%s_deserialize_datasketches(%L)', type, data)),
       value_of(replace(format($$SELECT (@_count(s), @_quantiles(s, '{0,0.5,1}')) FROM @_deserialize_datasketches(%L, %L) s$$, data, item_type), '@', type))
FROM (VALUES
    ('kll', 'bigint', '\x02020f04c80008000100000000000000'),
    ('kll', 'BIGINT', '\x05010f00c80008000300000000000000c8000100c5000000f9ffffffffffffff00002a36fe9c971700002a36fe9c97170300000000000000f9ffffffffffffff'),
    ('kll', 'integer', '\x05010f00c80008000500000000000000c8000100c3000000f9ffffff1400000009000000050000001400000003000000f9ffffff'),
    ('req', 'integer', '\x020111080c000100000000000000000000004041000300000500000009000000050000001400000003000000f9ffffff')) images (type, item_type, data);

-- Floats need no name unless all of them are tiny.
SELECT bool_and(kll_deserialize_datasketches(kll_serialize_datasketches(s)) = kll_deserialize_datasketches(kll_serialize_datasketches(s), 'float8'))
FROM unnest(ARRAY['{0}', '{1e-150}', '{5e-324,1}', '{-1e-300}', '{-Infinity}', '{-1.7976931348623157e308}', '{1.0000000000000009}']) items,
     kll_update_many(NULL, items::float8[]) s;
SELECT kll_max_value(kll_deserialize_datasketches('\x02020f04c80008000100000000000000', 'float8')),
       kll_max_value(kll_deserialize_datasketches(kll_serialize_datasketches(kll_agg(0), 'float4'))),
       kll_deserialize_datasketches(NULL, 'bigint') IS NULL;
SELECT error_of(call) FROM unnest(ARRAY[
    $$kll_deserialize_datasketches('\x02020f04c80008000100000000000000', 'integer')$$,
    $$kll_deserialize_datasketches('\x02020f04c80008000100000061', 'bigint')$$,
    $$kll_deserialize_datasketches(NULL, 'text')$$, $$kll_deserialize_datasketches(NULL, NULL)$$,
    $$req_deserialize_datasketches(NULL, 'bigint')$$]) call;

-- Other extensions' sketches as items. Only a type's name matters, so each is a type of bytes without a hash function.
BEGIN;
SET LOCAL client_min_messages = warning;
CREATE SCHEMA peers;
CREATE TEMP TABLE peer_types AS
SELECT * FROM unnest('{hll, tdigest, hll_sketch, theta_sketch, kll_float_sketch, kll_double_sketch, req_float_sketch,
                       frequent_strings_sketch, cpc_sketch, aod_sketch, quantiles_double_sketch, my_hll}'::text[]) name;
SELECT format($$CREATE TYPE peers.%1$s;
                CREATE FUNCTION peers.%1$s_in(cstring) RETURNS peers.%1$s LANGUAGE internal IMMUTABLE STRICT AS 'byteain';
                CREATE FUNCTION peers.%1$s_out(peers.%1$s) RETURNS cstring LANGUAGE internal IMMUTABLE STRICT AS 'byteaout';
                CREATE TYPE peers.%1$s (INPUT = peers.%1$s_in, OUTPUT = peers.%1$s_out)$$, name) AS script FROM peer_types
\set ECHO none
\gexec
\set ECHO all
SELECT name, string_agg(DISTINCT split_part(error_of(format('%s(%L::peers.%s)', aggregate, 'a', name)), E'\n    ', 2), ' / ')
FROM peer_types, unnest('{ull_agg, cms_agg, topk_agg, theta_agg, theta_datasketches_agg, ull_datasketches_agg, ull_hll_agg}'::text[]) aggregate
GROUP BY name ORDER BY name;
ROLLBACK;
