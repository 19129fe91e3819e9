\echo Use "ALTER EXTENSION exsketch UPDATE" to load this file. \quit

-- sql/catalog/ shows what this leads to, with the reasons.
--
-- Every aggregate is replaced in place, since views depend on them, and so is bound anew to an
-- inverse that matches it exactly. 1.1.0 has those inverses or not, by when it was installed.

COMMENT ON CAST (bytea AS cms) IS 'reads the stored form';

ALTER FUNCTION cms_merge_transition(internal, cms) SUPPORT exsketch_transition_support;

CREATE OR REPLACE FUNCTION cms_inverse(internal, cms) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, cms) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_merge_agg(sketch cms) (
    SFUNC = cms_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = cms_merge_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE AGGREGATE sum(sketch cms) (
    SFUNC = cms_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = cms_merge_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_agg(item anycompatible) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(internal, anycompatible, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_agg(item anycompatible, width integer, depth integer) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(
    internal, anycompatible, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(
    internal, anycompatible, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer, seed bigint) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(
    internal, anycompatible, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer, seed bigint,
    compat boolean) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_weighted_agg(item anycompatible, increment bigint) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_weighted_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(
    internal, anycompatible, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_weighted_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(
    internal, anycompatible, bigint, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_weighted_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(
    internal, anycompatible, bigint, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_weighted_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(
    internal, anycompatible, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint, compat boolean) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_weighted_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(internal, bigint, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_hashed_agg(hash bigint, increment bigint) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_hashed_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(internal, bigint, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_hashed_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(
    internal, bigint, bigint, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_hashed_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(
    internal, bigint, bigint, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_hashed_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

CREATE OR REPLACE FUNCTION cms_inverse(
    internal, bigint, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer, seed bigint,
    compat boolean) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = cms_hashed_moving, MSTYPE = internal, MINVFUNC = cms_inverse,
    FINALFUNC = cms_final, MFINALFUNC = cms_moving_final,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);

COMMENT ON CAST (bytea AS kll) IS 'reads the stored form';

ALTER FUNCTION kll_merge_transition(internal, kll) SUPPORT exsketch_transition_support;

CREATE OR REPLACE FUNCTION kll_inverse(internal, kll) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, kll) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_merge_agg(sketch kll) (
    SFUNC = kll_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_merge_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);

CREATE OR REPLACE AGGREGATE sum(sketch kll) (
    SFUNC = kll_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_merge_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);

CREATE OR REPLACE FUNCTION kll_inverse(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_agg(value float8) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);

CREATE OR REPLACE FUNCTION kll_inverse(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, interval)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_agg(value interval) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);

CREATE OR REPLACE FUNCTION kll_inverse(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_agg(value float8, k integer) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);

CREATE OR REPLACE FUNCTION kll_inverse(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, interval, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_agg(value interval, k integer) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);

CREATE OR REPLACE FUNCTION kll_inverse(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, numeric)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_agg(value numeric) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);

CREATE OR REPLACE FUNCTION kll_inverse(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_weighted_agg(value float8, weight bigint) (
    SFUNC = kll_weighted_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_weighted_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);

CREATE OR REPLACE FUNCTION kll_inverse(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_weighted_agg(value float8, weight bigint, k integer) (
    SFUNC = kll_weighted_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = kll_weighted_moving, MSTYPE = internal, MINVFUNC = kll_inverse,
    FINALFUNC = kll_final, MFINALFUNC = kll_moving_final,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);

COMMENT ON CAST (bytea AS req) IS 'reads the stored form';

ALTER FUNCTION req_merge_transition(internal, req) SUPPORT exsketch_transition_support;

CREATE OR REPLACE FUNCTION req_inverse(internal, req) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, req) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_merge_agg(sketch req) (
    SFUNC = req_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = req_merge_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE AGGREGATE sum(sketch req) (
    SFUNC = req_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = req_merge_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE FUNCTION req_inverse(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value float8) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE FUNCTION req_inverse(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, interval)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value interval) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE FUNCTION req_inverse(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value float8, k integer) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE FUNCTION req_inverse(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, interval, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value interval, k integer) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE FUNCTION req_inverse(internal, float8, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value float8, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE FUNCTION req_inverse(internal, interval, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, interval, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value interval, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE FUNCTION req_inverse(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, numeric)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value numeric) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE FUNCTION req_inverse(internal, numeric, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, numeric, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value numeric, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE FUNCTION req_inverse(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_weighted_agg(value float8, weight bigint) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_weighted_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE FUNCTION req_inverse(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_weighted_agg(value float8, weight bigint, k integer) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_weighted_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE OR REPLACE FUNCTION req_inverse(internal, float8, bigint, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, bigint, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_weighted_agg(value float8, weight bigint, k integer, hra boolean) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    MSFUNC = req_weighted_moving, MSTYPE = internal, MINVFUNC = req_inverse,
    FINALFUNC = req_final, MFINALFUNC = req_moving_final,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);

CREATE FUNCTION exsketch_create_rollup(
    name text, query text, history boolean DEFAULT true) RETURNS regclass
    AS 'MODULE_PATHNAME', 'exsketch_create_rollup'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_create_rollup(text, text, boolean)
    IS 'a view of the query''s result that counts each row ever inserted into its table';

CREATE FUNCTION exsketch_rebuild_rollup(
    name regclass, low anycompatible DEFAULT NULL, high anycompatible DEFAULT NULL,
    force boolean DEFAULT false) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_rebuild_rollup'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rebuild_rollup(regclass, anycompatible, anycompatible, boolean)
    IS 'builds anew the keys whose first column is from low to just under high';

CREATE FUNCTION exsketch_alter_rollup(name regclass, query text) RETURNS regclass
    AS 'MODULE_PATHNAME', 'exsketch_alter_rollup'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_alter_rollup(regclass, text)
    IS 'adds and drops aggregates, and keeps the history of the rest';

CREATE FUNCTION exsketch_fold_rollup(name regclass) RETURNS void
    AS 'MODULE_PATHNAME', 'exsketch_fold_rollup'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_fold_rollup(regclass) IS 'does now the tidying that happens by itself';

CREATE FUNCTION exsketch_drop_rollup(name regclass) RETURNS void
    AS 'MODULE_PATHNAME', 'exsketch_drop_rollup'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_drop_rollup(regclass) IS 'drops a rollup and all objects behind it';

CREATE FUNCTION exsketch_rollups(
    OUT name regclass, OUT source regclass, OUT query text, OUT pending bigint,
    OUT bytes bigint) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_rollups'
    LANGUAGE C ROWS 10;
COMMENT ON FUNCTION exsketch_rollups() IS 'each rollup, with the rows that wait to be folded';

CREATE FUNCTION exsketch_rollup_layout(integer, regclass, regclass, regclass) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_rollup_layout'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_rollup_layout(integer, regclass, regclass, regclass)
    IS 'names a rollup''s version, definition, parts and pending rows';

CREATE FUNCTION exsketch_rollup_inserted(regclass, VARIADIC "any") RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_rollup_inserted'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_inserted(regclass, "any")
    IS 'trigger condition: takes a row for a rollup';

CREATE FUNCTION exsketch_rollup_updated(regclass, VARIADIC "any") RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_rollup_updated'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_updated(regclass, "any")
    IS 'trigger condition: suspects a change to what a rollup has counted';

CREATE FUNCTION exsketch_rollup_deleted(regclass, VARIADIC "any") RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_rollup_deleted'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_deleted(regclass, "any")
    IS 'trigger condition: notices a row that moves to another partition';

CREATE FUNCTION exsketch_rollup_append() RETURNS trigger
    AS 'MODULE_PATHNAME', 'exsketch_rollup_append'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_append() IS 'trigger: appends a statement''s rows to rollups';

CREATE FUNCTION exsketch_rollup_change() RETURNS trigger
    AS 'MODULE_PATHNAME', 'exsketch_rollup_change'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_change() IS 'trigger: INSERT and DELETE on a rollup';

CREATE FUNCTION exsketch_rollup_guard() RETURNS trigger
    AS 'MODULE_PATHNAME', 'exsketch_rollup_guard'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_guard() IS 'trigger: keeps a restore from doubling a rollup';

CREATE FUNCTION exsketch_rollup_ddl() RETURNS event_trigger
    AS 'MODULE_PATHNAME', 'exsketch_rollup_ddl'
    LANGUAGE C;
COMMENT ON FUNCTION exsketch_rollup_ddl() IS 'event trigger: keeps a rollup''s objects together';

CREATE EVENT TRIGGER exsketch_before_ddl ON ddl_command_start WHEN TAG IN ('ALTER TABLE', 'ALTER VIEW', 'DROP TRIGGER', 'DROP VIEW') EXECUTE FUNCTION exsketch_rollup_ddl();
COMMENT ON EVENT TRIGGER exsketch_before_ddl
    IS 'lets all of a rollup follow a new owner, a new schema or a drop';

CREATE EVENT TRIGGER exsketch_after_ddl ON ddl_command_end WHEN TAG IN ('ALTER TABLE', 'CREATE TRIGGER') EXECUTE FUNCTION exsketch_rollup_ddl();
COMMENT ON EVENT TRIGGER exsketch_after_ddl IS 'completes a rollup that is restored';

ALTER FUNCTION theta_merge_transition(internal, theta) SUPPORT exsketch_transition_support;

CREATE OR REPLACE FUNCTION theta_inverse(internal, theta) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION theta_inverse(internal, theta)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE theta_merge_agg(sketch theta) (
    SFUNC = theta_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = theta_merge_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);

CREATE OR REPLACE AGGREGATE sum(sketch theta) (
    SFUNC = theta_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = theta_merge_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);

CREATE OR REPLACE FUNCTION theta_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION theta_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE theta_agg(item anycompatible) (
    SFUNC = theta_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);

CREATE OR REPLACE FUNCTION theta_inverse(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION theta_inverse(internal, anycompatible, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE theta_agg(item anycompatible, k integer) (
    SFUNC = theta_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);

CREATE OR REPLACE FUNCTION theta_inverse(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION theta_inverse(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE theta_agg(item anycompatible, k integer, seed bigint) (
    SFUNC = theta_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);

CREATE OR REPLACE AGGREGATE theta_datasketches_agg(item anycompatible) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_datasketches_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);

CREATE OR REPLACE AGGREGATE theta_datasketches_agg(item anycompatible, k integer) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_datasketches_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);

CREATE OR REPLACE AGGREGATE theta_datasketches_agg(item anycompatible, k integer, seed bigint) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_datasketches_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_final, MFINALFUNC = theta_moving_final,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial
);

CREATE OR REPLACE AGGREGATE theta_intersect_agg(sketch theta) (
    SFUNC = theta_intersect_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = theta_intersect_moving, MSTYPE = internal, MINVFUNC = theta_inverse,
    FINALFUNC = theta_intersect_final, MFINALFUNC = theta_intersect_moving_final,
    COMBINEFUNC = theta_combine, SERIALFUNC = theta_intersect_serial,
    DESERIALFUNC = theta_intersect_deserial
);

CREATE FUNCTION theta_share(
    a theta, b theta, confidence float8 DEFAULT 0.99, OUT estimate float8, OUT lower float8,
    OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_theta_share'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_share(theta, theta, float8)
    IS 'the share of the first set that is in the second, with its bounds';

ALTER FUNCTION topk_merge_transition(internal, topk) SUPPORT exsketch_transition_support;

CREATE OR REPLACE FUNCTION topk_inverse(internal, topk) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION topk_inverse(internal, topk) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE topk_merge_agg(sketch topk) (
    SFUNC = topk_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = topk_merge_moving, MSTYPE = internal, MINVFUNC = topk_inverse,
    FINALFUNC = topk_final, MFINALFUNC = topk_moving_final,
    COMBINEFUNC = topk_combine, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);

CREATE OR REPLACE AGGREGATE sum(sketch topk) (
    SFUNC = topk_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = topk_merge_moving, MSTYPE = internal, MINVFUNC = topk_inverse,
    FINALFUNC = topk_final, MFINALFUNC = topk_moving_final,
    COMBINEFUNC = topk_combine, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);

CREATE OR REPLACE FUNCTION topk_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION topk_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE topk_agg(item anycompatible) (
    SFUNC = topk_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    MSFUNC = topk_moving, MSTYPE = internal, MINVFUNC = topk_inverse,
    FINALFUNC = topk_final, MFINALFUNC = topk_moving_final,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);

CREATE OR REPLACE FUNCTION topk_inverse(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION topk_inverse(internal, anycompatible, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE topk_agg(item anycompatible, capacity integer) (
    SFUNC = topk_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    MSFUNC = topk_moving, MSTYPE = internal, MINVFUNC = topk_inverse,
    FINALFUNC = topk_final, MFINALFUNC = topk_moving_final,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);

CREATE OR REPLACE FUNCTION topk_inverse(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION topk_inverse(internal, anycompatible, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE topk_weighted_agg(item anycompatible, weight bigint) (
    SFUNC = topk_weighted_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    MSFUNC = topk_weighted_moving, MSTYPE = internal, MINVFUNC = topk_inverse,
    FINALFUNC = topk_final, MFINALFUNC = topk_moving_final,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);

CREATE OR REPLACE FUNCTION topk_inverse(internal, anycompatible, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION topk_inverse(internal, anycompatible, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE topk_weighted_agg(item anycompatible, weight bigint, capacity integer) (
    SFUNC = topk_weighted_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    MSFUNC = topk_weighted_moving, MSTYPE = internal, MINVFUNC = topk_inverse,
    FINALFUNC = topk_final, MFINALFUNC = topk_moving_final,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);

COMMENT ON CAST (bytea AS ull) IS 'reads the stored form';

ALTER FUNCTION ull_merge_transition(internal, ull) SUPPORT exsketch_transition_support;

CREATE OR REPLACE FUNCTION ull_inverse(internal, ull) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, ull) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_merge_agg(sketch ull) (
    SFUNC = ull_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = ull_merge_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE AGGREGATE sum(sketch ull) (
    SFUNC = ull_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = ull_merge_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE FUNCTION ull_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_agg(item anycompatible) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE FUNCTION ull_inverse(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, anycompatible, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_agg(item anycompatible, p integer) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE FUNCTION ull_inverse(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_agg(item anycompatible, p integer, seed bigint) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE AGGREGATE ull_count_distinct(item anycompatible) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_count_distinct_final, MFINALFUNC = ull_count_distinct_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE AGGREGATE ull_count_distinct(item anycompatible, p integer) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_count_distinct_final, MFINALFUNC = ull_count_distinct_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE FUNCTION ull_inverse(internal, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, bigint) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_hashed_agg(hash bigint) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_hashed_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE FUNCTION ull_inverse(internal, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_hashed_agg(hash bigint, p integer) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_hashed_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE FUNCTION ull_inverse(internal, bigint, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, bigint, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_hashed_agg(hash bigint, p integer, seed bigint) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    MSFUNC = ull_hashed_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE AGGREGATE ull_hll_agg(item anycompatible) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = ull_hll_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE AGGREGATE ull_hll_agg(item anycompatible, p integer) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = ull_hll_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);

CREATE OR REPLACE AGGREGATE ull_hll_agg(item anycompatible, p integer, seed bigint) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    MSFUNC = ull_hll_moving, MSTYPE = internal, MINVFUNC = ull_inverse,
    FINALFUNC = ull_final, MFINALFUNC = ull_moving_final,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
