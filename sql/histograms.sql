-- A value on an edge belongs to the bin that ends there.
SELECT * FROM kll_histogram((SELECT kll_agg(i / 10.0) FROM generate_series(1, 6) i), 6, 0, 0.6);
SELECT * FROM req_histogram((SELECT req_agg(i / 100.0) FROM generate_series(-9, 12, 3) i), 7);

-- The ranges whose edges or counts are not those of exact arithmetic.
SELECT low, width, bins
FROM unnest('{0, 0.1, -0.7, 19.99, 1772323200.001}'::numeric[]) low,
     unnest('{0.001, 0.1, 0.3, 1.1, 7}'::numeric[]) width, unnest('{3, 10, 49}'::int[]) bins
WHERE NOT (SELECT bool_and(count = 1 AND upper = (low + width * n)::float8) AND count(*) = bins
           FROM kll_histogram((SELECT kll_agg(low + width * i) FROM generate_series(1, bins) i),
                              bins, low, low + width * bins) WITH ORDINALITY bin (lower, upper, count, bar, n));

-- One value far out at each end, which a compaction may drop but the sketch still knows.
CREATE TEMP TABLE outliers AS
SELECT kll_agg(y) AS kll, req_agg(y) AS req, req_agg(y, 12, false) AS low_req
FROM (SELECT CASE x WHEN 5000 THEN 1e6 WHEN 6000 THEN -1e6 ELSE x / 1e5 END AS y FROM numbers) made;

SELECT fails_for(format('SELECT counts[1] > 0 AND counts[cardinality(counts)] > 0 AND total = 100000
                         FROM (SELECT array_agg(count) AS counts, sum(count) AS total FROM outliers, %s) bins', call),
                 '{kll, req}'), call
FROM unnest(ARRAY['@_histogram(@, 3)', '@_histogram(@, 4, -10, 10)', '@_buckets(@, ''{-10, 10}'')',
                  'req_histogram(low_req, 3)']) call;

-- Buckets are cut as the pmf cuts, and empty ones have their rows.
SELECT * FROM kll_buckets(kll_update_many(NULL, '{-Infinity, 1, 1, 2, 2.5, 9}'), '{1, 2, 3, 4}');
SELECT * FROM req_buckets(req_update_many(NULL, '{-Infinity, 0, Infinity}'), '{-Infinity, Infinity}');
SELECT * FROM kll_buckets(kll_update(NULL, 1, 9223372036854775807), '{}');

SELECT fails_for($$SELECT bool_and(count = round(100000 * (@_pmf(@, edges))[bucket + 1])) AND count(*) = 5
                   FROM outliers, CAST('{0.1, 0.25, 0.5, 0.9}' AS float8[]) edges, @_buckets(@, edges)$$, '{kll, req}');

-- Nothing counted is a row of zeros, as a heat map needs for an hour without rows.
SELECT fails_for(format($$SELECT array_agg(count) = '{0, 0, 0}' FROM @_buckets(%s, '{1, 2}')$$, sketch), '{kll, req}')
FROM unnest(ARRAY['@_new()', 'NULL']) sketch;
SELECT count(*) FROM kll_buckets(kll_new(), NULL);

-- In a select list, and with a sketch that changes from row to row.
SELECT i, (kll_buckets(kll_update(NULL, i), '{1}')).count FROM generate_series(1, 2) i;

SELECT error_of(format('SELECT count(*) FROM kll_buckets(%s, %L)', sketch, edges))
FROM (VALUES ('kll_new()', '{2, 1}'), ('NULL', '{1, 1}'), ('kll_new()', '{1, NULL}'), ('kll_new()', '{NaN}'))
     calls (sketch, edges);
