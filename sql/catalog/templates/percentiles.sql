-- Building

CREATE FUNCTION @_update(sketch @, value float8, weight bigint DEFAULT 1) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_@_update'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION @_update(@, float8, bigint) IS 'the sketch with a value added';

CREATE FUNCTION @_update_many(sketch @, items float8[]) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_@_update_many'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION @_update_many(@, float8[]) IS 'the sketch with the values added';

-- Reading

CREATE FUNCTION @_quantile(sketch @, rank float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_quantile(@, float8) IS 'the value at a rank, as percentile_disc';

CREATE FUNCTION @_quantiles(sketch @, ranks float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_quantiles'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_quantiles(@, float8[]) IS 'the values at several ranks';

CREATE FUNCTION @_rank(sketch @, value float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_rank'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_rank(@, float8) IS 'the fraction of items at or below the value';

CREATE FUNCTION @_cdf(sketch @, split_points float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_cdf'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_cdf(@, float8[]) IS 'the rank of each split point';

CREATE FUNCTION @_pmf(sketch @, split_points float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_pmf'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_pmf(@, float8[]) IS 'the fractions of items between increasing split points';

CREATE FUNCTION @_count(sketch @) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_quantile_count'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_count(@) IS 'the exact number of items';

CREATE FUNCTION @_min_value(sketch @) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_min_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_min_value(@) IS 'the exact minimum';

CREATE FUNCTION @_max_value(sketch @) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_max_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_max_value(@) IS 'the exact maximum';

CREATE FUNCTION @_trimmed_mean(sketch @, low float8 DEFAULT 0, high float8 DEFAULT 1) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_trimmed_mean'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_trimmed_mean(@, float8, float8) IS 'the mean between two ranks';

CREATE FUNCTION @_histogram(
    sketch @, bins integer DEFAULT 10, low float8 DEFAULT NULL, high float8 DEFAULT NULL,
    OUT lower float8, OUT upper float8, OUT count bigint, OUT bar text) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_histogram'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100 ROWS 10;
COMMENT ON FUNCTION @_histogram(@, integer, float8, float8)
    IS 'counts in bins of equal width, with a bar for each';

CREATE FUNCTION @_quantile_cont(sketch @, rank float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_cont'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_quantile_cont(@, float8)
    IS 'the interpolated value at a rank, as percentile_cont';

CREATE FUNCTION @_quantiles_cont(sketch @, ranks float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_quantiles_cont'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_quantiles_cont(@, float8[]) IS 'the interpolated values at several ranks';

CREATE FUNCTION @_sum(sketch @) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_sum'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_sum(@) IS 'the exact sum of the values, or NULL if it is not known';

CREATE FUNCTION @_mean(sketch @) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_mean'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_mean(@) IS 'the exact mean of the values, or NULL if it is not known';

CREATE FUNCTION @_buckets(
    sketch @, edges float8[], OUT bucket integer, OUT lower float8, OUT upper float8,
    OUT count bigint) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_buckets'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20 ROWS 10;
COMMENT ON FUNCTION @_buckets(@, float8[]) IS 'counts below, between and above the given edges';
