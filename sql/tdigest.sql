-- Imports from bytes made here. test/cluster/057_tdigest.pl has the real extension's.
CREATE FUNCTION pg_temp.digest(means float8[], weights bigint[], flags int = 1, compression int = 100) RETURNS bytea
LANGUAGE sql AS $$
    SELECT int4send(flags) || int8send(coalesce(sum(weight), 0)::bigint) || int4send(compression) || int4send(count(*)::int)
           || coalesce(string_agg(float8send(mean) || int8send(weight), ''), '')
    FROM unnest(means, weights) centroids (mean, weight)
$$;

CREATE TEMP TABLE digests AS
SELECT pg_temp.digest('{0, 10, 30, 100}', '{1, 5998, 4000, 1}') AS heavy,
       pg_temp.digest('{3, 1, 2, 3}', '{1, 1, 1, 1}') AS singles, pg_temp.digest('{}', '{}') AS empty;

SELECT fails_for(format('SELECT %s FROM digests, @_deserialize_tdigest(heavy) s', claim), '{kll, req}'), claim
FROM unnest(ARRAY[
    '(@_count(s), @_min_value(s), @_max_value(s)) = (10000, 0, 100)',
    'abs(@_rank(s, 20) - 0.55) < 0.003',
    '(@_rank_bounds(s, 20)).lower < 0.3 AND (@_rank_bounds(s, 20)).upper > 0.8',
    '@_sum(s) IS NULL AND @_mean(s || @_update(NULL, 1)) IS NULL',
    '@_info(s)->''k'' = @_info(@_new())->''k''',
    '@_info(@_deserialize_tdigest(data => heavy, k => 50))->''k'' = ''50''',
    '@_count(s || (SELECT @_agg(x) FROM numbers)) = 110000',
    's::text::@ = s AND @_deserialize(@_serialize(s)) = s',
    '@_deserialize_tdigest(singles) = @_update_many(NULL, ''{1, 2, 3, 3}'')',
    '@_deserialize_tdigest(empty) = @_new()',
    '@_deserialize_tdigest(NULL) IS NULL'
]) claim;

SELECT error_of(format('SELECT %s FROM digests', call)) FROM unnest(ARRAY[
    'kll_deserialize_tdigest(heavy, 7)',
    'req_deserialize_tdigest(heavy, 2147483647)',
    'kll_deserialize_tdigest(heavy, NULL)',
    'kll_deserialize_tdigest('''')',
    'kll_deserialize_tdigest(substr(heavy, 1, 83))',
    'kll_deserialize_tdigest(heavy || ''x'')',
    'kll_deserialize_tdigest(set_byte(heavy, 16, 127))',
    'kll_deserialize_tdigest(set_byte(heavy, 11, 0))',
    'kll_deserialize_tdigest(set_byte(heavy, 11, 255))',
    'kll_deserialize_tdigest(pg_temp.digest(''{1}'', ''{1}'', compression => 9))',
    'kll_deserialize_tdigest(pg_temp.digest(''{1, 2}'', ''{0, 1}''))',
    'kll_deserialize_tdigest(pg_temp.digest(''{1, 2}'', ''{-1, 2}''))',
    'kll_deserialize_tdigest(pg_temp.digest(''{NaN}'', ''{1}''))',
    'kll_deserialize_tdigest(''flags 1 count 1 compression 100 centroids 1 (1.000000, 1)'')',
    'kll_deserialize_tdigest(kll_new()::bytea)',
    'req_deserialize_tdigest(req_serialize_datasketches(req_new()))',
    'kll_deserialize(heavy)',
    'heavy::req'
]) call;
