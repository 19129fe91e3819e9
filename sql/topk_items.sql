-- topk: an item's text casts back to the item, whatever the settings were and are.
\pset format unaligned
\pset tuples_only on

CREATE TYPE topk_mood AS ENUM ('so-so');
CREATE TYPE topk_row AS (at timestamptz, took interval, share float8, data bytea, note text);
CREATE DOMAIN topk_day AS date;
CREATE TABLE topk_values (type text, literal text);
INSERT INTO topk_values VALUES
    ('text', ''), ('text', E'it''s "a" \\ line\n); DROP TABLE t; --'), ('text', U&'Z\00FCrich \+01F600'),
    ('varchar', 'a '), ('char(5)', 'ab'), ('name', 'pg_class'), ('"char"', 'x'), ('topk_mood', 'so-so'),
    ('int2', '-32768'), ('int4', '0'), ('int8', '-9223372036854775808'), ('int8', '9223372036854775807'),
    ('oid', '4294967295'), ('numeric', '4200.00'), ('numeric', '-0.50'), ('numeric', '1e23'), ('numeric', 'NaN'),
    ('numeric', '9223372036854775808.0'), ('numeric', '0.1234567890123456789012345'),
    ('float8', '0.30000000000000004'), ('float8', '-0'), ('float8', '1152921504606846976'), ('float8', '1e23'),
    ('float8', '9223372036854775808'), ('float8', '5e-324'), ('float8', '-Infinity'), ('float4', '0.1'), ('float4', '3e38'),
    ('boolean', 't'), ('uuid', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'), ('bytea', '\x00ff5c'), ('bytea', ''),
    ('date', '2026-03-04'), ('date', '0001-02-03 BC'), ('date', 'infinity'), ('topk_day', '0012-03-04'),
    ('time', '24:00'), ('timetz', '12:00:00.5+05:30:15'), ('timestamp', '2026-03-04 05:06:07.000008'),
    ('timestamptz', '1850-03-04 05:06:07+01'), ('interval', '-1 day +2 hours'), ('interval', '-1 year -2 mons +3 days +4 hours'),
    ('interval', '-3 days -4 hours'), ('inet', '10.1.2.3/8'), ('cidr', '::1'), ('macaddr', '08:00:2b:01:02:03'),
    ('macaddr8', '08:00:2b:01:02:03:04:05'), ('pg_lsn', '16/B374D848'), ('jsonb', '{"a": [1.50, null, "\n"]}'),
    ('date[]', '[0:1]={2026-03-04,NULL}'), ('float8[]', '{{0.30000000000000004}}'), ('bytea[]', '{"\\x5c00"}'),
    ('text[]', '{}'), ('tstzrange', '[2026-03-04 05:06+01,)'), ('datemultirange', '{[2026-03-04,2026-04-03)}'),
    ('topk_row', '("2026-03-04 05:06+01","-1 day +2 hours",0.30000000000000004,"\\x00","a,b")'),
    ('topk_row[]', '{"(\"2026-03-04 05:06+01\",,,,)"}');

CREATE TABLE topk_settings (choice int, name text, setting text);
INSERT INTO topk_settings VALUES
    (0, 'DateStyle', 'ISO'), (0, 'IntervalStyle', 'postgres'), (0, 'TimeZone', 'UTC'),
    (1, 'DateStyle', 'SQL, DMY'), (1, 'IntervalStyle', 'sql_standard'), (1, 'TimeZone', 'Asia/Kolkata'),
    (1, 'extra_float_digits', '-15'), (1, 'bytea_output', 'escape'),
    (2, 'DateStyle', 'German, MDY'), (2, 'IntervalStyle', 'iso_8601'), (2, 'TimeZone', 'America/St_Johns'),
    (2, 'extra_float_digits', '0'), (2, 'bytea_output', 'hex'),
    (3, 'DateStyle', 'Postgres, YMD'), (3, 'IntervalStyle', 'postgres_verbose'), (3, 'TimeZone', 'UTC'),
    (3, 'extra_float_digits', '1'), (3, 'bytea_output', 'escape');

CREATE FUNCTION under_settings(wanted int, query text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config(name, setting, true) FROM topk_settings WHERE choice = wanted;
    RETURN value_of(query);
END $$;

CREATE TABLE topk_built AS
SELECT type, literal, choice, under_settings(choice, format('topk_agg(%L::%s)', literal, type))::topk AS s
FROM topk_values, generate_series(1, 3) choice;

SELECT type, item FROM topk_built, topk_items(s) WHERE choice = 1;

-- Nothing follows: the bytes are the same under all settings, and the text casts back under all.
SELECT type, literal FROM topk_built GROUP BY 1, 2 HAVING count(DISTINCT s::text) > 1;
SELECT type, literal, choice FROM topk_built
WHERE under_settings(choice, format('SELECT item::%1$s = %2$L::%1$s AND topk_estimate(%3$L, item::%1$s) = 1
                                     FROM topk_items(%3$L)', type, literal, s)) IS DISTINCT FROM 'true';

-- Values that the server makes, but whose text it doesn't read, are listed as it writes them. Nothing follows.
SELECT value FROM unnest(ARRAY[
    $$timetz '12:00+00' AT TIME ZONE 'UTC+17'$$, $$timetz '12:00:00.5+00' AT TIME ZONE interval '1000:02:03'$$,
    $$'294276-12-31 23:59:59.999999'::timestamp::timestamp(0)$$, $$'294276-12-31 23:59:59.999999+00'::timestamptz::timestamptz(0)$$,
    $$interval '-9223372036854775807 us' - interval '1 us'$$,
    $$interval '-1 year 3 days -9223372036854775807 us' - interval '1 us'$$]) value
WHERE (value !~ ' us' OR current_setting('server_version_num')::int >= 150000) -- 14 can't write such an interval
  AND under_settings(1, format('SELECT item FROM topk_items(topk_update(NULL, %s))', value)) IS DISTINCT FROM
      under_settings(0, value);

-- A literal is text, and would be listed as a second \x0102. That is suspect, in a theta too.
SET exsketch.suspect_input = error;
SELECT error_of(format($$%s_update(%1$s_agg('\x0102'::bytea), '\x0102')$$, family)) FROM unnest('{topk,theta}'::text[]) family;
RESET exsketch.suspect_input;

-- The session's own settings are as they were, also after an error while spelling.
SET DateStyle = 'SQL, DMY';
SET TimeZone = 'Asia/Kolkata';
SELECT error_of($$topk_agg(array_fill(1e100000, '{11}'))$$);
SELECT item, item::timestamptz FROM topk_items(topk_update(NULL, timestamptz '2026-03-04 12:00'));
RESET ALL;

-- Equal numbers have one spelling. Other equal values keep the first.
SELECT item, count FROM topk_items(topk_update(NULL, 42.00) || topk_update(NULL, 42::float4) || topk_update(NULL, 42::int2)
                                   || topk_update(NULL, 1.50) || topk_update(NULL, 1.5::float8));
SELECT item, count FROM topk_items(topk_update(NULL, 1e-7::float8) || topk_update(NULL, 1e-7));
SELECT item, count FROM topk_items(topk_update(NULL, 0.1::real, 2) || topk_update(NULL, 0.1));
SELECT item, count FROM topk_items(topk_update_many(NULL, '{24 hours,1 day}'::interval[]) || topk_update(NULL, interval '1 day'));
SELECT item, count FROM topk_items(topk_update(topk_update(topk_update(NULL, 'a'::char(3)), 'a'::varchar), 'a'::name));
SELECT item, count FROM topk_items((SELECT topk_agg(v) FROM (VALUES (('a', 'bc')), (('ab', 'c')), (('a', 'bc'))) t (v)));
SELECT count(*) FROM topk_items((SELECT topk_agg(repeat(lpad(i::text, 16, '0'), 2)::uuid) FROM generate_series(1, 9) i))
UNION ALL SELECT count(*) FROM topk_items((SELECT topk_agg(i::bigint << 32 | i) FROM generate_series(1, 9) i));
SELECT item::"char" = (-23)::"char" FROM topk_items(topk_update(NULL, (-23)::"char"))
WHERE current_setting('server_version_num')::int >= 150000 UNION SELECT true;

-- Long items are whole, whether they came inline, compressed or out of line.
CREATE TABLE topk_long (packed text, plain text);
ALTER TABLE topk_long ALTER plain SET STORAGE external;
INSERT INTO topk_long SELECT t, t FROM repeat('x', 1048576) t;
SELECT item = plain, count
FROM topk_long, topk_items(topk_update(NULL, packed) || topk_update(NULL, plain) || topk_update(NULL, plain || ''));
SELECT item::text[] = ARRAY[left(plain, 100000)] FROM topk_long, topk_items(topk_update(NULL, ARRAY[left(plain, 100000)]));
SELECT error_of($$SELECT topk_agg(plain || 'x') FROM topk_long$$), error_of('SELECT topk_agg(ARRAY[packed]) FROM topk_long');

-- Altered bytes can't put one item's text on another's count.
CREATE FUNCTION respelled(s topk, old text, new text) RETURNS topk LANGUAGE sql AS $$
    SELECT sealed(overlay(substr(s::bytea, 1, length(s::bytea) - 4) PLACING new::bytea FROM position(old::bytea IN s::bytea)))::topk
$$;
SELECT item, topk_estimate(s, 'cherry'), topk_estimate(s, 'banana')
FROM respelled(topk_update(NULL, 'banana'), 'banana', 'cherry') s, topk_items(s);
SELECT error_of(format('SELECT item FROM topk_items(respelled(topk_update(NULL, %s), %L, %L))', item, old, new)) FROM (VALUES
    ($$'banana'$$, 'banana', 'banan\377'), ($$'banana'$$, 'banana', 'ban\000na'), ('1.25', '1.25', '1.75'),
    ($$date '2026-03-04'$$, '2026', '2027'), ($$jsonb '["yes"]'$$, 'yes', 'no!')
) forgeries (item, old, new);

DROP TABLE topk_values, topk_settings, topk_built, topk_long;
DROP FUNCTION under_settings, respelled;
DROP TYPE topk_mood, topk_row, topk_day;
