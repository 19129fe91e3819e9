-- Count-Min against GROUP BY.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE visits AS SELECT '/' || 100000 / x AS path FROM numbers;
CREATE TEMP TABLE exact AS SELECT path, count(*) AS n FROM visits GROUP BY path;
CREATE TEMP TABLE built AS SELECT cms_agg(path) AS s, cms_agg(path, 128, 4) AS narrow FROM visits;

SELECT bool_and(cms_estimate(s, path) >= n AND cms_estimate(narrow, path) >= n),
       avg((cms_estimate(s, path) = n)::int) > 0.99, avg((n BETWEEN lower AND upper)::int) > 0.97,
       bool_and(upper = cms_estimate(narrow, path)), max(upper - lower) < exp(1) * 100000 / 128
FROM built, exact, cms_bounds(narrow, path);
SELECT cms_count(s), cms_estimate(s, '/1'), cms_estimate(s, 'absent') FROM built;
SELECT cms_bounds(cms_update(cms_new(), 'a', 5), 'a'), cms_estimate(cms_new(), 'anything');

-- The same content by every way in.
SELECT s = (SELECT cms_weighted_agg(path, n) FROM exact),
       s = (SELECT cms_hashed_agg(exsketch_hash(path), n) FROM exact),
       s = (SELECT cms_update_many(cms_new(), array_agg(path), array_agg(n)) FROM exact),
       s = (SELECT cms_update_many(NULL, array_agg(path)) FROM visits),
       s = (SELECT cms_merge_agg(part) FROM (SELECT cms_agg(path) AS part FROM visits GROUP BY length(path)) parts),
       cms_estimate(s, '/2') = cms_estimate_hashed(s, exsketch_hash('/2'))
FROM built;
SELECT cms_update(cms_new(seed => 9), 7, 3) = cms_update_hashed(cms_new(seed => 9), exsketch_hash(7, 9), 3);

-- The size of a join.
SELECT cms_inner_product(s, s) / (SELECT sum(n * n) FROM exact) BETWEEN 1 AND 1.001,
       cms_inner_product(s, cms_update(cms_new(), '/1', 2))
FROM built;

-- Counters saturate, and answers are capped at the largest bigint.
SELECT cms_estimate(s || s, 1), cms_count(s || s), cms_bounds(s || s, 1) FROM cms_update(cms_new(), 1, 3000000000) s;
SELECT cms_estimate(s || s || s, 1), cms_count(s || s) FROM cms_update(cms_new(counter_width => 64), 1, 9223372036854775807) s;

-- An item of a kind that the sketch never saw is an error, unless the kinds are unknown.
\set id '''a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'''
CREATE TEMP TABLE ids AS SELECT cms_update(cms_new(), :id::uuid) AS s;
SELECT error_of($$SELECT cms_estimate(s, 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11') FROM ids$$);
SELECT error_of($$SELECT cms_bounds(s, 1) FROM ids$$);
SELECT error_of($$SELECT cms_inner_product(ids.s, built.s) FROM ids, built$$);
SELECT error_of($$SELECT cms_estimate(cms_update(NULL, ROW(1, 2)), ROW('1', '2'))$$);
SELECT cms_estimate(s, :id::uuid), cms_estimate(cms_update(s, 'a'), 'b'), cms_estimate(cms_update_hashed(s, 1), 'b'),
       cms_estimate(cms_update(NULL, 42), 42.0)
FROM ids;

-- NULL and empty parts say nothing of their kind.
SELECT cms_estimate(cms_update(NULL, ROW(1, NULL::text)), ROW(1, 'a')), cms_estimate(cms_update(NULL, ROW(1, 2)), ROW(1, NULL)),
       cms_estimate(cms_update(NULL, '{}'::text[]), '{a}'::text[]), cms_estimate(cms_update(NULL, int4range(1, 1)), int4range(1, 2)),
       cms_estimate(cms_update(NULL, int4multirange()), '{[1,2)}'::int4multirange);

SELECT cms_info(cms_update(cms_new(), 'a', 5));
