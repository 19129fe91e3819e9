-- NULL, and nothing to aggregate.
\pset format unaligned
\pset tuples_only on
\set percentiles '''{kll,req,exphist}'''

-- Aggregates skip NULL, and give NULL over no values.
SELECT fails_for($$SELECT @_agg(x) IS NULL AND @_merge_agg(@_new()) IS NULL FROM numbers WHERE false$$);
SELECT fails_for($$SELECT @_agg(NULL::int) IS NULL AND @_merge_agg(NULL) IS NULL FROM generate_series(1, 3)$$);
SELECT fails_for($$SELECT @_agg(nullif(x % 5, 1)) = @_agg(x % 5) FILTER (WHERE x % 5 <> 1) FROM numbers$$);
SELECT fails_for($$
    SELECT @_weighted_agg(x, weight) = @_update(@_new(), 4, 2)
    FROM (VALUES (NULL, 1), (2, NULL), (3, 0), (4, 2), (5, NULL), (NULL, 1)) v (x, weight)$$, '{kll,req,cms,topk,exphist}');
SELECT ull_count_distinct(x), ull_hashed_agg(x) IS NULL, cms_hashed_agg(x, 1) IS NULL FROM (VALUES (NULL::int)) v (x);
SELECT ull_count_distinct(x) FROM numbers WHERE false;

-- Merges and updates.
SELECT fails_for($$
    SELECT s || NULL = s AND NULL || s = s AND @_merge(NULL, NULL) IS NULL AND s || @_new() = s
           AND @_update(s, NULL::int) = s AND @_update_many(s, NULL::int[]) = s
           AND @_update_many(s, '{}'::int[]) = s AND @_update_many(s, '{NULL}'::int[]) = s
    FROM (SELECT @_agg(x) AS s FROM numbers) built$$);
SELECT fails_for($$SELECT @_update(NULL, 1) = @_update(@_new(), 1) AND @_update_many(NULL, ARRAY[NULL, 1]) = @_update(NULL, 1)$$);
SELECT fails_for($$SELECT @_update(s, 2, NULL) = s AND @_update(s, 2, 0) = s FROM @_update(NULL, 1) s$$, '{kll,req,cms,topk,exphist}');
SELECT cms_update_many(NULL, '{a,NULL,c}'::text[], '{2,3,NULL}') = cms_update(NULL, 'a', 2);

-- A calendar outer-joined to a rollup, and an upsert from no rows.
SELECT fails_for($$
    SELECT @_merge_agg(s) = @_update_many(NULL, ARRAY[2, 4]) AND count(@_info(s)) = 2
    FROM generate_series(1, 5) day LEFT JOIN (SELECT x AS day, @_update(NULL, x) AS s FROM (VALUES (2), (4)) v (x)) r USING (day)$$);
CREATE TEMP TABLE rollup (id int PRIMARY KEY, kll kll, req req, ull ull, cms cms);
INSERT INTO rollup SELECT 1, kll_agg(x), req_agg(x), ull_agg(x), cms_agg(x) FROM numbers;
CREATE TEMP TABLE earlier AS TABLE rollup;
INSERT INTO rollup SELECT 1, kll_agg(x), req_agg(x), ull_agg(x), cms_agg(x) FROM numbers WHERE false
ON CONFLICT (id) DO UPDATE SET kll = rollup.kll || excluded.kll, req = rollup.req || excluded.req,
                               ull = rollup.ull || excluded.ull, cms = rollup.cms || excluded.cms;
SELECT rollup::text = earlier::text FROM rollup, earlier;

-- Every reader gives NULL for a NULL sketch.
SELECT call FROM (
    SELECT family || '_' || call FROM families, unnest('{size_bytes(@),info(@),serialize(@),deserialize(NULL),count(@)}'::text[]) call
    WHERE family = ANY (framed())
    UNION ALL
    SELECT family || '_' || call FROM unnest('{kll,req}'::text[]) family, unnest(ARRAY[
        'quantile(@, 0)', 'quantiles(@, ARRAY[0])', 'rank(@, 0)', 'cdf(@, ARRAY[0])', 'pmf(@, ARRAY[0])', 'min_value(@)',
        'max_value(@)', 'trimmed_mean(@)', 'quantile_bounds(@, 0)', 'rank_bounds(@, 0)', 'serialize_datasketches(@)']) call
    UNION ALL
    SELECT 'exphist_' || unnest(ARRAY[
        'quantile(@, 0)', 'quantiles_cont(@, ARRAY[0])', 'count(@)', 'sum(@)', 'info(@)', 'rank_bounds(@, 0)', 'downsize(@, 0)',
        'coarsen(@, ARRAY[0])', 'delta(@, exphist_new())', 'to_otlp(@)', 'from_buckets(@, @)', 'from_exponential(@, @, @)',
        'le_agg(@, 1)', 'le_agg(1, @)'])
    UNION ALL
    SELECT unnest(ARRAY['kll_downsize(@, 8)', 'ull_downsize(@, 4)', 'ull_estimate(@)', 'ull_bounds(@)', 'ull_registers(@)',
        'ull_overlap(@, ull_new())', 'ull_overlap(ull_new(), @)', 'ull_from_registers(NULL)', 'cms_estimate(@, 1)',
        'cms_estimate(cms_new(), NULL)', 'cms_bounds(@, 1)', 'cms_inner_product(@, cms_new())', 'exsketch_hash(NULL)'])
) calls (call) WHERE value_of(replace(call, '@', 'NULL')) IS NOT NULL;

-- An empty quantile sketch answers NULL, and counts 0.
SELECT fails_for($$
    SELECT num_nonnulls(@_quantile(s, 0.5), @_quantiles(s, '{0.5}'), @_rank(s, 1), @_cdf(s, '{1}'), @_pmf(s, '{1}'),
                        @_min_value(s), @_max_value(s), @_trimmed_mean(s), @_quantile_bounds(s, 0.5), @_rank_bounds(s, 1)) = 0
           AND @_count(s) = 0 AND NOT EXISTS (SELECT FROM @_histogram(s)) AND NOT EXISTS (SELECT FROM @_histogram(NULL))
    FROM @_new() s$$, :percentiles);
