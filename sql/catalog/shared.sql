\echo Use "CREATE EXTENSION exsketch" to load this file. \quit

-- make assembles the install script from this folder: this file, then the others. A line
-- "\ir templates/NAME.sql" stands for that file, with the name of the including one in place of
-- each at sign.
--
-- The script runs as a superuser, in a schema that others may write to. So every function that it
-- names must match one of ours exactly, or the server would rank a stranger's overload beside it.
-- A function that takes a parameter is not STRICT, so that a NULL parameter is an error.
-- SSPACE is the state of a large group. The planner takes it only where the transition's support
-- function has nothing to go by.

CREATE FUNCTION exsketch_hash(item anycompatible, seed bigint DEFAULT 0) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_hash'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exsketch_hash(anycompatible, bigint)
    IS 'the 64 bits that a ull or cms uses for the item';

CREATE FUNCTION exsketch_transition_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_transition_support'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_transition_support(internal)
    IS 'tells the planner the size of a group''s state';

-- No aggregate of ours may name these, as they match none exactly. Users' own aggregates may.

CREATE FUNCTION exsketch_moving_inverse(internal, "any") RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_moving_inverse(internal, "any")
    IS 'moving-aggregate inverse transition function';

CREATE FUNCTION exsketch_moving_inverse(internal, "any", "any") RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_moving_inverse(internal, "any", "any")
    IS 'moving-aggregate inverse transition function';

CREATE FUNCTION exsketch_moving_inverse(internal, "any", "any", "any") RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_moving_inverse(internal, "any", "any", "any")
    IS 'moving-aggregate inverse transition function';

CREATE FUNCTION exsketch_moving_inverse(internal, "any", "any", "any", "any") RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_moving_inverse(internal, "any", "any", "any", "any")
    IS 'moving-aggregate inverse transition function';

CREATE FUNCTION exsketch_moving_inverse(
    internal, "any", "any", "any", "any", "any") RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_moving_inverse(internal, "any", "any", "any", "any", "any")
    IS 'moving-aggregate inverse transition function';

CREATE FUNCTION exsketch_moving_inverse(
    internal, "any", "any", "any", "any", "any", "any") RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_moving_inverse(internal, "any", "any", "any", "any", "any", "any")
    IS 'moving-aggregate inverse transition function';

CREATE FUNCTION exsketch_moving_inverse(
    internal, "any", "any", "any", "any", "any", "any", "any") RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_moving_inverse(internal, "any", "any", "any", "any", "any", "any", "any")
    IS 'moving-aggregate inverse transition function';
