
-- topk: the type

CREATE TYPE topk;

CREATE FUNCTION topk_in(cstring, oid, integer) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_in(cstring, oid, integer) IS 'text input';

CREATE FUNCTION topk_out(topk) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_out(topk) IS 'text output';

CREATE FUNCTION topk_recv(internal, oid, integer) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_recv'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_recv(internal, oid, integer) IS 'binary input';

CREATE FUNCTION topk_send(topk) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_send'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION topk_send(topk) IS 'binary output, and the cast to bytea';

CREATE FUNCTION topk_typmod_in(cstring[]) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_topk_typmod_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION topk_typmod_in(cstring[]) IS 'type modifier input';

CREATE FUNCTION topk_typmod_out(integer) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_topk_typmod_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION topk_typmod_out(integer) IS 'type modifier output';

CREATE TYPE topk (
    INPUT = topk_in, OUTPUT = topk_out, RECEIVE = topk_recv, SEND = topk_send,
    TYPMOD_IN = topk_typmod_in, TYPMOD_OUT = topk_typmod_out,
    INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE topk IS 'top-k sketch: the most frequent items';

CREATE FUNCTION topk_enforce_typmod(topk, integer, boolean) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_enforce_typmod'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION topk_enforce_typmod(topk, integer, boolean)
    IS 'refuses a sketch whose parameters are not the type modifier''s';

CREATE FUNCTION topk_from_bytea(bytea) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_from_bytea'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_from_bytea(bytea) IS 'the cast from bytea';

CREATE CAST (topk AS topk) WITH FUNCTION topk_enforce_typmod(topk, integer, boolean) AS IMPLICIT;
COMMENT ON CAST (topk AS topk) IS 'applies a type modifier';
CREATE CAST (bytea AS topk) WITH FUNCTION topk_from_bytea(bytea) AS ASSIGNMENT;
COMMENT ON CAST (bytea AS topk) IS 'reads the stored form';
CREATE CAST (topk AS bytea) WITH FUNCTION topk_send(topk) AS ASSIGNMENT;
COMMENT ON CAST (topk AS bytea) IS 'the stored form with its checksum';

CREATE FUNCTION topk_eq(topk, topk) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_eq'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_eq(topk, topk) IS 'implements =';

CREATE FUNCTION topk_ne(topk, topk) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ne'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_ne(topk, topk) IS 'implements <>';

CREATE FUNCTION topk_hash_value(topk) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_hash_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION topk_hash_value(topk) IS 'hash support function';

CREATE FUNCTION topk_hash_value_extended(topk, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_hash_value_extended'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION topk_hash_value_extended(topk, bigint) IS 'hash support function';

CREATE OPERATOR = (
    LEFTARG = topk, RIGHTARG = topk, FUNCTION = topk_eq, COMMUTATOR = =,
    RESTRICT = eqsel, JOIN = eqjoinsel, HASHES
);
COMMENT ON OPERATOR = (topk, topk) IS 'same parameters and same content';

CREATE OPERATOR <> (
    LEFTARG = topk, RIGHTARG = topk, FUNCTION = topk_ne, COMMUTATOR = <>, NEGATOR = =,
    RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (topk, topk) IS 'other parameters or other content';

CREATE OPERATOR CLASS topk_ops DEFAULT FOR TYPE topk USING hash AS
    OPERATOR 1 =, FUNCTION 1 topk_hash_value(topk),
    FUNCTION 2 topk_hash_value_extended(topk, bigint);
COMMENT ON OPERATOR CLASS topk_ops USING hash IS 'for DISTINCT, UNION and hash joins';
COMMENT ON OPERATOR FAMILY topk_ops USING hash IS 'for DISTINCT, UNION and hash joins';

-- topk: merging

CREATE FUNCTION topk_merge(a topk, b topk) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_merge'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION topk_merge(topk, topk)
    IS 'the union of two sketches, at the smaller capacity; NULL counts as nothing';

CREATE OPERATOR || (LEFTARG = topk, RIGHTARG = topk, FUNCTION = topk_merge);
COMMENT ON OPERATOR || (topk, topk) IS 'the union of two sketches';

CREATE FUNCTION topk_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_combine'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION topk_serial(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_topk_serial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_serial(internal) IS 'aggregate serialization function';

CREATE FUNCTION topk_deserial(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_deserial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION topk_deserial(bytea, internal) IS 'aggregate deserialization function';

CREATE FUNCTION topk_final(internal) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_final'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_final(internal) IS 'aggregate final function';

CREATE FUNCTION topk_merge_transition(internal, topk) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_merge_transition(internal, topk) IS 'aggregate transition function';

CREATE AGGREGATE topk_merge_agg(sketch topk) (
    SFUNC = topk_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);
COMMENT ON AGGREGATE topk_merge_agg(topk) IS 'the union of the sketches';

-- topk: building

CREATE FUNCTION topk_new(capacity integer DEFAULT 1000) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION topk_new(integer) IS 'an empty sketch';

CREATE FUNCTION topk_combine_rows(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_combine_rows'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_combine_rows(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION topk_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION topk_transition(internal, anycompatible) IS 'aggregate transition function';

CREATE AGGREGATE topk_agg(item anycompatible) (
    SFUNC = topk_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);
COMMENT ON AGGREGATE topk_agg(anycompatible) IS 'a sketch of the most frequent items';

CREATE FUNCTION topk_weighted_transition(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION topk_weighted_transition(internal, anycompatible, bigint)
    IS 'aggregate transition function';

CREATE AGGREGATE topk_weighted_agg(item anycompatible, weight bigint) (
    SFUNC = topk_weighted_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);
COMMENT ON AGGREGATE topk_weighted_agg(anycompatible, bigint)
    IS 'a sketch of the items with the largest sums of weights';

CREATE FUNCTION topk_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION topk_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE topk_agg(item anycompatible, capacity integer) (
    SFUNC = topk_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);
COMMENT ON AGGREGATE topk_agg(anycompatible, integer) IS 'a sketch of the most frequent items';

CREATE FUNCTION topk_weighted_transition(internal, anycompatible, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION topk_weighted_transition(internal, anycompatible, bigint, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE topk_weighted_agg(item anycompatible, weight bigint, capacity integer) (
    SFUNC = topk_weighted_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial
);
COMMENT ON AGGREGATE topk_weighted_agg(anycompatible, bigint, integer)
    IS 'a sketch of the items with the largest sums of weights';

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

-- topk: reading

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
