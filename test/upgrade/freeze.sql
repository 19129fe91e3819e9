-- Writes a release's file, on a server with the library of that release:
--
--     psql -Xq -f test/upgrade/freeze.sql >test/upgrade/1.1.0.tsv
\set ON_ERROR_STOP on
CREATE EXTENSION exsketch;
\ir common.sql

-- A compacted KLL or REQ is not repeatable: a later release may keep more, or other, values.
CREATE TABLE recipes (id serial, families text[], repeatable boolean, recipe text);
INSERT INTO recipes (families, repeatable, recipe) VALUES
    ('{kll,req,ull,cms}', true, '@_new()'),
    ('{kll,req,ull,cms}', true, '@_agg(1)'),
    ('{kll,req,ull,cms}', true, '@_agg(i) FROM generate_series(1, 5) i'),
    ('{kll,req,ull,cms}', true, '@_agg(i / 100.0) FROM generate_series(-7, 32) i'),
    ('{kll,req,ull,cms}', true, '@_agg(i::float8 / 7) FROM generate_series(-19, 20) i'),
    ('{kll,req}', true, '@_agg((i / 7.0)::float4) FROM generate_series(-19, 20) i'),
    ('{kll,req}', true, '@_agg(i % 3) FROM generate_series(1, 40) i'),
    ('{kll,req}', true, $$@_agg(x) FROM unnest('{-Infinity,5e-324,Infinity}'::float8[]) x$$),
    ('{kll,req}', true, $$@_agg(i * interval '1.5 ms') FROM generate_series(1, 9) i$$),
    ('{kll,req}', false, '@_weighted_agg(i, i * 1000000000000) FROM generate_series(1, 9) i'),
    ('{kll,req}', false, '@_agg(i % 10 * 100) FROM generate_series(1, 30000) i'),
    ('{kll,req}', false, '@_agg(i * 7919 % 10007) FROM generate_series(1, 30000) i'),
    ('{kll,req}', false, '@_agg(i * 7919 % 10007 / 7::float8, 10) FROM generate_series(1, 5000) i'),
    ('{kll,req}', false, '@_merge_agg(s ORDER BY part) FROM (SELECT i / 500 AS part, @_agg(i, 20) AS s '
                         'FROM generate_series(1, 9000) i GROUP BY 1) parts'),
    ('{kll,req}', false, '@_deserialize_datasketches(@_serialize_datasketches(@_agg(i, 8))) FROM generate_series(1, 900) i'),
    ('{kll}', false, 'kll_agg(i * 7919 % 10007 / 7::float8) FROM generate_series(1, 5000) i'),
    ('{kll}', false, 'kll_downsize(kll_agg(i), 8) FROM generate_series(1, 5000) i'),
    ('{req}', false, 'req_agg(i, 4, false) FROM generate_series(1, 5000) i'),
    ('{ull,cms}', true, $$@_agg('item-' || i) FROM generate_series(1, 70) i$$),
    ('{ull,cms}', true, $$@_agg((date '2026-01-01' + i, i::text)) FROM generate_series(1, 9) i$$),
    ('{ull,cms}', true, '@_agg(md5(i::text)::uuid) FROM generate_series(1, 9) i'),
    ('{ull}', true, 'ull_agg(i) FROM generate_series(1, 1500) i'),
    ('{ull}', true, 'ull_agg(i) FROM generate_series(1, 50000) i'),
    ('{ull}', true, 'ull_agg(i, 4) FROM generate_series(1, 4) i'),
    ('{ull}', true, 'ull_agg(i, 4) FROM generate_series(1, 50000) i'),
    ('{ull}', true, 'ull_agg(i, 8) FROM generate_series(1, 64) i'),
    ('{ull}', true, 'ull_agg(i, 8) FROM generate_series(1, 65) i'),
    ('{ull}', true, 'ull_agg(i, 10, -7) FROM generate_series(1, 5000) i'),
    ('{ull}', true, 'ull_agg(i, 26, 7) FROM generate_series(1, 3) i'),
    ('{ull}', true, 'ull_hashed_agg(exsketch_hash(i), 9) FROM generate_series(1, 999) i'),
    ('{ull}', true, 'ull_downsize(ull_agg(i), 6) FROM generate_series(1, 5000) i'),
    ('{ull}', true, 'ull_from_registers(ull_registers(ull_agg(i, 8))) FROM generate_series(1, 9) i'),
    ('{ull}', true, 'ull_deserialize(ull_serialize(ull_agg(i, 8), 1)) FROM generate_series(1, 999) i'),
    ('{cms}', true, 'cms_agg(i % 900) FROM generate_series(1, 5000) i'),
    ('{cms}', true, 'cms_weighted_agg(i, i, 1000, 3, 64, 7) FROM generate_series(1, 9) i'),
    ('{cms}', true, 'cms_weighted_agg(i, i, 31, 2, 32, 0, true) FROM generate_series(1, 9) i'),
    ('{cms}', true, 'cms_weighted_agg(i, i * 2, 12, 3) FROM generate_series(1, 9) i'),
    ('{cms}', true, 'cms_weighted_agg(i, i * 1000, 12, 3) FROM generate_series(1, 9) i'),
    ('{cms}', true, 'cms_weighted_agg(i, i * 1000000, 12, 3) FROM generate_series(1, 9) i'),
    ('{cms}', true, 'cms_weighted_agg(i, i * 1000000000000, 12, 3, 64) FROM generate_series(1, 9) i'),
    ('{cms}', true, 'cms_weighted_agg(i % 40, i, 64, 4) FROM generate_series(1, 999) i'),
    ('{cms}', true, 'cms_weighted_agg(1, 2500000000, 8, 2) FROM generate_series(1, 2)'),
    ('{cms}', true, 'cms_hashed_agg(exsketch_hash(i), i) FROM generate_series(1, 9) i'),
    ('{cms}', true, $$cms_update(cms_agg(1), 'a'::text)$$);

INSERT INTO recipes (families, repeatable, recipe)
SELECT families::text[], repeatable, recipe FROM (VALUES
    ('{topk,theta}', true, '@_new()'),
    ('{topk,theta}', true, '@_agg(1)'),
    ('{topk,theta}', true, '@_agg(i) FROM generate_series(1, 5) i'),
    ('{topk,theta}', true, $$@_agg('item-' || i % 70) FROM generate_series(1, 100) i$$),
    ('{topk,theta}', true, $$@_agg((date '2026-01-01' + i, i::text)) FROM generate_series(1, 9) i$$),
    ('{topk}', false, 'topk_agg(9000 / i, 20) FROM generate_series(1, 9000) i'),
    ('{topk}', false, 'topk_weighted_agg(i, i * 10000000000, 10) FROM generate_series(1, 900) i'),
    ('{topk}', true, $$topk_from_jsonb('{"a": 3, "b": 2}')$$),
    ('{theta}', true, 'theta_agg(i, 64, 7) FROM generate_series(1, 9000) i'),
    ('{theta}', true, 'theta_agg(i, 256) & theta_agg(i * 2, 256) FROM generate_series(1, 9000) i'),
    ('{theta}', true, 'theta_datasketches_agg(i, 32) FROM generate_series(1, 900) i'),
    ('{ull}', true, 'ull_hll_agg(i) FROM generate_series(1, 9) i'),
    ('{ull}', true, 'ull_hll_agg(i, 8) FROM generate_series(1, 9000) i'),
    ('{kll,req}', true, '@_agg(i % 9 * 0.01) FROM generate_series(1, 9000) i')) later (families, repeatable, recipe)
WHERE to_regtype('theta') IS NOT NULL;

-- What came from ExDataSketch.
CREATE TABLE imports (name text, family text, answers text, value text);
\copy imports FROM 'test/frozen/values.tsv'
INSERT INTO recipes (families, repeatable, recipe)
SELECT ARRAY[family], true, format('%L::@', value) FROM imports WHERE name LIKE '%from ExDataSketch%';

CREATE TABLE questions (families text[], question text);
INSERT INTO questions VALUES
    ('{kll,req,ull,cms}', '@_size_bytes(s)'),
    ('{kll,req,ull,cms}', '@_deserialize(@_serialize(s)) = s'),
    ('{kll,req,cms}', '@_count(s), @_count(s || s), @_count(@_update(s, 1))'),
    ('{kll,req}', '@_min_value(s), @_max_value(s)'),
    ('{kll,req}', $$@_quantiles(s, '{0,0.1,0.5,0.9,0.999,1}')$$),
    ('{kll,req}', 'md5(ARRAY(SELECT @_quantile(s, i / 999.0) FROM generate_series(0, 999) i)::text)'),
    ('{kll,req}', $$@_rank(s, 3), @_cdf(s, '{0.1,500}'), @_pmf(s, '{1,2}')$$),
    ('{kll,req}', '@_trimmed_mean(s, 0.1, 0.8)::float4'),
    ('{kll,req}', 'md5(@_serialize_datasketches(s))'),
    ('{kll,req}', $$@_info(s)->'k', @_info(s)->'hra', @_info(s)->'count'$$),
    ('{ull}', 'ull_estimate(s)::float4, ull_count(s)::float4, (ull_bounds(s)).upper::float4'),
    ('{ull}', 'ull_estimate(ull_update(s || s, 1))::float4'),
    ('{ull}', 'ull_estimate(ull_update_many(s, ARRAY(SELECT generate_series(1, 6000))))::float4'),
    ('{ull}', 'md5(ull_registers(ull_downsize(s, least(14, (ull_info(s)->''p'')::int))))'),
    ('{ull}', 'md5(ull_serialize(ull_downsize(s, 4), 1))'),
    ('{ull}', $$ull_info(s)->'p', ull_info(s)->'hash', ull_info(s)->'seed', ull_info(s)->'max_only'$$),
    ('{cms}', 'ARRAY(SELECT cms_estimate(s, i) FROM generate_series(0, 10) i)'),
    ('{cms}', $$cms_estimate(s, 'item-7')$$),
    ('{cms}', $$cms_estimate(s, (date '2026-01-02', '1'::text))$$),
    ('{topk}', 'topk_count(s), topk_count(s || s), ARRAY(SELECT (item, count, upper) FROM topk_items(s))'),
    ('{theta}', 'theta_estimate(s)::float4, (theta_bounds(s)).upper::float4, theta_estimate(s & s)::float4'),
    ('{cms}', 'cms_estimate_hashed(s, exsketch_hash(2))'),
    ('{cms}', 'cms_estimate(cms_update(s || s, 2, 5), 2)'),
    ('{cms}', 'cms_inner_product(s, s)::float4'),
    ('{cms}', $$cms_info(s)->'width', cms_info(s)->'depth', cms_info(s)->'counter_width', cms_info(s)->'seed'$$);

CALL for_each_type($$
    CREATE TABLE @_parts (id int, s @) PARTITION BY HASH (s);
    INSERT INTO frozen
    SELECT (SELECT count(*) FROM frozen) + row_number() OVER (ORDER BY id), '@', recipe, repeatable,
           @_hash_value(s), @_hash_value_extended(s, 7),
           (SELECT r FROM generate_series(0, 4) r WHERE satisfies_hash_partition('@_parts'::regclass, 5, r, s)),
           (SELECT jsonb_object_agg(asked, ask(s, asked))
            FROM questions, replace(question, chr(64), '@') asked WHERE '@' = ANY (questions.families)),
           CASE WHEN raw_bytes(s) = column_bytes(s::text) THEN s::text END
    FROM (SELECT id, repeatable, replace(recipe, chr(64), '@') AS recipe FROM recipes WHERE '@' = ANY (families)) own,
         build(recipe, NULL::@) s
$$);
COPY (SELECT * FROM frozen ORDER BY id) TO STDOUT;
