-- Bad parameters and merges, and the short overloads.
\pset format unaligned
\pset tuples_only on

-- Every parameter at -1, 0, NULL and 2^31 - 1 gets an error that gives its range. A weight or a
-- seed may be any of them, and has a test of its own.
SELECT call, value, error FROM unnest(ARRAY[
    'kll_new(@)', 'kll_agg(1, @)', 'kll_agg(NULL::int, @)', 'kll_agg(interval ''1 s'', @)', 'kll_weighted_agg(1, 1, @)',
    'kll_downsize(kll_new(), @)', 'req_new(@)', 'req_agg(1, @)', 'req_agg(1, @, true)', 'req_weighted_agg(1, 1, @)',
    'ull_new(@)', 'ull_agg(1, @)', 'ull_agg(NULL::int, @)', 'ull_count_distinct(1, @)', 'ull_hashed_agg(1, @)',
    'ull_downsize(ull_new(), @)', 'cms_new(@)', 'cms_new(8, @)', 'cms_new(8, 2, @)', 'cms_agg(1, @, 2)',
    'cms_agg(NULL::int, @, 2)', 'cms_agg(1, 8, @)', 'cms_agg(1, 8, 2, @)', 'cms_weighted_agg(1, 1, @, 2)',
    'cms_hashed_agg(1, 1, 8, @)', 'kll_histogram(kll_new(), @)', 'req_histogram(req_new(), @)',
    'kll_quantile_bounds(kll_new(), 0.5, @)', 'req_rank_bounds(req_new(), 1, @)', 'ull_bounds(ull_new(), @)',
    'ull_overlap(ull_new(), ull_new(), @)', 'cms_bounds(cms_new(), 1, @)',
    'exphist_new(6, @)', 'exphist_agg(1, 6, @)', 'exphist_agg(NULL::int, 6, @)', 'exphist_weighted_agg(1, 1, 6, @)']) call,
    unnest('{-1,0,NULL::int,2147483647}'::text[]) value, error_of('SELECT ' || replace(call, '@', value)) error
WHERE error !~ '^(22023|54000) \w+ must be (between \d+ and \d+|32 or 64|above 0 and below 1)';

SELECT call || E'\n    ' || error_of('SELECT ' || call) FROM unnest(ARRAY[
    'kll_new(7)', 'req_new(65536)', 'req_new(12, NULL)', 'ull_new(27)', 'ull_new(14, NULL)', 'exsketch_hash(1, NULL)',
    'cms_new(compat => NULL)', 'cms_new(13421773, 5)', 'cms_new(1, 129)', 'cms_new(33554433, 1, 64)',
    'kll_downsize(kll_new(), 201)', 'ull_downsize(ull_new(10), 11)', 'ull_serialize(ull_new(), 3)',
    'kll_serialize_datasketches(kll_new(), ''int'')', 'kll_histogram(kll_new(), 10001)',
    'kll_histogram(kll_new(), 2, 5, 5)', 'kll_histogram(kll_new(), 2, ''-Infinity'')',
    'kll_quantile(kll_new(), 99)', 'req_quantiles(req_new(), ''{0.5,-0.1}'')', 'kll_quantile_bounds(kll_new(), ''NaN'')',
    'kll_trimmed_mean(kll_new(), 0.6, 0.4)', 'kll_trimmed_mean(kll_new(), 0, 2)', 'kll_rank(kll_new(), ''NaN'')',
    'kll_pmf(kll_new(), ''{1,1}'')', 'kll_pmf(kll_new(), ''{1,NULL}'')', 'kll_agg(''NaN''::float8)',
    'kll_update(NULL, 1, -1)', 'cms_update(NULL, 1, -1)', 'cms_update_many(NULL, ARRAY[1, 2], ARRAY[1])',
    'req_update(req_update(NULL, 1, 9223372036854775807), 2)',
    'kll_update(NULL, 1, 9223372036854775807) || kll_update(NULL, 1)',
    'kll_agg(1, 100) || kll_agg(1, 200)', 'req_agg(1, 12, true) || req_agg(1, 12, false)', 'ull_agg(1, 10) || ull_agg(1, 12)',
    'ull_agg(1, 10, 1) || ull_agg(1, 10, -1)', 'ull_overlap(ull_agg(1, 10), ull_agg(1, 12))', 'cms_agg(1, 8, 2) || cms_agg(1, 8, 3)',
    'cms_agg(1) || cms_agg(1, 2048, 5, 32, 1)', 'cms_agg(1) || cms_agg(1, 2048, 5, 32, 0, true)',
    'cms_inner_product(cms_new(8), cms_new(9))', 'kll_agg(i, 100 + i) FROM generate_series(0, 1) i']) call;

-- An empty sketch of other parameters leaves the other side as it is, in any place.
SELECT empty FROM (VALUES
    ('kll_new(100)', 'kll_agg(x)'), ('req_new(12, false)', 'req_agg(x)'), ('ull_new(10)', 'ull_agg(x)'),
    ('ull_new(14, 7)', 'ull_agg(x)'), ('cms_new(8, 2)', 'cms_agg(x)'), ('cms_new(seed => 1)', 'cms_agg(x)'),
    ('cms_new(compat => true)', 'cms_agg(x)'), ('exphist_new(0, 6)', 'exphist_agg(x)'),
    ('exphist_from_buckets(''{1}'', ''{0,0}'')', 'exphist_agg(x)')) pairs (empty, filled)
WHERE value_of(format('SELECT s || e = s AND e || s = s AND (SELECT %s_merge_agg(p) FROM unnest(ARRAY[e, e, s, e]) p) = s
                       FROM (SELECT %s AS e, %s AS s FROM numbers WHERE x < 50) made',
                      split_part(empty, '_', 1), empty, filled)) <> 'true';

-- NaN and negative weights by every way in, and parameters that change late in a group.
-- Some of these fill a 32-bit counter first.
SET exsketch.suspect_input = ignore;
SELECT call, error FROM unnest(ARRAY[
    'kll_agg(CASE WHEN x = 1 THEN ''NaN'' ELSE x::float8 END)', 'req_agg(CASE WHEN x = 1 THEN ''NaN'' ELSE x::float8 END)',
    'kll_weighted_agg(''NaN'', 1)', 'req_update(NULL, ''NaN'')', 'kll_update_many(NULL, ''{1,NaN}'')',
    'kll_weighted_agg(1, x - 2)', 'req_weighted_agg(1, x - 2)', 'cms_weighted_agg(1, x - 2)', 'cms_hashed_agg(1, x - 2)',
    'cms_update_many(NULL, ARRAY[1], ARRAY[-1])', 'kll_agg(x, 8 + @)', 'kll_weighted_agg(x, 2, 8 + @)', 'req_agg(x, 8 + @)',
    'req_agg(x, 8, @ = 1)', 'ull_agg(x, 8 + @)', 'ull_agg(x, 8, @)', 'ull_hashed_agg(x, 8, @)', 'cms_agg(x, 8 + @, 2)',
    'cms_agg(x, 8, 2 + @)', 'cms_agg(x, 8, 2, 32 + 32 * @)', 'cms_agg(x, 8, 2, 32, @)', 'cms_agg(x, 8, 2, 32, 0, @ = 1)',
    'kll_agg(x, nullif(8 + @, 9))', 'ull_agg(x, nullif(8 + @, 9))', 'cms_agg(x, 8, nullif(8 + @, 9))',
    'exphist_agg(CASE WHEN x = 1 THEN ''NaN'' ELSE x::float8 END)', 'exphist_agg(CASE WHEN x = 1 THEN ''NaN'' ELSE x::numeric END)',
    'exphist_weighted_agg(''NaN'', 1)', 'exphist_update(NULL, ''NaN'')', 'exphist_update_many(NULL, ''{1,NaN}'')',
    'exphist_weighted_agg(1, x - 2)', 'exphist_agg(x, -@)', 'exphist_agg(x, 6, 99 + @)', 'exphist_agg(x, nullif(@, 1))']) call,
    error_of('SELECT ' || replace(call, '@', '(x = 1)::int') || ' FROM numbers LIMIT 1') error
WHERE error !~ '^22023 (NaN cannot|\w+ must)';

-- The parameters of a skipped row bind nothing, wherever it comes.
SELECT fails_for($$
    SELECT @_count(@_agg(x, k)) = 1 FROM (VALUES (NULL, 8), (1, 9), (NULL, 10)) v (x, k)$$, '{kll,req,ull,exphist}'),
       (SELECT cms_count(cms_agg(x, k, 2)) FROM (VALUES (NULL, 9), (1, 10), (NULL, 11)) v (x, k));

-- Each short overload is the longest one with the defaults.
SELECT format('%s(%s)', name, array_to_string(arguments[:given], ', '))
FROM (VALUES
    ('kll_agg', '{x,200}'::text[], '{1}'::int[]), ('kll_weighted_agg', '{x,x,200}', '{2}'),
    ('kll_agg', '{"make_interval(0, 0, x)",200}', '{1}'), ('req_agg', '{"make_interval(0, 0, x)",12,true}', '{1,2}'),
    ('req_agg', '{x,12,true}', '{1,2}'), ('req_weighted_agg', '{x,x,12,true}', '{2,3}'),
    ('exphist_agg', '{x,6,2048}', '{1,2}'), ('exphist_agg', '{x*0.1,6,2048}', '{1,2}'), ('exphist_weighted_agg', '{x,x,6,2048}', '{2,3}'),
    ('exphist_agg', '{"make_interval(0, 0, x)",6,2048}', '{1,2}'), ('exphist_weighted_agg', '{"make_interval(0, 0, x)",x,6,2048}', '{2,3}'),
    ('ull_agg', '{x,14,0}', '{1,2}'), ('ull_hashed_agg', '{exsketch_hash(x),14,0}', '{1,2}'), ('ull_count_distinct', '{x,14}', '{1}'),
    ('cms_agg', '{x,2048,5,32,0,false}', '{1,3,4,5}'), ('cms_weighted_agg', '{x,x,2048,5,32,0,false}', '{2,4,5,6}'),
    ('cms_hashed_agg', '{x,x,2048,5,32,0,false}', '{2,4,5,6}')
) overloads (name, arguments, shorter), unnest(shorter) given
WHERE value_of(format('SELECT %1$s(%2$s)::text = %1$s(%3$s)::text FROM numbers', name,
                      array_to_string(arguments[:given], ', '), array_to_string(arguments, ', '))) <> 'true';
SELECT kll_new() = kll_new(k => 200), req_new() = req_new(k => 12, hra => true), ull_new() = ull_new(p => 14, seed => 0),
       cms_new() = cms_new(width => 2048, depth => 5, counter_width => 32, seed => 0, compat => false);
