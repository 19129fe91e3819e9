\ir templates/type.sql
\ir templates/exsk.sql
\ir templates/percentiles.sql
\ir templates/quantile.sql

COMMENT ON TYPE req IS 'REQ sketch: quantiles whose rank error shrinks toward one end';

-- Aggregates
--
-- There is no req_agg(numeric, integer). It would make req_agg($1, 200) ambiguous, which resolves
-- only because float8 is the one type of value that the integer could be cast to.

CREATE FUNCTION req_combine_rows(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_combine_rows'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION req_combine_rows(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION req_transition(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_transition(internal, float8) IS 'aggregate transition function';

CREATE FUNCTION req_moving(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, float8) IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8) IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_agg(value float8) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(float8) IS 'a sketch of the values';

CREATE FUNCTION req_transition(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_transition(internal, interval) IS 'aggregate transition function';

CREATE FUNCTION req_moving(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, interval) IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, interval)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_agg(value interval) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(interval) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION req_transition(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_transition(internal, float8, integer) IS 'aggregate transition function';

CREATE FUNCTION req_moving(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, float8, integer) IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_agg(value float8, k integer) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(float8, integer) IS 'a sketch of the values';

CREATE FUNCTION req_transition(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_transition(internal, interval, integer) IS 'aggregate transition function';

CREATE FUNCTION req_moving(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, interval, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, interval, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_agg(value interval, k integer) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(interval, integer) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION req_transition(internal, float8, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_transition(internal, float8, integer, boolean)
    IS 'aggregate transition function';

CREATE FUNCTION req_moving(internal, float8, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, float8, integer, boolean)
    IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, float8, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_agg(value float8, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(float8, integer, boolean) IS 'a sketch of the values';

CREATE FUNCTION req_transition(internal, interval, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_transition(internal, interval, integer, boolean)
    IS 'aggregate transition function';

CREATE FUNCTION req_moving(internal, interval, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, interval, integer, boolean)
    IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, interval, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, interval, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_agg(value interval, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(interval, integer, boolean) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION req_transition(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_numeric_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_transition(internal, numeric) IS 'aggregate transition function';

CREATE FUNCTION req_moving(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, numeric) IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, numeric)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_agg(value numeric) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(numeric) IS 'a sketch of the values';

CREATE FUNCTION req_transition(internal, numeric, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_numeric_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_transition(internal, numeric, integer, boolean)
    IS 'aggregate transition function';

CREATE FUNCTION req_moving(internal, numeric, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, numeric, integer, boolean)
    IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, numeric, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, numeric, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_agg(value numeric, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(numeric, integer, boolean) IS 'a sketch of the values';

CREATE FUNCTION req_weighted_transition(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_weighted_transition(internal, float8, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION req_weighted_moving(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_weighted_moving(internal, float8, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_weighted_agg(value float8, weight bigint) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_weighted_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_weighted_agg(float8, bigint)
    IS 'a sketch of the values, each counted weight times';

CREATE FUNCTION req_weighted_transition(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_weighted_transition(internal, float8, bigint, integer)
    IS 'aggregate transition function';

CREATE FUNCTION req_weighted_moving(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_weighted_moving(internal, float8, bigint, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_weighted_agg(value float8, weight bigint, k integer) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_weighted_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_weighted_agg(float8, bigint, integer)
    IS 'a sketch of the values, each counted weight times';

CREATE FUNCTION req_weighted_transition(internal, float8, bigint, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_weighted_transition(internal, float8, bigint, integer, boolean)
    IS 'aggregate transition function';

CREATE FUNCTION req_weighted_moving(internal, float8, bigint, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_weighted_moving(internal, float8, bigint, integer, boolean)
    IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, float8, bigint, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, bigint, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_weighted_agg(value float8, weight bigint, k integer, hra boolean) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_weighted_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_weighted_agg(float8, bigint, integer, boolean)
    IS 'a sketch of the values, each counted weight times';

-- Building

CREATE FUNCTION req_new(k integer DEFAULT 12, hra boolean DEFAULT true) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION req_new(integer, boolean) IS 'an empty sketch';

-- Exchange

CREATE FUNCTION req_serialize(sketch req) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_serialize(req) IS 'the sketch as an EXSK frame for ExDataSketch';

CREATE FUNCTION req_serialize_datasketches(sketch req) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize_datasketches'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_serialize_datasketches(req) IS 'the sketch as an Apache DataSketches image';

CREATE FUNCTION req_deserialize_datasketches(data bytea, item_type text) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_deserialize_datasketches_of'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_deserialize_datasketches(bytea, text)
    IS 'the sketch in an Apache DataSketches image whose items are of that type';

CREATE FUNCTION req_deserialize_tdigest(data bytea, k integer DEFAULT 12) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_deserialize_tdigest'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION req_deserialize_tdigest(bytea, integer)
    IS 'a sketch that answers as the digest does, from the result of tdigest_send';
