-- What a kll and a req have, and an exphist has not or has otherwise

CREATE FUNCTION @_downsize(sketch @, k integer) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_@_downsize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION @_downsize(@, integer) IS 'the sketch at a smaller k';

CREATE FUNCTION @_info(sketch @) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_quantile_info'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION @_info(@)
    IS 'parameters, count, representation, retained items and error bound';

CREATE FUNCTION @_quantile_bounds(
    sketch @, rank float8, confidence float8 DEFAULT 0.99, OUT lower float8,
    OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_quantile_bounds'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_quantile_bounds(@, float8, float8) IS 'where the true quantile lies';

CREATE FUNCTION @_rank_bounds(
    sketch @, value float8, confidence float8 DEFAULT 0.99, OUT lower float8,
    OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_rank_bounds'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_rank_bounds(@, float8, float8) IS 'where the true rank lies';

CREATE FUNCTION @_deserialize_datasketches(data bytea) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_@_deserialize_datasketches'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION @_deserialize_datasketches(bytea)
    IS 'the sketch in an Apache DataSketches image';
