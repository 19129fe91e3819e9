-- The column types: text and binary forms, modifiers, equality.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE sketches AS
SELECT n, kll_agg(x) AS kll, req_agg(x) AS req, ull_agg(x) AS ull, cms_agg(x) AS cms,
       topk_agg(x) AS topk, theta_agg(x) AS theta, exphist_agg(x) AS exphist
FROM unnest('{1,2,3,4,5,12,200,600,100000}'::int[]) n, numbers WHERE position <= n GROUP BY n
UNION ALL SELECT 0, kll_new(), req_new(), ull_new(), cms_new(), topk_new(), theta_new(), exphist_new()
UNION ALL SELECT -1, kll_weighted_agg(x, x * 999::bigint), req_weighted_agg(x, x * 999::bigint), ull_agg(x, 4, -1),
                 cms_weighted_agg(x, x * 999::bigint, 9, 2, 64), topk_weighted_agg(x, x * 999::bigint, 9), theta_agg(x, 16, -1),
                 exphist_weighted_agg(x, x * 999::bigint, 10, 50)
FROM numbers;

SELECT fails_for($$
    SELECT bool_and(@::text::@::bytea = @::bytea AND @::bytea::@::bytea = @::bytea
                    AND @::text = '\x' || encode(@::bytea, 'hex') AND @_send(@) = @::bytea)
    FROM sketches$$);
SELECT fails_for($$
    SELECT bool_and(@_deserialize(@_serialize(@))::bytea = @::bytea AND @_serialize(@)::@ = @
                    AND encode(@_serialize(@), 'hex')::@ = @)
    FROM sketches$$, framed());

-- The prefix, letter case and white space don't matter.
SELECT fails_for($$
    SELECT bool_and(upper(@::text)::@ = @ AND substr(@::text, 3)::@ = @ AND (E' \t' || @::text || E'\r\n')::@ = @
                    AND regexp_replace(@::text, '(.{76})', E'\\1\n', 'g')::@ = @ AND (chr(65279) || @::text)::@ = @)
    FROM sketches$$);
SELECT error_of(format('%L::kll', bad)) FROM unnest(ARRAY['', 'hello', '\xa1f', '\x0000']) bad;

-- The checksum is a CRC-32C.
SELECT kll_new(), kll_new()::bytea = sealed('\xa11000c80100');

-- Equality.
SELECT fails_for($$
    SELECT (SELECT count(*) FROM (SELECT @ FROM sketches UNION SELECT @::text::@ FROM sketches) u) = 11
           AND (SELECT count(*) FROM (SELECT DISTINCT @ FROM sketches, generate_series(1, 3)) d) = 11
           AND (SELECT count(*) FROM sketches a JOIN sketches b USING (@)) = 11
           AND (SELECT count(*) FROM sketches a JOIN sketches b ON a.@ <> b.@) = 110
           AND @_new(CASE '@' WHEN 'theta' THEN 19 ELSE 9 END) <> @_new()$$);
SELECT fails_for($$SELECT bool_and(@_hash_value(@)::bit(32) = @_hash_value_extended(@, 0)::bit(32)) FROM sketches$$);
SELECT opcname FROM pg_opclass WHERE opcname ~ '^(kll|req|ull|cms|topk|theta|exphist)_ops$' AND NOT amvalidate(oid);
SELECT count(*) FROM (SELECT cms_update(NULL, 'a') UNION SELECT cms_update_hashed(NULL, exsketch_hash('a'))) u;

-- Type modifiers.
CREATE TEMP TABLE typed (kll kll(100), req req(8), ull ull(10), cms cms(64, 3));
SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 'typed'::regclass AND attnum > 0 ORDER BY attnum;
INSERT INTO typed VALUES (kll_new(100), req_new(8, false), ull_new(10, 5), cms_new(64, 3, 64));
INSERT INTO typed SELECT kll::bytea, req_serialize(req), ull::bytea, cms::bytea FROM typed;
\set VERBOSITY terse
INSERT INTO typed (kll) VALUES (kll_new());
INSERT INTO typed (req) SELECT req_new()::bytea;
INSERT INTO typed (cms) VALUES (cms_new(3, 64));
UPDATE typed SET ull = ull_downsize(ull, 9);
ALTER TABLE typed ALTER ull TYPE ull(11);
COPY typed (kll) FROM stdin;
\\xa11000c80100338675c9
\.
SELECT count(*) FROM typed;
SELECT error_of(format('NULL::%s', type)) FROM unnest('{kll(7),req(0),ull(27),"kll(8, 8)",cms(8),"cms(67108864, 2)"}'::text[]) type;
SELECT width, depth FROM generate_series(1, 128) depth, unnest(ARRAY[1, 2, 67108864 / depth]) width
WHERE cms_typmod_out(cms_typmod_in(ARRAY[width::text, depth::text]::cstring[]))::text <> format('(%s,%s)', width, depth);
