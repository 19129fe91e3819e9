\ir templates/type.sql
\ir templates/exsk.sql
\ir templates/percentiles.sql
\ir templates/quantile.sql

COMMENT ON TYPE kll IS 'KLL sketch: quantiles with the same rank error everywhere';

-- Aggregates
--
-- There is no kll_agg(numeric, integer). It would make kll_agg($1, 200) ambiguous, which resolves
-- only because float8 is the one type of value that the integer could be cast to.

CREATE FUNCTION kll_transition(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION kll_transition(internal, float8) IS 'aggregate transition function';

CREATE FUNCTION kll_moving(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, float8) IS 'moving-aggregate transition function';

CREATE FUNCTION kll_inverse(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8) IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE kll_agg(value float8) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_agg(float8) IS 'a sketch of the values';

CREATE FUNCTION kll_transition(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION kll_transition(internal, interval) IS 'aggregate transition function';

CREATE FUNCTION kll_moving(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, interval) IS 'moving-aggregate transition function';

CREATE FUNCTION kll_inverse(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, interval)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE kll_agg(value interval) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_agg(interval) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION kll_transition(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION kll_transition(internal, float8, integer) IS 'aggregate transition function';

CREATE FUNCTION kll_moving(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, float8, integer) IS 'moving-aggregate transition function';

CREATE FUNCTION kll_inverse(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE kll_agg(value float8, k integer) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_agg(float8, integer) IS 'a sketch of the values';

CREATE FUNCTION kll_transition(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION kll_transition(internal, interval, integer) IS 'aggregate transition function';

CREATE FUNCTION kll_moving(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, interval, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION kll_inverse(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, interval, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE kll_agg(value interval, k integer) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_agg(interval, integer) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION kll_transition(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_numeric_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION kll_transition(internal, numeric) IS 'aggregate transition function';

CREATE FUNCTION kll_moving(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, numeric) IS 'moving-aggregate transition function';

CREATE FUNCTION kll_inverse(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, numeric)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE kll_agg(value numeric) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_agg(numeric) IS 'a sketch of the values';

CREATE FUNCTION kll_weighted_transition(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION kll_weighted_transition(internal, float8, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION kll_weighted_moving(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_weighted_moving(internal, float8, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION kll_inverse(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE kll_weighted_agg(value float8, weight bigint) (
    SFUNC = kll_weighted_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_weighted_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_weighted_agg(float8, bigint)
    IS 'a sketch of the values, each counted weight times';

CREATE FUNCTION kll_weighted_transition(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION kll_weighted_transition(internal, float8, bigint, integer)
    IS 'aggregate transition function';

CREATE FUNCTION kll_weighted_moving(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_weighted_moving(internal, float8, bigint, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION kll_inverse(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE kll_weighted_agg(value float8, weight bigint, k integer) (
    SFUNC = kll_weighted_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_weighted_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_weighted_agg(float8, bigint, integer)
    IS 'a sketch of the values, each counted weight times';

-- Building

CREATE FUNCTION kll_new(k integer DEFAULT 200) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION kll_new(integer) IS 'an empty sketch';

-- Exchange

CREATE FUNCTION kll_serialize(sketch kll) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_serialize(kll) IS 'the sketch as an EXSK frame for ExDataSketch';

CREATE FUNCTION kll_serialize_datasketches(
    sketch kll, item_type text DEFAULT 'float8') RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize_datasketches'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_serialize_datasketches(kll, text)
    IS 'the sketch as an Apache DataSketches image';

CREATE FUNCTION kll_deserialize_datasketches(data bytea, item_type text) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_deserialize_datasketches_of'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_deserialize_datasketches(bytea, text)
    IS 'the sketch in an Apache DataSketches image whose items are of that type';

CREATE FUNCTION kll_deserialize_tdigest(data bytea, k integer DEFAULT 200) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_deserialize_tdigest'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION kll_deserialize_tdigest(bytea, integer)
    IS 'a sketch that answers as the digest does, from the result of tdigest_send';
