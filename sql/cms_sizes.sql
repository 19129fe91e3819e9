-- Count-Min at other sizes: downsizing, joins, and the packed encoding.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE skewed AS SELECT x, 100000 / x AS item FROM numbers;

-- Downsizing gives the bytes of a build at that size, from sparse, plain and packed sketches.
SELECT count(*), bool_and(cms_downsize(large, width, depth)::bytea = small::bytea)
FROM unnest('{3, 300, 20000}'::int[]) n, unnest('{false, true}'::boolean[]) compat, unnest('{32, 64}'::int[]) bits,
     (VALUES (1200, 4), (600, 4), (400, 3), (25, 1), (1, 2)) size (width, depth),
     LATERAL (SELECT cms_weighted_agg(i, 20000 / i, 1200, 4, bits, 7, compat) AS large,
                     cms_weighted_agg(i, 20000 / i, width, depth, bits, 7, compat) AS small
              FROM generate_series(1, n) i) built;
SELECT cms_downsize(NULL, 8, 2) IS NULL, cms_downsize(cms_new(), 8, 2) = cms_new(8, 2),
       cms_estimate(cms_downsize(cms_update(NULL, 'a', 3), 1024, 4) || cms_update(cms_new(1024, 4), 'a'), 'a');
SELECT error_of(format('SELECT cms_downsize(%s)', arguments))
FROM unnest(ARRAY['cms_new(), 1000, 5', 'cms_new(), 4096, 5', 'cms_new(), 0, 5', 'cms_new(), 2048, 6', 'cms_new(), 2048, -1',
                  'cms_new(), NULL, 5', 'cms_new(), 2048, NULL', 'NULL, 0, 5']) arguments;
SELECT error_of($$SELECT cms_estimate(cms_downsize(cms_update(NULL, 1), 8, 2), 'a')$$);

-- On flat data the inner product is mostly collisions. The true sizes are 100,000 and 0.
SELECT cms_inner_product(a, a) > 40 * 100000, abs(cms_join_size(a, a) / 100000 - 1) < 0.05,
       cms_join_size(a, b) BETWEEN 0 AND 4000, cms_join_size(a, b) = cms_join_size(b, a)
FROM (SELECT cms_agg(x) AS a, cms_agg(-x) AS b FROM numbers) flat;
SELECT abs(cms_join_size(s, s) / (SELECT sum(n * n) FROM (SELECT count(*) AS n FROM skewed GROUP BY item) exact) - 1) < 0.002,
       cms_join_size(s, s) <= cms_inner_product(s, s)
FROM (SELECT cms_agg(item) AS s FROM skewed) built;
SELECT cms_join_size(cms_update(NULL, 'a', 5), cms_update(cms_new(counter_width => 64), 'a', 3)),
       cms_join_size(cms_update(NULL, 'a', 5), cms_update(NULL, 'b', 3)),
       cms_join_size(cms_update(cms_new(1, 1), 'a', 5), cms_update(cms_new(1, 1), 'a', 3)),
       cms_join_size(cms_new(), cms_new()), cms_join_size(NULL, cms_new()) IS NULL;
SELECT error_of($$SELECT cms_join_size(cms_update(NULL, 1), cms_update(NULL, 'a'))$$);
SELECT error_of($$SELECT cms_join_size(cms_update(NULL, 1), cms_update(cms_new(64), 1))$$);

-- A packed sketch answers alike in place, from the reader's cache, and once that has expanded it.
CREATE TEMP TABLE packed AS SELECT cms_weighted_agg(x, 100000 / x) AS s FROM numbers;
CREATE TEMP TABLE by_frame AS
SELECT ('x' || encode(substr(frame, at + 3, 1) || substr(frame, at + 2, 1) || substr(frame, at + 1, 1) || substr(frame, at, 1), 'hex'))::bit(32)::bigint AS counter
FROM (SELECT cms_serialize(s) AS frame FROM packed OFFSET 0) exported,
     generate_series(length(frame) - 3 - 4 * 10240, length(frame) - 7, 4) at;
SELECT to_hex(get_byte(s::bytea, 1)), pg_column_size(s) < 4 * 10240 / 2, cms_info(s)->>'representation', s::text::cms::bytea = s::bytea,
       cms_deserialize(cms_serialize(s))::bytea = s::bytea, (SELECT sum(counter) FROM by_frame) = 5 * cms_count(s)
FROM packed;
WITH in_memory AS MATERIALIZED (SELECT s || cms_new() AS copy FROM packed)
SELECT bool_and(cms_estimate(s, i) = cms_estimate(copy, i)), bool_and(cms_estimate(s, i) >= 100000 / i),
       bool_and(cms_estimate(s, i) = (cms_bounds(s, i)).upper), bool_and(cms_estimate(s, i) IN (TABLE by_frame))
FROM packed, in_memory, generate_series(1, 3000) i;

-- Groups of every size give the same bytes under a parallel plan, whose partial states list items.
CREATE TABLE cms_rows AS SELECT width_bucket(ln(x), 0, 12, 24) AS g, x / 3 AS item, position % 7 AS n FROM numbers;
CREATE TEMP TABLE serial AS SELECT g, cms_agg(item) AS s, cms_weighted_agg(item, n * 1000000000::bigint, 999, 3, 64) AS w FROM cms_rows GROUP BY g;
ANALYZE cms_rows;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
\set rollup 'SELECT g, cms_agg(item) AS s, cms_weighted_agg(item, n * 1000000000::bigint, 999, 3, 64) AS w FROM cms_rows GROUP BY g'
SELECT plan_has(:'rollup', 'Partial');
CREATE TEMP TABLE parallel AS :rollup;
SELECT count(*) > 20, bool_and(a.s::bytea = b.s::bytea AND a.w::bytea = b.w::bytea) FROM serial a JOIN parallel b USING (g);
DROP TABLE cms_rows;

-- Many groups share one list of items. Each still gives the bytes that it gives alone, whether it meets
-- NULLs, long or rare items, large counts, other parameters or other shapes of key.
RESET ALL;
CREATE TEMP TABLE visits AS
SELECT position % 700 AS g, CASE WHEN position % 11 > 0 THEN repeat('/', 1 + x % 2 * 20) || 3000 / (1 + x % 3000) END AS path,
       CASE WHEN position % 700 > 650 THEN x ELSE x % 9 END AS id, nullif(position % 13, 4) % 5 * (1 + position % 700 / 600 * 100) AS n
FROM numbers WHERE position <= 30000
UNION ALL SELECT 699, '/1', 1, 1 FROM generate_series(1, 600);
CREATE TEMP VIEW alone AS
SELECT g, cms_update_many(NULL, array_agg(path)) AS paths, cms_update_many(cms_new(64 + g / 500, 3, 64, 7), array_agg(id)) AS ids,
       cms_update_many(NULL, array_agg(id), array_agg(n)) AS weighted, cms_update_many(NULL, array_agg((nullif(id, 3), g % 2))) AS pairs
FROM visits GROUP BY g;
CREATE TEMP VIEW together AS
SELECT g, cms_agg(path) AS paths, cms_agg(id, 64 + g / 500, 3, 64, 7) AS ids, cms_weighted_agg(id, n) AS weighted,
       cms_agg((nullif(id, 3), g % 2)) AS pairs, cms_hashed_agg(exsketch_hash(id), n) AS hashed
FROM visits GROUP BY g;
\set compare 'SELECT count(*) FROM alone a JOIN together t USING (g) WHERE (a.paths, a.ids, a.weighted, a.pairs)::text = (t.paths, t.ids, t.weighted, t.pairs)::text AND a.weighted = t.hashed'
:compare;
SET enable_hashagg = off;
:compare;
SELECT error_of($$SELECT count(s) FROM (SELECT cms_agg(1, 64 + i / 999, 3) AS s FROM generate_series(0, 999) i GROUP BY i / 2) groups$$);
SELECT error_of($$SELECT count(s) FROM (SELECT cms_weighted_agg(1, 1 - i / 999 * 2) AS s FROM generate_series(0, 999) i GROUP BY i / 2) groups$$);
SELECT bool_and(sliding = (SELECT cms_agg(j % 7) FROM generate_series(greatest(1, i - 20), i) j)),
       bool_and(growing = (SELECT cms_agg(j % 7) FROM generate_series(i - i % 3, i) j WHERE j > 0))
FROM (SELECT i, cms_agg(i % 7) OVER (ORDER BY i ROWS 20 PRECEDING) AS sliding, cms_agg(i % 7) OVER (PARTITION BY i / 3 ORDER BY i) AS growing
      FROM generate_series(1, 600) i) frames;

-- A frame that has slid for long, and then outgrows its memory.
SET work_mem = '64kB';
SELECT s = (SELECT cms_agg(i % 40) FROM generate_series(984, 6000) i)
FROM (SELECT i, cms_agg(i % 40) OVER (ORDER BY least(i, 1004) RANGE 20 PRECEDING) AS s FROM generate_series(1, 6000) i) frames
WHERE i = 6000;
