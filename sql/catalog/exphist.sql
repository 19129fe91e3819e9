\ir templates/type.sql
\ir templates/percentiles.sql

COMMENT ON TYPE exphist IS 'histogram: quantiles within a share of their value';

-- It is small, so it stays in its row while other columns can be moved out.
ALTER TYPE exphist SET (STORAGE = main);

-- Aggregates

CREATE FUNCTION exphist_combine_rows(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_combine_rows'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exphist_combine_rows(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION exphist_transition(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_transition(internal, float8) IS 'aggregate transition function';

CREATE FUNCTION exphist_moving(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_moving(internal, float8) IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, float8)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_agg(value float8) (
    SFUNC = exphist_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_agg(float8) IS 'a sketch of the values';

CREATE FUNCTION exphist_transition(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_transition(internal, float8, integer)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_moving(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_moving(internal, float8, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, float8, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_agg(value float8, scale integer) (
    SFUNC = exphist_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_agg(float8, integer) IS 'a sketch of the values';

CREATE FUNCTION exphist_transition(internal, float8, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_transition(internal, float8, integer, integer)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_moving(internal, float8, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_moving(internal, float8, integer, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, float8, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, float8, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_agg(value float8, scale integer, max_buckets integer) (
    SFUNC = exphist_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_agg(float8, integer, integer) IS 'a sketch of the values';

CREATE FUNCTION exphist_transition(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_numeric_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_transition(internal, numeric) IS 'aggregate transition function';

CREATE FUNCTION exphist_moving(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_moving(internal, numeric) IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, numeric)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_agg(value numeric) (
    SFUNC = exphist_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_agg(numeric) IS 'a sketch of the values';

CREATE FUNCTION exphist_transition(internal, numeric, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_numeric_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_transition(internal, numeric, integer)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_moving(internal, numeric, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_moving(internal, numeric, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, numeric, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, numeric, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_agg(value numeric, scale integer) (
    SFUNC = exphist_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_agg(numeric, integer) IS 'a sketch of the values';

CREATE FUNCTION exphist_transition(internal, numeric, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_numeric_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_transition(internal, numeric, integer, integer)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_moving(internal, numeric, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_moving(internal, numeric, integer, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, numeric, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, numeric, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_agg(value numeric, scale integer, max_buckets integer) (
    SFUNC = exphist_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_agg(numeric, integer, integer) IS 'a sketch of the values';

CREATE FUNCTION exphist_transition(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_transition(internal, interval) IS 'aggregate transition function';

CREATE FUNCTION exphist_moving(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_moving(internal, interval) IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, interval)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_agg(value interval) (
    SFUNC = exphist_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_agg(interval) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION exphist_transition(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_transition(internal, interval, integer)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_moving(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_moving(internal, interval, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, interval, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_agg(value interval, scale integer) (
    SFUNC = exphist_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_agg(interval, integer) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION exphist_transition(internal, interval, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_transition(internal, interval, integer, integer)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_moving(internal, interval, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_moving(internal, interval, integer, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, interval, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, interval, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_agg(value interval, scale integer, max_buckets integer) (
    SFUNC = exphist_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_agg(interval, integer, integer)
    IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION exphist_weighted_transition(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_weighted_transition(internal, float8, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_weighted_moving(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_weighted_moving(internal, float8, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, float8, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_weighted_agg(value float8, weight bigint) (
    SFUNC = exphist_weighted_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_weighted_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_weighted_agg(float8, bigint)
    IS 'a sketch of the values, each counted weight times';

CREATE FUNCTION exphist_weighted_transition(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_weighted_transition(internal, float8, bigint, integer)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_weighted_moving(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_weighted_moving(internal, float8, bigint, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, float8, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_weighted_agg(value float8, weight bigint, scale integer) (
    SFUNC = exphist_weighted_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_weighted_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_weighted_agg(float8, bigint, integer)
    IS 'a sketch of the values, each counted weight times';

CREATE FUNCTION exphist_weighted_transition(
    internal, float8, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_weighted_transition(internal, float8, bigint, integer, integer)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_weighted_moving(internal, float8, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_weighted_moving(internal, float8, bigint, integer, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, float8, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, float8, bigint, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_weighted_agg(
    value float8, weight bigint, scale integer, max_buckets integer) (
    SFUNC = exphist_weighted_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_weighted_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_weighted_agg(float8, bigint, integer, integer)
    IS 'a sketch of the values, each counted weight times';

CREATE FUNCTION exphist_weighted_transition(internal, interval, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_weighted_transition(internal, interval, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_weighted_moving(internal, interval, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_weighted_moving(internal, interval, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, interval, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, interval, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_weighted_agg(value interval, weight bigint) (
    SFUNC = exphist_weighted_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_weighted_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_weighted_agg(interval, bigint)
    IS 'a sketch of the intervals, in seconds, each counted weight times';

CREATE FUNCTION exphist_weighted_transition(internal, interval, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_weighted_transition(internal, interval, bigint, integer)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_weighted_moving(internal, interval, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_weighted_moving(internal, interval, bigint, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, interval, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, interval, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_weighted_agg(value interval, weight bigint, scale integer) (
    SFUNC = exphist_weighted_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_weighted_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_weighted_agg(interval, bigint, integer)
    IS 'a sketch of the intervals, in seconds, each counted weight times';

CREATE FUNCTION exphist_weighted_transition(
    internal, interval, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_weighted_transition(internal, interval, bigint, integer, integer)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_weighted_moving(
    internal, interval, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_weighted_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_weighted_moving(internal, interval, bigint, integer, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, interval, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, interval, bigint, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_weighted_agg(
    value interval, weight bigint, scale integer, max_buckets integer) (
    SFUNC = exphist_weighted_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = exphist_weighted_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_weighted_agg(interval, bigint, integer, integer)
    IS 'a sketch of the intervals, in seconds, each counted weight times';

-- Building

CREATE FUNCTION exphist_new(
    scale integer DEFAULT 6, max_buckets integer DEFAULT 2048) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exphist_new(integer, integer) IS 'an empty sketch';

CREATE FUNCTION exphist_downsize(sketch exphist, scale integer) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_downsize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_downsize(exphist, integer) IS 'the sketch at a lower scale';

CREATE FUNCTION exphist_coarsen(sketch exphist, edges float8[]) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_coarsen'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_coarsen(exphist, float8[])
    IS 'the sketch with only these of its explicit edges';

CREATE FUNCTION exphist_delta(newer exphist, older exphist) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_delta'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_delta(exphist, exphist)
    IS 'what a cumulative histogram gained, or all of the newer one after a restart';

-- Reading

CREATE FUNCTION exphist_info(sketch exphist) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_exphist_info'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION exphist_info(exphist)
    IS 'parameters or edges, count, representation, retained buckets and error bound';

CREATE FUNCTION exphist_quantile_bounds(
    sketch exphist, rank float8, OUT lower float8, OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_quantile_bounds'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_quantile_bounds(exphist, float8) IS 'where the true quantile must lie';

CREATE FUNCTION exphist_rank_bounds(
    sketch exphist, value float8, OUT lower float8, OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_rank_bounds'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_rank_bounds(exphist, float8) IS 'where the true rank must lie';

-- OpenTelemetry and Prometheus

CREATE FUNCTION exphist_from_otlp(
    payload jsonb, OUT name text, OUT unit text, OUT resource jsonb, OUT attributes jsonb,
    OUT started_at timestamptz, OUT ended_at timestamptz, OUT cumulative boolean,
    OUT sketch exphist) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_exphist_from_otlp'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION exphist_from_otlp(jsonb)
    IS 'the histogram points of an OTLP/JSON export request';

CREATE FUNCTION exphist_to_otlp(sketch exphist) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_exphist_to_otlp'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION exphist_to_otlp(exphist)
    IS 'the sketch as the fields of an OTLP/JSON data point';

CREATE FUNCTION exphist_from_exponential(
    scale integer, positive_offset integer, positive_counts bigint[],
    negative_offset integer DEFAULT 0, negative_counts bigint[] DEFAULT NULL,
    zero_count bigint DEFAULT 0, zero_threshold float8 DEFAULT 0, sum float8 DEFAULT NULL,
    min float8 DEFAULT NULL, max float8 DEFAULT NULL) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_from_exponential'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_from_exponential(
    integer, integer, bigint[], integer, bigint[], bigint, float8, float8, float8, float8)
    IS 'a sketch from the fields of an exponential histogram';

CREATE FUNCTION exphist_from_buckets(
    edges float8[], counts bigint[], sum float8 DEFAULT NULL, min float8 DEFAULT NULL,
    max float8 DEFAULT NULL) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_from_buckets'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_from_buckets(float8[], bigint[], float8, float8, float8)
    IS 'a sketch from m edges and m + 1 counts';

CREATE FUNCTION exphist_le_transition(internal, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_le_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exphist_le_transition(internal, float8, float8)
    IS 'aggregate transition function';

CREATE FUNCTION exphist_le_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_le_combine'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exphist_le_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION exphist_le_serial(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_exphist_le_serial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exphist_le_serial(internal) IS 'aggregate serialization function';

CREATE FUNCTION exphist_le_deserial(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_le_deserial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exphist_le_deserial(bytea, internal) IS 'aggregate deserialization function';

CREATE FUNCTION exphist_le_final(internal) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_le_final'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exphist_le_final(internal) IS 'aggregate final function';

CREATE AGGREGATE exphist_le_agg(le float8, count float8) (
    SFUNC = exphist_le_transition, STYPE = internal, SSPACE = 320, PARALLEL = SAFE,
    FINALFUNC = exphist_le_final, COMBINEFUNC = exphist_le_combine,
    SERIALFUNC = exphist_le_serial, DESERIALFUNC = exphist_le_deserial
);
COMMENT ON AGGREGATE exphist_le_agg(float8, float8)
    IS 'a sketch from the cumulative counts of Prometheus''s le rows';
