-- KLL and REQ: ties, interpolation, the sum, numeric values and downsizing, against exact SQL.
\pset format unaligned
\pset tuples_only on
\set both '''{kll,req}'''

-- Three status codes, and 300 weighted rows.
SELECT kll_pmf(s, '{200,404}'), kll_rank_bounds(s, 404), kll_info(s) ->> 'representation', length(s::bytea)
FROM (SELECT kll_agg(CASE WHEN i % 10000 < 3 THEN 500 WHEN i % 10000 < 10 THEN 404 ELSE 200 END) AS s
      FROM generate_series(1, 300000) i) codes;
SELECT kll_rank(kll_weighted_agg(i, 1000), 150) FROM generate_series(1, 300) i;

-- While the distinct values fit, every way to build gives one sketch, and it is percentile_disc.
CREATE TEMP TABLE tied AS SELECT position, x, (x::bigint * x % 1009 % 71) / 4.0::float8 AS v FROM numbers;
CREATE AGGREGATE pg_temp.chain(kll) (SFUNC = kll_merge, STYPE = kll);
CREATE AGGREGATE pg_temp.chain(req) (SFUNC = req_merge, STYPE = req);
SELECT fails_for($$
    WITH parts AS (SELECT @_agg(v) AS p FROM tied GROUP BY position / 700), whole AS (SELECT @_agg(v) AS s FROM tied)
    SELECT s = (SELECT @_merge_agg(p) FROM parts) AND s = (SELECT pg_temp.chain(p) FROM parts)
           AND s = (SELECT @_weighted_agg(v, n) FROM (SELECT v, count(*) AS n FROM tied GROUP BY v) counts)
           AND s = (SELECT @_update_many(NULL, array_agg(v)) FROM tied)
           AND @_quantiles(s, '{0.01,0.5,0.99}')
               = (SELECT percentile_disc('{0.01,0.5,0.99}'::float8[]) WITHIN GROUP (ORDER BY v) FROM tied)
    FROM whole$$, :both);

-- Equal to percentile_cont while exact, with and without ties. A server that rounds a product
-- only after adding to it, as on arm64, has other last bits, and misses this 0.
SELECT fails_for($$
    SELECT bool_and(abs(@_quantile_cont(s, r / 97.0) - exact[r + 1]) <= slack)
           AND bool_and(((@_quantiles_cont(s, ranks))[r + 1] = @_quantile_cont(s, r / 97.0)) IS TRUE)
    FROM (SELECT ARRAY(SELECT r / 97.0 FROM generate_series(0, 97) r)::float8[] AS ranks) asked,
         (SELECT CASE percentile_cont(0.1) WITHIN GROUP (ORDER BY v) WHEN 0 THEN 0 ELSE 1e-11 END AS slack
          FROM unnest('{-1,9}'::float8[]) v) server,
         unnest('{1,2,14,70,3000}'::int[]) n,
         LATERAL (SELECT @_agg(x % 70 * pi()) AS s, percentile_cont(ranks) WITHIN GROUP (ORDER BY x % 70 * pi()) AS exact
                  FROM numbers WHERE position <= n) built,
         generate_series(0, 97) r$$, :both);
SELECT kll_quantiles_cont(s, '{{0,0.125},{NULL,0.625}}'), kll_quantiles_cont(s, '{0.875,1}'), kll_quantile_cont(kll_new(), 0.5),
       kll_quantile_cont(kll_update_many(NULL, '{-1.5e308,1.5e308}'), 0.5)
FROM kll_update_many(NULL, '{-Infinity,1,2,4,Infinity}') s;
SELECT error_of('req_quantile_cont(req_new(), 99)');

-- Once compacted, it is nearer than any value that the sketch holds.
SELECT max(abs(kll_quantile_cont(s, r / 100.0) - r * 1000)) < 120, max(abs(kll_quantile(s, r / 100.0) - r * 1000)) < 220
FROM (SELECT kll_agg(x) AS s FROM numbers) built, generate_series(1, 99) r;

-- The sum and mean of a heavy tail, directly, through a rollup and through other forms.
SELECT fails_for($$
    WITH parts AS (SELECT @_agg(100000000 / x) AS p FROM numbers GROUP BY position / 3000)
    SELECT bool_and(@_sum(s) = total AND @_mean(s) = total / 100000 AND @_trimmed_mean(s) = total / 100000)
    FROM (SELECT sum(100000000 / x)::float8 AS total, @_agg(100000000 / x) AS whole FROM numbers) exact,
         unnest(ARRAY[whole, whole::text::@, @_deserialize(@_serialize(whole)), @_downsize(whole, 8),
                      (SELECT @_merge_agg(p) FROM parts), (SELECT pg_temp.chain(p) FROM parts)]) s$$, :both);
SELECT kll_sum(s), kll_mean(s), kll_sum(kll_new()), req_mean(req_new())
FROM kll_update_many(NULL, '{1e300,1,2,-1e300}') s;
SELECT kll_sum(s), kll_mean(s), kll_mean(kll_update(s, '-Infinity')), kll_sum(kll_update_many(s, '{Infinity,-Infinity}'))
FROM kll_update(NULL, 1e308, 5) s;
SELECT kll_sum(import), kll_mean(import || s), kll_sum(kll_update(import, 1))
FROM (SELECT kll_agg(x) AS s FROM numbers) built, kll_deserialize_datasketches(kll_serialize_datasketches(s)) import;

-- A numeric is what the cast makes of it, for any length and scale.
CREATE TEMP TABLE decimals AS
SELECT position / 70 AS part,
       (CASE WHEN x % 2 = 0 THEN '-' ELSE '' END || left(abs(hashint8extended(x, 0))::text || x, 1 + x % 23)
        || 'e' || x / 23 % 70 - 45)::numeric AS d
FROM numbers WHERE position <= 30000
UNION ALL
SELECT -1, unnest('{0,0.000,Infinity,-Infinity,9007199254740993,9007199254740992.5,18446744073709551615,1e22,1e23,
                    0.30000000000000004,1e-320,1e308,4503599627370496.5,4503599627370497.5,NULL}'::numeric[]);
SELECT fails_for($$
    SELECT bool_and(same) FROM (SELECT @_agg(d) = @_agg(d::float8) AS same
                                FROM decimals GROUP BY GROUPING SETS (part, ())) parts$$, :both);
SELECT req_agg(d, 4, false) = req_agg(d::float8, 4, false) FROM decimals;
SELECT left(error_of(format('SELECT kll_agg(%L::numeric)', d)), 44) FROM unnest('{NaN,1e309,1e-400}'::text[]) d;

-- Other numbers and untyped values still go through float8: a real through numeric would lose digits.
SELECT kll_max_value(kll_agg(0.1::real)), kll_max_value(kll_agg(7::smallint, 8::smallint)), req_max_value(req_agg('7', 8));

-- Downsizing a REQ keeps its tail, and an empty one of a smaller k is suspect.
SELECT req_info(s) -> 'k', req_count(s), (req_info(s) -> 'retained')::int < 400, req_quantile(s, 0.9999),
       abs(req_rank(s, 50000) - 0.5) < 0.015, req_downsize(whole, 50) = whole, req_downsize(NULL, 4) IS NULL
FROM (SELECT req_agg(x, 50) AS whole FROM numbers) built, req_downsize(whole, 4) s;
SELECT error_of('req_downsize(req_new(), 13)'), error_of('req_downsize(req_new(), NULL)');
SELECT req_info(req_new() || req_agg(x, 200)) -> 'k' FROM numbers;
SELECT req_info(req_new(200) || req_agg(x)) -> 'k' FROM numbers;

-- After falling values have filled the tail, a long chain leaves its bounds tight.
SELECT lower <= 297000 AND upper >= 297000 AND upper - lower <= 450
FROM (SELECT pg_temp.chain(s ORDER BY part) AS s
      FROM (SELECT (i - 1) / 100 AS part, req_agg(300001 - i) AS s FROM generate_series(1, 300000) i GROUP BY 1) parts) chained,
     req_quantile_bounds(s, 0.99);
