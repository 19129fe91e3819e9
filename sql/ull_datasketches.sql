-- DataSketches' HLL images and hash, where that library need not be. The bytes are datasketches-cpp's.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE theirs (form text, first int, last int, data bytea);
INSERT INTO theirs VALUES
    ('list', 1, 3, '\x0201070c030803002bf2fb06862ff90d75816607'),
    ('list, updatable', 1, 3, '\x0201070c030003082bf2fb06862ff90d75816607' || decode(repeat('00', 20), 'hex')),
    ('set', 1, 9, '\x03010708050800050900000081bc5d06862ff90d2bf2fb06c1e91705d216730734a2610e758166077b65e608fc2d420a'),
    ('set, updatable', 1, 9, '\x0301070805000009090000000000000081bc5d0600000000000000000000000000000000862ff90d000000000000000000000000000000002bf2fb0600000000000000000000000000000000c1e9170500000000d21673070000000034a2610e7581660700000000000000000000000000000000000000007b65e608fc2d420a000000000000000000000000'),
    ('8 bits, updatable', 1, 1000, '\x0a0107040000000af499d6fa8aa291400000000000a0ca3f000000000000000000000000000000000805060808070607050706060a050707'),
    ('6 bits', 1, 1000, '\x0a01070400080006f499d6fa8aa291400000000000a0ca3f00000000000000000000000000000000486120c8611cc561184a711c00'),
    ('4 bits', 1, 1000, '\x0a01070400080502f499d6fa8aa291400000000000a0ca3f000000000000000003000000000000000331232120110522'),
    ('4 bits, updatable', 1, 1000, '\x0a01070400000502f499d6fa8aa291400000000000a0ca3f00000000000000000300000000000000033123212011052200000000000000000000000000000000'),
    ('an exception', 14430, 14441, '\x0a01070402080002fffc6e6cac2c2940000000000460214000000000000000000600000001000000f0103111052000250100003c'),
    ('an exception, updatable', 14430, 14441, '\x0a01070402000002fffc6e6cac2c2940000000000460214000000000000000000600000001000000f010311105200025000000000100003c0000000000000000');

-- The same rows add nothing, also after downsizing, and go out as the same image, with the writer's own sums.
SELECT form, ull_info(s) - '{type, error_bound, retained}'::text[], s || built = s, ull_downsize(s, 4) || small = ull_downsize(s, 4),
       ull_serialize_datasketches(s) = ull_serialize_datasketches(built),
       get_byte(data, 0) < 10 OR substr(ull_serialize_datasketches(built), 17, 16) = substr(data, 17, 16),
       ull_deserialize_datasketches(ull_serialize_datasketches(s)) = s, ull_deserialize(ull_serialize(s))::text = s::text
FROM theirs, ull_deserialize_datasketches(data) s,
     LATERAL (SELECT ull_datasketches_agg(i, get_byte(data, 3)), ull_datasketches_agg(i, 4) FROM generate_series(first, last) i) rows (built, small);

-- From Java, off its heap: an exception is counted that is no more.
SELECT s || (SELECT ull_datasketches_agg('é-' || i, 8) FROM generate_series(1, 5000) i) = s
FROM ull_deserialize_datasketches('\x0a01070803080202bf40e532b532b3400000000064502340000000000000000002000000010000004332722221624222216236542712142816344333938320355234134274143422631334773a323224132224232367222523346384564454487333226426351251434721543444361223333325436423636341142369a86431392549222341344237442415242265d43443723255343423472343221031371243863435545a5443') s;

-- The mode that an export takes: 0 is a list, 1 a set and 2 registers.
SELECT p, string_agg(n || ':' || (SELECT get_byte(ull_serialize_datasketches(ull_datasketches_agg(i, p)), 7) % 4 FROM generate_series(1, n) i WHERE p > 0), ' ' ORDER BY n)
FROM unnest('{7,8,12}'::int[]) p, unnest('{7,8,24,25,384,385}'::int[]) n GROUP BY p ORDER BY p;

-- Text, floats, and the empty string, which is no item.
SELECT ull_datasketches_agg(t) = s, ull_datasketches_agg(convert_to(t, 'UTF8')) = s, ull_datasketches_agg(t::char(9)) = s,
       ull_update(s, ''::text) = s, ull_update_many(s, array_agg(t)) = s, ull_estimate(ull_datasketches_agg(t) FILTER (WHERE t = ''))
FROM unnest('{"", café, NULL}'::text[]) t, ull_deserialize_datasketches('\x0201070c03080100fc018c04') s GROUP BY s;
SELECT ull_datasketches_agg(x) = s, ull_datasketches_agg(x::real) = s
FROM unnest('{1.5, -0, 0}'::float8[]) x, ull_deserialize_datasketches('\x0201070c0308020022822a14cbd7c204') s GROUP BY s;

-- The default, the widths of integer, and updates that follow the hash.
SELECT ull_datasketches_agg(-x) = ull_datasketches_agg(-x::bigint, 12), ull_datasketches_agg(-x) = ull_datasketches_agg(-x::smallint),
       ull_datasketches_agg(x) = ull_update(ull_update_many(ull_deserialize_datasketches('\x0201070c030c0008'), array_agg(x) FILTER (WHERE x > 1)), 1),
       ull_downsize(ull_datasketches_agg(x), 7) = ull_datasketches_agg(x, 7)
FROM numbers WHERE x <= 5000;
SELECT bool_and(s = (SELECT ull_datasketches_agg(j, 6) FROM generate_series(greatest(i - 30, 1), i) j))
FROM (SELECT i, ull_datasketches_agg(i, 6) OVER (ORDER BY i ROWS 30 PRECEDING) AS s FROM generate_series(1, 100) i) frames;
SELECT ull_deserialize_datasketches(NULL) IS NULL, ull_serialize_datasketches(NULL) IS NULL, ull_serialize_datasketches(ull_new(12));

-- Every register at the highest value.
SELECT ull_estimate(s) BETWEEN 1e18 AND 1e21, lower BETWEEN 0 AND upper, ull_estimate(ull_downsize(s, 4)) BETWEEN 1e18 AND 1e21
FROM ull_deserialize_datasketches('\x0a0107050000000a' || decode(repeat('00', 32) || repeat('3f', 32), 'hex')) s, ull_bounds(s);

-- No image can be cut or lengthened.
SELECT form, size FROM theirs, generate_series(0, length(data) + 4) size
WHERE size <> length(data) AND error_of(format('ull_deserialize_datasketches(%L)', substr(data || '\x00000000', 1, size))) NOT LIKE '22P03 %';

SELECT error_of(format('ull_deserialize_datasketches(%L)', set_byte(data, at, byte)))
FROM (VALUES (1, 'list', 0, 3), (2, 'list', 1, 2), (3, 'list', 3, 3), (4, 'list', 3, 22), (5, 'list', 5, 9), (6, 'list', 5, 12), (7, 'list', 7, 3),
             (8, 'list', 7, 12), (9, 'list', 11, 0), (10, 'list, updatable', 6, 2), (11, 'set, updatable', 4, 26), (12, 'set', 11, 255),
             (13, '8 bits, updatable', 40, 64), (14, '8 bits, updatable', 36, 1), (15, '4 bits', 6, 60), (16, '4 bits', 40, 15),
             (17, 'an exception', 48, 2), (18, 'an exception', 51, 4)) damage (place, form, at, byte)
JOIN theirs USING (form) ORDER BY place;

SELECT call || E'\n  ' || error_of(call) FROM unnest(ARRAY[
    $$ull_datasketches_agg(1) || ull_agg(1, 12)$$, $$ull_datasketches_agg(1) || ull_hll_agg(1, 12)$$,
    $$ull_datasketches_agg(1.5)$$, $$ull_update_many(ull_datasketches_agg(1), '{}'::date[])$$,
    $$ull_datasketches_agg(1, 3)$$, $$ull_datasketches_agg(1, NULL)$$, $$ull_datasketches_agg(1, 2147483647)$$,
    $$ull_serialize_datasketches(ull_agg(1))$$, $$ull_serialize_datasketches(ull_datasketches_agg(1, 22))$$,
    $$ull_serialize_hll(ull_datasketches_agg(1))$$, $$altered(ull_datasketches_agg(1)::bytea, 4, 5)::ull$$,
    $$ull_deserialize_datasketches('\x118b7f')$$, $$ull_deserialize_datasketches(ull_new()::bytea)$$,
    $$ull_deserialize_datasketches(kll_serialize_datasketches(kll_new()))$$, $$ull_deserialize_datasketches('AgEHDAMMAAg=')$$,
    $$ull_deserialize_datasketches('0201070C030C0008')$$, $$'\x0201070c030c0008'::ull$$, $$ull_deserialize('\x0201070c030c0008')$$,
    $$ull_deserialize_hll('\x0201070c030c0008')$$, $$ull_from_registers('\x0201070c030c0008')$$,
    $$theta_deserialize_datasketches('\x0201070c030c0008')$$]) call;
