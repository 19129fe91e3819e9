-- Damaged bytes, and bytes that are meant for another function.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE good AS
SELECT kll_agg(x, 8) AS kll, req_agg(x, 4) AS req, ull_agg(x % 9, 6) AS ull, cms_agg(x, 4, 2) AS cms,
       topk_agg(x % 9, 4) AS topk, theta_agg(x, 16) AS theta, exphist_agg(x % 9 - 2, 3) AS exphist
FROM numbers WHERE position <= 40;

CREATE TEMP VIEW forms (family, bytes) AS
SELECT form.* FROM good, LATERAL (VALUES
    ('kll', kll::bytea), ('kll', kll_serialize(kll)), ('req', req::bytea), ('req', req_serialize(req)), ('ull', ull::bytea),
    ('ull', ull_serialize(ull)), ('cms', cms::bytea), ('cms', cms_serialize(cms)), ('topk', topk::bytea), ('theta', theta::bytea),
    ('exphist', exphist::bytea), ('exphist', exphist_from_buckets('{0.1,5}', '{3,0,400}', 2500, 0, 9)::bytea)) form;

-- Cut or altered anywhere: refused, by the cast and as text.
SELECT fails_for($$
    SELECT bool_and(error_of(format('%L::bytea::@', bad)) LIKE '22P03 %' AND error_of(format('%L::@', bad)) LIKE '22P03 %')
    FROM (SELECT bytes FROM forms WHERE family = '@') own, generate_series(1, length(bytes) - 1) at,
         unnest(ARRAY[substr(bytes, 1, at), set_byte(bytes, at, get_byte(bytes, at) # 16)]) bad$$);

-- With the checksum repaired: refused, or a sketch that works. It may claim other kinds of item.
SET exsketch.suspect_input = ignore;
SELECT fails_for($$
    SELECT bool_and(error_of(format('SELECT @_info(@_update(s || s, 1)) FROM CAST(%L::bytea AS @) s', altered(bytes, at, byte)))
                    ~ '^(no error|22P03|54000|22023 the sketch was built)')
    FROM (SELECT bytes FROM forms WHERE family = '@') own, generate_series(0, least(length(bytes) - 5, 90)) at,
         unnest(ARRAY[0, 255, get_byte(bytes, at) # 1]) byte$$);

SELECT call || E'\n    ' || error_of('SELECT ' || call || ' FROM good') FROM unnest(ARRAY[
    'kll_deserialize(''invalid'')', 'kll_deserialize(kll::bytea)', 'kll_deserialize(req_serialize(req))',
    'kll_deserialize(kll_serialize_datasketches(kll))', 'kll_deserialize(convert_to(kll::text, ''UTF8''))',
    'ull::bytea::cms', 'cms_serialize(cms)::ull', 'req_serialize_datasketches(req)::req',
    'req_deserialize_datasketches(kll_serialize_datasketches(kll))', 'kll_deserialize_datasketches(kll_serialize(kll))',
    'theta::bytea::topk', 'exphist::bytea::kll', 'kll_serialize(kll)::exphist', 'kll_deserialize_tdigest(exphist::bytea)',
    'kll_serialize(kll)::theta', 'kll_deserialize(''\x118b7f'')',
    'ull_deserialize(''\x0201070e00080000'')', 'ull_from_registers(ull_serialize(ull))', 'ull_from_registers(''\x000000'')',
    'ull_from_registers(decode(repeat(''01'', 16), ''hex''))', 'altered(kll::bytea, 0, 162)::kll',
    'altered(kll::bytea, 1, 25)::kll', 'altered(kll_serialize(kll), 4, 3)::kll', 'altered(kll_serialize(kll), 5, 1)::kll',
    'altered(ull_serialize(ull, 1), 40, 3)::ull', 'kll_deserialize_datasketches(set_byte(kll_serialize_datasketches(kll), 1, 3))',
    'kll_deserialize_datasketches(set_byte(kll_serialize_datasketches(kll), 8, 41))']) call;

-- A few bytes that claim a huge sketch.
SELECT error_of(call) FROM unnest(ARRAY[
    'sealed(''\xa11000c80180808010'')::kll', 'sealed(''\xa1311a'')::ull', 'sealed(''\xa1430000808080200100'')::cms',
    'sealed(''\xa1400000808080200101808080040000'')::cms', 'sealed(''\xa1400000ffffffff0f7f0000'')::cms',
    'sealed(''\xa1700010ffff03'')::exphist', 'sealed(''\xa17100ffff03'')::exphist']) call;
