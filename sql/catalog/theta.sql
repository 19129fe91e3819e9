\ir templates/type.sql

COMMENT ON TYPE theta IS 'theta sketch: sets that unite, intersect and subtract';
COMMENT ON FUNCTION theta_merge(theta, theta)
    IS 'the union of two sets, at the smaller k; NULL is the empty set';
COMMENT ON OPERATOR || (theta, theta) IS 'the union of two sets';
COMMENT ON AGGREGATE theta_merge_agg(theta) IS 'the union of the sets';

-- Aggregates

CREATE FUNCTION theta_intersect_serial(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect_serial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION theta_intersect_serial(internal) IS 'aggregate serialization function';

CREATE FUNCTION theta_intersect_deserial(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect_deserial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION theta_intersect_deserial(bytea, internal)
    IS 'aggregate deserialization function';

CREATE FUNCTION theta_intersect_final(internal) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect_final'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION theta_intersect_final(internal) IS 'aggregate final function';

CREATE FUNCTION theta_combine_rows(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_combine_rows'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION theta_combine_rows(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION theta_intersect_moving_final(internal) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_intersect_moving_final(internal) IS 'moving-aggregate final function';

CREATE FUNCTION theta_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_transition(internal, anycompatible) IS 'aggregate transition function';

CREATE FUNCTION theta_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_moving(internal, anycompatible) IS 'moving-aggregate transition function';

CREATE FUNCTION theta_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION theta_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE theta_agg(item anycompatible) (
    SFUNC = theta_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);
COMMENT ON AGGREGATE theta_agg(anycompatible) IS 'the set of the items';

CREATE FUNCTION theta_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE FUNCTION theta_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION theta_inverse(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION theta_inverse(internal, anycompatible, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE theta_agg(item anycompatible, k integer) (
    SFUNC = theta_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);
COMMENT ON AGGREGATE theta_agg(anycompatible, integer) IS 'the set of the items';

CREATE FUNCTION theta_transition(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_transition(internal, anycompatible, integer, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION theta_moving(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_moving(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION theta_inverse(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION theta_inverse(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE theta_agg(item anycompatible, k integer, seed bigint) (
    SFUNC = theta_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);
COMMENT ON AGGREGATE theta_agg(anycompatible, integer, bigint) IS 'the set of the items';

CREATE FUNCTION theta_datasketches_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_datasketches_transition(internal, anycompatible)
    IS 'aggregate transition function';

CREATE FUNCTION theta_datasketches_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_datasketches_moving(internal, anycompatible)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE theta_datasketches_agg(item anycompatible) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_datasketches_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);
COMMENT ON AGGREGATE theta_datasketches_agg(anycompatible)
    IS 'the set of the items, under Apache DataSketches'' hash';

CREATE FUNCTION theta_datasketches_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_datasketches_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE FUNCTION theta_datasketches_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_datasketches_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE theta_datasketches_agg(item anycompatible, k integer) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_datasketches_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);
COMMENT ON AGGREGATE theta_datasketches_agg(anycompatible, integer)
    IS 'the set of the items, under Apache DataSketches'' hash';

CREATE FUNCTION theta_datasketches_transition(
    internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_datasketches_transition(internal, anycompatible, integer, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION theta_datasketches_moving(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_datasketches_moving(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE theta_datasketches_agg(item anycompatible, k integer, seed bigint) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_datasketches_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);
COMMENT ON AGGREGATE theta_datasketches_agg(anycompatible, integer, bigint)
    IS 'the set of the items, under Apache DataSketches'' hash';

CREATE FUNCTION theta_intersect_transition(internal, theta) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_intersect_transition(internal, theta) IS 'aggregate transition function';

CREATE FUNCTION theta_intersect_moving(internal, theta) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_intersect_moving(internal, theta)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE theta_intersect_agg(sketch theta) (
    SFUNC = theta_intersect_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_intersect_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_intersect_final, MFINALFUNC = theta_intersect_moving_final,
    COMBINEFUNC = theta_combine, SERIALFUNC = theta_intersect_serial,
    DESERIALFUNC = theta_intersect_deserial
);
COMMENT ON AGGREGATE theta_intersect_agg(theta)
    IS 'what is in every set; a NULL is the empty set, and is not skipped';

-- Building

CREATE FUNCTION theta_new(k integer DEFAULT 4096, seed bigint DEFAULT 0) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION theta_new(integer, bigint) IS 'an empty set that keeps up to k hashes';

CREATE FUNCTION theta_update(sketch theta, item anycompatible) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_update'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_update(theta, anycompatible) IS 'the set with an item added';

CREATE FUNCTION theta_update_many(sketch theta, items anycompatiblearray) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_update_many'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_update_many(theta, anycompatiblearray) IS 'the set with the items added';

CREATE FUNCTION theta_downsize(sketch theta, k integer) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_downsize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_downsize(theta, integer)
    IS 'what a build at a smaller k would have given';

-- Reading

CREATE FUNCTION theta_intersect(a theta, b theta) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_intersect(theta, theta) IS 'what is in both sets; NULL is the empty set';

CREATE OPERATOR & (
    LEFTARG = theta, RIGHTARG = theta, FUNCTION = theta_intersect
);
COMMENT ON OPERATOR & (theta, theta) IS 'what is in both sets';

CREATE FUNCTION theta_except(a theta, b theta) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_except'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_except(theta, theta)
    IS 'what is in a and not in b; NULL is the empty set';

CREATE OPERATOR - (
    LEFTARG = theta, RIGHTARG = theta, FUNCTION = theta_except
);
COMMENT ON OPERATOR - (theta, theta) IS 'what is in the left set and not in the right';

CREATE FUNCTION theta_estimate(sketch theta) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_theta_estimate'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_estimate(theta) IS 'the estimated number of items';

CREATE FUNCTION theta_bounds(
    sketch theta, confidence float8 DEFAULT 0.99, OUT lower float8, OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_theta_bounds'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_bounds(theta, float8) IS 'where the true number of items lies';

CREATE FUNCTION theta_jaccard(
    a theta, b theta, confidence float8 DEFAULT 0.99, OUT estimate float8, OUT lower float8,
    OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_theta_jaccard'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_jaccard(theta, theta, float8)
    IS 'the size of the intersection over that of the union, with its bounds';

CREATE FUNCTION theta_share(
    a theta, b theta, confidence float8 DEFAULT 0.99, OUT estimate float8, OUT lower float8,
    OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_theta_share'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_share(theta, theta, float8)
    IS 'the share of the first set that is in the second, with its bounds';

CREATE FUNCTION theta_info(sketch theta) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_theta_info'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_info(theta)
    IS 'parameters, count, kinds of item, retained hashes, sampling rate and error bound';

-- Exchange

CREATE FUNCTION theta_deserialize_datasketches(data bytea, seed bigint DEFAULT 9001) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_deserialize_datasketches'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_deserialize_datasketches(bytea, bigint)
    IS 'the set in a compact theta image of Apache DataSketches, with all of its entries';

CREATE FUNCTION theta_deserialize_datasketches(data bytea, seed bigint, k integer) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_deserialize_datasketches'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_deserialize_datasketches(bytea, bigint, integer)
    IS 'the set in a compact theta image of Apache DataSketches, at a given k';

CREATE FUNCTION theta_serialize_datasketches(sketch theta) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_theta_serialize_datasketches'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_serialize_datasketches(theta)
    IS 'a compact image of a set that has Apache DataSketches'' hash';
