\ir templates/type.sql

COMMENT ON TYPE topk IS 'top-k sketch: the most frequent items';
COMMENT ON FUNCTION topk_merge(topk, topk)
    IS 'the union of two sketches, at the smaller capacity; NULL counts as nothing';

-- Aggregates

CREATE FUNCTION topk_combine_rows(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_combine_rows'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION topk_combine_rows(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION topk_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION topk_transition(internal, anycompatible) IS 'aggregate transition function';

CREATE FUNCTION topk_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_moving(internal, anycompatible) IS 'moving-aggregate transition function';

CREATE FUNCTION topk_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION topk_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE topk_agg(item anycompatible) (
    SFUNC = topk_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    MSFUNC = topk_moving, MSTYPE = internal, MINVFUNC = topk_inverse,
    FINALFUNC = topk_final, MFINALFUNC = topk_moving_final,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);
COMMENT ON AGGREGATE topk_agg(anycompatible) IS 'a sketch of the most frequent items';

CREATE FUNCTION topk_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION topk_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE FUNCTION topk_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION topk_inverse(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION topk_inverse(internal, anycompatible, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE topk_agg(item anycompatible, capacity integer) (
    SFUNC = topk_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    MSFUNC = topk_moving, MSTYPE = internal, MINVFUNC = topk_inverse,
    FINALFUNC = topk_final, MFINALFUNC = topk_moving_final,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);
COMMENT ON AGGREGATE topk_agg(anycompatible, integer) IS 'a sketch of the most frequent items';

CREATE FUNCTION topk_weighted_transition(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION topk_weighted_transition(internal, anycompatible, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION topk_weighted_moving(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_weighted_moving(internal, anycompatible, bigint)
    IS 'moving-aggregate transition function';

CREATE FUNCTION topk_inverse(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION topk_inverse(internal, anycompatible, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE topk_weighted_agg(item anycompatible, weight bigint) (
    SFUNC = topk_weighted_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    MSFUNC = topk_weighted_moving, MSTYPE = internal, MINVFUNC = topk_inverse,
    FINALFUNC = topk_final, MFINALFUNC = topk_moving_final,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);
COMMENT ON AGGREGATE topk_weighted_agg(anycompatible, bigint)
    IS 'a sketch of the items with the largest sums of weights';

CREATE FUNCTION topk_weighted_transition(internal, anycompatible, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION topk_weighted_transition(internal, anycompatible, bigint, integer)
    IS 'aggregate transition function';

CREATE FUNCTION topk_weighted_moving(internal, anycompatible, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_weighted_moving(internal, anycompatible, bigint, integer)
    IS 'moving-aggregate transition function';

CREATE FUNCTION topk_inverse(internal, anycompatible, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION topk_inverse(internal, anycompatible, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE topk_weighted_agg(item anycompatible, weight bigint, capacity integer) (
    SFUNC = topk_weighted_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    MSFUNC = topk_weighted_moving, MSTYPE = internal, MINVFUNC = topk_inverse,
    FINALFUNC = topk_final, MFINALFUNC = topk_moving_final,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);
COMMENT ON AGGREGATE topk_weighted_agg(anycompatible, bigint, integer)
    IS 'a sketch of the items with the largest sums of weights';

-- Building

CREATE FUNCTION topk_new(capacity integer DEFAULT 1000) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION topk_new(integer) IS 'an empty sketch';

CREATE FUNCTION topk_update(sketch topk, item anycompatible, weight bigint DEFAULT 1) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_update'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION topk_update(topk, anycompatible, bigint) IS 'the sketch with an item added';

CREATE FUNCTION topk_update_many(
    sketch topk, items anycompatiblearray, weights bigint[] DEFAULT NULL) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_update_many'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION topk_update_many(topk, anycompatiblearray, bigint[])
    IS 'the sketch with the items added';

CREATE FUNCTION topk_downsize(sketch topk, capacity integer) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_downsize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION topk_downsize(topk, integer) IS 'the sketch at a smaller capacity';

-- Reading

CREATE FUNCTION topk_items(
    sketch topk, n integer DEFAULT 10, OUT rank integer, OUT item text, OUT count bigint,
    OUT upper bigint, OUT certain boolean, OUT bar text) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_topk_items'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100 ROWS 10;
COMMENT ON FUNCTION topk_items(topk, integer)
    IS 'the n most frequent items, each with bounds on its count and a bar';

CREATE FUNCTION topk_estimate(sketch topk, item anycompatible) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_topk_estimate'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION topk_estimate(topk, anycompatible) IS 'the item''s count, or somewhat less';

CREATE FUNCTION topk_bounds(
    sketch topk, item anycompatible, OUT lower bigint, OUT upper bigint) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_topk_bounds'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_bounds(topk, anycompatible)
    IS 'where the item''s true count is sure to lie';

CREATE FUNCTION topk_count(sketch topk) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_topk_count'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION topk_count(topk) IS 'the sum of all weights';

CREATE FUNCTION topk_info(sketch topk) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_topk_info'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_info(topk)
    IS 'capacity, count, representation, retained items and error bound';

-- Exchange

CREATE FUNCTION topk_from_jsonb(counts jsonb, total bigint DEFAULT NULL) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_from_jsonb'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION topk_from_jsonb(jsonb, bigint)
    IS 'the sketch of postgresql-topn''s counts; without a total it has no upper bounds';

CREATE FUNCTION topk_deserialize_datasketches(
    data bytea, item_type text DEFAULT 'text') RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_deserialize_datasketches'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION topk_deserialize_datasketches(bytea, text)
    IS 'the sketch in an Apache DataSketches frequent-items image of text or bigint';
