\ir templates/type.sql
\ir templates/exsk.sql

COMMENT ON TYPE cms IS 'Count-Min sketch: frequencies';

-- Aggregates

CREATE FUNCTION cms_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_transition(internal, anycompatible) IS 'aggregate transition function';

CREATE FUNCTION cms_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible) IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_agg(item anycompatible) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_agg(anycompatible) IS 'a sketch of how often each item occurs';

CREATE FUNCTION cms_transition(internal, anycompatible, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_transition(internal, anycompatible, integer, integer)
    IS 'aggregate transition function';

CREATE FUNCTION cms_moving(internal, anycompatible, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible, integer, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(internal, anycompatible, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_agg(item anycompatible, width integer, depth integer) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_agg(anycompatible, integer, integer)
    IS 'a sketch of how often each item occurs';

CREATE FUNCTION cms_transition(internal, anycompatible, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_transition(internal, anycompatible, integer, integer, integer)
    IS 'aggregate transition function';

CREATE FUNCTION cms_moving(internal, anycompatible, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible, integer, integer, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(internal, anycompatible, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_agg(item anycompatible, width integer, depth integer, counter_width integer) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_agg(anycompatible, integer, integer, integer)
    IS 'a sketch of how often each item occurs';

CREATE FUNCTION cms_transition(
    internal, anycompatible, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_transition(internal, anycompatible, integer, integer, integer, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION cms_moving(
    internal, anycompatible, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible, integer, integer, integer, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(
    internal, anycompatible, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer, seed bigint) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_agg(anycompatible, integer, integer, integer, bigint)
    IS 'a sketch of how often each item occurs';

CREATE FUNCTION cms_transition(
    internal, anycompatible, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_transition(internal, anycompatible, integer, integer, integer, bigint, boolean)
    IS 'aggregate transition function';

CREATE FUNCTION cms_moving(
    internal, anycompatible, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(
    internal, anycompatible, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer, seed bigint,
    compat boolean) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_agg(anycompatible, integer, integer, integer, bigint, boolean)
    IS 'a sketch of how often each item occurs';

CREATE FUNCTION cms_weighted_transition(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 4 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_weighted_transition(internal, anycompatible, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION cms_weighted_moving(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_weighted_moving(internal, anycompatible, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_weighted_agg(item anycompatible, increment bigint) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_weighted_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_weighted_agg(anycompatible, bigint)
    IS 'a sketch of the sum of increments for each item';

CREATE FUNCTION cms_weighted_transition(
    internal, anycompatible, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 4 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer)
    IS 'aggregate transition function';

CREATE FUNCTION cms_weighted_moving(
    internal, anycompatible, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_weighted_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_weighted_agg(anycompatible, bigint, integer, integer)
    IS 'a sketch of the sum of increments for each item';

CREATE FUNCTION cms_weighted_transition(
    internal, anycompatible, bigint, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 4 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer, integer)
    IS 'aggregate transition function';

CREATE FUNCTION cms_weighted_moving(
    internal, anycompatible, bigint, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(
    internal, anycompatible, bigint, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_weighted_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_weighted_agg(anycompatible, bigint, integer, integer, integer)
    IS 'a sketch of the sum of increments for each item';

CREATE FUNCTION cms_weighted_transition(
    internal, anycompatible, bigint, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 4 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer, integer, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION cms_weighted_moving(
    internal, anycompatible, bigint, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer, integer, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(
    internal, anycompatible, bigint, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_weighted_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_weighted_agg(anycompatible, bigint, integer, integer, integer, bigint)
    IS 'a sketch of the sum of increments for each item';

CREATE FUNCTION cms_weighted_transition(
    internal, anycompatible, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 4 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer, integer, bigint, boolean)
    IS 'aggregate transition function';

CREATE FUNCTION cms_weighted_moving(
    internal, anycompatible, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(
    internal, anycompatible, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint, compat boolean) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_weighted_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_weighted_agg(anycompatible, bigint, integer, integer, integer, bigint, boolean)
    IS 'a sketch of the sum of increments for each item';

CREATE FUNCTION cms_hashed_transition(internal, bigint, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_hashed_transition(internal, bigint, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION cms_hashed_moving(internal, bigint, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(internal, bigint, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_hashed_agg(hash bigint, increment bigint) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_hashed_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_hashed_agg(bigint, bigint) IS 'a sketch of items that are already hashed';

CREATE FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer)
    IS 'aggregate transition function';

CREATE FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(internal, bigint, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_hashed_agg(hash bigint, increment bigint, width integer, depth integer) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_hashed_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_hashed_agg(bigint, bigint, integer, integer)
    IS 'a sketch of items that are already hashed';

CREATE FUNCTION cms_hashed_transition(
    internal, bigint, bigint, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer, integer)
    IS 'aggregate transition function';

CREATE FUNCTION cms_hashed_moving(
    internal, bigint, bigint, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(internal, bigint, bigint, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_hashed_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_hashed_agg(bigint, bigint, integer, integer, integer)
    IS 'a sketch of items that are already hashed';

CREATE FUNCTION cms_hashed_transition(
    internal, bigint, bigint, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer, integer, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION cms_hashed_moving(
    internal, bigint, bigint, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer, integer, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(
    internal, bigint, bigint, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_hashed_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_hashed_agg(bigint, bigint, integer, integer, integer, bigint)
    IS 'a sketch of items that are already hashed';

CREATE FUNCTION cms_hashed_transition(
    internal, bigint, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer, integer, bigint, boolean)
    IS 'aggregate transition function';

CREATE FUNCTION cms_hashed_moving(
    internal, bigint, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(
    internal, bigint, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer, seed bigint,
    compat boolean) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_hashed_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_hashed_agg(bigint, bigint, integer, integer, integer, bigint, boolean)
    IS 'a sketch of items that are already hashed';

-- Building

CREATE FUNCTION cms_new(
    width integer DEFAULT 2048, depth integer DEFAULT 5, counter_width integer DEFAULT 32,
    seed bigint DEFAULT 0, compat boolean DEFAULT false) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION cms_new(integer, integer, integer, bigint, boolean) IS 'an empty sketch';

CREATE FUNCTION cms_update(sketch cms, item anycompatible, increment bigint DEFAULT 1) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_update'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION cms_update(cms, anycompatible, bigint) IS 'the sketch with an item added';

CREATE FUNCTION cms_update_many(
    sketch cms, items anycompatiblearray, increments bigint[] DEFAULT NULL) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_update_many'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION cms_update_many(cms, anycompatiblearray, bigint[])
    IS 'the sketch with the items added';

CREATE FUNCTION cms_update_hashed(sketch cms, hash bigint, increment bigint DEFAULT 1) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_update_hashed'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION cms_update_hashed(cms, bigint, bigint)
    IS 'the sketch with an item added by its hash';

CREATE FUNCTION cms_downsize(sketch cms, width integer, depth integer) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_downsize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION cms_downsize(cms, integer, integer)
    IS 'what a build at a smaller width and depth would have given';

-- Reading

CREATE FUNCTION cms_info(sketch cms) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_cms_info'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION cms_info(cms)
    IS 'parameters, count, representation, retained items and error bound';

CREATE FUNCTION cms_estimate(sketch cms, item anycompatible) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_cms_estimate'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION cms_estimate(cms, anycompatible) IS 'the item''s count, or somewhat more';

CREATE FUNCTION cms_estimate_hashed(sketch cms, hash bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_cms_estimate_hashed'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION cms_estimate_hashed(cms, bigint)
    IS 'cms_estimate for an item that is already hashed';

CREATE FUNCTION cms_bounds(
    sketch cms, item anycompatible, confidence float8 DEFAULT 0.99, OUT lower bigint,
    OUT upper bigint) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_cms_bounds'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_bounds(cms, anycompatible, float8) IS 'where the item''s true count lies';

CREATE FUNCTION cms_count(sketch cms) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_cms_count'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION cms_count(cms) IS 'the sum of all increments';

CREATE FUNCTION cms_inner_product(a cms, b cms) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_cms_inner_product'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION cms_inner_product(cms, cms)
    IS 'the estimated size of the equi-join of the two inputs';

CREATE FUNCTION cms_join_size(a cms, b cms) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_cms_join_size'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION cms_join_size(cms, cms)
    IS 'the size of the equi-join of the two inputs, without the bias of cms_inner_product';

-- Exchange

CREATE FUNCTION cms_serialize(sketch cms) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION cms_serialize(cms) IS 'the sketch as an EXSK frame for ExDataSketch';
