-- Theta: building, reading, NULLs, parameters, kinds of item, and input and output.
\pset format unaligned
\pset tuples_only on

CREATE FUNCTION pg_temp.set_of(low int, high int, k int DEFAULT 4096) RETURNS theta LANGUAGE sql AS $$
    SELECT theta_agg(i, k) FROM generate_series(low, high) i
$$;
CREATE TEMP TABLE sets AS
SELECT pg_temp.set_of(1, 300) AS a, pg_temp.set_of(201, 600) AS b, pg_temp.set_of(1, 100000) AS large;

SELECT theta_estimate(a), theta_estimate(a || b), theta_estimate(a & b), theta_estimate(a - b), theta_estimate(b - a),
       theta_bounds(a & b), theta_jaccard(a, b)
FROM sets;
SELECT theta_merge(a, b) = pg_temp.set_of(1, 600), theta_intersect(a, b) = pg_temp.set_of(201, 300),
       theta_except(a, b) = pg_temp.set_of(1, 200), a - a = theta_new(), a <> b
FROM sets;
SELECT theta_info(a), theta_info(theta_new(16, -1)) FROM sets;
SELECT theta_info(large) - 'count', theta_info(large - large) FROM sets;

-- A share: a third, a quarter, all and none; of nothing; in nothing.
SELECT theta_share(a, b), theta_share(b, a), theta_share(a, a), theta_share(a - b, b) FROM sets;
SELECT theta_share(NULL, a), theta_share(theta_new(), large), theta_share(large, NULL), theta_share(NULL, NULL) IS NULL FROM sets;

-- Small cohorts that all came back, of which the sample mostly has no hash. A ratio of two estimates reaches 14.84 here.
SELECT min(estimate), max(estimate), count(estimate) < count(*), max(lower) < 1, min(upper)
FROM (SELECT theta_agg(i) AS everyone FROM generate_series(1, 1000000) i) large,
     (SELECT theta_agg(i) AS cohort FROM generate_series(1, 20000) i GROUP BY i / 50) small, theta_share(cohort, everyone);

-- Exact up to k, and within four standard errors from there on.
SELECT k, n, estimate
FROM unnest('{16,100,4096}'::int[]) k,
     LATERAL (SELECT k + step FROM generate_series(-2, 3) step
              UNION SELECT (50 * k / 3 ^ step)::int + 1 FROM generate_series(0, 12) step) counts (n),
     theta_estimate(pg_temp.set_of(1, n, k)) estimate
WHERE abs(ln(estimate / n)) > CASE WHEN n <= k THEN 0 ELSE 4 / sqrt(k) END;

-- The same bytes by every way in.
SELECT theta_agg(x)::text = theta_agg(x ORDER BY -x)::text,
       theta_agg(x)::text = theta_update_many(NULL, array_agg(x))::text,
       theta_agg(x) = theta_agg(x, 4096) AND theta_agg(x) = theta_agg(x, 4096, 0) AND theta_new() = theta_new(4096, 0),
       theta_agg(x, 99, 5) = theta_downsize(theta_agg(x, 70000, 5), 99), theta_agg(x, 99, 5) <> theta_agg(x, 99),
       theta_agg(x, 99) = theta_agg(x, 99) FILTER (WHERE x < 500) || theta_agg(x, 9000) FILTER (WHERE x > 400),
       theta_agg(x)::text = (SELECT theta_merge_agg(s)::text FROM (SELECT theta_agg(x) AS s FROM numbers GROUP BY x % 300) parts)
FROM numbers;
SELECT theta_update(theta_update(theta_new(16, -1), 'a'), 'b') = theta_agg(item, 16, -1) FROM unnest('{b,a,b}'::text[]) item;

-- One value is one item, and two are two.
SELECT theta_estimate(theta_agg(42::int2) || theta_agg(42) || theta_agg(42::int8) || theta_agg(42.0) || theta_agg(42::float8)),
       theta_estimate(theta_agg('a'::text) || theta_agg('a'::varchar) || theta_agg('a'::char(5)));
CREATE TEMP TABLE long_texts (inline text, compressed text, out_of_line text);
ALTER TABLE long_texts ALTER out_of_line SET STORAGE external;
INSERT INTO long_texts VALUES (NULL, repeat('long', 5000), repeat('long', 5000));
SELECT theta_estimate(theta_agg(compressed) || theta_agg(out_of_line) || theta_agg(repeat('long', 5000))) FROM long_texts;
SELECT theta_estimate(theta_agg((repeat(lpad(to_hex(i), 16, '0'), 2))::uuid)), theta_estimate(theta_agg(i::bigint << 32 | i))
FROM generate_series(1, 1000) i;
SELECT theta_estimate(theta_agg((head, tail))) FROM (VALUES ('a', 'bc'), ('ab', 'c')) pairs (head, tail);

-- NULL is the empty set, and an empty set is so for certain.
SELECT theta_agg(x) IS NULL, theta_agg(NULL::int) IS NULL, theta_merge_agg(NULL) IS NULL, theta_intersect_agg(theta_new()) IS NULL
FROM numbers WHERE x < 0;
SELECT large & NULL = theta_new(), NULL & large = theta_new(), large - NULL = large, NULL - large = theta_new(),
       large || NULL = large, large & theta_new() = theta_new(), theta_bounds(large & NULL), theta_jaccard(large, NULL)
FROM sets;
SELECT (a - a) & large = a & (large - large), (theta_bounds((a - a) & large)).upper > 0 FROM sets;
SELECT theta_info(pg_temp.set_of(1, 50, 20) & NULL) -> 'k', theta_info(NULL - pg_temp.set_of(1, 50, 20)) -> 'k';
SELECT num_nulls(theta_intersect(NULL, NULL), theta_except(NULL, NULL), theta_estimate(NULL), theta_bounds(NULL), theta_info(NULL),
                 theta_downsize(NULL, 16), theta_jaccard(NULL, NULL), theta_jaccard(theta_new(), NULL), theta_update(NULL, NULL::int));
SELECT theta_update(a, NULL::int) = a, theta_update_many(a, NULL::int[]) = a, theta_update_many(a, '{NULL,1}'::int[]) = a FROM sets;
SELECT days, theta_estimate(theta_merge_agg(users)), theta_estimate(theta_intersect_agg(users)),
       theta_info(theta_intersect_agg(users)) -> 'k'
FROM unnest('{12,012,120,102,0,00}'::text[]) days, regexp_split_to_table(days, '') day,
     LATERAL (SELECT pg_temp.set_of(day::int, 10 * day::int - 1 + sign(day::int)::int, 5000) AS users) daily
GROUP BY days ORDER BY days;
CREATE TEMP TABLE kept (id int PRIMARY KEY, users theta(4096));
INSERT INTO kept SELECT 1, a FROM sets;
INSERT INTO kept SELECT 1, theta_agg(x) FROM numbers WHERE x < 0 ON CONFLICT (id) DO UPDATE SET users = kept.users || excluded.users;
SELECT users = a FROM kept, sets;

-- An empty side has no say in a union or a difference; any other brings its k.
SELECT theta_new(16, 7) || a = a, a || theta_new(16, 7) = a, a - theta_new(16, 7) = a,
       theta_new(16) || theta_new(99, 7) = theta_new(99, 7) || theta_new(16)
FROM sets;
SELECT theta_info(a || c) -> 'k', theta_info(a & c) -> 'k', theta_info(a - c) -> 'k', theta_estimate(a & c), theta_estimate(c - a)
FROM sets, pg_temp.set_of(291, 330, 50) c;
SELECT theta_info(theta_merge_agg(pg_temp.set_of(i, 9 * i, 10000))) -> 'k' FROM generate_series(1, 3) i;

SELECT error_of(replace(call, '@', k))
FROM unnest('{theta_new(@),"theta_agg(1, @)","theta_agg(NULL::int, @)","theta_downsize(theta_new(), @)","theta_datasketches_agg(1, @)"}'::text[]) call,
     unnest('{-1,0,15,16777217,2147483647,"NULL"}'::text[]) k
GROUP BY 1 ORDER BY 1;
SELECT error_of(call) FROM unnest(ARRAY[
    'theta_new(16, NULL)', 'theta_agg(1, 16, NULL)', 'theta_downsize(theta_new(16), 17)',
    'SELECT theta_agg(i, 16 + i) FROM generate_series(1, 2) i', 'SELECT theta_agg(i, 16, i) FROM generate_series(1, 2) i',
    'theta_bounds(theta_new(), 0)', 'theta_bounds(NULL, NULL)', 'theta_jaccard(NULL, NULL, 1)', 'theta_share(NULL, NULL, 1)',
    'theta_agg(1) || theta_agg(1, 16, 7)', 'theta_agg(1) & theta_agg(1, 16, 7)', 'theta_agg(1) - theta_agg(1, 16, 7)',
    'theta_jaccard(theta_agg(1), theta_agg(1, 16, 7))',
    'theta_new(16)::theta(17)', 'NULL::theta(15)', 'NULL::theta(16, 0)']) call;
INSERT INTO kept VALUES (2, theta_update(theta_new(100), 1));
SELECT format_type(atttypid, atttypmod), theta_new(16777216)::theta(16777216) = theta_new(16777216)
FROM pg_attribute WHERE attrelid = 'kept'::regclass AND attname = 'users';

-- Suspect input is an error under any setting.
SET exsketch.suspect_input = ignore;
SELECT error_of('theta_agg(1) & theta_agg(''1''::text)');
SELECT call FROM unnest(ARRAY[
    'theta_agg(1) || theta_agg(''1''::text)', 'theta_agg(1) - theta_agg(''1''::text)',
    'theta_share(theta_agg(1), theta_agg(''1''::text))', 'theta_share(theta_agg(1), theta_agg(1, 16, 7))',
    'theta_jaccard(theta_agg(1), theta_agg(''1''::text))', 'theta_update(theta_agg(1), ''1'')',
    'theta_update_many(theta_agg(1), ARRAY[''1''])', 'theta_agg((1, ''a''::text)) & theta_agg((''a''::text, 1))',
    'SELECT theta_merge_agg(s) FROM unnest(ARRAY[theta_update(NULL, 1), theta_update(NULL, ''1'')]) s',
    'SELECT theta_intersect_agg(s) FROM unnest(ARRAY[theta_update(NULL, 1), theta_update(NULL, ''1'')]) s',
    'theta_agg(theta_new())', 'theta_agg((1, ull_new()))', 'theta_update(NULL, theta_new())', 'ull_agg(theta_new())',
    'SELECT theta_agg(a || b) FROM (SELECT ''a'' COLLATE "C" AS a, ''b'' COLLATE "POSIX" AS b) texts']) call
WHERE error_of(call) NOT LIKE '22023 %';
RESET exsketch.suspect_input;

-- Round trips.
SELECT n FROM unnest('{0,1,2,3,4,5,32,33,34,99,100,101,5000}'::int[]) n,
     LATERAL (SELECT coalesce(pg_temp.set_of(1, n, 100), theta_new()) AS s) made
WHERE s::text::theta::text <> s::text OR s::bytea::theta::text <> s::text;
SELECT count(*) FROM (SELECT a FROM sets UNION SELECT b FROM sets UNION SELECT a || a FROM sets) distinct_sets;

-- Every truncation is refused. With any byte altered, it is refused or is a sketch that works.
CREATE TEMP TABLE specimen AS SELECT pg_temp.set_of(1, 100, 40)::bytea AS data;
SELECT size FROM specimen, generate_series(0, length(data) - 5) size
WHERE error_of(format('%L::bytea::theta', sealed(substr(data, 1, size)))) NOT LIKE '22P03 %';
SELECT left(outcome, 8) FROM specimen, generate_series(0, length(data) - 5) at, unnest('{0,255}'::int[]) byte,
       error_of(format('SELECT theta_bounds((s || s) & s - s) FROM (SELECT %L::bytea::theta AS s) damaged', altered(data, at, byte))) outcome
WHERE outcome NOT LIKE '22P03 %' GROUP BY 1;
SELECT error_of(format('%L::bytea::theta', sealed(data))) FROM unnest(ARRAY[
    '\xa16104001000', '\xa16004021000', '\xa16004000f00', '\xa160040010110100', '\xa160000010010f', '\xa1600400100100',
    '\xa160040010020500', '\xa160040110050105', '\xa1600401100000', '\xa160040010010500', '\xa160040080808008808080080101',
    '\xa16004800100000000000000001000']::bytea[]) data;
SELECT error_of('ull_new()::bytea::theta'), error_of('theta_new()::bytea::ull');

-- No expression that resolved without theta's operators resolves otherwise with them.
CREATE TEMP VIEW resolved AS
SELECT expression, error_of(expression) AS outcome
FROM (SELECT 'NULL::' || oid::regtype FROM pg_type
      WHERE typtype IN ('b', 'r', 'm') AND typcategory <> 'A' AND typname <> 'theta'
      UNION ALL VALUES ('NULL'), ('NULL::int[]'), ('''1''')) operands (operand),
     unnest('{&,-,||}'::text[]) operator,
     unnest(ARRAY[operand || operator || ' NULL', 'NULL ' || operator || operand, operand || operator || operand,
                  operator || operand]) expression;
BEGIN;
CREATE TEMP TABLE resolved_with AS TABLE resolved;
ALTER EXTENSION exsketch DROP OPERATOR & (theta, theta);
ALTER EXTENSION exsketch DROP OPERATOR - (theta, theta);
ALTER EXTENSION exsketch DROP OPERATOR || (theta, theta);
DROP OPERATOR & (theta, theta), - (theta, theta), || (theta, theta);
TABLE resolved EXCEPT TABLE resolved_with;
SELECT count(*) > 100 FROM resolved_with WHERE outcome = 'no error';
ROLLBACK;
