-- exphist over rows. The tests that all types share have it too, and test/unit/ has more values.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE samples AS
SELECT kind, position, value FROM numbers, LATERAL (VALUES
    ('skewed', 1e5 / x::float8), ('both signs', (x - 50000) / 7::float8 * (x % 9)), ('tied', ('{0,-0,200,404,-3}'::float8[])[1 + x % 5]),
    ('subnormal', 5e-324::float8 * (x - 300) * (x % 3)), ('huge', 1.7e308::float8 / (x % 999 + 1) * (1 - x % 2 * 2)),
    ('infinite', CASE x % 50 WHEN 0 THEN 'Infinity' WHEN 1 THEN '-Infinity' ELSE x::float8 END),
    ('scattered', 2::float8 ^ (x % 2000 - 1000) * (1 + x / 1e5))) kinds (kind, value)
WHERE position <= 3000;

-- The guarantee, at every rank. Between two subnormals there may be no double near enough to both.
SELECT array_agg(i / 3000::float8) AS ranks FROM generate_series(0, 3000) i \gset
SELECT kind, scale, count(*) FROM (
    SELECT kind, scale, exphist_agg(value, scale) AS s, percentile_disc(:'ranks'::float8[]) WITHIN GROUP (ORDER BY value) AS truths
    FROM samples, unnest('{-4,0,6,10}'::int[]) scale GROUP BY kind, scale OFFSET 0) built,
    LATERAL (SELECT (exphist_info(s)->'error_bound')::numeric AS error OFFSET 0) info,
    unnest(:'ranks'::float8[], truths, exphist_quantiles(s, :'ranks')) asked (rank, truth, answer), exphist_quantile_bounds(s, rank) bounds
WHERE NOT (truth BETWEEN lower AND upper
           AND CASE WHEN answer = truth THEN true
                    WHEN kind = 'subnormal' THEN abs(answer - truth) / 5e-324 <= error * abs(truth / 5e-324) + 1
                    ELSE abs(answer / truth - 1) <= error END)
GROUP BY 1, 2;

-- Ranks, the count, the extremes and the sum.
SELECT kind, count(*) FROM (SELECT kind, exphist_agg(value) AS s FROM samples GROUP BY 1) built
JOIN (SELECT kind, value, cume_dist() OVER (PARTITION BY kind ORDER BY value) AS truth FROM samples) exact USING (kind),
    exphist_rank_bounds(s, value) bounds
WHERE NOT (truth BETWEEN lower AND upper AND exphist_rank(s, value) BETWEEN lower AND upper) GROUP BY 1;
SELECT kind FROM samples GROUP BY 1
HAVING (exphist_count(exphist_agg(value)), exphist_min_value(exphist_agg(value)), exphist_max_value(exphist_agg(value)),
        exphist_sum(exphist_agg(value)), exphist_mean(exphist_agg(value)))
       IS DISTINCT FROM (count(*), min(value), max(value), kll_sum(kll_agg(value, 9999)), kll_mean(kll_agg(value, 9999)));
SELECT exphist_sum(exphist_update(NULL, 1e300) || exphist_update(NULL, 1e-300) || exphist_update(NULL, -1e300));

-- Edges that are powers of two have exact ranks, since a bucket takes its upper edge.
SELECT array_agg(count), min(exphist_pmf(s, '{1,1024,65536}')::text), min(exphist_rank_bounds(s, 1024)::text)
FROM (SELECT exphist_agg(x) AS s FROM numbers) built, exphist_buckets(s, '{1,1024,65536}');

-- Interpolation, trimmed means and bins, on values that lie evenly.
SELECT max(abs(exphist_quantile_cont(s, i / 100.0) - (1 + 999.99 * i))) < 1,
       max(abs(exphist_trimmed_mean(s, i / 400.0, 0.5 + i / 200.0) / (25000.5 + 375 * i) - 1)) < 1e-4,
       max(abs(exphist_rank(s, 1000 * i) - i / 100.0)) <= 2e-5,
       (SELECT sum(count) = 100000 AND max(abs(count - 10000)) <= 2 FROM exphist_histogram(s))
FROM (SELECT exphist_agg(x) AS s FROM numbers) built, generate_series(0, 100) i GROUP BY s;

-- A few values, and one value many times.
SELECT max(abs(exphist_quantile(s, i / 100.0) / kll_quantile(exact, i / 100.0) - 1)) < 0.0055,
       max(abs(exphist_quantile_cont(s, i / 100.0) / kll_quantile_cont(exact, i / 100.0) - 1)) < 0.0055
FROM (SELECT exphist_agg(x) AS s, kll_agg(x) AS exact FROM numbers WHERE position <= 14) built, generate_series(0, 100) i;
SELECT exphist_quantiles(s, '{0,0.3,1}'), exphist_quantile_cont(s, 0.3), exphist_trimmed_mean(s, 0.1, 0.2), exphist_cdf(s, '{0.09,0.1}')
FROM exphist_update(NULL, 0.1, 5000000000) s;

-- One wild value, at either end, costs one bucket and moves nothing else.
SELECT exphist_quantiles(s || wild, '{0.01,0.5,0.98}') = exphist_quantiles(s || tame, '{0.01,0.5,0.98}'),
       (exphist_info(s || wild)->'retained')::int - (exphist_info(s)->'retained')::int, pg_column_size(s || wild) - pg_column_size(s) < 40
FROM (SELECT exphist_agg(100 + x / 1e3) AS s FROM numbers) built, exphist_update_many(NULL, '{0.005,4e6}') wild,
     exphist_update_many(NULL, '{100.001,200}') tame;

-- The same bytes in any order, by any chain or frame, and from any type of value. Here the scale drops.
CREATE AGGREGATE pg_temp.chain(exphist) (SFUNC = exphist_merge, STYPE = exphist);
CREATE TEMP TABLE whole AS SELECT kind, exphist_agg(value, 9, 100) AS s FROM samples GROUP BY 1;
SELECT kind, exphist_info(s)->'scale', exphist_info(s)->'retained',
       s::bytea = ALL (ARRAY[
           (SELECT exphist_agg(value, 9, 100 ORDER BY value DESC) FROM samples WHERE kind = whole.kind),
           (SELECT pg_temp.chain(part) FROM (SELECT exphist_agg(value, 9, 100) AS part FROM samples WHERE kind = whole.kind
                                             GROUP BY position % 77) parts),
           (SELECT sum(part) FROM (SELECT exphist_agg(value, 9 + position % 2, 100 + position % 7) AS part FROM samples
                                   WHERE kind = whole.kind GROUP BY position % 14) parts),
           (SELECT exphist_weighted_agg(value, n, 9, 100) FROM (SELECT value, count(*) AS n FROM samples WHERE kind = whole.kind
                                                                GROUP BY 1) counted),
           (SELECT exphist_agg(value, 9, 100) OVER (ORDER BY round, position ROWS 2999 PRECEDING)
            FROM samples, generate_series(1, 2) round WHERE kind = whole.kind AND (round = 2 OR position < 50)
            ORDER BY round, position OFFSET 3048)]::bytea[])
FROM whole ORDER BY kind;
SELECT exphist_agg(x * 0.001) = exphist_agg((x * 0.001)::float8), exphist_agg(x * interval '1 ms') = exphist_agg(x * 0.001),
       exphist_weighted_agg(x * interval '1 ms', 3) = exphist_weighted_agg(x * 0.001, 3),
       exphist_downsize(exphist_agg(x), -2) = exphist_agg(x, -2), exphist_agg(x, 2) || exphist_agg(-x, 7) = exphist_agg(x, 2) || exphist_agg(-x, 2),
       exphist_new(3, 99) || exphist_new(4, 50) = exphist_new(3, 50), exphist_new() = exphist_new(scale => 6, max_buckets => 2048)
FROM numbers;

SELECT exphist_info(s) FROM unnest(ARRAY[exphist_new(), exphist_update(exphist_new(10), 1), exphist_update(exphist_new(-10), 0),
                                         (SELECT s FROM whole WHERE kind = 'skewed')]) s;

-- A modifier fixes the scale that was asked for, and a stored sketch stays in its row.
CREATE TEMP TABLE typed (nine exphist(9), negative exphist(-10), padding text);
SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 'typed'::regclass AND attnum IN (1, 2) ORDER BY attnum;
INSERT INTO typed SELECT s, exphist_downsize(s, -10) FROM whole;
INSERT INTO typed SELECT exphist_weighted_agg(x, hashint4(x) & 65535, 9) FROM numbers;
SELECT max(pg_column_size(nine)) > 2100, (SELECT pg_relation_size(reltoastrelid) FROM pg_class WHERE oid = 'typed'::regclass) FROM typed;

SELECT call || E'\n    ' || error_of('SELECT ' || call) FROM unnest(ARRAY[
    'exphist_new(11)', 'exphist_new(-11)', 'exphist_new(NULL)', 'exphist_agg(1, 2147483647)', 'exphist_new(6, 5)', 'NULL::exphist(11)',
    'exphist_new()::exphist(-1)', 'exphist_downsize(exphist_new(), 7)', 'exphist_downsize(NULL, NULL)',
    'exphist_update(exphist_update(NULL, 1, 9223372036854775807), 1)',
    'exphist_update_many(exphist_update(NULL, 1, 9223372036854775805), ''{1,1,1}'')',
    'exphist_update(NULL, 1, 9223372036854775807) || exphist_update(NULL, 0)', 'exphist_quantile(exphist_new(), 99)']) call;
