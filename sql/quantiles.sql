-- KLL and REQ against exact SQL.
\pset format unaligned
\pset tuples_only on
\set both '''{kll,req}'''

-- Equal to percentile_disc while exact.
SELECT fails_for($$
    SELECT bool_and(@_quantile(s, r / 100.0) = (SELECT percentile_disc(r / 100.0) WITHIN GROUP (ORDER BY x)
                                                FROM numbers WHERE position <= 14))
    FROM (SELECT @_agg(x) AS s FROM numbers WHERE position <= 14) built, generate_series(0, 100) r$$, :both);
SELECT fails_for($$
    SELECT @_quantiles(@_agg(x % 7), '{{0.9,NULL},{0,0.5}}')
           = percentile_disc('{{0.9,NULL},{0,0.5}}'::float8[]) WITHIN GROUP (ORDER BY (x % 7)::float8)
    FROM numbers WHERE position <= 60$$, :both);

-- Ranks count what is at or below the value; the split points of a CDF come in any order.
SELECT kll_rank(s, 0), kll_rank(s, 2), kll_rank(s, 2.5), kll_rank(s, 9), kll_cdf(s, '{9,NULL,1,2}'),
       kll_pmf(s, '{1,2}'), kll_pmf(s, '{}'), kll_quantiles(s, '{}')
FROM kll_update_many(NULL, '{1,2,2,9}') s;
SELECT req_rank(s, 2), req_cdf(s, '{9,1}'), req_pmf(s, '{1,2}') FROM req_update_many(NULL, '{1,2,2,9}') s;

-- Once compacted: exact counts and extremes, and everything else within its bounds.
CREATE TEMP TABLE built AS SELECT kll_agg(x) AS kll, req_agg(x) AS req, req_agg(x, 12, false) AS low FROM numbers;
SELECT fails_for($$
    SELECT (@_count(@), @_min_value(@), @_max_value(@), @_quantile(@, 0), @_quantile(@, 1))
           = (100000, 1, 100000, 1, 100000) FROM built$$, :both);
SELECT fails_for($$
    SELECT bool_and(r * 1000 BETWEEN q.lower AND q.upper AND q.upper - q.lower < 3000
                    AND r / 100.0 BETWEEN b.lower AND b.upper AND b.upper - b.lower < 0.03)
    FROM built, generate_series(1, 99) r, @_quantile_bounds(@, r / 100.0, 0.9999) q,
         @_rank_bounds(@, r * 1000, confidence => 0.9999) b$$, :both);
SELECT fails_for($$
    SELECT abs(@_trimmed_mean(@) - 50000.5) < 500 AND abs(@_trimmed_mean(@, 0.5, 0.9) - 70000.5) < 500
    FROM built$$, :both);
SELECT req_quantile(req, 0.999895), req_quantile_bounds(req, 0.999895), req_quantile(low, 0.000095) FROM built;
SELECT kll_rank_bounds(kll, 0), kll_rank_bounds(kll, 100000), kll_quantile_bounds(kll, 1) FROM built;

-- Bounds collapse while exact.
SELECT kll_quantile_bounds(s, 0.5), kll_rank_bounds(s, 2) FROM kll_update_many(NULL, '{1,2,3,4}') s;

-- One wild value among 30,000 from 100 to 200: p99.9 is 199.9, and the mean is 270.06, or 271.77 without the lowest 1%.
CREATE TEMP TABLE spike AS
SELECT i / 500 AS part, CASE WHEN i = 1700 THEN 3600000 ELSE 100 + (hashint4(i) & 1048575) / 10485.76 END::float8 AS x
FROM generate_series(0, 29999) i;
CREATE AGGREGATE pg_temp.chain(kll) (SFUNC = kll_merge, STYPE = kll);
SELECT round(kll_quantile_cont(pg_temp.chain(s ORDER BY part), 0.999)) FROM (SELECT part, kll_agg(x) AS s FROM spike GROUP BY 1) parts;
SELECT round(kll_mean(kll_agg(x))::numeric, 2), round(kll_trimmed_mean(kll_agg(x), 0.01, 1)::numeric, 2) FROM spike;

-- Trimmed means: 2.5, 251.5, (2 + 3) / 2, the median, (0.5 * 1 + 2) / 1.5.
SELECT kll_trimmed_mean(kll_update_many(NULL, '{1,2,3,4}')), kll_trimmed_mean(s), kll_trimmed_mean(s, 0.25, 0.75),
       kll_trimmed_mean(s, 0.5, 0.5), round(kll_trimmed_mean(s, low => 0.125, high => 0.5)::numeric, 4)
FROM kll_update_many(NULL, '{1,2,3,1000}') s;

-- The infinities are ordinary values, and -0 is 0.
SELECT kll_quantiles(s, '{0,0.5,1}'), kll_rank(s, '-Infinity'), kll_trimmed_mean(s, 0.25, 0.75),
       kll_trimmed_mean(s, 0.25, 1)
FROM kll_update_many(NULL, '{Infinity,-0,-Infinity,2}') s;
SELECT fails_for($$SELECT @_update(NULL, '-0') = @_update(NULL, 0)$$, :both);

-- A weight is that many copies.
SELECT fails_for($$
    SELECT (SELECT @_weighted_agg(x, x - 1) FROM generate_series(1, 9) x)
           = (SELECT @_agg(x) FROM generate_series(1, 9) x, generate_series(2, x))$$, :both);
SELECT kll_count(s), kll_quantiles(s, '{0.25,0.26}'), kll_info(s) ->> 'representation'
FROM kll_update(kll_update(kll_new(), 1, 1e15::bigint), 2, weight => 3e15::bigint) s;

-- Intervals are seconds, as extract() counts them.
SELECT fails_for($$
    SELECT @_agg(d) = @_agg(extract(epoch FROM d)::float8) AND @_agg(d, 20) = @_agg(extract(epoch FROM d)::float8, 20)
    FROM unnest('{1.000001 s, -3 min, 2 days 1 ms, 14 months, -25 months 3 days}'::interval[]) d$$, :both);

-- Merging sketches of disjoint ranges, in both orders.
SELECT fails_for($$
    SELECT bool_and(@_min_value(s) = 1 AND @_max_value(s) = 100000 AND @_count(s) = 100000
                    AND abs(@_rank(s, 30000) - 0.3) < 0.01
                    AND @_cdf(s, '{9,30000,77777}') = @_cdf(s::text::@, '{9,30000,77777}'))
    FROM (SELECT @_agg(x) FILTER (WHERE x <= 30000) AS a, @_agg(x) FILTER (WHERE x > 30000) AS b FROM numbers) parts,
         unnest(ARRAY[a || b, b || a]) s$$, :both);

-- A merge keeps the inputs' parameters; REQ keeps the smaller k, and reports the k that it was given.
SELECT kll_info(kll_merge_agg(a)) -> 'k', req_info(req_merge_agg(b)) -> 'k', req_info(req_merge_agg(b)) -> 'hra'
FROM (SELECT kll_agg(x, 1000) AS a, req_agg(x, 3 + x % 4, false) AS b FROM numbers GROUP BY x % 4) parts;
SELECT kll_info(s) -> 'k', kll_count(s), (kll_info(s) -> 'retained')::int <= 150, abs(kll_rank(s, 50000) - 0.5) < 0.02
FROM built, kll_downsize(kll, 50) s;
SELECT kll_info(kll_update_many(kll_new(), '{1,2,2}')), req_info(req_new());

\pset format aligned
\pset tuples_only off
SELECT * FROM kll_histogram((SELECT kll_agg(i * i) FROM generate_series(0, 20) i), 4);
SELECT * FROM req_histogram((SELECT req_agg(i) FROM generate_series(1, 20) i), bins => 2, low => 5, high => 15);
SELECT * FROM kll_histogram(kll_update_many(NULL, '{-Infinity,1,3,3,Infinity}'), 2);
SELECT * FROM kll_histogram(kll_update(NULL, 7, 3));
SELECT * FROM kll_histogram(kll_update(NULL, 7, 3), low => 9);
SELECT sum(count), count(*) FROM built, kll_histogram(kll, 10000);
