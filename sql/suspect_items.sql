-- Items that are nearly always a mistake: they keep their result, and say so.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE daily AS SELECT x % 30 AS day, ull_agg(x) AS users FROM numbers WHERE position <= 900 GROUP BY 1;
CREATE TEMP TABLE words (c text COLLATE "C", posix text COLLATE "POSIX");
INSERT INTO words VALUES ('a', 'b'), ('a', 'b'), ('c', 'd');
CREATE DOMAIN visitors AS ull;

-- A sketch as an item warns once for each call, however many rows and groups it has.
SELECT ull_count(ull_agg(users)) FROM daily;
SELECT sum(n) FROM (SELECT ull_count_distinct(users) AS n FROM daily GROUP BY day) counted;
SELECT ull_count_distinct(c || posix), ull_count_distinct((c || posix) COLLATE "C") FROM words;

-- A call site that outlives a statement follows the setting of the moment.
CREATE FUNCTION pg_temp.hash_of(sketch ull) RETURNS boolean LANGUAGE plpgsql AS 'BEGIN RETURN exsketch_hash(sketch) <> 0; END';
BEGIN;
SET LOCAL exsketch.suspect_input = ignore;
SELECT pg_temp.hash_of(ull_new());
SET LOCAL exsketch.suspect_input = error;
SELECT error_of('pg_temp.hash_of(ull_new())');
ROLLBACK;

SET exsketch.suspect_input = error;

-- Every family, and wherever it hides. Each query from here on prints what disagrees.
SELECT fails_for($$error_of('ull_update(NULL, @_new())') LIKE '22023 a% @ is given as one item%@_merge_agg()%'$$);
SELECT call FROM unnest(ARRAY[
    'ull_agg(daily)', 'ull_agg((day, users))', 'ull_agg(ARRAY[users])', 'ull_agg(users::visitors)', 'ull_agg(ROW(ARRAY[ROW(users)]))',
    'cms_agg(users)', 'cms_weighted_agg(users, 2)', 'ull_update_many(NULL, array_agg(users))',
    'cms_update_many(NULL, array_agg(users))', 'max(exsketch_hash(users))', 'max(cms_estimate(cms_new(), users))']) call
WHERE error_of('SELECT ' || call || ' FROM daily') NOT LIKE '22023 a ull is given as one item%';

SELECT call FROM unnest(ARRAY[
    'ull_agg(c || posix)', 'cms_agg((c || posix)::varchar)', 'ull_agg((c || posix)::char(4))', 'ull_agg(ARRAY[c || posix])',
    'ull_agg((1, c || posix))', 'ull_update_many(NULL, array_agg(c || posix))', 'max(exsketch_hash(c || posix))']) call
WHERE error_of('SELECT ' || call || ' FROM words') NOT LIKE '22023 could not determine which collation%COLLATE%';
SELECT call FROM unnest(ARRAY[
    'ull_agg((c, posix))', 'ull_agg(words)', 'ull_agg(ROW(''a'', NULL))', 'ull_agg(c::name)', 'ull_agg(c::"char")',
    'ull_agg(ARRAY[ROW(c)])', 'ull_agg(to_jsonb(c || posix))', 'ull_agg(ROW(1, NULL::ull))']) call
WHERE error_of('SELECT ' || call || ' FROM words') <> 'no error';

-- Pairs of items, and whether they can never be equal.
CREATE TEMP TABLE mixes (first text, second text, clash boolean);
INSERT INTO mixes VALUES
    ('42', $$'42'$$, true),
    ($$uuid 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'$$, $$'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'$$, true),
    ($$date '2026-01-01'$$, $$'2026-01-01'$$, true),
    ($$date '2026-01-01'$$, $$timestamp '2026-01-01'$$, true),
    ($$timestamptz '2026-01-01'$$, $$timestamp '2026-01-01'$$, true),
    ($$inet '10.0.0.1'$$, $$'10.0.0.1'$$, true),
    ('1', 'true', true),
    ('1', 'ROW(1)', true),
    ('ARRAY[1]', $$ARRAY['1']$$, true),
    ('ARRAY[1, NULL]', $$ARRAY['1', NULL]$$, true),
    ($$daterange('2026-01-01', NULL)$$, $$tsrange('2026-01-01', NULL)$$, true),
    ($$'{[1,2)}'::int4multirange$$, $$'{[2026-01-01,)}'::datemultirange$$, true),
    ($$(date '2026-01-01', '/a')$$, $$('2026-01-01', '/a')$$, true),
    ($$(1, 'a')$$, $$('a', 1)$$, true),
    ('(1, 2)', '(1, 2, 3)', true),
    ($$(1, date '2026-01-01')$$, $$(date '2026-01-01', 1)$$, true),
    ($$(1, NULL)$$, $$('1', NULL)$$, true),
    ($$(1, ARRAY['a'])$$, $$(1, ARRAY[true])$$, true),
    ('(1, ARRAY[1])', '(1, ARRAY[true])', true),
    ('(1, ARRAY[true])', '(1, ARRAY[1])', true),
    ($$(1, (2, 'a'))$$, $$(1, ('a', 2))$$, true),
    ('(1, (2, 3))', '(1, (2, 3, 4))', true),
    ($$ARRAY[(1, date '2026-01-01')]$$, $$ARRAY[(date '2026-01-01', 1)]$$, true),
    ($$(int4range(1, 2), daterange('2026-01-01', '2026-01-02'))$$, $$(daterange('2026-01-01', '2026-01-02'), int4range(1, 2))$$, true),
    ($$(true, '{[1,2)}'::int4multirange, current_date)$$, $$(true, '{[2026-01-01,2026-01-02)}'::datemultirange, current_date)$$, true),
    ($$(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 'a')$$, $$(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 'a', 12)$$, true),
    ('(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, current_date)', '(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)', true),
    ('(1, (2, current_date))', '(1, (2.0, current_date))', false),
    ('(1, ARRAY[1])', '(1, ARRAY[[1.5], [2.5]])', false),
    ('ARRAY[(1, true)]', 'ARRAY[(1, true), (2, false)]', false),
    ($$(1, '{[1,2)}'::int4multirange)$$, $$(1, '{[1,2), [4,5)}'::nummultirange)$$, false),
    ($$(1, (2, 'a'))$$, $$(1, (NULL, 'a'))$$, false),
    ($$(1, '{}'::int[])$$, '(1, ARRAY[true])', false),
    ($$(1, ('a'::text, 'b'::bytea))$$, $$(1, ('a'::bytea, 'b'::text))$$, false),
    ('42', '42.0', false),
    ('42::int2', '42::float8', false),
    ($$'a'$$, $$'a'::varchar$$, false),
    ($$'a'::name$$, $$'a'::char(3)$$, false),
    ($$inet '10.0.0.0/8'$$, $$cidr '10.0.0.0/8'$$, false),
    ($$jsonb '1'$$, $$jsonb '{"a": "1"}'$$, false),
    ($$(1, 'a')$$, $$(1.0, 'a'::varchar)$$, false),
    ($$(1, NULL)$$, $$(NULL, true)$$, false),
    ($$(1, 2)$$, $$(1, NULL)$$, false),
    ($$'{}'::int[]$$, $$ARRAY['a']$$, false),
    ($$'{NULL}'::int[]$$, $$ARRAY['a']$$, false),
    ('ARRAY[1]', 'ARRAY[[1.5], [NULL::numeric]]', false),
    ($$'empty'::daterange$$, 'int4range(1, 2)', false),
    ('daterange(NULL, NULL)', 'int4range(1, 2)', false);

SELECT family, first, second, call
FROM mixes, unnest('{ull,cms}'::text[]) family, unnest(ARRAY[
    '@_update(@_update(NULL, %s), %s)', '@_update(@_update(NULL, %2$s), %1$s)', '@_update(NULL, %s) || @_update(NULL, %s)',
    '@_update(@_update(NULL, %s)::text::@, %s)',
    'SELECT @_merge_agg(s) FROM (VALUES (@_update(NULL, %s)), (@_update(NULL, %s))) v (s)']) call
WHERE error_of(format(replace(call, '@', family), first, second)) NOT LIKE
      CASE WHEN clash THEN '22023 the % holds items of kind %, which never equal those of kind %' ELSE 'no error' END;

-- A question of another kind or shape is an error under any setting, and never 0.
SET exsketch.suspect_input = ignore;
SELECT first, second FROM mixes
WHERE error_of(format('cms_estimate(cms_update(NULL, %s), %s)', first, second)) NOT LIKE
      CASE WHEN clash THEN '22023 the cms holds items of kind %, but was asked about %' ELSE 'no error' END;
SELECT error_of($$SELECT cms_estimate(cms_agg((date '2026-01-01', '/a'::text)), ('2026-01-01', '/a')) FROM generate_series(1, 5)$$);

-- So is all of the above where a topk or a theta is on either side.
SELECT family, first, second, call
FROM mixes, unnest('{topk,theta}'::text[]) family,
     unnest(ARRAY['@_update(@_update(NULL, %s), %s)', '@_update(NULL, %s)::text::@ || @_update(NULL, %s)']) call
WHERE error_of(format(replace(call, '@', family), first, second)) NOT LIKE
      CASE WHEN clash THEN '22023 the % holds items of kind %, which never equal those of kind %' ELSE 'no error' END;
SELECT family, call FROM unnest('{topk,theta}'::text[]) family, unnest(ARRAY[
    '@_agg(users) FROM daily', '@_agg(daily) FROM daily', '@_update_many(NULL, array_agg(users)) FROM daily',
    '@_agg(users) OVER (ROWS 2 PRECEDING) FROM daily LIMIT 1', '@_agg(c || posix) FROM words', '@_agg((1, c || posix)) FROM words',
    'ull_agg(@_new())', 'cms_update(NULL, (1, @_new()))']) call
WHERE error_of('SELECT ' || replace(call, '@', family)) !~ '^22023 (a \w+ is given as one item|could not determine which collation)';
SELECT first, second FROM mixes
WHERE error_of(format('topk_estimate(topk_update(NULL, %s), %s)', first, second)) NOT LIKE
      CASE WHEN clash THEN '22023 the topk holds items of kind %, but was asked about %' ELSE 'no error' END;

-- Text and a uuid can equal a bytea.
SET exsketch.suspect_input = error;
SELECT ull_count(ull_update(ull_update(NULL, 'a'), 'a'::bytea)), ull_count(ull_update(ull_update(NULL, id), uuid_send(id))),
       cms_estimate(cms_update(NULL, ('a'::text, 'b'::bytea)), ('a'::bytea, 'b'::text))
FROM CAST('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11' AS uuid) id;

-- Records that change their shape within one aggregate.
SELECT error_of($$SELECT ull_agg(CASE WHEN x < 9 THEN ROW(x, x) ELSE ROW(x, x, x) END) FROM generate_series(1, 9) x$$);

-- An untyped parameter.
RESET exsketch.suspect_input;
PREPARE again AS SELECT ull_estimate(ull_update(ull_agg(42), $1));
EXECUTE again(42);
SELECT cms_estimate(cms_update(cms_agg(42), '7'), '42') FROM generate_series(1, 1000);

SELECT cms_info(cms_update(NULL, item)) ->> 'kinds' FROM (VALUES (ROW(1, NULL, ARRAY[true]))) v (item)
UNION ALL SELECT cms_info(cms_update(NULL, ROW(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 'a'))) ->> 'kinds'
UNION ALL SELECT cms_info(cms_update(NULL, ARRAY[1])) ->> 'kinds';
