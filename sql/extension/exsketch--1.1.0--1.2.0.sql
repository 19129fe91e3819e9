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

CREATE TYPE exphist;

CREATE FUNCTION exphist_in(cstring, oid, integer) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_in(cstring, oid, integer) IS 'text input';

CREATE FUNCTION exphist_out(exphist) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_out(exphist) IS 'text output';

CREATE FUNCTION exphist_recv(internal, oid, integer) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_recv'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_recv(internal, oid, integer) IS 'binary input';

CREATE FUNCTION exphist_send(exphist) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_send'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION exphist_send(exphist) IS 'binary output, and the cast to bytea';

CREATE FUNCTION exphist_typmod_in(cstring[]) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_exphist_typmod_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exphist_typmod_in(cstring[]) IS 'type modifier input';

CREATE FUNCTION exphist_typmod_out(integer) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_exphist_typmod_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exphist_typmod_out(integer) IS 'type modifier output';

CREATE TYPE exphist (
    INPUT = exphist_in, OUTPUT = exphist_out, RECEIVE = exphist_recv, SEND = exphist_send,
    TYPMOD_IN = exphist_typmod_in, TYPMOD_OUT = exphist_typmod_out, INTERNALLENGTH = VARIABLE,
    STORAGE = external
);

CREATE FUNCTION exphist_enforce_typmod(exphist, integer, boolean) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_enforce_typmod'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION exphist_enforce_typmod(exphist, integer, boolean)
    IS 'refuses a sketch whose parameters are not the type modifier''s';

CREATE FUNCTION exphist_from_bytea(bytea) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_from_bytea'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_from_bytea(bytea) IS 'the cast from bytea';

CREATE CAST (exphist AS exphist)
    WITH FUNCTION exphist_enforce_typmod(exphist, integer, boolean) AS IMPLICIT;
COMMENT ON CAST (exphist AS exphist) IS 'applies a type modifier';

CREATE CAST (bytea AS exphist) WITH FUNCTION exphist_from_bytea(bytea) AS ASSIGNMENT;
COMMENT ON CAST (bytea AS exphist) IS 'reads the stored form';

CREATE CAST (exphist AS bytea) WITH FUNCTION exphist_send(exphist) AS ASSIGNMENT;
COMMENT ON CAST (exphist AS bytea) IS 'the stored form with its checksum';

CREATE FUNCTION exphist_eq(exphist, exphist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_eq'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_eq(exphist, exphist) IS 'implements =';

CREATE FUNCTION exphist_ne(exphist, exphist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ne'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_ne(exphist, exphist) IS 'implements <>';

CREATE FUNCTION exphist_hash_value(exphist) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_hash_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION exphist_hash_value(exphist) IS 'hash support function';

CREATE FUNCTION exphist_hash_value_extended(exphist, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_hash_value_extended'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION exphist_hash_value_extended(exphist, bigint) IS 'hash support function';

CREATE OPERATOR = (
    LEFTARG = exphist, RIGHTARG = exphist, FUNCTION = exphist_eq, COMMUTATOR = =, RESTRICT = eqsel,
    JOIN = eqjoinsel, HASHES
);
COMMENT ON OPERATOR = (exphist, exphist) IS 'same parameters and same content';

CREATE OPERATOR <> (
    LEFTARG = exphist, RIGHTARG = exphist, FUNCTION = exphist_ne, COMMUTATOR = <>, NEGATOR = =,
    RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (exphist, exphist) IS 'other parameters or other content';

CREATE OPERATOR CLASS exphist_ops DEFAULT FOR TYPE exphist USING hash AS
    OPERATOR 1 =, FUNCTION 1 exphist_hash_value(exphist),
    FUNCTION 2 exphist_hash_value_extended(exphist, bigint);
COMMENT ON OPERATOR CLASS exphist_ops USING hash IS 'for DISTINCT, UNION and hash joins';
COMMENT ON OPERATOR FAMILY exphist_ops USING hash IS 'for DISTINCT, UNION and hash joins';

CREATE FUNCTION exphist_cmp(exphist, exphist) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_cmp'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_cmp(exphist, exphist) IS 'btree support function';

CREATE FUNCTION exphist_lt(exphist, exphist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_lt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_lt(exphist, exphist) IS 'implements <';

CREATE FUNCTION exphist_le(exphist, exphist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_le'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_le(exphist, exphist) IS 'implements <=';

CREATE FUNCTION exphist_gt(exphist, exphist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_gt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_gt(exphist, exphist) IS 'implements >';

CREATE FUNCTION exphist_ge(exphist, exphist) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ge'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION exphist_ge(exphist, exphist) IS 'implements >=';

CREATE OPERATOR < (
    LEFTARG = exphist, RIGHTARG = exphist, FUNCTION = exphist_lt, COMMUTATOR = >, NEGATOR = >=,
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (exphist, exphist) IS 'an arbitrary order that never changes';

CREATE OPERATOR <= (
    LEFTARG = exphist, RIGHTARG = exphist, FUNCTION = exphist_le, COMMUTATOR = >=, NEGATOR = >,
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (exphist, exphist) IS 'an arbitrary order that never changes';

CREATE OPERATOR > (
    LEFTARG = exphist, RIGHTARG = exphist, FUNCTION = exphist_gt, COMMUTATOR = <, NEGATOR = <=,
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (exphist, exphist) IS 'an arbitrary order that never changes';

CREATE OPERATOR >= (
    LEFTARG = exphist, RIGHTARG = exphist, FUNCTION = exphist_ge, COMMUTATOR = <=, NEGATOR = <,
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (exphist, exphist) IS 'an arbitrary order that never changes';

CREATE OPERATOR CLASS exphist_ops DEFAULT FOR TYPE exphist USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 exphist_cmp(exphist, exphist);
COMMENT ON OPERATOR CLASS exphist_ops USING btree IS 'for sorted plans and PARTITION BY';
COMMENT ON OPERATOR FAMILY exphist_ops USING btree IS 'for sorted plans and PARTITION BY';

CREATE FUNCTION exphist_merge(a exphist, b exphist) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_merge'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION exphist_merge(exphist, exphist)
    IS 'the union of two sketches; NULL counts as nothing';

CREATE OPERATOR || (
    LEFTARG = exphist, RIGHTARG = exphist, FUNCTION = exphist_merge
);
COMMENT ON OPERATOR || (exphist, exphist) IS 'the union of two sketches';

CREATE FUNCTION exphist_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_combine'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exphist_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION exphist_serial(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_exphist_serial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exphist_serial(internal) IS 'aggregate serialization function';

CREATE FUNCTION exphist_deserial(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_exphist_deserial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exphist_deserial(bytea, internal) IS 'aggregate deserialization function';

CREATE FUNCTION exphist_final(internal) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_final'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exphist_final(internal) IS 'aggregate final function';

CREATE FUNCTION exphist_moving_final(internal) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_moving_final(internal) IS 'moving-aggregate final function';

CREATE FUNCTION exphist_merge_transition(internal, exphist) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION exphist_merge_transition(internal, exphist) IS 'aggregate transition function';

CREATE FUNCTION exphist_merge_moving(internal, exphist) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_merge_moving(internal, exphist)
    IS 'moving-aggregate transition function';

CREATE FUNCTION exphist_inverse(internal, exphist) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exphist_inverse(internal, exphist)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE exphist_merge_agg(sketch exphist) (
    SFUNC = exphist_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = exphist_merge_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_merge_agg(exphist) IS 'the union of the sketches';

CREATE AGGREGATE sum(sketch exphist) (
    SFUNC = exphist_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = exphist_merge_moving, MSTYPE = internal, MINVFUNC = exphist_inverse,
    FINALFUNC = exphist_final, MFINALFUNC = exphist_moving_final,
    COMBINEFUNC = exphist_combine, SERIALFUNC = exphist_serial, DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE sum(exphist)
    IS 'exphist_merge_agg, under a name that Citus runs on the shards';

CREATE FUNCTION exphist_update(
    sketch exphist, value float8, weight bigint DEFAULT 1) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_update'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION exphist_update(exphist, float8, bigint) IS 'the sketch with a value added';

CREATE FUNCTION exphist_update_many(sketch exphist, items float8[]) RETURNS exphist
    AS 'MODULE_PATHNAME', 'exsketch_exphist_update_many'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION exphist_update_many(exphist, float8[]) IS 'the sketch with the values added';

CREATE FUNCTION exphist_quantile(sketch exphist, rank float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_quantile(exphist, float8) IS 'the value at a rank, as percentile_disc';

CREATE FUNCTION exphist_quantiles(sketch exphist, ranks float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_quantiles'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_quantiles(exphist, float8[]) IS 'the values at several ranks';

CREATE FUNCTION exphist_rank(sketch exphist, value float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_rank'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_rank(exphist, float8) IS 'the fraction of items at or below the value';

CREATE FUNCTION exphist_cdf(sketch exphist, split_points float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_cdf'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_cdf(exphist, float8[]) IS 'the rank of each split point';

CREATE FUNCTION exphist_pmf(sketch exphist, split_points float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_pmf'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_pmf(exphist, float8[])
    IS 'the fractions of items between increasing split points';

CREATE FUNCTION exphist_count(sketch exphist) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_quantile_count'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_count(exphist) IS 'the exact number of items';

CREATE FUNCTION exphist_min_value(sketch exphist) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_min_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_min_value(exphist) IS 'the exact minimum';

CREATE FUNCTION exphist_max_value(sketch exphist) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_max_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_max_value(exphist) IS 'the exact maximum';

CREATE FUNCTION exphist_trimmed_mean(
    sketch exphist, low float8 DEFAULT 0, high float8 DEFAULT 1) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_trimmed_mean'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_trimmed_mean(exphist, float8, float8) IS 'the mean between two ranks';

CREATE FUNCTION exphist_histogram(
    sketch exphist, bins integer DEFAULT 10, low float8 DEFAULT NULL, high float8 DEFAULT NULL,
    OUT lower float8, OUT upper float8, OUT count bigint, OUT bar text) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_histogram'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100 ROWS 10;
COMMENT ON FUNCTION exphist_histogram(exphist, integer, float8, float8)
    IS 'counts in bins of equal width, with a bar for each';

CREATE FUNCTION exphist_quantile_cont(sketch exphist, rank float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_cont'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_quantile_cont(exphist, float8)
    IS 'the interpolated value at a rank, as percentile_cont';

CREATE FUNCTION exphist_quantiles_cont(sketch exphist, ranks float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_quantiles_cont'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_quantiles_cont(exphist, float8[])
    IS 'the interpolated values at several ranks';

CREATE FUNCTION exphist_sum(sketch exphist) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_sum'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_sum(exphist)
    IS 'the exact sum of the values, or NULL if it is not known';

CREATE FUNCTION exphist_mean(sketch exphist) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_mean'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION exphist_mean(exphist)
    IS 'the exact mean of the values, or NULL if it is not known';

CREATE FUNCTION exphist_buckets(
    sketch exphist, edges float8[], OUT bucket integer, OUT lower float8, OUT upper float8,
    OUT count bigint) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_buckets'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20 ROWS 10;
COMMENT ON FUNCTION exphist_buckets(exphist, float8[])
    IS 'counts below, between and above the given edges';
COMMENT ON TYPE exphist IS 'histogram: quantiles within a share of their value';

ALTER TYPE exphist SET (STORAGE = main);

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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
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
    COMBINEFUNC = exphist_combine_rows, SERIALFUNC = exphist_serial,
    DESERIALFUNC = exphist_deserial
);
COMMENT ON AGGREGATE exphist_weighted_agg(interval, bigint, integer, integer)
    IS 'a sketch of the intervals, in seconds, each counted weight times';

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
COMMENT ON FUNCTION exphist_from_exponential(integer, integer, bigint[], integer, bigint[], bigint, float8, float8, float8, float8)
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
    FINALFUNC = exphist_le_final,
    COMBINEFUNC = exphist_le_combine, SERIALFUNC = exphist_le_serial,
    DESERIALFUNC = exphist_le_deserial
);
COMMENT ON AGGREGATE exphist_le_agg(float8, float8)
    IS 'a sketch from the cumulative counts of Prometheus''s le rows';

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

CREATE FUNCTION kll_deserialize_datasketches(data bytea, item_type text) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_deserialize_datasketches_of'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_deserialize_datasketches(bytea, text)
    IS 'the sketch in an Apache DataSketches image whose items are of that type';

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

CREATE FUNCTION req_deserialize_datasketches(data bytea, item_type text) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_deserialize_datasketches_of'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_deserialize_datasketches(bytea, text)
    IS 'the sketch in an Apache DataSketches image whose items are of that type';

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
    LANGUAGE C STABLE STRICT PARALLEL RESTRICTED;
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

CREATE EVENT TRIGGER exsketch_before_ddl ON ddl_command_start
    WHEN TAG IN ('ALTER TABLE', 'ALTER VIEW', 'DROP TRIGGER', 'DROP VIEW')
    EXECUTE FUNCTION exsketch_rollup_ddl();

ALTER EVENT TRIGGER exsketch_before_ddl ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER exsketch_before_ddl
    IS 'lets all of a rollup follow a new owner, a new schema or a drop';

CREATE EVENT TRIGGER exsketch_after_ddl ON ddl_command_end
    WHEN TAG IN ('ALTER TABLE', 'CREATE TRIGGER')
    EXECUTE FUNCTION exsketch_rollup_ddl();

ALTER EVENT TRIGGER exsketch_after_ddl ENABLE ALWAYS;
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
