
-- ull: moving in from postgresql-hll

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

CREATE FUNCTION ull_hll_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION ull_hll_transition(internal, anycompatible)
    IS 'aggregate transition function';

CREATE AGGREGATE ull_hll_agg(item anycompatible) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hll_agg(anycompatible)
    IS 'a sketch of the distinct items, with the hash of postgresql-hll';

CREATE FUNCTION ull_hll_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION ull_hll_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE ull_hll_agg(item anycompatible, p integer) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hll_agg(anycompatible, integer)
    IS 'a sketch of the distinct items, with the hash of postgresql-hll';

CREATE FUNCTION ull_hll_transition(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION ull_hll_transition(internal, anycompatible, integer, bigint)
    IS 'aggregate transition function';

CREATE AGGREGATE ull_hll_agg(item anycompatible, p integer, seed bigint) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hll_agg(anycompatible, integer, bigint)
    IS 'a sketch of the distinct items, with the hash of postgresql-hll';
