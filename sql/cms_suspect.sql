-- What would make a Count-Min sketch answer wrongly without a word: full counters, and other kinds.
\pset format unaligned
\pset tuples_only on

-- A counter that becomes full warns once, and the sketch then claims no error bound.
CREATE TEMP TABLE overflowed AS SELECT cms_weighted_agg('a'::text, 2000000000) AS s FROM generate_series(1, 5);
SELECT cms_estimate(s, 'a'), cms_bounds(s, 'a'), cms_info(s)->'full', cms_info(s)->'error_bound' FROM overflowed;
SELECT cms_info(s)->'full', cms_info(s)->'error_bound' FROM cms_update_many(NULL, '{a,b}'::text[], '{4294967294,4294967294}') s;

CREATE TEMP TABLE halves AS
SELECT 'sparse' AS form, cms_update(NULL, 0, 3000000000) AS s
UNION ALL SELECT 'packed', cms_update(cms_agg(x), 0, 3000000000) FROM numbers
UNION ALL SELECT 'plain', cms_update(cms_agg(x, 16, 2), 0, 3000000000) FROM numbers;

SET exsketch.suspect_input = error;
SELECT call, string_agg(DISTINCT left(error_of(format('SELECT %s FROM halves, generate_series(1, 2) i WHERE form = %L LIMIT 1', call, form)), 34), ' or ')
FROM halves,
     unnest(ARRAY['s || s', 'cms_merge_agg(s)', 'cms_update(s, 0, 2000000000)', 'cms_update_hashed(s, exsketch_hash(0), 2000000000)',
                  'cms_update_many(s, ARRAY[0], ''{2000000000}'')', 'cms_downsize(cms_update(s, 1, 3000000000), 1, 1)',
                  'cms_hashed_agg(1, 3000000000)', 'cms_weighted_agg(i, 3000000000, 1, 1)',
                  'cms_weighted_agg(i, 3000000000)', 'cms_update(s, 1, 3000000000)']) WITH ORDINALITY calls (call, n)
GROUP BY call, n ORDER BY n;
SELECT error_of($$SELECT cms_weighted_agg(1, 5000000000000000000, 8, 2, 64) FROM generate_series(1, 2)$$);

-- One that was full already is no news, so old rollups can still be read, merged and restored.
SELECT cms_count(s || s), cms_count(cms_update(s, 'a')), cms_count(s::text::cms), cms_count(cms_downsize(s, 64, 2)) FROM overflowed;

-- Mixed widths give 64-bit counters. One that was full stays a lower bound, in every way out and in.
SELECT cms_info(s)->'counter_width', cms_estimate(s, 'a'), cms_info(s)->'full'
FROM cms_merge(cms_update(NULL, 'a'), cms_update(cms_new(counter_width => 64), 'a')) s;
SELECT form, cms_estimate(wide, 0) / 1000000000, cms_info(wide)->'full'
FROM halves, cms_merge(cms_new((cms_info(s)->'width')::int, (cms_info(s)->'depth')::int, 64) || s, s) wide ORDER BY form;
CREATE TEMP TABLE mixed AS
SELECT s || cms_update_many(cms_new(counter_width => 64), '{a,b}'::text[], '{1000000000,7}') AS s FROM overflowed;
SELECT cms_estimate(copy, 'a'), cms_bounds(copy, 'a'), cms_bounds(copy, 'b'), cms_info(copy)->'full', cms_info(copy)->'error_bound'
FROM mixed, unnest(ARRAY[s, s::text::cms, cms_deserialize(cms_serialize(s)), cms_downsize(s, 512, 3), cms_update(s, 'b', 0)]) copy;
SELECT s = cms_update_many(cms_new(counter_width => 64), '{a,b}'::text[], '{5294967295,7}') FROM mixed;

-- Kinds that can never be equal, by every way in.
CREATE TEMP TABLE ids AS SELECT cms_agg(42) AS s;
SELECT error_of($$SELECT cms_update(s, '7') FROM ids$$);
SELECT call, left(error_of(format('SELECT %s FROM ids', call)), 19)
FROM unnest(ARRAY['cms_update_many(s, ''{7}''::text[])', 's || cms_update(NULL, ''7'')',
                  '(SELECT cms_merge_agg(part) FROM unnest(ARRAY[s, cms_update(NULL, ''7'')]) part)',
                  'cms_update(cms_update(NULL, (1, ''a''::text)), (''a''::text, 1))',
                  'cms_update(s, 7.5)', 'cms_update(s, ''7'', 0)', 'cms_update_hashed(s, 1)', 's || cms_new()',
                  'cms_update(cms_update(NULL, ''a''::text), ''a''::varchar)']) call;
RESET exsketch.suspect_input;
SELECT cms_estimate(cms_update(cms_agg(42), '7'), 42) FROM generate_series(1, 1000);

-- A key of another shape is an error, also after a way out and in.
CREATE TEMP TABLE pages AS SELECT cms_agg((date '2026-01-01', '/a'::text)) AS s FROM generate_series(1, 5);
SELECT error_of($$SELECT cms_estimate(s, ('2026-01-01', '/a')) FROM pages$$);
SELECT key, string_agg(DISTINCT left(error_of(format('SELECT %s(%s, %s) FROM pages', reader, copy, key)), 5), ' or ')
FROM unnest(ARRAY[$$('/a'::text, date '2026-01-01')$$, $$ROW(date '2026-01-01')$$, $$(date '2026-01-01', '/a'::text, '/a'::text)$$,
                  $$(date '2026-01-01', NULL)$$]) WITH ORDINALITY keys (key, n),
     unnest(ARRAY['cms_estimate', 'cms_bounds']) reader,
     unnest(ARRAY['s', 's::text::cms', 'cms_deserialize(cms_serialize(s))', 's || s', 'cms_downsize(s, 64, 2)']) copy
GROUP BY key, n ORDER BY n;
SELECT cms_estimate(s, (date '2026-01-01', '/a'::varchar)) FROM pages;

-- The same sketch without its shape, as 1.0.0 stored it, is equal to it and stays lenient.
SELECT old = s, cms_estimate(old, (date '2026-01-01', '/a'::text)), cms_estimate(old, ('/a'::text, date '2026-01-01')),
       cms_estimate(old || s, ('/a'::text, date '2026-01-01'))
FROM pages, (SELECT '\xa140a0808080a0200080100505050c08377286f45c300a032449347877cc'::cms AS old) stored;

-- Swapped inner fields are an error too. Rows that take different ways through the hash agree.
SELECT error_of($$SELECT cms_estimate(cms_agg((1, (2, true))), (1, (true, 2)))$$);
SELECT cms_estimate(cms_agg((1, (i / 9, date '2026-01-01'))), (1.0, (0.0, date '2026-01-01'))) FROM generate_series(1, 5) i;
