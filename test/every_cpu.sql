-- scripts/cross runs this on x86-64 and on each other CPU, and the outputs must be the same.
-- So each writes the very bytes that the others do, and gives the same answers from them.
\pset format unaligned
\pset tuples_only on
SET max_parallel_workers_per_gather = 0;
SET timezone = UTC;

-- The server's own floats differ by CPU, so these are exact in binary, or parsed from text.
CREATE TEMP TABLE events AS
SELECT n, i, x, x / 64.0::float8 - 300 AS smooth, (x % 97)::float8 AS tied, (x || 'e' || x % 40 - 25)::float8 AS wide,
       (x || '.' || i)::numeric AS decimal, x * interval '1 ms' AS span, '/p/' || 100003 / (x + 1) AS path,
       md5(x::text)::uuid AS id, timestamptz '2026-01-01' + x * interval '1 s' AS at
FROM unnest('{1,40,700,20000}'::int[]) n, generate_series(1, n) i, LATERAL (SELECT i * 7919 % 100003 AS x) shuffled;

CREATE TEMP TABLE readers (family text, inputs text[], answers text);
INSERT INTO readers
SELECT family, '{smooth,tied,wide,decimal,span}',
       $$@_count(s), @_quantiles(s, '{0,0.01,0.5,0.999,1}'), @_quantile_cont(s, 0.3), @_rank(s, 50), @_sum(s),
         @_quantile_bounds(s, 0.9), @_trimmed_mean(s, 0.1, 0.9)::real$$
FROM unnest('{kll,req,exphist}'::text[]) family;
INSERT INTO readers
SELECT family, '{x,wide,decimal,span,path,id,at,"(x, path)"}', answers
FROM (VALUES ('ull', 'ull_estimate(s)::real, (ull_bounds(s)).upper::real'),
             ('theta', 'theta_estimate(s)::real, (theta_bounds(s)).upper::real'),
             ('cms', 'cms_count(s), cms_estimate(s, item), cms_bounds(s, item), cms_inner_product(s, s)'),
             ('topk', 'topk_bounds(s, item), ARRAY(SELECT topk_items(s, 3))')) counting (family, answers);

-- Each is built whole and from parts, and is read from its text. Its hash value is left out, since
-- the server's hash follows the byte order.
CREATE FUNCTION pg_temp.described(family text, input text, answers text) RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE replace(format($query$
        WITH parts AS (SELECT n, i %% 7 AS part, @_agg(%1$s ORDER BY i) AS s FROM events GROUP BY 1, 2),
             built AS (SELECT n, 'whole' AS way, @_agg(%1$s ORDER BY i) AS s FROM events GROUP BY n
                       UNION ALL SELECT n, 'merged', @_merge_agg(s ORDER BY part) FROM parts GROUP BY n)
        SELECT concat_ws(' ', n, way, md5(s::bytea), rank() OVER (ORDER BY s), %2$s)
        FROM (SELECT n, way, s::text::@ AS s FROM built OFFSET 0) stored, (SELECT %1$s AS item FROM events WHERE n = 1) first
        ORDER BY n, way$query$, input, answers), '@', family);
END $$;
SELECT family, input, pg_temp.described(family, input, answers) FROM readers, unnest(inputs) input;
