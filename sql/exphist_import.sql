-- exphist from a point's columns and from Prometheus's rows, explicit edges, and deltas.
\pset format unaligned
\pset tuples_only on

-- An import is the sketch of its values: (1, 2], (2, 4] and (4, 8] at scale 0.
SELECT exphist_from_exponential(0, 0, '{2,0,1}', -1, '{1}', 1, sum => 7.75, min => -0.75, max => 5)
       = exphist_update_many(exphist_new(0), '{1.5,2,5,-0.75,0}');

-- Scale 20 is lowered, and so is one with too many buckets. Prometheus would number 1024 as 10.
SELECT exphist_info(s)->'scale', exphist_count(s), exphist_quantile_bounds(s, 0.4) FROM unnest(ARRAY[
    exphist_from_exponential(20, 10 * 1048576 - 1, '{3,2}'), exphist_from_exponential(2147483647, -2147483648, '{1}'),
    exphist_from_exponential(8, 0, array_fill(1, ARRAY[5000])), exphist_from_exponential(0, 9, '{1}'),
    exphist_from_exponential(0, 2147483647, '{0,0}', zero_count => 1)]) s;

-- What an import didn't know stays unknown, and a point of only zeros doesn't coarsen what it meets.
SELECT exphist_count(s), exphist_sum(s), exphist_mean(s), exphist_min_value(s), exphist_max_value(s), exphist_info(s)->'scale'
FROM exphist_update_many(NULL, '{1,2}') own, unnest(ARRAY[
    own || exphist_from_exponential(3, 8, '{1}'), own || exphist_from_exponential(3, 8, '{1}', sum => 2.125, max => 2.125),
    own || exphist_from_exponential(3, 8, '{1}', sum => 'NaN', min => 2.125, max => 'Infinity'),
    own || exphist_from_exponential(0, 0, NULL, zero_count => 2, sum => 0, min => 0, max => 0),
    own || exphist_from_exponential(0, 0, '{}')]) s;

-- A wide zero bucket takes in the buckets that lie within it.
SELECT exphist_quantiles(s, '{0.1,0.6,0.9}'), exphist_quantile_bounds(s, 0.6), exphist_rank_bounds(s, 0), exphist_to_otlp(s)
FROM (SELECT exphist_from_exponential(0, 1, '{1}', zero_count => 1, zero_threshold => 0.5) || exphist_update(NULL, 0.2) AS s) merged;

-- Explicit edges: open at both ends, and closed by the extremes.
CREATE TEMP TABLE explicit AS
SELECT exphist_from_buckets('{10,20,50}', '{2,4,0,2}') AS open, exphist_from_buckets('{10,20,50}', '{2,4,0,2}', 250, 4, 90) AS closed,
       exphist_from_buckets('{}', '{5}', 10) AS counted, exphist_from_buckets(NULL, '{5}', 10, 1, 3) AS spanned;
SELECT exphist_quantiles(s, '{0,0.125,0.5,0.875,1}'), exphist_quantile_cont(s, 0.5), exphist_cdf(s, '{0,10,15,50,70,Infinity}'),
       exphist_quantile_bounds(s, 0.1), exphist_quantile_bounds(s, 0.5), exphist_quantile_bounds(s, 0.8), exphist_rank_bounds(s, 15),
       exphist_rank_bounds(s, 20), exphist_trimmed_mean(s, 0.25, 0.5), exphist_mean(s),
       ARRAY(SELECT (lower, upper, count) FROM exphist_histogram(s, 2)), ARRAY(SELECT count FROM exphist_buckets(s, '{20}'))
FROM explicit, unnest(ARRAY[open, closed, counted, spanned]) s;
SELECT exphist_info(open), exphist_update_many(exphist_from_buckets('{10,20,50}', '{0,0,0,0}'), '{4,10,11,12,13,20,90,90}') = closed,
       open || closed = exphist_from_buckets('{10,20,50}', '{4,8,0,4}'), exphist_coarsen(closed, '{20}') = exphist_from_buckets('{20}', '{6,2}', 250, 4, 90),
       exphist_count(exphist_coarsen(open, '{}') || counted), exphist_coarsen(open, '{10,20,50}') = open
FROM explicit;
SELECT exphist_quantiles(s, '{0,0.3,0.5,1}'), exphist_sum(s) FROM explicit, exphist_update_many(closed, '{-0,Infinity}') s;

-- Prometheus's rows, in any order: repeated, falling, and with NULL.
SELECT exphist_le_agg(le::float8, count) = exphist_from_buckets('{0.1,0.5,1}', '{5,4,0,3}')
FROM (VALUES ('+Inf', 12), ('0.5', 4), ('1', 8), ('0.1', 5), ('0.50', 5), ('2', NULL), (NULL, 3)) rows (le, count);

-- The answers of promtool 2.42. Where it gives NaN, there is the first value's lower edge, or NULL.
SELECT les, counts, exphist_quantiles(s, '{0,0.25,0.5,0.9,1}') FROM (VALUES
    ('{0.1,0.2,1,Infinity}'::float8[], '{5,7,11,12}'::float8[]), ('{-2,-1,0.5,Infinity}', '{1,2,6,6}'), ('{0,5,Infinity}', '{0,4,4}'),
    ('{1,2,3,Infinity}', '{0,4,3,8}'), ('{1,Infinity}', '{0,0}'), ('{Infinity}', '{7}')) cases (les, counts),
    LATERAL (SELECT exphist_le_agg(le, count) AS s FROM unnest(les, counts) rows (le, count)) built;

CREATE TABLE scraped AS SELECT CASE WHEN x % 40 = 39 THEN 'Infinity' ELSE x % 40 / 8::float8 END AS le, x % 40 * 3 AS count FROM numbers;
ANALYZE scraped;
SET parallel_setup_cost = 0;
SET min_parallel_table_scan_size = 0;
SELECT plan_has('SELECT exphist_le_agg(le, count) FROM scraped', '"Partial"');
SELECT exphist_count(exphist_le_agg(le, count)), exphist_quantile(exphist_le_agg(le, count), 0.5),
       exphist_le_agg(le, count) FILTER (WHERE count < 0) IS NULL FROM scraped;
RESET ALL;
DROP TABLE scraped;

-- Deltas: the first point, a gain while the scale drops, no change, a restart, other edges, and a zero bucket that widens.
SELECT exphist_to_otlp(exphist_delta(newer, older)) FROM explicit, LATERAL (VALUES
    (exphist_from_exponential(1, 2, '{1}'), NULL),
    (exphist_from_exponential(0, 1, '{3,1}', sum => 15, min => 2.5, max => 6), exphist_from_exponential(1, 2, '{1,1}', sum => 6, min => 2.5, max => 3.5)),
    (closed, closed), (exphist_from_buckets('{10,20,50}', '{1,40,0,2}'), open), (counted, open),
    (exphist_from_exponential(0, 1, '{2}', zero_count => 4, zero_threshold => 2), exphist_from_exponential(0, 0, '{2,1}', zero_count => 1))
) points (newer, older);

SELECT call || E'\n    ' || error_of('SELECT ' || call || ' FROM explicit') FROM unnest(ARRAY[
    'open || exphist_update(NULL, 1)', 'open || counted', 'open || exphist_from_buckets(''{10,25,50}'', ''{1,1,1,1}'')', 'open::exphist(10)',
    'exphist_downsize(open, 0)', 'exphist_coarsen(open, ''{15}'')', 'exphist_coarsen(open, ''{20,10}'')', 'exphist_coarsen(open, NULL)',
    'exphist_coarsen(exphist_new(), ''{1}'')', 'exphist_to_otlp(exphist_update(NULL, ''Infinity''))',
    'exphist_from_buckets(''{1}'', ''{1}'')', 'exphist_from_buckets(''{1,Infinity}'', ''{1,1,0}'')', 'exphist_from_buckets(''{1}'', ''{1,-1}'')',
    'exphist_from_buckets(''{1}'', ''{1,NULL}'')', 'exphist_from_buckets(''{1}'', ''{1,9223372036854775807}'')',
    'exphist_from_buckets(''{1}'', ''{0,0}'', 5)', 'exphist_from_buckets(''{1}'', ''{0,2}'', min => 0.5)',
    'exphist_from_buckets(''{1}'', ''{2,0}'', max => 1.5)', 'exphist_from_buckets(''{1}'', ''{0,2}'', min => 3, max => 2)',
    'exphist_from_buckets(''{1}'', ''{0,2}'', 9, 2, 3)', 'exphist_from_buckets(ARRAY(SELECT generate_series(1, 65536)), ''{}'')',
    'exphist_from_exponential(-11, 0, ''{1}'')', 'exphist_from_exponential(NULL, 0, ''{1}'')', 'exphist_from_exponential(0, NULL, ''{1}'')',
    'exphist_from_exponential(0, 1024, ''{1}'')', 'exphist_from_exponential(0, 0, NULL, -2147483648, ''{1}'')',
    'exphist_from_exponential(0, 0, NULL, zero_count => -1)', 'exphist_from_exponential(0, 0, NULL, zero_threshold => -1)',
    'exphist_from_exponential(0, 0, NULL, -19, ''{1}'', 1, 0.7, min => 0)',
    'exphist_le_agg(1, 1)', 'exphist_le_agg(''NaN'', 1)', 'exphist_le_agg(1, 0.5)', 'exphist_le_agg(1, -1)', 'exphist_le_agg(1, ''NaN'')',
    '(SELECT exphist_le_agg(1, 5e18) FROM generate_series(1, 2))', '(SELECT exphist_le_agg(x, 1) FROM generate_series(1, 65537) x)']) call;

-- A zero bucket that widens is no restart: to Prometheus's own edge, or while the scale drops. Each gains 1.
SELECT exphist_count(exphist_delta(exphist_from_exponential(2, 0, '{6}', zero_count => 100, zero_threshold => 0.8408964152537144),
                                   exphist_from_exponential(2, -2, '{100,0,5}'))) = 1
   AND exphist_count(exphist_delta(exphist_from_exponential(0, 1, '{6}', zero_count => 100, zero_threshold => 1.4142135623730951),
                                   exphist_from_exponential(1, 0, '{100,0,5}'))) = 1;

-- A point of only zeros fits the column of its scale.
SELECT exphist_count(exphist_from_exponential(6, 0, '{}', zero_count => 3)::exphist(6));
