-- postgresql-hll's format and hash, where that extension need not be. The bytes are its own.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE theirs (form text, items int, data bytea);
INSERT INTO theirs VALUES
    ('explicit', 3, '\x128b7f8895a3f5af28cafeda0ce907e4355b604848de7f7bd2a13b'),
    ('sparse', 12, '\x138b400a420c25276337e143045fc16c017a6382e1bf61fc84fe02'),
    ('full', 1000, '\x14867f18c6728c89510853948638885310a529ca73106228cc6418c5324c5290e5210e7310e429cea51105'),
    ('full, of three bits', 1000, '\x14467f6dfae7f25f66ea5d2dbefd1aaf6fb5df5b3d93fd3cbfff3d');

SELECT form, ull_info(s) - '{type, seed, error_bound}'::text[], s || built = s, ull_serialize_hll(s, width) = ull_serialize_hll(built, width),
       substr(ull_serialize_hll(s, width), 4) = substr(data, 4), ull_deserialize(ull_serialize(s))::text = s::text
FROM theirs, ull_deserialize_hll(data) s, LATERAL (SELECT get_byte(data, 1) / 32 + 1, get_byte(data, 1) % 32) shape (width, p),
     LATERAL (SELECT ull_hll_agg(i, p) FROM generate_series(1, items) i) rows (built);

SELECT ull_deserialize_hll('\x108b7f') IS NULL, ull_deserialize_hll(NULL) IS NULL, ull_serialize_hll(NULL) IS NULL,
       ull_serialize_hll(ull_deserialize_hll('\x118b7f')), ull_deserialize_hll('\x118b7f') || ull_agg(1) = ull_agg(1);

-- A column's own parameters. Without the sparse form, the registers are written in full.
SELECT expthresh, sparseon, substr(data, 1, 3), length(data), ull_deserialize_hll(data) = ull_deserialize_hll(ull_serialize_hll(s))
FROM (SELECT ull_hll_agg(1)) made (s), (VALUES (-1, 1), (0, 1), (1, 0), (128, 1), (4294967296, 0)) options (expthresh, sparseon),
     ull_serialize_hll(s, 5, expthresh, sparseon) data;

-- The defaults, and updates that follow the hash.
SELECT ull_hll_agg(x) = ull_hll_agg(x, 11) AND ull_hll_agg(x) = ull_hll_agg(x, 11, 0), ull_hll_agg(x) <> ull_agg(x, 11),
       ull_hll_agg(x, 11, 7) = ull_update(ull_update_many(ull_deserialize_hll('\x118b7f', 7), array_agg(x) FILTER (WHERE x > 1)), 1),
       ull_deserialize(ull_serialize(ull_hll_agg(x), 1)) = ull_deserialize_hll(ull_serialize_hll(ull_hll_agg(x)))
FROM numbers WHERE x <= 2000;

-- The empty string counts while the sketch is sparse, and touches no register.
SELECT ull_estimate(s), ull_serialize_hll(s), ull_deserialize(ull_serialize(s)) = s FROM (SELECT ull_hll_agg(''::text)) made (s);

-- Every register full: the count is at least about this, and may be any larger.
SELECT ull_info(s) -> 'ceiling', lower BETWEEN 10 AND ull_estimate(s), upper = 2 ^ 64, (ull_overlap(s, s)).lower
FROM ull_deserialize_hll('\x14047fffff') s, ull_bounds(s);

SELECT ull_estimate(ull_hll_agg(1) || ull_hll_agg(1::bigint));

SELECT call || E'\n  ' || error_of(call) FROM unnest(ARRAY[
    $$ull_hll_agg(1) || ull_agg(1)$$, $$ull_hll_agg(1) || ull_hll_agg(1, 11, 5)$$,
    $$ull_hll_agg(1.5)$$, $$ull_hll_agg('a'::char(3))$$, $$ull_update(ull_hll_agg(1), ARRAY[1])$$,
    $$ull_update_many(ull_hll_agg(1), '{}'::inet[])$$,
    $$ull_hll_agg(1, 3)$$, $$ull_hll_agg(1, NULL)$$, $$ull_hll_agg(1, 11, 2147483648)$$,
    $$ull_deserialize_hll('\x118b7f', NULL)$$,
    $$ull_serialize_hll(ull_agg(1))$$, $$ull_serialize_hll(ull_hll_agg(1, 18))$$,
    $$ull_serialize_hll(ull_hll_agg(1), 0)$$, $$ull_serialize_hll(ull_hll_agg(1), 9)$$,
    $$ull_serialize_hll(ull_hll_agg(1), NULL)$$, $$ull_serialize_hll(ull_deserialize_hll('\x14047fffff'))$$,
    $$ull_serialize_hll(ull_hll_agg(1), 5, 100, 1)$$, $$ull_serialize_hll(ull_hll_agg(1), 5, -2, 1)$$,
    $$ull_serialize_hll(ull_hll_agg(1), 5, NULL, 1)$$, $$ull_serialize_hll(ull_hll_agg(1), 5, -1, 2)$$,
    $$ull_deserialize_hll('')$$, $$ull_deserialize_hll('\x158b7f')$$, $$ull_deserialize_hll('\x118b7f00')$$,
    $$ull_deserialize_hll('\x128b7f00')$$, $$ull_deserialize_hll('\x128b7f00000000000000020000000000000001')$$,
    $$ull_deserialize_hll('\x138b7f002100')$$, $$ull_deserialize_hll('\x138b7f00210022')$$,
    $$ull_deserialize_hll('\x13aa7f003f')$$, $$ull_deserialize_hll('\x148b7f00')$$,
    $$ull_deserialize_hll('\x139f7f')$$, $$ull_deserialize_hll('\x14037fff')$$,
    $$ull_deserialize_hll(ull_new()::bytea)$$, $$ull_deserialize_hll(ull_serialize(ull_new(4)))$$,
    $$'\x118b7f'::ull$$]) call;
