-- A packed ull is the same value as its plain registers, wherever it lies and however it is read.
\pset format unaligned
\pset tuples_only on

CREATE TABLE packed AS
SELECT p, n, ull_agg(x, p) AS s
FROM (VALUES (10, 3000), (11, 3000), (14, 30), (14, 4000), (14, 5000), (14, 100000), (20, 17000)) sizes (p, n), numbers
WHERE x <= n GROUP BY p, n;

-- The forms: 0 tokens, 1 plain, 2 packed, 3 listed.
SELECT p, n, get_byte(s::bytea, 1) % 8, pg_column_size(s) FROM packed ORDER BY p, n;

-- Input packs what it reads, so plain values come by a cast that doesn't look.
BEGIN;
SET LOCAL client_min_messages = warning;
CREATE TYPE unchecked;
CREATE FUNCTION unchecked_in(cstring) RETURNS unchecked AS 'byteain' LANGUAGE internal IMMUTABLE STRICT;
CREATE FUNCTION unchecked_out(unchecked) RETURNS cstring AS 'byteaout' LANGUAGE internal IMMUTABLE STRICT;
CREATE TYPE unchecked (INPUT = unchecked_in, OUTPUT = unchecked_out, LIKE = ull);
CREATE CAST (unchecked AS ull) WITHOUT FUNCTION;

CREATE TABLE twins AS
SELECT p, n, s, (set_byte('\xa13100', 2, p) || ull_registers(s))::text::unchecked::ull AS plain
FROM packed WHERE ull_info(s) ->> 'representation' = 'dense';

SELECT p, n, pg_column_size(plain) > 2 ^ p, s = plain, ull_hash_value(s) = ull_hash_value(plain),
       ull_estimate(s) = ull_estimate(plain) AND ull_estimate(s) = ull_estimate(s::text::ull),
       ull_bounds(s, 0.9) = ull_bounds(plain, 0.9), ull_info(s) - 'kinds' = ull_info(plain) - 'kinds',
       ull_overlap(s, plain) = ull_overlap(plain, plain), ull_downsize(s, 7) = ull_downsize(plain, 7),
       ull_update(s, 1) = s, ull_update(s, -1) = ull_update_many(plain, '{-1}'::int[]),
       length((plain || plain)::bytea) = length(s::bytea) - 1
FROM twins ORDER BY p, n;
ROLLBACK;

-- Readers remember what they work out. Interleaved sketches and confidences each get their own answer.
CREATE TABLE answers AS
SELECT a.n, b.n AS partner, confidence,
       value_of(format('SELECT (ull_estimate(a), ull_bounds(a, %s), ull_info(a), ull_overlap(a, b, %1$s)) '
                       'FROM CAST(%L AS ull) a, CAST(%L AS ull) b', confidence, a.s, b.s)) AS answer
FROM packed a, packed b, unnest('{0.5, 0.99}'::float8[]) confidence WHERE a.p = 14 AND b.p = 14;

SELECT count(*), count(DISTINCT answer),
       bool_and((ull_estimate(a), ull_bounds(a, confidence), ull_info(a), ull_overlap(a, b, confidence))::text = answer)
FROM (SELECT a.s AS a, b.s AS b, confidence, answer
      FROM answers JOIN packed a USING (n) JOIN packed b ON b.n = partner, generate_series(1, 10) turn
      WHERE a.p = 14 AND b.p = 14 ORDER BY md5(turn || answer) OFFSET 0) shuffled;

DROP TABLE packed, answers;
