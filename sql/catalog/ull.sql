\ir templates/type.sql
\ir templates/exsk.sql

COMMENT ON TYPE ull IS 'UltraLogLog sketch: distinct counts';

-- Aggregates

CREATE FUNCTION ull_count_distinct_final(internal) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_ull_count_distinct_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION ull_count_distinct_final(internal) IS 'aggregate final function';

CREATE FUNCTION ull_count_distinct_moving_final(internal) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_ull_count_distinct_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_count_distinct_moving_final(internal) IS 'moving-aggregate final function';

CREATE FUNCTION ull_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_transition(internal, anycompatible) IS 'aggregate transition function';

CREATE FUNCTION ull_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_moving(internal, anycompatible) IS 'moving-aggregate transition function';

CREATE FUNCTION ull_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE ull_agg(item anycompatible) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_agg(anycompatible) IS 'a sketch of the distinct items';

CREATE FUNCTION ull_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE FUNCTION ull_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION ull_inverse(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, anycompatible, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE ull_agg(item anycompatible, p integer) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_agg(anycompatible, integer) IS 'a sketch of the distinct items';

CREATE FUNCTION ull_transition(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_transition(internal, anycompatible, integer, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION ull_moving(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_moving(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION ull_inverse(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE ull_agg(item anycompatible, p integer, seed bigint) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_agg(anycompatible, integer, bigint) IS 'a sketch of the distinct items';

CREATE AGGREGATE ull_count_distinct(item anycompatible) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_count_distinct_final, MFINALFUNC = ull_count_distinct_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_count_distinct(anycompatible) IS 'an estimate of count(DISTINCT item)';

CREATE AGGREGATE ull_count_distinct(item anycompatible, p integer) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_count_distinct_final, MFINALFUNC = ull_count_distinct_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_count_distinct(anycompatible, integer)
    IS 'an estimate of count(DISTINCT item)';

CREATE FUNCTION ull_hashed_transition(internal, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_hashed_transition(internal, bigint) IS 'aggregate transition function';

CREATE FUNCTION ull_hashed_moving(internal, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hashed_moving(internal, bigint) IS 'moving-aggregate transition function';

CREATE FUNCTION ull_inverse(internal, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, bigint) IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE ull_hashed_agg(hash bigint) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_hashed_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hashed_agg(bigint) IS 'a sketch of items that are already hashed';

CREATE FUNCTION ull_hashed_transition(internal, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_hashed_transition(internal, bigint, integer)
    IS 'aggregate transition function';

CREATE FUNCTION ull_hashed_moving(internal, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hashed_moving(internal, bigint, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION ull_inverse(internal, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE ull_hashed_agg(hash bigint, p integer) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_hashed_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hashed_agg(bigint, integer) IS 'a sketch of items that are already hashed';

CREATE FUNCTION ull_hashed_transition(internal, bigint, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_hashed_transition(internal, bigint, integer, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION ull_hashed_moving(internal, bigint, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hashed_moving(internal, bigint, integer, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION ull_inverse(internal, bigint, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, bigint, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE ull_hashed_agg(hash bigint, p integer, seed bigint) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_hashed_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hashed_agg(bigint, integer, bigint)
    IS 'a sketch of items that are already hashed';

CREATE FUNCTION ull_hll_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_hll_transition(internal, anycompatible) IS 'aggregate transition function';

CREATE FUNCTION ull_hll_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hll_moving(internal, anycompatible)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE ull_hll_agg(item anycompatible) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = ull_hll_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hll_agg(anycompatible)
    IS 'a sketch of the distinct items, with the hash of postgresql-hll';

CREATE FUNCTION ull_hll_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_hll_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE FUNCTION ull_hll_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hll_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE ull_hll_agg(item anycompatible, p integer) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = ull_hll_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hll_agg(anycompatible, integer)
    IS 'a sketch of the distinct items, with the hash of postgresql-hll';

CREATE FUNCTION ull_hll_transition(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_hll_transition(internal, anycompatible, integer, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION ull_hll_moving(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hll_moving(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE ull_hll_agg(item anycompatible, p integer, seed bigint) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = ull_hll_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hll_agg(anycompatible, integer, bigint)
    IS 'a sketch of the distinct items, with the hash of postgresql-hll';

CREATE FUNCTION ull_datasketches_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_datasketches_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_datasketches_transition(internal, anycompatible)
    IS 'aggregate transition function';

CREATE FUNCTION ull_datasketches_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_datasketches_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_datasketches_moving(internal, anycompatible)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE ull_datasketches_agg(item anycompatible) (
    SFUNC = ull_datasketches_transition, STYPE = internal, SSPACE = 4096, PARALLEL = SAFE,
    MSFUNC = ull_datasketches_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_datasketches_agg(anycompatible)
    IS 'a sketch of the distinct items, with the hash of DataSketches'' HLL';

CREATE FUNCTION ull_datasketches_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_datasketches_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_datasketches_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE FUNCTION ull_datasketches_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_datasketches_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_datasketches_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE ull_datasketches_agg(item anycompatible, p integer) (
    SFUNC = ull_datasketches_transition, STYPE = internal, SSPACE = 4096, PARALLEL = SAFE,
    MSFUNC = ull_datasketches_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_datasketches_agg(anycompatible, integer)
    IS 'a sketch of the distinct items, with the hash of DataSketches'' HLL';

-- Building

CREATE FUNCTION ull_new(p integer DEFAULT 14, seed bigint DEFAULT 0) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION ull_new(integer, bigint) IS 'an empty sketch';

CREATE FUNCTION ull_update(sketch ull, item anycompatible) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_update'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_update(ull, anycompatible) IS 'the sketch with an item added';

CREATE FUNCTION ull_update_many(sketch ull, items anycompatiblearray) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_update_many'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_update_many(ull, anycompatiblearray) IS 'the sketch with the items added';

CREATE FUNCTION ull_update_hashed(sketch ull, hash bigint) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_update_hashed'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_update_hashed(ull, bigint) IS 'the sketch with an item added by its hash';

CREATE FUNCTION ull_downsize(sketch ull, p integer) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_downsize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_downsize(ull, integer) IS 'what a build at a smaller p would have given';

-- Reading

CREATE FUNCTION ull_info(sketch ull) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_ull_info'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_info(ull)
    IS 'parameters, count, representation, retained items and error bound';

CREATE FUNCTION ull_estimate(sketch ull) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_ull_estimate'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION ull_estimate(ull) IS 'the estimated number of distinct items';

CREATE FUNCTION ull_count(sketch ull) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_ull_estimate'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION ull_count(ull) IS 'another name for ull_estimate';

CREATE FUNCTION ull_bounds(
    sketch ull, confidence float8 DEFAULT 0.99, OUT lower float8, OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_ull_bounds'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 200;
COMMENT ON FUNCTION ull_bounds(ull, float8) IS 'where the true number of distinct items lies';

CREATE FUNCTION ull_overlap(
    a ull, b ull, confidence float8 DEFAULT 0.99, OUT estimate float8, OUT lower float8,
    OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_ull_overlap'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION ull_overlap(ull, ull, float8)
    IS 'the number of items in both sketches, with its bounds';

-- Exchange

CREATE FUNCTION ull_serialize(sketch ull, state_version integer DEFAULT NULL) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_serialize(ull, integer) IS 'the sketch as an EXSK frame for ExDataSketch';

CREATE FUNCTION ull_registers(sketch ull) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_ull_registers'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_registers(ull) IS 'the 2^p registers, as hash4j keeps them';

CREATE FUNCTION ull_from_registers(registers bytea, seed bigint DEFAULT 0) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_from_registers'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_from_registers(bytea, bigint) IS 'a sketch of hash4j''s registers';

CREATE FUNCTION ull_deserialize_hll(data bytea, seed bigint DEFAULT 0) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_deserialize_hll'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_deserialize_hll(bytea, bigint)
    IS 'the sketch in a value of postgresql-hll, as hll_send gives it';

CREATE FUNCTION ull_serialize_hll(sketch ull, regwidth integer DEFAULT 5) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_ull_serialize_hll'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_serialize_hll(ull, integer)
    IS 'a sketch with the hash of postgresql-hll, as the bytes of an hll';

CREATE FUNCTION ull_serialize_hll(
    sketch ull, regwidth integer, expthresh bigint, sparseon integer) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_ull_serialize_hll'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_serialize_hll(ull, integer, bigint, integer)
    IS 'a sketch with the hash of postgresql-hll, as the bytes of an hll with those parameters';

CREATE FUNCTION ull_deserialize_datasketches(data bytea) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_deserialize_datasketches'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_deserialize_datasketches(bytea)
    IS 'the sketch in an Apache DataSketches HLL image';

CREATE FUNCTION ull_serialize_datasketches(sketch ull) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_ull_serialize_datasketches'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_serialize_datasketches(ull)
    IS 'a sketch with the hash of DataSketches, as their HLL image';
