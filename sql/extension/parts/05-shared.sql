
-- What all types share

CREATE FUNCTION exsketch_transition_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_transition_support'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_transition_support(internal)
    IS 'tells the planner the size of a group''s state';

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

CREATE FUNCTION exsketch_moving_inverse(internal, "any", "any", "any", "any", "any")
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_moving_inverse(internal, "any", "any", "any", "any", "any")
    IS 'moving-aggregate inverse transition function';

CREATE FUNCTION exsketch_moving_inverse(internal, "any", "any", "any", "any", "any", "any")
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_moving_inverse(internal, "any", "any", "any", "any", "any", "any")
    IS 'moving-aggregate inverse transition function';

CREATE FUNCTION exsketch_moving_inverse(internal, "any", "any", "any", "any", "any", "any", "any")
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exsketch_moving_inverse(internal, "any", "any", "any", "any", "any", "any", "any")
    IS 'moving-aggregate inverse transition function';
