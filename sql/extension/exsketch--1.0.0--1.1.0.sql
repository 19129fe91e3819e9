\echo Use "ALTER EXTENSION exsketch UPDATE" to load this file. \quit

-- The aggregates of 1.0.0 are replaced in place, since views depend on them, to gain a moving form.
-- SSPACE is the state of a large group. The planner takes it only where the transition's support
-- function has nothing to go by.
-- The functions that run once a group have the cost of a small one. The planner often expects far
-- too many groups, and a higher cost would then lose the parallel plan and switch on JIT inlining.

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

-- kll and req: numeric values, interpolation, the sum and the mean
--
-- There is no X_agg(numeric, integer). It would make X_agg($1, 200) ambiguous, which resolves only
-- because float8 is the one type of value that the integer could be cast to.

CREATE FUNCTION kll_transition(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_numeric_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION kll_transition(internal, numeric) IS 'aggregate transition function';

CREATE FUNCTION kll_quantile_cont(sketch kll, rank float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_cont'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_quantile_cont(kll, float8)
    IS 'the interpolated value at a rank, as percentile_cont';

CREATE FUNCTION kll_quantiles_cont(sketch kll, ranks float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_quantiles_cont'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_quantiles_cont(kll, float8[]) IS 'the interpolated values at several ranks';

CREATE FUNCTION kll_sum(sketch kll) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_sum'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_sum(kll) IS 'the exact sum of the values, or NULL if it is not known';

CREATE FUNCTION kll_mean(sketch kll) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_mean'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_mean(kll) IS 'the exact mean of the values, or NULL if it is not known';

CREATE FUNCTION req_transition(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_numeric_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_transition(internal, numeric) IS 'aggregate transition function';

CREATE FUNCTION req_transition(internal, numeric, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_numeric_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION req_transition(internal, numeric, integer, boolean)
    IS 'aggregate transition function';

CREATE FUNCTION req_quantile_cont(sketch req, rank float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_cont'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_quantile_cont(req, float8)
    IS 'the interpolated value at a rank, as percentile_cont';

CREATE FUNCTION req_quantiles_cont(sketch req, ranks float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_quantiles_cont'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_quantiles_cont(req, float8[]) IS 'the interpolated values at several ranks';

CREATE FUNCTION req_sum(sketch req) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_sum'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_sum(req) IS 'the exact sum of the values, or NULL if it is not known';

CREATE FUNCTION req_mean(sketch req) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile_mean'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_mean(req) IS 'the exact mean of the values, or NULL if it is not known';

CREATE FUNCTION req_downsize(sketch req, k integer) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_downsize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_downsize(req, integer) IS 'the sketch at a smaller k';

-- kll and req: buckets, and imports from tdigest

CREATE FUNCTION kll_buckets(
    sketch kll, edges float8[],
    OUT bucket integer, OUT lower float8, OUT upper float8, OUT count bigint) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_buckets'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20 ROWS 10;
COMMENT ON FUNCTION kll_buckets(kll, float8[])
    IS 'counts below, between and above the given edges';

CREATE FUNCTION kll_deserialize_tdigest(data bytea, k integer DEFAULT 200) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_deserialize_tdigest'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION kll_deserialize_tdigest(bytea, integer)
    IS 'a sketch that answers as the digest does, from the result of tdigest_send';

CREATE FUNCTION req_buckets(
    sketch req, edges float8[],
    OUT bucket integer, OUT lower float8, OUT upper float8, OUT count bigint) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_buckets'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20 ROWS 10;
COMMENT ON FUNCTION req_buckets(req, float8[])
    IS 'counts below, between and above the given edges';

CREATE FUNCTION req_deserialize_tdigest(data bytea, k integer DEFAULT 12) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_deserialize_tdigest'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION req_deserialize_tdigest(bytea, integer)
    IS 'a sketch that answers as the digest does, from the result of tdigest_send';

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
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_hll_transition(internal, anycompatible)
    IS 'aggregate transition function';

CREATE FUNCTION ull_hll_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_hll_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE FUNCTION ull_hll_transition(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION ull_hll_transition(internal, anycompatible, integer, bigint)
    IS 'aggregate transition function';

-- cms

CREATE FUNCTION cms_downsize(sketch cms, width integer, depth integer) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_downsize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION cms_downsize(cms, integer, integer)
    IS 'what a build at a smaller width and depth would have given';

CREATE FUNCTION cms_join_size(a cms, b cms) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_cms_join_size'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION cms_join_size(cms, cms)
    IS 'the size of the equi-join of the two inputs, without the bias of cms_inner_product';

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
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION topk_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION topk_serial(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_topk_serial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION topk_serial(internal) IS 'aggregate serialization function';

CREATE FUNCTION topk_deserial(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_deserial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION topk_deserial(bytea, internal) IS 'aggregate deserialization function';

CREATE FUNCTION topk_final(internal) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_final'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION topk_final(internal) IS 'aggregate final function';

CREATE FUNCTION topk_merge_transition(internal, topk) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_merge_transition(internal, topk) IS 'aggregate transition function';

-- topk: building

CREATE FUNCTION topk_new(capacity integer DEFAULT 1000) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_topk_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION topk_new(integer) IS 'an empty sketch';

CREATE FUNCTION topk_combine_rows(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_combine_rows'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION topk_combine_rows(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION topk_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION topk_transition(internal, anycompatible) IS 'aggregate transition function';

CREATE FUNCTION topk_weighted_transition(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION topk_weighted_transition(internal, anycompatible, bigint)
    IS 'aggregate transition function';

CREATE FUNCTION topk_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION topk_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE FUNCTION topk_weighted_transition(internal, anycompatible, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION topk_weighted_transition(internal, anycompatible, bigint, integer)
    IS 'aggregate transition function';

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

-- theta: the type

CREATE TYPE theta;

CREATE FUNCTION theta_in(cstring, oid, integer) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_in(cstring, oid, integer) IS 'text input';

CREATE FUNCTION theta_out(theta) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_out(theta) IS 'text output';

CREATE FUNCTION theta_recv(internal, oid, integer) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_recv'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_recv(internal, oid, integer) IS 'binary input';

CREATE FUNCTION theta_send(theta) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_send'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION theta_send(theta) IS 'binary output, and the cast to bytea';

CREATE FUNCTION theta_typmod_in(cstring[]) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_theta_typmod_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION theta_typmod_in(cstring[]) IS 'type modifier input';

CREATE FUNCTION theta_typmod_out(integer) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_theta_typmod_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION theta_typmod_out(integer) IS 'type modifier output';

CREATE TYPE theta (
    INPUT = theta_in, OUTPUT = theta_out, RECEIVE = theta_recv, SEND = theta_send,
    TYPMOD_IN = theta_typmod_in, TYPMOD_OUT = theta_typmod_out,
    INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE theta IS 'theta sketch: sets that unite, intersect and subtract';

CREATE FUNCTION theta_enforce_typmod(theta, integer, boolean) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_enforce_typmod'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION theta_enforce_typmod(theta, integer, boolean)
    IS 'refuses a sketch whose parameters are not the type modifier''s';

CREATE FUNCTION theta_from_bytea(bytea) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_from_bytea'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_from_bytea(bytea) IS 'the cast from bytea';

CREATE CAST (theta AS theta)
    WITH FUNCTION theta_enforce_typmod(theta, integer, boolean) AS IMPLICIT;
COMMENT ON CAST (theta AS theta) IS 'applies a type modifier';
CREATE CAST (bytea AS theta) WITH FUNCTION theta_from_bytea(bytea) AS ASSIGNMENT;
COMMENT ON CAST (bytea AS theta) IS 'reads the stored form';
CREATE CAST (theta AS bytea) WITH FUNCTION theta_send(theta) AS ASSIGNMENT;
COMMENT ON CAST (theta AS bytea) IS 'the stored form with its checksum';

CREATE FUNCTION theta_eq(theta, theta) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_eq'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_eq(theta, theta) IS 'implements =';

CREATE FUNCTION theta_ne(theta, theta) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ne'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_ne(theta, theta) IS 'implements <>';

CREATE FUNCTION theta_hash_value(theta) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_hash_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION theta_hash_value(theta) IS 'hash support function';

CREATE FUNCTION theta_hash_value_extended(theta, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_hash_value_extended'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION theta_hash_value_extended(theta, bigint) IS 'hash support function';

CREATE OPERATOR = (
    LEFTARG = theta, RIGHTARG = theta, FUNCTION = theta_eq, COMMUTATOR = =,
    RESTRICT = eqsel, JOIN = eqjoinsel, HASHES
);
COMMENT ON OPERATOR = (theta, theta) IS 'same parameters and same content';

CREATE OPERATOR <> (
    LEFTARG = theta, RIGHTARG = theta, FUNCTION = theta_ne, COMMUTATOR = <>, NEGATOR = =,
    RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (theta, theta) IS 'other parameters or other content';

CREATE OPERATOR CLASS theta_ops DEFAULT FOR TYPE theta USING hash AS
    OPERATOR 1 =, FUNCTION 1 theta_hash_value(theta),
    FUNCTION 2 theta_hash_value_extended(theta, bigint);
COMMENT ON OPERATOR CLASS theta_ops USING hash IS 'for DISTINCT, UNION and hash joins';
COMMENT ON OPERATOR FAMILY theta_ops USING hash IS 'for DISTINCT, UNION and hash joins';

-- theta: unions

CREATE FUNCTION theta_merge(a theta, b theta) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_merge'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_merge(theta, theta)
    IS 'the union of two sets, at the smaller k; NULL is the empty set';

CREATE OPERATOR || (LEFTARG = theta, RIGHTARG = theta, FUNCTION = theta_merge);
COMMENT ON OPERATOR || (theta, theta) IS 'the union of two sets';

CREATE FUNCTION theta_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_combine'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION theta_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION theta_serial(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_theta_serial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION theta_serial(internal) IS 'aggregate serialization function';

CREATE FUNCTION theta_deserial(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_deserial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION theta_deserial(bytea, internal) IS 'aggregate deserialization function';

CREATE FUNCTION theta_final(internal) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_final'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 2;
COMMENT ON FUNCTION theta_final(internal) IS 'aggregate final function';

CREATE FUNCTION theta_merge_transition(internal, theta) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_merge_transition(internal, theta) IS 'aggregate transition function';

-- theta: intersections and differences

CREATE FUNCTION theta_intersect(a theta, b theta) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_intersect(theta, theta) IS 'what is in both sets; NULL is the empty set';

CREATE OPERATOR & (LEFTARG = theta, RIGHTARG = theta, FUNCTION = theta_intersect);
COMMENT ON OPERATOR & (theta, theta) IS 'what is in both sets';

CREATE FUNCTION theta_except(a theta, b theta) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_except'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_except(theta, theta)
    IS 'what is in a and not in b; NULL is the empty set';

CREATE OPERATOR - (LEFTARG = theta, RIGHTARG = theta, FUNCTION = theta_except);
COMMENT ON OPERATOR - (theta, theta) IS 'what is in the left set and not in the right';

CREATE FUNCTION theta_intersect_transition(internal, theta) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_intersect_transition(internal, theta) IS 'aggregate transition function';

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

-- theta: building

CREATE FUNCTION theta_new(k integer DEFAULT 4096, seed bigint DEFAULT 0) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION theta_new(integer, bigint) IS 'an empty set that keeps up to k hashes';

CREATE FUNCTION theta_combine_rows(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_combine_rows'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION theta_combine_rows(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION theta_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_transition(internal, anycompatible) IS 'aggregate transition function';

CREATE FUNCTION theta_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE FUNCTION theta_transition(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_transition(internal, anycompatible, integer, bigint)
    IS 'aggregate transition function';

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

-- theta: reading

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

CREATE FUNCTION theta_info(sketch theta) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_theta_info'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION theta_info(theta)
    IS 'parameters, count, kinds of item, retained hashes, sampling rate and error bound';

-- theta: Apache DataSketches

CREATE FUNCTION theta_datasketches_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_datasketches_transition(internal, anycompatible)
    IS 'aggregate transition function';

CREATE FUNCTION theta_datasketches_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_datasketches_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE FUNCTION theta_datasketches_transition(
    internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2 SUPPORT exsketch_transition_support;
COMMENT ON FUNCTION theta_datasketches_transition(internal, anycompatible, integer, bigint)
    IS 'aggregate transition function';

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

-- kll: an order

CREATE FUNCTION kll_cmp(kll, kll) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_cmp'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_cmp(kll, kll) IS 'btree support function';

CREATE FUNCTION kll_lt(kll, kll) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_lt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_lt(kll, kll) IS 'implements <';

CREATE FUNCTION kll_le(kll, kll) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_le'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_le(kll, kll) IS 'implements <=';

CREATE FUNCTION kll_gt(kll, kll) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_gt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_gt(kll, kll) IS 'implements >';

CREATE FUNCTION kll_ge(kll, kll) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ge'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_ge(kll, kll) IS 'implements >=';

CREATE OPERATOR < (
    LEFTARG = kll, RIGHTARG = kll, FUNCTION = kll_lt, COMMUTATOR = >, NEGATOR = >=,
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (kll, kll) IS 'an arbitrary order that never changes';

CREATE OPERATOR <= (
    LEFTARG = kll, RIGHTARG = kll, FUNCTION = kll_le, COMMUTATOR = >=, NEGATOR = >,
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (kll, kll) IS 'an arbitrary order that never changes';

CREATE OPERATOR > (
    LEFTARG = kll, RIGHTARG = kll, FUNCTION = kll_gt, COMMUTATOR = <, NEGATOR = <=,
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (kll, kll) IS 'an arbitrary order that never changes';

CREATE OPERATOR >= (
    LEFTARG = kll, RIGHTARG = kll, FUNCTION = kll_ge, COMMUTATOR = <=, NEGATOR = <,
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (kll, kll) IS 'an arbitrary order that never changes';

CREATE OPERATOR CLASS kll_ops DEFAULT FOR TYPE kll USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 kll_cmp(kll, kll);
COMMENT ON OPERATOR CLASS kll_ops USING btree IS 'for sorted plans and PARTITION BY';
COMMENT ON OPERATOR FAMILY kll_ops USING btree IS 'for sorted plans and PARTITION BY';

-- kll: aggregates, with their moving forms

CREATE FUNCTION kll_moving(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, float8) IS 'moving-aggregate transition function';

CREATE FUNCTION kll_moving_final(internal) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_moving_final(internal) IS 'moving-aggregate final function';

ALTER FUNCTION kll_transition(internal, float8) SUPPORT exsketch_transition_support;

CREATE FUNCTION kll_inverse(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_agg(value float8) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_moving, MINVFUNC = kll_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_moving(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, interval) IS 'moving-aggregate transition function';

ALTER FUNCTION kll_transition(internal, interval) SUPPORT exsketch_transition_support;

CREATE FUNCTION kll_inverse(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, interval)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_agg(value interval) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_moving, MINVFUNC = kll_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_moving(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, numeric) IS 'moving-aggregate transition function';

CREATE FUNCTION kll_inverse(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, numeric)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE kll_agg(value numeric) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_moving, MINVFUNC = kll_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE kll_agg(numeric) IS 'a sketch of the values';

CREATE FUNCTION kll_moving(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, float8, integer) IS 'moving-aggregate transition function';

ALTER FUNCTION kll_transition(internal, float8, integer) SUPPORT exsketch_transition_support;

CREATE FUNCTION kll_inverse(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_agg(value float8, k integer) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_moving, MINVFUNC = kll_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_moving(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, interval, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION kll_transition(internal, interval, integer) SUPPORT exsketch_transition_support;

CREATE FUNCTION kll_inverse(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, interval, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_agg(value interval, k integer) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_moving, MINVFUNC = kll_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_merge_moving(internal, kll) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_merge_moving(internal, kll) IS 'moving-aggregate transition function';

CREATE FUNCTION kll_inverse(internal, kll) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, kll) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_merge_agg(sketch kll) (
    SFUNC = kll_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_merge_moving, MINVFUNC = kll_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_weighted_moving(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_weighted_moving(internal, float8, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION kll_weighted_transition(internal, float8, bigint)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION kll_inverse(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_weighted_agg(value float8, weight bigint) (
    SFUNC = kll_weighted_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_weighted_moving, MINVFUNC = kll_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_weighted_moving(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_weighted_moving(internal, float8, bigint, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION kll_weighted_transition(internal, float8, bigint, integer)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION kll_inverse(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_inverse(internal, float8, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE kll_weighted_agg(value float8, weight bigint, k integer) (
    SFUNC = kll_weighted_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_weighted_moving, MINVFUNC = kll_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE AGGREGATE sum(sketch kll) (
    SFUNC = kll_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_merge_moving, MINVFUNC = kll_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE sum(kll) IS 'kll_merge_agg, under a name that Citus runs on the shards';

-- kll: costs

ALTER FUNCTION kll_combine(internal, internal) COST 2;
ALTER FUNCTION kll_deserial(bytea, internal) COST 2;
ALTER FUNCTION kll_final(internal) COST 2;
ALTER FUNCTION kll_serial(internal) COST 2;

-- req: an order

CREATE FUNCTION req_cmp(req, req) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_cmp'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_cmp(req, req) IS 'btree support function';

CREATE FUNCTION req_lt(req, req) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_lt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_lt(req, req) IS 'implements <';

CREATE FUNCTION req_le(req, req) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_le'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_le(req, req) IS 'implements <=';

CREATE FUNCTION req_gt(req, req) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_gt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_gt(req, req) IS 'implements >';

CREATE FUNCTION req_ge(req, req) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ge'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_ge(req, req) IS 'implements >=';

CREATE OPERATOR < (
    LEFTARG = req, RIGHTARG = req, FUNCTION = req_lt, COMMUTATOR = >, NEGATOR = >=,
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (req, req) IS 'an arbitrary order that never changes';

CREATE OPERATOR <= (
    LEFTARG = req, RIGHTARG = req, FUNCTION = req_le, COMMUTATOR = >=, NEGATOR = >,
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (req, req) IS 'an arbitrary order that never changes';

CREATE OPERATOR > (
    LEFTARG = req, RIGHTARG = req, FUNCTION = req_gt, COMMUTATOR = <, NEGATOR = <=,
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (req, req) IS 'an arbitrary order that never changes';

CREATE OPERATOR >= (
    LEFTARG = req, RIGHTARG = req, FUNCTION = req_ge, COMMUTATOR = <=, NEGATOR = <,
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (req, req) IS 'an arbitrary order that never changes';

CREATE OPERATOR CLASS req_ops DEFAULT FOR TYPE req USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 req_cmp(req, req);
COMMENT ON OPERATOR CLASS req_ops USING btree IS 'for sorted plans and PARTITION BY';
COMMENT ON OPERATOR FAMILY req_ops USING btree IS 'for sorted plans and PARTITION BY';

-- req: aggregates, with their moving forms

CREATE FUNCTION req_moving(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, float8) IS 'moving-aggregate transition function';

CREATE FUNCTION req_moving_final(internal) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_moving_final(internal) IS 'moving-aggregate final function';

ALTER FUNCTION req_transition(internal, float8) SUPPORT exsketch_transition_support;

CREATE FUNCTION req_inverse(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value float8) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, interval) IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, interval) SUPPORT exsketch_transition_support;

CREATE FUNCTION req_inverse(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, interval)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value interval) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, numeric) IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, numeric)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_agg(value numeric) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE req_agg(numeric) IS 'a sketch of the values';

CREATE FUNCTION req_moving(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, float8, integer) IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, float8, integer) SUPPORT exsketch_transition_support;

CREATE FUNCTION req_inverse(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value float8, k integer) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, interval, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, interval, integer) SUPPORT exsketch_transition_support;

CREATE FUNCTION req_inverse(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, interval, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value interval, k integer) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, float8, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, float8, integer, boolean)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, float8, integer, boolean)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION req_inverse(internal, float8, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value float8, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, interval, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, interval, integer, boolean)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, interval, integer, boolean)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION req_inverse(internal, interval, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, interval, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_agg(value interval, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, numeric, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, numeric, integer, boolean)
    IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, numeric, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, numeric, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE req_agg(value numeric, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE req_agg(numeric, integer, boolean) IS 'a sketch of the values';

CREATE FUNCTION req_merge_moving(internal, req) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_merge_moving(internal, req) IS 'moving-aggregate transition function';

CREATE FUNCTION req_inverse(internal, req) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, req) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_merge_agg(sketch req) (
    SFUNC = req_merge_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_merge_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_weighted_moving(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_weighted_moving(internal, float8, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_weighted_transition(internal, float8, bigint)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION req_inverse(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_weighted_agg(value float8, weight bigint) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_weighted_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_weighted_moving(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_weighted_moving(internal, float8, bigint, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_weighted_transition(internal, float8, bigint, integer)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION req_inverse(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_weighted_agg(value float8, weight bigint, k integer) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_weighted_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_weighted_moving(internal, float8, bigint, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_weighted_moving(internal, float8, bigint, integer, boolean)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_weighted_transition(internal, float8, bigint, integer, boolean)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION req_inverse(internal, float8, bigint, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_inverse(internal, float8, bigint, integer, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE req_weighted_agg(value float8, weight bigint, k integer, hra boolean) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_weighted_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE AGGREGATE sum(sketch req) (
    SFUNC = req_merge_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_merge_moving, MINVFUNC = req_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE sum(req) IS 'req_merge_agg, under a name that Citus runs on the shards';

-- req: costs

ALTER FUNCTION req_combine(internal, internal) COST 2;
ALTER FUNCTION req_combine_rows(internal, internal) COST 2;
ALTER FUNCTION req_deserial(bytea, internal) COST 2;
ALTER FUNCTION req_final(internal) COST 2;
ALTER FUNCTION req_serial(internal) COST 2;

-- ull: an order

CREATE FUNCTION ull_cmp(ull, ull) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_cmp'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_cmp(ull, ull) IS 'btree support function';

CREATE FUNCTION ull_lt(ull, ull) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_lt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_lt(ull, ull) IS 'implements <';

CREATE FUNCTION ull_le(ull, ull) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_le'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_le(ull, ull) IS 'implements <=';

CREATE FUNCTION ull_gt(ull, ull) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_gt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_gt(ull, ull) IS 'implements >';

CREATE FUNCTION ull_ge(ull, ull) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ge'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_ge(ull, ull) IS 'implements >=';

CREATE OPERATOR < (
    LEFTARG = ull, RIGHTARG = ull, FUNCTION = ull_lt, COMMUTATOR = >, NEGATOR = >=,
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (ull, ull) IS 'an arbitrary order that never changes';

CREATE OPERATOR <= (
    LEFTARG = ull, RIGHTARG = ull, FUNCTION = ull_le, COMMUTATOR = >=, NEGATOR = >,
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (ull, ull) IS 'an arbitrary order that never changes';

CREATE OPERATOR > (
    LEFTARG = ull, RIGHTARG = ull, FUNCTION = ull_gt, COMMUTATOR = <, NEGATOR = <=,
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (ull, ull) IS 'an arbitrary order that never changes';

CREATE OPERATOR >= (
    LEFTARG = ull, RIGHTARG = ull, FUNCTION = ull_ge, COMMUTATOR = <=, NEGATOR = <,
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (ull, ull) IS 'an arbitrary order that never changes';

CREATE OPERATOR CLASS ull_ops DEFAULT FOR TYPE ull USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 ull_cmp(ull, ull);
COMMENT ON OPERATOR CLASS ull_ops USING btree IS 'for sorted plans and PARTITION BY';
COMMENT ON OPERATOR FAMILY ull_ops USING btree IS 'for sorted plans and PARTITION BY';

-- ull: aggregates, with their moving forms

CREATE FUNCTION ull_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_moving(internal, anycompatible) IS 'moving-aggregate transition function';

CREATE FUNCTION ull_moving_final(internal) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_moving_final(internal) IS 'moving-aggregate final function';

ALTER FUNCTION ull_transition(internal, anycompatible) SUPPORT exsketch_transition_support;

CREATE FUNCTION ull_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_agg(item anycompatible) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION ull_transition(internal, anycompatible, integer)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION ull_inverse(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, anycompatible, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_agg(item anycompatible, p integer) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_moving(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_moving(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION ull_transition(internal, anycompatible, integer, bigint)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION ull_inverse(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_agg(item anycompatible, p integer, seed bigint) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_count_distinct_moving_final(internal) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_ull_count_distinct_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_count_distinct_moving_final(internal) IS 'moving-aggregate final function';

CREATE OR REPLACE AGGREGATE ull_count_distinct(item anycompatible) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_count_distinct_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_count_distinct_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE OR REPLACE AGGREGATE ull_count_distinct(item anycompatible, p integer) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_count_distinct_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_count_distinct_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_hashed_moving(internal, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hashed_moving(internal, bigint) IS 'moving-aggregate transition function';

ALTER FUNCTION ull_hashed_transition(internal, bigint) SUPPORT exsketch_transition_support;

CREATE FUNCTION ull_inverse(internal, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, bigint) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_hashed_agg(hash bigint) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hashed_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_hashed_moving(internal, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hashed_moving(internal, bigint, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION ull_hashed_transition(internal, bigint, integer)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION ull_inverse(internal, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, bigint, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_hashed_agg(hash bigint, p integer) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hashed_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_hashed_moving(internal, bigint, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hashed_moving(internal, bigint, integer, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION ull_hashed_transition(internal, bigint, integer, bigint)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION ull_inverse(internal, bigint, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, bigint, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_hashed_agg(hash bigint, p integer, seed bigint) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hashed_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_hll_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hll_moving(internal, anycompatible)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE ull_hll_agg(item anycompatible) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hll_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE ull_hll_agg(anycompatible)
    IS 'a sketch of the distinct items, with the hash of postgresql-hll';

CREATE FUNCTION ull_hll_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hll_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE ull_hll_agg(item anycompatible, p integer) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hll_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE ull_hll_agg(anycompatible, integer)
    IS 'a sketch of the distinct items, with the hash of postgresql-hll';

CREATE FUNCTION ull_hll_moving(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hll_moving(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE ull_hll_agg(item anycompatible, p integer, seed bigint) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hll_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE ull_hll_agg(anycompatible, integer, bigint)
    IS 'a sketch of the distinct items, with the hash of postgresql-hll';

CREATE FUNCTION ull_merge_moving(internal, ull) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_merge_moving(internal, ull) IS 'moving-aggregate transition function';

CREATE FUNCTION ull_inverse(internal, ull) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_inverse(internal, ull) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE ull_merge_agg(sketch ull) (
    SFUNC = ull_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_merge_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE AGGREGATE sum(sketch ull) (
    SFUNC = ull_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_merge_moving, MINVFUNC = ull_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE sum(ull) IS 'ull_merge_agg, under a name that Citus runs on the shards';

-- ull: costs

ALTER FUNCTION ull_combine(internal, internal) COST 2;
ALTER FUNCTION ull_count_distinct_final(internal) COST 2;
ALTER FUNCTION ull_deserial(bytea, internal) COST 2;
ALTER FUNCTION ull_final(internal) COST 2;
ALTER FUNCTION ull_serial(internal) COST 2;

-- cms: an order

CREATE FUNCTION cms_cmp(cms, cms) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_cmp'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_cmp(cms, cms) IS 'btree support function';

CREATE FUNCTION cms_lt(cms, cms) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_lt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_lt(cms, cms) IS 'implements <';

CREATE FUNCTION cms_le(cms, cms) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_le'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_le(cms, cms) IS 'implements <=';

CREATE FUNCTION cms_gt(cms, cms) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_gt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_gt(cms, cms) IS 'implements >';

CREATE FUNCTION cms_ge(cms, cms) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ge'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_ge(cms, cms) IS 'implements >=';

CREATE OPERATOR < (
    LEFTARG = cms, RIGHTARG = cms, FUNCTION = cms_lt, COMMUTATOR = >, NEGATOR = >=,
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (cms, cms) IS 'an arbitrary order that never changes';

CREATE OPERATOR <= (
    LEFTARG = cms, RIGHTARG = cms, FUNCTION = cms_le, COMMUTATOR = >=, NEGATOR = >,
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (cms, cms) IS 'an arbitrary order that never changes';

CREATE OPERATOR > (
    LEFTARG = cms, RIGHTARG = cms, FUNCTION = cms_gt, COMMUTATOR = <, NEGATOR = <=,
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (cms, cms) IS 'an arbitrary order that never changes';

CREATE OPERATOR >= (
    LEFTARG = cms, RIGHTARG = cms, FUNCTION = cms_ge, COMMUTATOR = <=, NEGATOR = <,
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (cms, cms) IS 'an arbitrary order that never changes';

CREATE OPERATOR CLASS cms_ops DEFAULT FOR TYPE cms USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 cms_cmp(cms, cms);
COMMENT ON OPERATOR CLASS cms_ops USING btree IS 'for sorted plans and PARTITION BY';
COMMENT ON OPERATOR FAMILY cms_ops USING btree IS 'for sorted plans and PARTITION BY';

-- cms: aggregates, with their moving forms

CREATE FUNCTION cms_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible) IS 'moving-aggregate transition function';

CREATE FUNCTION cms_moving_final(internal) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_moving_final(internal) IS 'moving-aggregate final function';

ALTER FUNCTION cms_transition(internal, anycompatible) SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_agg(item anycompatible) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_moving(internal, anycompatible, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible, integer, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_transition(internal, anycompatible, integer, integer)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(internal, anycompatible, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_agg(item anycompatible, width integer, depth integer) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_moving(internal, anycompatible, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible, integer, integer, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_transition(internal, anycompatible, integer, integer, integer)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(internal, anycompatible, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer
) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_moving(internal, anycompatible, integer, integer, integer, bigint)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible, integer, integer, integer, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_transition(internal, anycompatible, integer, integer, integer, bigint)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(
    internal, anycompatible, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer, seed bigint
) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_moving(internal, anycompatible, integer, integer, integer, bigint, boolean)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_transition(internal, anycompatible, integer, integer, integer, bigint, boolean)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(
    internal, anycompatible, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer, seed bigint,
    compat boolean
) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_hashed_moving(internal, bigint, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_hashed_transition(internal, bigint, bigint)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(internal, bigint, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_hashed_agg(hash bigint, increment bigint) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_hashed_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(internal, bigint, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer
) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_hashed_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer, integer)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer, integer)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(internal, bigint, bigint, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer
) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_hashed_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer, integer, bigint)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer, integer, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer, integer, bigint)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(
    internal, bigint, bigint, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer, seed bigint
) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_hashed_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer, integer, bigint, boolean)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer, integer, bigint, boolean)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(
    internal, bigint, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, bigint, bigint, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer, seed bigint,
    compat boolean
) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_hashed_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_merge_moving(internal, cms) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_merge_moving(internal, cms) IS 'moving-aggregate transition function';

CREATE FUNCTION cms_inverse(internal, cms) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, cms) IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_merge_agg(sketch cms) (
    SFUNC = cms_merge_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_merge_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_weighted_moving(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_weighted_moving(internal, anycompatible, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_weighted_transition(internal, anycompatible, bigint)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_weighted_agg(item anycompatible, increment bigint) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_weighted_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer
) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_weighted_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer, integer)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer, integer)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(
    internal, anycompatible, bigint, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer, integer)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer
) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_weighted_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer, integer, bigint)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer, integer, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer, integer, bigint)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(
    internal, anycompatible, bigint, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer, integer, bigint)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint
) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_weighted_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer, integer, bigint, boolean)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_weighted_moving(internal, anycompatible, bigint, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer, integer, bigint, boolean)
    SUPPORT exsketch_transition_support;

CREATE FUNCTION cms_inverse(
    internal, anycompatible, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION cms_inverse(internal, anycompatible, bigint, integer, integer, integer, bigint, boolean)
    IS 'moving-aggregate inverse transition function';

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint, compat boolean
) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_weighted_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE AGGREGATE sum(sketch cms) (
    SFUNC = cms_merge_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_merge_moving, MINVFUNC = cms_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE sum(cms) IS 'cms_merge_agg, under a name that Citus runs on the shards';

-- cms: costs

ALTER FUNCTION cms_combine(internal, internal) COST 2;
ALTER FUNCTION cms_deserial(bytea, internal) COST 2;
ALTER FUNCTION cms_final(internal) COST 2;
ALTER FUNCTION cms_serial(internal) COST 2;

-- topk: an order

CREATE FUNCTION topk_cmp(topk, topk) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_cmp'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_cmp(topk, topk) IS 'btree support function';

CREATE FUNCTION topk_lt(topk, topk) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_lt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_lt(topk, topk) IS 'implements <';

CREATE FUNCTION topk_le(topk, topk) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_le'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_le(topk, topk) IS 'implements <=';

CREATE FUNCTION topk_gt(topk, topk) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_gt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_gt(topk, topk) IS 'implements >';

CREATE FUNCTION topk_ge(topk, topk) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ge'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_ge(topk, topk) IS 'implements >=';

CREATE OPERATOR < (
    LEFTARG = topk, RIGHTARG = topk, FUNCTION = topk_lt, COMMUTATOR = >, NEGATOR = >=,
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (topk, topk) IS 'an arbitrary order that never changes';

CREATE OPERATOR <= (
    LEFTARG = topk, RIGHTARG = topk, FUNCTION = topk_le, COMMUTATOR = >=, NEGATOR = >,
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (topk, topk) IS 'an arbitrary order that never changes';

CREATE OPERATOR > (
    LEFTARG = topk, RIGHTARG = topk, FUNCTION = topk_gt, COMMUTATOR = <, NEGATOR = <=,
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (topk, topk) IS 'an arbitrary order that never changes';

CREATE OPERATOR >= (
    LEFTARG = topk, RIGHTARG = topk, FUNCTION = topk_ge, COMMUTATOR = <=, NEGATOR = <,
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (topk, topk) IS 'an arbitrary order that never changes';

CREATE OPERATOR CLASS topk_ops DEFAULT FOR TYPE topk USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 topk_cmp(topk, topk);
COMMENT ON OPERATOR CLASS topk_ops USING btree IS 'for sorted plans and PARTITION BY';
COMMENT ON OPERATOR FAMILY topk_ops USING btree IS 'for sorted plans and PARTITION BY';

-- topk: aggregates, with their moving forms

CREATE FUNCTION topk_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_moving(internal, anycompatible) IS 'moving-aggregate transition function';

CREATE FUNCTION topk_moving_final(internal) RETURNS topk
    AS 'MODULE_PATHNAME', 'exsketch_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_moving_final(internal) IS 'moving-aggregate final function';

CREATE FUNCTION topk_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION topk_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE topk_agg(item anycompatible) (
    SFUNC = topk_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_moving, MINVFUNC = topk_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE topk_agg(anycompatible) IS 'a sketch of the most frequent items';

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
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_moving, MINVFUNC = topk_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE topk_agg(anycompatible, integer) IS 'a sketch of the most frequent items';

CREATE FUNCTION topk_merge_moving(internal, topk) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_merge_moving(internal, topk) IS 'moving-aggregate transition function';

CREATE FUNCTION topk_inverse(internal, topk) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION topk_inverse(internal, topk) IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE topk_merge_agg(sketch topk) (
    SFUNC = topk_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_merge_moving, MINVFUNC = topk_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE topk_merge_agg(topk) IS 'the union of the sketches';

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
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_weighted_moving, MINVFUNC = topk_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE topk_weighted_agg(anycompatible, bigint)
    IS 'a sketch of the items with the largest sums of weights';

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
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_weighted_moving, MINVFUNC = topk_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE topk_weighted_agg(anycompatible, bigint, integer)
    IS 'a sketch of the items with the largest sums of weights';

CREATE AGGREGATE sum(sketch topk) (
    SFUNC = topk_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_merge_moving, MINVFUNC = topk_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE sum(topk) IS 'topk_merge_agg, under a name that Citus runs on the shards';

-- theta: an order

CREATE FUNCTION theta_cmp(theta, theta) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_cmp'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_cmp(theta, theta) IS 'btree support function';

CREATE FUNCTION theta_lt(theta, theta) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_lt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_lt(theta, theta) IS 'implements <';

CREATE FUNCTION theta_le(theta, theta) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_le'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_le(theta, theta) IS 'implements <=';

CREATE FUNCTION theta_gt(theta, theta) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_gt'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_gt(theta, theta) IS 'implements >';

CREATE FUNCTION theta_ge(theta, theta) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ge'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_ge(theta, theta) IS 'implements >=';

CREATE OPERATOR < (
    LEFTARG = theta, RIGHTARG = theta, FUNCTION = theta_lt, COMMUTATOR = >, NEGATOR = >=,
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
COMMENT ON OPERATOR < (theta, theta) IS 'an arbitrary order that never changes';

CREATE OPERATOR <= (
    LEFTARG = theta, RIGHTARG = theta, FUNCTION = theta_le, COMMUTATOR = >=, NEGATOR = >,
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
COMMENT ON OPERATOR <= (theta, theta) IS 'an arbitrary order that never changes';

CREATE OPERATOR > (
    LEFTARG = theta, RIGHTARG = theta, FUNCTION = theta_gt, COMMUTATOR = <, NEGATOR = <=,
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
COMMENT ON OPERATOR > (theta, theta) IS 'an arbitrary order that never changes';

CREATE OPERATOR >= (
    LEFTARG = theta, RIGHTARG = theta, FUNCTION = theta_ge, COMMUTATOR = <=, NEGATOR = <,
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);
COMMENT ON OPERATOR >= (theta, theta) IS 'an arbitrary order that never changes';

CREATE OPERATOR CLASS theta_ops DEFAULT FOR TYPE theta USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 theta_cmp(theta, theta);
COMMENT ON OPERATOR CLASS theta_ops USING btree IS 'for sorted plans and PARTITION BY';
COMMENT ON OPERATOR FAMILY theta_ops USING btree IS 'for sorted plans and PARTITION BY';

-- theta: aggregates, with their moving forms

CREATE FUNCTION theta_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_moving(internal, anycompatible) IS 'moving-aggregate transition function';

CREATE FUNCTION theta_moving_final(internal) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_moving_final(internal) IS 'moving-aggregate final function';

CREATE FUNCTION theta_inverse(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION theta_inverse(internal, anycompatible)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE theta_agg(item anycompatible) (
    SFUNC = theta_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_moving, MINVFUNC = theta_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE theta_agg(anycompatible) IS 'the set of the items';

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
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_moving, MINVFUNC = theta_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE theta_agg(anycompatible, integer) IS 'the set of the items';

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
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_moving, MINVFUNC = theta_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE theta_agg(anycompatible, integer, bigint) IS 'the set of the items';

CREATE FUNCTION theta_datasketches_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_datasketches_moving(internal, anycompatible)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE theta_datasketches_agg(item anycompatible) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_datasketches_moving, MINVFUNC = theta_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE theta_datasketches_agg(anycompatible)
    IS 'the set of the items, under Apache DataSketches'' hash';

CREATE FUNCTION theta_datasketches_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_datasketches_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE theta_datasketches_agg(item anycompatible, k integer) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_datasketches_moving, MINVFUNC = theta_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE theta_datasketches_agg(anycompatible, integer)
    IS 'the set of the items, under Apache DataSketches'' hash';

CREATE FUNCTION theta_datasketches_moving(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_datasketches_moving(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate transition function';

CREATE AGGREGATE theta_datasketches_agg(item anycompatible, k integer, seed bigint) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_datasketches_moving, MINVFUNC = theta_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE theta_datasketches_agg(anycompatible, integer, bigint)
    IS 'the set of the items, under Apache DataSketches'' hash';

CREATE FUNCTION theta_intersect_moving(internal, theta) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_intersect_moving(internal, theta)
    IS 'moving-aggregate transition function';

CREATE FUNCTION theta_intersect_moving_final(internal) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_intersect_moving_final(internal) IS 'moving-aggregate final function';

CREATE FUNCTION theta_inverse(internal, theta) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_moving_inverse'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION theta_inverse(internal, theta)
    IS 'moving-aggregate inverse transition function';

CREATE AGGREGATE theta_intersect_agg(sketch theta) (
    SFUNC = theta_intersect_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_intersect_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine, SERIALFUNC = theta_intersect_serial, DESERIALFUNC = theta_intersect_deserial,
    MSFUNC = theta_intersect_moving, MINVFUNC = theta_inverse, MSTYPE = internal,
    MFINALFUNC = theta_intersect_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE theta_intersect_agg(theta)
    IS 'what is in every set; a NULL is the empty set, and is not skipped';

CREATE FUNCTION theta_merge_moving(internal, theta) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_merge_moving(internal, theta) IS 'moving-aggregate transition function';

CREATE AGGREGATE theta_merge_agg(sketch theta) (
    SFUNC = theta_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_merge_moving, MINVFUNC = theta_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE theta_merge_agg(theta) IS 'the union of the sets';

CREATE AGGREGATE sum(sketch theta) (
    SFUNC = theta_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_merge_moving, MINVFUNC = theta_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE sum(theta) IS 'theta_merge_agg, under a name that Citus runs on the shards';
