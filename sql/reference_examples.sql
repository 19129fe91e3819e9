-- The examples in the manual of ExDataSketch, in SQL. Each line is true.
\pset format unaligned
\pset tuples_only on
\set both '''{kll,req}'''

SELECT fails_for($$
    SELECT cardinality(@_cdf(s, '{25,50,75}')) = 3 AND cardinality(@_pmf(s, '{50}')) = 2
           AND abs(@_quantile(s, 0.5) - 50) < 5 AND abs(@_rank(s, 50) - 0.5) < 0.05
           AND q[1] < q[2] AND q[2] < q[3]
    FROM @_update_many(@_new(), ARRAY(SELECT generate_series(1, 100))) s, @_quantiles(s, '{0.25,0.5,0.75}') q$$, :both);
SELECT fails_for($$@_count(@_new()) = 0 AND @_size_bytes(@_new()) > 0$$, framed());
SELECT fails_for($$SELECT (@_count(s), @_min_value(s), @_max_value(s)) = (3, 1, 3) FROM @_update_many(@_new(), '{3,1,2}') s$$, :both);
SELECT fails_for($$@_count(@_update(@_new(), 42.0)) = 1$$, framed());

-- from_enumerable and reducer are the aggregate; merge_many and merger are merge_agg.
SELECT fails_for($$SELECT @_count(@_agg(x)) = 3 FROM generate_series(1, 3) x$$, framed());
SELECT fails_for($$SELECT @_count(@_merge_agg(@_update(@_new(), x))) = 3 FROM generate_series(1, 3) x$$, framed());
SELECT fails_for($$
    SELECT @_count(@_merge(@_agg(x) FILTER (WHERE x <= 50), @_agg(x) FILTER (WHERE x > 50))) = 100
    FROM generate_series(1, 100) x$$, framed());

SELECT fails_for($$substr(@_serialize(@_new()), 1, 4) = 'EXSK'$$, framed());
SELECT fails_for($$error_of('@_deserialize(''invalid'')') = '22P03 invalid magic bytes, expected EXSK'$$, framed());
SELECT kll_info(kll_new(k => 200)) @> '{"k": 200}', req_info(req_new(k => 12, hra => true)) @> '{"k": 12, "hra": true}',
       ull_info(ull_new(p => 10)) @> '{"p": 10}';

SELECT ull_size_bytes(ull_new(10)) = 1032, ull_estimate(ull_new(10)) = 0,
       ull_estimate(ull_update_many(ull_new(10), ARRAY['a', 'b', 'c'])) = 3,
       ull_estimate(ull_merge(ull_update(ull_new(10), 'x'), ull_update(ull_new(10), 'y'))) = 2;
SELECT cms_size_bytes(cms_new(100, 3, 32)) = 1209, cms_estimate(cms_new(), 'anything') = 0,
       cms_estimate(cms_update(cms_new(), 'hello'), 'hello') = 1, cms_estimate(cms_update(cms_new(), 'hello', 5), 'hello') = 5,
       cms_estimate(cms_update_many(cms_new(), ARRAY['a', 'b', 'a']), 'a') = 2,
       cms_estimate(cms_merge(cms_update(cms_new(), 'x', 3), cms_update(cms_new(), 'x', 5)), 'x') = 8;
