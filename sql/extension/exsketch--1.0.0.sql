\echo Use "CREATE EXTENSION exsketch" to load this file. \quit

-- A function that takes a parameter is not STRICT, so that a NULL parameter is an error.
-- STORAGE is external because the stored forms are too dense to compress.
-- SSPACE is the state of a group of some thousand rows at the default parameters.

CREATE FUNCTION exsketch_hash(item anycompatible, seed bigint DEFAULT 0) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_hash'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION exsketch_hash(anycompatible, bigint)
    IS 'the 64 bits that a ull or cms uses for the item';

-- kll: the type

CREATE TYPE kll;

CREATE FUNCTION kll_in(cstring, oid, integer) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_in(cstring, oid, integer) IS 'text input';

CREATE FUNCTION kll_out(kll) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_out(kll) IS 'text output';

CREATE FUNCTION kll_recv(internal, oid, integer) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_recv'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_recv(internal, oid, integer) IS 'binary input';

CREATE FUNCTION kll_send(kll) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_send'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION kll_send(kll) IS 'binary output, and the cast to bytea';

CREATE FUNCTION kll_typmod_in(cstring[]) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_kll_typmod_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION kll_typmod_in(cstring[]) IS 'type modifier input';

CREATE FUNCTION kll_typmod_out(integer) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_kll_typmod_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION kll_typmod_out(integer) IS 'type modifier output';

CREATE TYPE kll (
    INPUT = kll_in, OUTPUT = kll_out, RECEIVE = kll_recv, SEND = kll_send,
    TYPMOD_IN = kll_typmod_in, TYPMOD_OUT = kll_typmod_out,
    INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE kll IS 'KLL sketch: quantiles with the same rank error everywhere';

CREATE FUNCTION kll_enforce_typmod(kll, integer, boolean) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_enforce_typmod'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION kll_enforce_typmod(kll, integer, boolean)
    IS 'refuses a sketch whose parameters are not the type modifier''s';

CREATE FUNCTION kll_from_bytea(bytea) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_from_bytea'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_from_bytea(bytea) IS 'the cast from bytea';

CREATE CAST (kll AS kll) WITH FUNCTION kll_enforce_typmod(kll, integer, boolean) AS IMPLICIT;
COMMENT ON CAST (kll AS kll) IS 'applies a type modifier';
CREATE CAST (bytea AS kll) WITH FUNCTION kll_from_bytea(bytea) AS ASSIGNMENT;
COMMENT ON CAST (bytea AS kll) IS 'reads the stored form or an EXSK frame';
CREATE CAST (kll AS bytea) WITH FUNCTION kll_send(kll) AS ASSIGNMENT;
COMMENT ON CAST (kll AS bytea) IS 'the stored form with its checksum';

CREATE FUNCTION kll_eq(kll, kll) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_eq'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_eq(kll, kll) IS 'implements =';

CREATE FUNCTION kll_ne(kll, kll) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ne'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_ne(kll, kll) IS 'implements <>';

CREATE FUNCTION kll_hash_value(kll) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_hash_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION kll_hash_value(kll) IS 'hash support function';

CREATE FUNCTION kll_hash_value_extended(kll, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_hash_value_extended'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION kll_hash_value_extended(kll, bigint) IS 'hash support function';

CREATE OPERATOR = (
    LEFTARG = kll, RIGHTARG = kll, FUNCTION = kll_eq, COMMUTATOR = =,
    RESTRICT = eqsel, JOIN = eqjoinsel, HASHES
);
COMMENT ON OPERATOR = (kll, kll) IS 'same parameters and same content';

CREATE OPERATOR <> (
    LEFTARG = kll, RIGHTARG = kll, FUNCTION = kll_ne, COMMUTATOR = <>, NEGATOR = =,
    RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (kll, kll) IS 'other parameters or other content';

CREATE OPERATOR CLASS kll_ops DEFAULT FOR TYPE kll USING hash AS
    OPERATOR 1 =, FUNCTION 1 kll_hash_value(kll), FUNCTION 2 kll_hash_value_extended(kll, bigint);
COMMENT ON OPERATOR CLASS kll_ops USING hash IS 'for DISTINCT, UNION and hash joins';
COMMENT ON OPERATOR FAMILY kll_ops USING hash IS 'for DISTINCT, UNION and hash joins';

-- kll: merging and exchange

CREATE FUNCTION kll_merge(a kll, b kll) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_merge'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_merge(kll, kll) IS 'the union of two sketches; NULL counts as nothing';

CREATE OPERATOR || (LEFTARG = kll, RIGHTARG = kll, FUNCTION = kll_merge);
COMMENT ON OPERATOR || (kll, kll) IS 'the union of two sketches';

CREATE FUNCTION kll_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_combine'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION kll_serial(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_kll_serial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_serial(internal) IS 'aggregate serialization function';

CREATE FUNCTION kll_deserial(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_deserial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION kll_deserial(bytea, internal) IS 'aggregate deserialization function';

CREATE FUNCTION kll_final(internal) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_final'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_final(internal) IS 'aggregate final function';

CREATE FUNCTION kll_merge_transition(internal, kll) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_merge_transition(internal, kll) IS 'aggregate transition function';

CREATE AGGREGATE kll_merge_agg(sketch kll) (
    SFUNC = kll_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_merge_agg(kll) IS 'the union of the sketches';

CREATE FUNCTION kll_size_bytes(sketch kll) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_size_bytes'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_size_bytes(kll)
    IS 'the size of the state in ExDataSketch''s layout; pg_column_size gives the stored size';

CREATE FUNCTION kll_info(sketch kll) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_quantile_info'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_info(kll)
    IS 'parameters, count, representation, retained items and error bound';

CREATE FUNCTION kll_serialize(sketch kll) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_serialize(kll) IS 'the sketch as an EXSK frame for ExDataSketch';

CREATE FUNCTION kll_deserialize(data bytea) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_deserialize'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_deserialize(bytea) IS 'the sketch in an EXSK frame';

-- kll: building

CREATE FUNCTION kll_new(k integer DEFAULT 200) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION kll_new(integer) IS 'an empty sketch';

CREATE FUNCTION kll_transition(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_transition(internal, float8) IS 'aggregate transition function';

CREATE AGGREGATE kll_agg(value float8) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_agg(float8) IS 'a sketch of the values';

CREATE FUNCTION kll_transition(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION kll_transition(internal, interval) IS 'aggregate transition function';

CREATE AGGREGATE kll_agg(value interval) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_agg(interval) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION kll_weighted_transition(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5;
COMMENT ON FUNCTION kll_weighted_transition(internal, float8, bigint)
    IS 'aggregate transition function';

CREATE AGGREGATE kll_weighted_agg(value float8, weight bigint) (
    SFUNC = kll_weighted_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_weighted_agg(float8, bigint)
    IS 'a sketch of the values, each counted weight times';

CREATE FUNCTION kll_transition(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_transition(internal, float8, integer) IS 'aggregate transition function';

CREATE AGGREGATE kll_agg(value float8, k integer) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_agg(float8, integer) IS 'a sketch of the values';

CREATE FUNCTION kll_transition(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION kll_transition(internal, interval, integer) IS 'aggregate transition function';

CREATE AGGREGATE kll_agg(value interval, k integer) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_agg(interval, integer) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION kll_weighted_transition(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5;
COMMENT ON FUNCTION kll_weighted_transition(internal, float8, bigint, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE kll_weighted_agg(value float8, weight bigint, k integer) (
    SFUNC = kll_weighted_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_weighted_agg(float8, bigint, integer)
    IS 'a sketch of the values, each counted weight times';

CREATE FUNCTION kll_update(sketch kll, value float8, weight bigint DEFAULT 1) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_update'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_update(kll, float8, bigint) IS 'the sketch with a value added';

CREATE FUNCTION kll_update_many(sketch kll, items float8[]) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_update_many'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_update_many(kll, float8[]) IS 'the sketch with the values added';

CREATE FUNCTION kll_downsize(sketch kll, k integer) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_downsize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_downsize(kll, integer) IS 'the sketch at a smaller k';

CREATE FUNCTION kll_serialize_datasketches(sketch kll, item_type text DEFAULT 'float8')
    RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize_datasketches'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_serialize_datasketches(kll, text)
    IS 'the sketch as an Apache DataSketches image';

CREATE FUNCTION kll_deserialize_datasketches(data bytea) RETURNS kll
    AS 'MODULE_PATHNAME', 'exsketch_kll_deserialize_datasketches'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION kll_deserialize_datasketches(bytea)
    IS 'the sketch in an Apache DataSketches image';

-- kll: reading

CREATE FUNCTION kll_quantile(sketch kll, rank float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_quantile(kll, float8) IS 'the value at a rank, as percentile_disc';

CREATE FUNCTION kll_quantiles(sketch kll, ranks float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_quantiles'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_quantiles(kll, float8[]) IS 'the values at several ranks';

CREATE FUNCTION kll_rank(sketch kll, value float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_rank'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_rank(kll, float8) IS 'the fraction of items at or below the value';

CREATE FUNCTION kll_cdf(sketch kll, split_points float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_cdf'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_cdf(kll, float8[]) IS 'the rank of each split point';

CREATE FUNCTION kll_pmf(sketch kll, split_points float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_pmf'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_pmf(kll, float8[])
    IS 'the fractions of items between increasing split points';

CREATE FUNCTION kll_count(sketch kll) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_quantile_count'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_count(kll) IS 'the exact number of items';

CREATE FUNCTION kll_min_value(sketch kll) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_min_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_min_value(kll) IS 'the exact minimum';

CREATE FUNCTION kll_max_value(sketch kll) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_max_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_max_value(kll) IS 'the exact maximum';

CREATE FUNCTION kll_trimmed_mean(sketch kll, low float8 DEFAULT 0, high float8 DEFAULT 1)
    RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_trimmed_mean'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_trimmed_mean(kll, float8, float8) IS 'the mean between two ranks';

CREATE FUNCTION kll_quantile_bounds(
    sketch kll, rank float8, confidence float8 DEFAULT 0.99, OUT lower float8, OUT upper float8)
    RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_quantile_bounds'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_quantile_bounds(kll, float8, float8) IS 'where the true quantile lies';

CREATE FUNCTION kll_rank_bounds(
    sketch kll, value float8, confidence float8 DEFAULT 0.99, OUT lower float8, OUT upper float8)
    RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_rank_bounds'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_rank_bounds(kll, float8, float8) IS 'where the true rank lies';

CREATE FUNCTION kll_histogram(
    sketch kll, bins integer DEFAULT 10, low float8 DEFAULT NULL, high float8 DEFAULT NULL,
    OUT lower float8, OUT upper float8, OUT count bigint, OUT bar text) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_histogram'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100 ROWS 10;
COMMENT ON FUNCTION kll_histogram(kll, integer, float8, float8)
    IS 'counts in bins of equal width, with a bar for each';

-- req: the type

CREATE TYPE req;

CREATE FUNCTION req_in(cstring, oid, integer) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_in(cstring, oid, integer) IS 'text input';

CREATE FUNCTION req_out(req) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_out(req) IS 'text output';

CREATE FUNCTION req_recv(internal, oid, integer) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_recv'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_recv(internal, oid, integer) IS 'binary input';

CREATE FUNCTION req_send(req) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_send'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION req_send(req) IS 'binary output, and the cast to bytea';

CREATE FUNCTION req_typmod_in(cstring[]) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_req_typmod_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION req_typmod_in(cstring[]) IS 'type modifier input';

CREATE FUNCTION req_typmod_out(integer) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_req_typmod_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION req_typmod_out(integer) IS 'type modifier output';

CREATE TYPE req (
    INPUT = req_in, OUTPUT = req_out, RECEIVE = req_recv, SEND = req_send,
    TYPMOD_IN = req_typmod_in, TYPMOD_OUT = req_typmod_out,
    INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE req IS 'REQ sketch: quantiles whose rank error shrinks toward one end';

CREATE FUNCTION req_enforce_typmod(req, integer, boolean) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_enforce_typmod'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION req_enforce_typmod(req, integer, boolean)
    IS 'refuses a sketch whose parameters are not the type modifier''s';

CREATE FUNCTION req_from_bytea(bytea) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_from_bytea'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_from_bytea(bytea) IS 'the cast from bytea';

CREATE CAST (req AS req) WITH FUNCTION req_enforce_typmod(req, integer, boolean) AS IMPLICIT;
COMMENT ON CAST (req AS req) IS 'applies a type modifier';
CREATE CAST (bytea AS req) WITH FUNCTION req_from_bytea(bytea) AS ASSIGNMENT;
COMMENT ON CAST (bytea AS req) IS 'reads the stored form or an EXSK frame';
CREATE CAST (req AS bytea) WITH FUNCTION req_send(req) AS ASSIGNMENT;
COMMENT ON CAST (req AS bytea) IS 'the stored form with its checksum';

CREATE FUNCTION req_eq(req, req) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_eq'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_eq(req, req) IS 'implements =';

CREATE FUNCTION req_ne(req, req) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ne'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_ne(req, req) IS 'implements <>';

CREATE FUNCTION req_hash_value(req) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_hash_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION req_hash_value(req) IS 'hash support function';

CREATE FUNCTION req_hash_value_extended(req, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_hash_value_extended'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION req_hash_value_extended(req, bigint) IS 'hash support function';

CREATE OPERATOR = (
    LEFTARG = req, RIGHTARG = req, FUNCTION = req_eq, COMMUTATOR = =,
    RESTRICT = eqsel, JOIN = eqjoinsel, HASHES
);
COMMENT ON OPERATOR = (req, req) IS 'same parameters and same content';

CREATE OPERATOR <> (
    LEFTARG = req, RIGHTARG = req, FUNCTION = req_ne, COMMUTATOR = <>, NEGATOR = =,
    RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (req, req) IS 'other parameters or other content';

CREATE OPERATOR CLASS req_ops DEFAULT FOR TYPE req USING hash AS
    OPERATOR 1 =, FUNCTION 1 req_hash_value(req), FUNCTION 2 req_hash_value_extended(req, bigint);
COMMENT ON OPERATOR CLASS req_ops USING hash IS 'for DISTINCT, UNION and hash joins';
COMMENT ON OPERATOR FAMILY req_ops USING hash IS 'for DISTINCT, UNION and hash joins';

-- req: merging and exchange

CREATE FUNCTION req_merge(a req, b req) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_merge'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_merge(req, req) IS 'the union of two sketches; NULL counts as nothing';

CREATE OPERATOR || (LEFTARG = req, RIGHTARG = req, FUNCTION = req_merge);
COMMENT ON OPERATOR || (req, req) IS 'the union of two sketches';

CREATE FUNCTION req_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_combine'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION req_serial(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_req_serial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_serial(internal) IS 'aggregate serialization function';

CREATE FUNCTION req_deserial(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_deserial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION req_deserial(bytea, internal) IS 'aggregate deserialization function';

CREATE FUNCTION req_final(internal) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_final'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_final(internal) IS 'aggregate final function';

CREATE FUNCTION req_merge_transition(internal, req) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_merge_transition(internal, req) IS 'aggregate transition function';

CREATE AGGREGATE req_merge_agg(sketch req) (
    SFUNC = req_merge_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_merge_agg(req) IS 'the union of the sketches';

CREATE FUNCTION req_size_bytes(sketch req) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_size_bytes'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_size_bytes(req)
    IS 'the size of the state in ExDataSketch''s layout; pg_column_size gives the stored size';

CREATE FUNCTION req_info(sketch req) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_quantile_info'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_info(req)
    IS 'parameters, count, representation, retained items and error bound';

CREATE FUNCTION req_serialize(sketch req) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_serialize(req) IS 'the sketch as an EXSK frame for ExDataSketch';

CREATE FUNCTION req_deserialize(data bytea) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_deserialize'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_deserialize(bytea) IS 'the sketch in an EXSK frame';

-- req: building

CREATE FUNCTION req_new(k integer DEFAULT 12, hra boolean DEFAULT true) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION req_new(integer, boolean) IS 'an empty sketch';

CREATE FUNCTION req_combine_rows(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_combine_rows'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_combine_rows(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION req_transition(internal, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_transition(internal, float8) IS 'aggregate transition function';

CREATE AGGREGATE req_agg(value float8) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(float8) IS 'a sketch of the values';

CREATE FUNCTION req_transition(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION req_transition(internal, interval) IS 'aggregate transition function';

CREATE AGGREGATE req_agg(value interval) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(interval) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION req_weighted_transition(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5;
COMMENT ON FUNCTION req_weighted_transition(internal, float8, bigint)
    IS 'aggregate transition function';

CREATE AGGREGATE req_weighted_agg(value float8, weight bigint) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_weighted_agg(float8, bigint)
    IS 'a sketch of the values, each counted weight times';

CREATE FUNCTION req_transition(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_transition(internal, float8, integer) IS 'aggregate transition function';

CREATE AGGREGATE req_agg(value float8, k integer) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(float8, integer) IS 'a sketch of the values';

CREATE FUNCTION req_transition(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION req_transition(internal, interval, integer) IS 'aggregate transition function';

CREATE AGGREGATE req_agg(value interval, k integer) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(interval, integer) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION req_weighted_transition(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5;
COMMENT ON FUNCTION req_weighted_transition(internal, float8, bigint, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE req_weighted_agg(value float8, weight bigint, k integer) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_weighted_agg(float8, bigint, integer)
    IS 'a sketch of the values, each counted weight times';

CREATE FUNCTION req_transition(internal, float8, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_transition(internal, float8, integer, boolean)
    IS 'aggregate transition function';

CREATE AGGREGATE req_agg(value float8, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(float8, integer, boolean) IS 'a sketch of the values';

CREATE FUNCTION req_transition(internal, interval, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION req_transition(internal, interval, integer, boolean)
    IS 'aggregate transition function';

CREATE AGGREGATE req_agg(value interval, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(interval, integer, boolean) IS 'a sketch of the intervals, in seconds';

CREATE FUNCTION req_weighted_transition(internal, float8, bigint, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5;
COMMENT ON FUNCTION req_weighted_transition(internal, float8, bigint, integer, boolean)
    IS 'aggregate transition function';

CREATE AGGREGATE req_weighted_agg(value float8, weight bigint, k integer, hra boolean) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_weighted_agg(float8, bigint, integer, boolean)
    IS 'a sketch of the values, each counted weight times';

CREATE FUNCTION req_update(sketch req, value float8, weight bigint DEFAULT 1) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_update'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_update(req, float8, bigint) IS 'the sketch with a value added';

CREATE FUNCTION req_update_many(sketch req, items float8[]) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_update_many'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_update_many(req, float8[]) IS 'the sketch with the values added';

CREATE FUNCTION req_serialize_datasketches(sketch req) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize_datasketches'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_serialize_datasketches(req) IS 'the sketch as an Apache DataSketches image';

CREATE FUNCTION req_deserialize_datasketches(data bytea) RETURNS req
    AS 'MODULE_PATHNAME', 'exsketch_req_deserialize_datasketches'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION req_deserialize_datasketches(bytea)
    IS 'the sketch in an Apache DataSketches image';

-- req: reading

CREATE FUNCTION req_quantile(sketch req, rank float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_quantile'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_quantile(req, float8) IS 'the value at a rank, as percentile_disc';

CREATE FUNCTION req_quantiles(sketch req, ranks float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_quantiles'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_quantiles(req, float8[]) IS 'the values at several ranks';

CREATE FUNCTION req_rank(sketch req, value float8) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_rank'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_rank(req, float8) IS 'the fraction of items at or below the value';

CREATE FUNCTION req_cdf(sketch req, split_points float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_cdf'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_cdf(req, float8[]) IS 'the rank of each split point';

CREATE FUNCTION req_pmf(sketch req, split_points float8[]) RETURNS float8[]
    AS 'MODULE_PATHNAME', 'exsketch_pmf'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_pmf(req, float8[])
    IS 'the fractions of items between increasing split points';

CREATE FUNCTION req_count(sketch req) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_quantile_count'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_count(req) IS 'the exact number of items';

CREATE FUNCTION req_min_value(sketch req) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_min_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_min_value(req) IS 'the exact minimum';

CREATE FUNCTION req_max_value(sketch req) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_max_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_max_value(req) IS 'the exact maximum';

CREATE FUNCTION req_trimmed_mean(sketch req, low float8 DEFAULT 0, high float8 DEFAULT 1)
    RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_trimmed_mean'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_trimmed_mean(req, float8, float8) IS 'the mean between two ranks';

CREATE FUNCTION req_quantile_bounds(
    sketch req, rank float8, confidence float8 DEFAULT 0.99, OUT lower float8, OUT upper float8)
    RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_quantile_bounds'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_quantile_bounds(req, float8, float8) IS 'where the true quantile lies';

CREATE FUNCTION req_rank_bounds(
    sketch req, value float8, confidence float8 DEFAULT 0.99, OUT lower float8, OUT upper float8)
    RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_rank_bounds'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_rank_bounds(req, float8, float8) IS 'where the true rank lies';

CREATE FUNCTION req_histogram(
    sketch req, bins integer DEFAULT 10, low float8 DEFAULT NULL, high float8 DEFAULT NULL,
    OUT lower float8, OUT upper float8, OUT count bigint, OUT bar text) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_histogram'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100 ROWS 10;
COMMENT ON FUNCTION req_histogram(req, integer, float8, float8)
    IS 'counts in bins of equal width, with a bar for each';

-- ull: the type

CREATE TYPE ull;

CREATE FUNCTION ull_in(cstring, oid, integer) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_in(cstring, oid, integer) IS 'text input';

CREATE FUNCTION ull_out(ull) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_out(ull) IS 'text output';

CREATE FUNCTION ull_recv(internal, oid, integer) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_recv'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_recv(internal, oid, integer) IS 'binary input';

CREATE FUNCTION ull_send(ull) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_send'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION ull_send(ull) IS 'binary output, and the cast to bytea';

CREATE FUNCTION ull_typmod_in(cstring[]) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_ull_typmod_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ull_typmod_in(cstring[]) IS 'type modifier input';

CREATE FUNCTION ull_typmod_out(integer) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_ull_typmod_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION ull_typmod_out(integer) IS 'type modifier output';

CREATE TYPE ull (
    INPUT = ull_in, OUTPUT = ull_out, RECEIVE = ull_recv, SEND = ull_send,
    TYPMOD_IN = ull_typmod_in, TYPMOD_OUT = ull_typmod_out,
    INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE ull IS 'UltraLogLog sketch: distinct counts';

CREATE FUNCTION ull_enforce_typmod(ull, integer, boolean) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_enforce_typmod'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION ull_enforce_typmod(ull, integer, boolean)
    IS 'refuses a sketch whose parameters are not the type modifier''s';

CREATE FUNCTION ull_from_bytea(bytea) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_from_bytea'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_from_bytea(bytea) IS 'the cast from bytea';

CREATE CAST (ull AS ull) WITH FUNCTION ull_enforce_typmod(ull, integer, boolean) AS IMPLICIT;
COMMENT ON CAST (ull AS ull) IS 'applies a type modifier';
CREATE CAST (bytea AS ull) WITH FUNCTION ull_from_bytea(bytea) AS ASSIGNMENT;
COMMENT ON CAST (bytea AS ull) IS 'reads the stored form or an EXSK frame';
CREATE CAST (ull AS bytea) WITH FUNCTION ull_send(ull) AS ASSIGNMENT;
COMMENT ON CAST (ull AS bytea) IS 'the stored form with its checksum';

CREATE FUNCTION ull_eq(ull, ull) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_eq'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_eq(ull, ull) IS 'implements =';

CREATE FUNCTION ull_ne(ull, ull) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ne'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_ne(ull, ull) IS 'implements <>';

CREATE FUNCTION ull_hash_value(ull) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_hash_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION ull_hash_value(ull) IS 'hash support function';

CREATE FUNCTION ull_hash_value_extended(ull, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_hash_value_extended'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION ull_hash_value_extended(ull, bigint) IS 'hash support function';

CREATE OPERATOR = (
    LEFTARG = ull, RIGHTARG = ull, FUNCTION = ull_eq, COMMUTATOR = =,
    RESTRICT = eqsel, JOIN = eqjoinsel, HASHES
);
COMMENT ON OPERATOR = (ull, ull) IS 'same parameters and same content';

CREATE OPERATOR <> (
    LEFTARG = ull, RIGHTARG = ull, FUNCTION = ull_ne, COMMUTATOR = <>, NEGATOR = =,
    RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (ull, ull) IS 'other parameters or other content';

CREATE OPERATOR CLASS ull_ops DEFAULT FOR TYPE ull USING hash AS
    OPERATOR 1 =, FUNCTION 1 ull_hash_value(ull), FUNCTION 2 ull_hash_value_extended(ull, bigint);
COMMENT ON OPERATOR CLASS ull_ops USING hash IS 'for DISTINCT, UNION and hash joins';
COMMENT ON OPERATOR FAMILY ull_ops USING hash IS 'for DISTINCT, UNION and hash joins';

-- ull: merging and exchange

CREATE FUNCTION ull_merge(a ull, b ull) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_merge'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_merge(ull, ull) IS 'the union of two sketches; NULL counts as nothing';

CREATE OPERATOR || (LEFTARG = ull, RIGHTARG = ull, FUNCTION = ull_merge);
COMMENT ON OPERATOR || (ull, ull) IS 'the union of two sketches';

CREATE FUNCTION ull_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_combine'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION ull_serial(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_ull_serial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_serial(internal) IS 'aggregate serialization function';

CREATE FUNCTION ull_deserial(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_deserial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION ull_deserial(bytea, internal) IS 'aggregate deserialization function';

CREATE FUNCTION ull_final(internal) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_final'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_final(internal) IS 'aggregate final function';

CREATE FUNCTION ull_merge_transition(internal, ull) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_merge_transition(internal, ull) IS 'aggregate transition function';

CREATE AGGREGATE ull_merge_agg(sketch ull) (
    SFUNC = ull_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_merge_agg(ull) IS 'the union of the sketches';

CREATE FUNCTION ull_size_bytes(sketch ull) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_size_bytes'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_size_bytes(ull)
    IS 'the size of the state in ExDataSketch''s layout; pg_column_size gives the stored size';

CREATE FUNCTION ull_info(sketch ull) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_ull_info'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_info(ull)
    IS 'parameters, count, representation, retained items and error bound';

CREATE FUNCTION ull_serialize(sketch ull, state_version integer DEFAULT NULL) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_serialize(ull, integer) IS 'the sketch as an EXSK frame for ExDataSketch';

CREATE FUNCTION ull_deserialize(data bytea) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_deserialize'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_deserialize(bytea) IS 'the sketch in an EXSK frame';

-- ull: building

CREATE FUNCTION ull_new(p integer DEFAULT 14, seed bigint DEFAULT 0) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION ull_new(integer, bigint) IS 'an empty sketch';

CREATE FUNCTION ull_count_distinct_final(internal) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_ull_count_distinct_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_count_distinct_final(internal) IS 'aggregate final function';

CREATE FUNCTION ull_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION ull_transition(internal, anycompatible) IS 'aggregate transition function';

CREATE AGGREGATE ull_agg(item anycompatible) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_agg(anycompatible) IS 'a sketch of the distinct items';

CREATE AGGREGATE ull_count_distinct(item anycompatible) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_count_distinct_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_count_distinct(anycompatible) IS 'an estimate of count(DISTINCT item)';

CREATE FUNCTION ull_hashed_transition(internal, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_hashed_transition(internal, bigint) IS 'aggregate transition function';

CREATE AGGREGATE ull_hashed_agg(hash bigint) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hashed_agg(bigint) IS 'a sketch of items that are already hashed';

CREATE FUNCTION ull_transition(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION ull_transition(internal, anycompatible, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE ull_agg(item anycompatible, p integer) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_agg(anycompatible, integer) IS 'a sketch of the distinct items';

CREATE AGGREGATE ull_count_distinct(item anycompatible, p integer) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_count_distinct_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_count_distinct(anycompatible, integer)
    IS 'an estimate of count(DISTINCT item)';

CREATE FUNCTION ull_hashed_transition(internal, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_hashed_transition(internal, bigint, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE ull_hashed_agg(hash bigint, p integer) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hashed_agg(bigint, integer) IS 'a sketch of items that are already hashed';

CREATE FUNCTION ull_transition(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
COMMENT ON FUNCTION ull_transition(internal, anycompatible, integer, bigint)
    IS 'aggregate transition function';

CREATE AGGREGATE ull_agg(item anycompatible, p integer, seed bigint) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_agg(anycompatible, integer, bigint) IS 'a sketch of the distinct items';

CREATE FUNCTION ull_hashed_transition(internal, bigint, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION ull_hashed_transition(internal, bigint, integer, bigint)
    IS 'aggregate transition function';

CREATE AGGREGATE ull_hashed_agg(hash bigint, p integer, seed bigint) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial
);
COMMENT ON AGGREGATE ull_hashed_agg(bigint, integer, bigint)
    IS 'a sketch of items that are already hashed';

CREATE FUNCTION ull_update(sketch ull, item anycompatible) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_update'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_update(ull, anycompatible) IS 'the sketch with an item added';

CREATE FUNCTION ull_update_many(sketch ull, items anycompatiblearray) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_update_many'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_update_many(ull, anycompatiblearray) IS 'the sketch with the items added';

CREATE FUNCTION ull_update_hashed(sketch ull, hash bigint) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_update_hashed'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_update_hashed(ull, bigint) IS 'the sketch with an item added by its hash';

CREATE FUNCTION ull_downsize(sketch ull, p integer) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_downsize'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_downsize(ull, integer) IS 'what a build at a smaller p would have given';

CREATE FUNCTION ull_registers(sketch ull) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_ull_registers'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_registers(ull) IS 'the 2^p registers, as hash4j keeps them';

CREATE FUNCTION ull_from_registers(registers bytea, seed bigint DEFAULT 0) RETURNS ull
    AS 'MODULE_PATHNAME', 'exsketch_ull_from_registers'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION ull_from_registers(bytea, bigint) IS 'a sketch of hash4j''s registers';

-- ull: reading

CREATE FUNCTION ull_estimate(sketch ull) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_ull_estimate'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION ull_estimate(ull) IS 'the estimated number of distinct items';

CREATE FUNCTION ull_count(sketch ull) RETURNS float8
    AS 'MODULE_PATHNAME', 'exsketch_ull_estimate'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION ull_count(ull) IS 'another name for ull_estimate';

CREATE FUNCTION ull_bounds(
    sketch ull, confidence float8 DEFAULT 0.99, OUT lower float8, OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_ull_bounds'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 200;
COMMENT ON FUNCTION ull_bounds(ull, float8) IS 'where the true number of distinct items lies';

CREATE FUNCTION ull_overlap(
    a ull, b ull, confidence float8 DEFAULT 0.99, OUT estimate float8, OUT lower float8,
    OUT upper float8) RETURNS record
    AS 'MODULE_PATHNAME', 'exsketch_ull_overlap'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION ull_overlap(ull, ull, float8)
    IS 'the number of items in both sketches, with its bounds';

-- cms: the type

CREATE TYPE cms;

CREATE FUNCTION cms_in(cstring, oid, integer) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_in(cstring, oid, integer) IS 'text input';

CREATE FUNCTION cms_out(cms) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_out(cms) IS 'text output';

CREATE FUNCTION cms_recv(internal, oid, integer) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_recv'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_recv(internal, oid, integer) IS 'binary input';

CREATE FUNCTION cms_send(cms) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_send'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION cms_send(cms) IS 'binary output, and the cast to bytea';

CREATE FUNCTION cms_typmod_in(cstring[]) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_cms_typmod_in'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION cms_typmod_in(cstring[]) IS 'type modifier input';

CREATE FUNCTION cms_typmod_out(integer) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exsketch_cms_typmod_out'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION cms_typmod_out(integer) IS 'type modifier output';

CREATE TYPE cms (
    INPUT = cms_in, OUTPUT = cms_out, RECEIVE = cms_recv, SEND = cms_send,
    TYPMOD_IN = cms_typmod_in, TYPMOD_OUT = cms_typmod_out,
    INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE cms IS 'Count-Min sketch: frequencies';

CREATE FUNCTION cms_enforce_typmod(cms, integer, boolean) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_enforce_typmod'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION cms_enforce_typmod(cms, integer, boolean)
    IS 'refuses a sketch whose parameters are not the type modifier''s';

CREATE FUNCTION cms_from_bytea(bytea) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_from_bytea'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_from_bytea(bytea) IS 'the cast from bytea';

CREATE CAST (cms AS cms) WITH FUNCTION cms_enforce_typmod(cms, integer, boolean) AS IMPLICIT;
COMMENT ON CAST (cms AS cms) IS 'applies a type modifier';
CREATE CAST (bytea AS cms) WITH FUNCTION cms_from_bytea(bytea) AS ASSIGNMENT;
COMMENT ON CAST (bytea AS cms) IS 'reads the stored form or an EXSK frame';
CREATE CAST (cms AS bytea) WITH FUNCTION cms_send(cms) AS ASSIGNMENT;
COMMENT ON CAST (cms AS bytea) IS 'the stored form with its checksum';

CREATE FUNCTION cms_eq(cms, cms) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_eq'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_eq(cms, cms) IS 'implements =';

CREATE FUNCTION cms_ne(cms, cms) RETURNS boolean
    AS 'MODULE_PATHNAME', 'exsketch_ne'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_ne(cms, cms) IS 'implements <>';

CREATE FUNCTION cms_hash_value(cms) RETURNS integer
    AS 'MODULE_PATHNAME', 'exsketch_hash_value'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION cms_hash_value(cms) IS 'hash support function';

CREATE FUNCTION cms_hash_value_extended(cms, bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_hash_value_extended'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION cms_hash_value_extended(cms, bigint) IS 'hash support function';

CREATE OPERATOR = (
    LEFTARG = cms, RIGHTARG = cms, FUNCTION = cms_eq, COMMUTATOR = =,
    RESTRICT = eqsel, JOIN = eqjoinsel, HASHES
);
COMMENT ON OPERATOR = (cms, cms) IS 'same parameters and same content';

CREATE OPERATOR <> (
    LEFTARG = cms, RIGHTARG = cms, FUNCTION = cms_ne, COMMUTATOR = <>, NEGATOR = =,
    RESTRICT = neqsel, JOIN = neqjoinsel
);
COMMENT ON OPERATOR <> (cms, cms) IS 'other parameters or other content';

CREATE OPERATOR CLASS cms_ops DEFAULT FOR TYPE cms USING hash AS
    OPERATOR 1 =, FUNCTION 1 cms_hash_value(cms), FUNCTION 2 cms_hash_value_extended(cms, bigint);
COMMENT ON OPERATOR CLASS cms_ops USING hash IS 'for DISTINCT, UNION and hash joins';
COMMENT ON OPERATOR FAMILY cms_ops USING hash IS 'for DISTINCT, UNION and hash joins';

-- cms: merging and exchange

CREATE FUNCTION cms_merge(a cms, b cms) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_merge'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 300;
COMMENT ON FUNCTION cms_merge(cms, cms) IS 'the union of two sketches; NULL counts as nothing';

CREATE OPERATOR || (LEFTARG = cms, RIGHTARG = cms, FUNCTION = cms_merge);
COMMENT ON OPERATOR || (cms, cms) IS 'the union of two sketches';

CREATE FUNCTION cms_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_combine'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION cms_serial(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_cms_serial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_serial(internal) IS 'aggregate serialization function';

CREATE FUNCTION cms_deserial(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_deserial'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION cms_deserial(bytea, internal) IS 'aggregate deserialization function';

CREATE FUNCTION cms_final(internal) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_final'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_final(internal) IS 'aggregate final function';

CREATE FUNCTION cms_merge_transition(internal, cms) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_merge_transition(internal, cms) IS 'aggregate transition function';

CREATE AGGREGATE cms_merge_agg(sketch cms) (
    SFUNC = cms_merge_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_merge_agg(cms) IS 'the union of the sketches';

CREATE FUNCTION cms_size_bytes(sketch cms) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_size_bytes'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_size_bytes(cms)
    IS 'the size of the state in ExDataSketch''s layout; pg_column_size gives the stored size';

CREATE FUNCTION cms_info(sketch cms) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exsketch_cms_info'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION cms_info(cms)
    IS 'parameters, count, representation, retained items and error bound';

CREATE FUNCTION cms_serialize(sketch cms) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exsketch_serialize'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION cms_serialize(cms) IS 'the sketch as an EXSK frame for ExDataSketch';

CREATE FUNCTION cms_deserialize(data bytea) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_deserialize'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION cms_deserialize(bytea) IS 'the sketch in an EXSK frame';

-- cms: building

CREATE FUNCTION cms_new(
    width integer DEFAULT 2048, depth integer DEFAULT 5, counter_width integer DEFAULT 32,
    seed bigint DEFAULT 0, compat boolean DEFAULT false) RETURNS cms
    AS 'MODULE_PATHNAME', 'exsketch_cms_new'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION cms_new(integer, integer, integer, bigint, boolean) IS 'an empty sketch';

CREATE FUNCTION cms_transition(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION cms_transition(internal, anycompatible) IS 'aggregate transition function';

CREATE AGGREGATE cms_agg(item anycompatible) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_agg(anycompatible) IS 'a sketch of how often each item occurs';

CREATE FUNCTION cms_weighted_transition(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 4;
COMMENT ON FUNCTION cms_weighted_transition(internal, anycompatible, bigint)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_weighted_agg(item anycompatible, increment bigint) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_weighted_agg(anycompatible, bigint)
    IS 'a sketch of the sum of increments for each item';

CREATE FUNCTION cms_hashed_transition(internal, bigint, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION cms_hashed_transition(internal, bigint, bigint)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_hashed_agg(hash bigint, increment bigint) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_hashed_agg(bigint, bigint) IS 'a sketch of items that are already hashed';

CREATE FUNCTION cms_transition(internal, anycompatible, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION cms_transition(internal, anycompatible, integer, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_agg(item anycompatible, width integer, depth integer) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_agg(anycompatible, integer, integer)
    IS 'a sketch of how often each item occurs';

CREATE FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 4;
COMMENT ON FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_weighted_agg(anycompatible, bigint, integer, integer)
    IS 'a sketch of the sum of increments for each item';

CREATE FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_hashed_agg(hash bigint, increment bigint, width integer, depth integer) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_hashed_agg(bigint, bigint, integer, integer)
    IS 'a sketch of items that are already hashed';

CREATE FUNCTION cms_transition(internal, anycompatible, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION cms_transition(internal, anycompatible, integer, integer, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_agg(item anycompatible, width integer, depth integer, counter_width integer) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_agg(anycompatible, integer, integer, integer)
    IS 'a sketch of how often each item occurs';

CREATE FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer, integer)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 4;
COMMENT ON FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_weighted_agg(anycompatible, bigint, integer, integer, integer)
    IS 'a sketch of the sum of increments for each item';

CREATE FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer, integer)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer, integer)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_hashed_agg(bigint, bigint, integer, integer, integer)
    IS 'a sketch of items that are already hashed';

CREATE FUNCTION cms_transition(internal, anycompatible, integer, integer, integer, bigint)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION cms_transition(internal, anycompatible, integer, integer, integer, bigint)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer, seed bigint) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_agg(anycompatible, integer, integer, integer, bigint)
    IS 'a sketch of how often each item occurs';

CREATE FUNCTION cms_weighted_transition(
    internal, anycompatible, bigint, integer, integer, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 4;
COMMENT ON FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer, integer, bigint)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_weighted_agg(anycompatible, bigint, integer, integer, integer, bigint)
    IS 'a sketch of the sum of increments for each item';

CREATE FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer, integer, bigint)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer, integer, bigint)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_hashed_agg(bigint, bigint, integer, integer, integer, bigint)
    IS 'a sketch of items that are already hashed';

CREATE FUNCTION cms_transition(internal, anycompatible, integer, integer, integer, bigint, boolean)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION cms_transition(internal, anycompatible, integer, integer, integer, bigint, boolean)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer, seed bigint,
    compat boolean) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_agg(anycompatible, integer, integer, integer, bigint, boolean)
    IS 'a sketch of how often each item occurs';

CREATE FUNCTION cms_weighted_transition(
    internal, anycompatible, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 4;
COMMENT ON FUNCTION cms_weighted_transition(internal, anycompatible, bigint, integer, integer, integer, bigint, boolean)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint, compat boolean) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_weighted_agg(anycompatible, bigint, integer, integer, integer, bigint, boolean)
    IS 'a sketch of the sum of increments for each item';

CREATE FUNCTION cms_hashed_transition(
    internal, bigint, bigint, integer, integer, integer, bigint, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 3;
COMMENT ON FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer, integer, bigint, boolean)
    IS 'aggregate transition function';

CREATE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer, seed bigint,
    compat boolean) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial
);
COMMENT ON AGGREGATE cms_hashed_agg(bigint, bigint, integer, integer, integer, bigint, boolean)
    IS 'a sketch of items that are already hashed';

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

-- cms: reading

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
