-- Input and output. STORAGE is external because the stored forms are too dense to compress.

CREATE TYPE @;

CREATE FUNCTION @_in(cstring, oid, integer) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_@_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_in(cstring, oid, integer) IS 'text input';

CREATE FUNCTION @_out(@) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_out(@) IS 'text output';

CREATE FUNCTION @_recv(internal, oid, integer) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_@_recv'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_recv(internal, oid, integer) IS 'binary input';

CREATE FUNCTION @_send(@) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_send'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION @_send(@) IS 'binary output, and the cast to bytea';

CREATE FUNCTION @_typmod_in(cstring[]) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_@_typmod_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION @_typmod_in(cstring[]) IS 'type modifier input';

CREATE FUNCTION @_typmod_out(integer) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_@_typmod_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION @_typmod_out(integer) IS 'type modifier output';

CREATE TYPE @ (
    INPUT = @_in, OUTPUT = @_out, RECEIVE = @_recv, SEND = @_send, TYPMOD_IN = @_typmod_in,
    TYPMOD_OUT = @_typmod_out, INTERNALLENGTH = VARIABLE, STORAGE = external
);

CREATE FUNCTION @_enforce_typmod(@, integer, boolean) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_enforce_typmod'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION @_enforce_typmod(@, integer, boolean)
    IS 'refuses a sketch whose parameters are not the type modifier''s';

CREATE FUNCTION @_from_bytea(bytea) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_@_from_bytea'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_from_bytea(bytea) IS 'the cast from bytea';

CREATE CAST (@ AS @) WITH FUNCTION @_enforce_typmod(@, integer, boolean) AS IMPLICIT;
COMMENT ON CAST (@ AS @) IS 'applies a type modifier';

CREATE CAST (bytea AS @) WITH FUNCTION @_from_bytea(bytea) AS ASSIGNMENT;
COMMENT ON CAST (bytea AS @) IS 'reads the stored form';

CREATE CAST (@ AS bytea) WITH FUNCTION @_send(@) AS ASSIGNMENT;
COMMENT ON CAST (@ AS bytea) IS 'the stored form with its checksum';

-- Equality, hash value and order

CREATE FUNCTION @_eq(@, @) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_eq'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION @_eq(@, @) IS 'implements =';

CREATE FUNCTION @_ne(@, @) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ne'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION @_ne(@, @) IS 'implements <>';

CREATE FUNCTION @_hash_value(@) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_hash_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION @_hash_value(@) IS 'hash support function';

CREATE FUNCTION @_hash_value_extended(@, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_hash_value_extended'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION @_hash_value_extended(@, bigint) IS 'hash support function';

CREATE OPERATOR = (
    LEFTARG = @, RIGHTARG = @, FUNCTION = @_eq, COMMUTATOR = =, RESTRICT = eqsel, JOIN = eqjoinsel,
    HASHES
);
COMMENT ON OPERATOR = (@, @) IS 'same parameters and same content';

CREATE OPERATOR <> (
    LEFTARG = @, RIGHTARG = @, FUNCTION = @_ne, COMMUTATOR = <>, NEGATOR = =, RESTRICT = neqsel,
    JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (@, @) IS 'other parameters or other content';

CREATE OPERATOR CLASS @_ops DEFAULT FOR TYPE @ USING hash AS
    OPERATOR 1 =, FUNCTION 1 @_hash_value(@), FUNCTION 2 @_hash_value_extended(@, bigint);
COMMENT ON OPERATOR CLASS @_ops USING hash IS 'for DISTINCT, UNION and hash joins';
COMMENT ON OPERATOR FAMILY @_ops USING hash IS 'for DISTINCT, UNION and hash joins';

CREATE FUNCTION @_cmp(@, @) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_cmp'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION @_cmp(@, @) IS 'btree support function';

CREATE FUNCTION @_lt(@, @) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_lt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION @_lt(@, @) IS 'implements <';

CREATE FUNCTION @_le(@, @) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_le'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION @_le(@, @) IS 'implements <=';

CREATE FUNCTION @_gt(@, @) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_gt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION @_gt(@, @) IS 'implements >';

CREATE FUNCTION @_ge(@, @) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ge'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION @_ge(@, @) IS 'implements >=';

CREATE OPERATOR < (
    LEFTARG = @, RIGHTARG = @, FUNCTION = @_lt, COMMUTATOR = >, NEGATOR = >=,
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (@, @) IS 'an arbitrary order that never changes';

CREATE OPERATOR <= (
    LEFTARG = @, RIGHTARG = @, FUNCTION = @_le, COMMUTATOR = >=, NEGATOR = >,
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (@, @) IS 'an arbitrary order that never changes';

CREATE OPERATOR > (
    LEFTARG = @, RIGHTARG = @, FUNCTION = @_gt, COMMUTATOR = <, NEGATOR = <=,
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (@, @) IS 'an arbitrary order that never changes';

CREATE OPERATOR >= (
    LEFTARG = @, RIGHTARG = @, FUNCTION = @_ge, COMMUTATOR = <=, NEGATOR = <,
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (@, @) IS 'an arbitrary order that never changes';

CREATE OPERATOR CLASS @_ops DEFAULT FOR TYPE @ USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >, FUNCTION 1 @_cmp(@, @);
COMMENT ON OPERATOR CLASS @_ops USING btree IS 'for sorted plans and PARTITION BY';
COMMENT ON OPERATOR FAMILY @_ops USING btree IS 'for sorted plans and PARTITION BY';

-- Merging. The functions that run once a group have the cost of a small one. The planner often
-- expects far too many groups, and a higher cost would then lose the parallel plan and switch on
-- JIT inlining.

CREATE FUNCTION @_merge(a @, b @) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_merge'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION @_merge(@, @) IS 'the union of two sketches; NULL counts as nothing';

CREATE OPERATOR || (
    LEFTARG = @, RIGHTARG = @, FUNCTION = @_merge
);
COMMENT ON OPERATOR || (@, @) IS 'the union of two sketches';

CREATE FUNCTION @_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_combine'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION @_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION @_serial(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_@_serial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION @_serial(internal) IS 'aggregate serialization function';

CREATE FUNCTION @_deserial(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_@_deserial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION @_deserial(bytea, internal) IS 'aggregate deserialization function';

CREATE FUNCTION @_final(internal) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_@_final'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION @_final(internal) IS 'aggregate final function';

CREATE FUNCTION @_moving_final(internal) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_moving_final(internal) IS 'moving-aggregate final function';

CREATE FUNCTION @_merge_transition(internal, @) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION @_merge_transition(internal, @) IS 'aggregate transition function';

CREATE FUNCTION @_merge_moving(internal, @) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_merge_moving(internal, @) IS 'moving-aggregate transition function';

CREATE FUNCTION @_inverse(internal, @) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION @_inverse(internal, @) IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE @_merge_agg(sketch @) (
    SFUNC = @_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = @_merge_moving, MSTYPE = internal, MINVFUNC = @_inverse,
    FINALFUNC = @_final, MFINALFUNC = @_moving_final,
    COMBINEFUNC = @_combine, SERIALFUNC = @_serial, DESERIALFUNC = @_deserial
);
COMMENT ON AGGREGATE @_merge_agg(@) IS 'the union of the sketches';

CREATE AGGREGATE sum(sketch @) (
    SFUNC = @_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    MSFUNC = @_merge_moving, MSTYPE = internal, MINVFUNC = @_inverse,
    FINALFUNC = @_final, MFINALFUNC = @_moving_final,
    COMBINEFUNC = @_combine, SERIALFUNC = @_serial, DESERIALFUNC = @_deserial
);
COMMENT ON AGGREGATE sum(@) IS '@_merge_agg, under a name that Citus runs on the shards';
