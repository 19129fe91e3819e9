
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

CREATE OR REPLACE AGGREGATE kll_agg(value float8) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_moving(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, interval) IS 'moving-aggregate transition function';

ALTER FUNCTION kll_transition(internal, interval) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE kll_agg(value interval) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_moving(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, numeric) IS 'moving-aggregate transition function';

ALTER FUNCTION kll_transition(internal, numeric) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE kll_agg(value numeric) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_moving(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, float8, integer) IS 'moving-aggregate transition function';

ALTER FUNCTION kll_transition(internal, float8, integer) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE kll_agg(value float8, k integer) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_moving(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_moving(internal, interval, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION kll_transition(internal, interval, integer) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE kll_agg(value interval, k integer) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_merge_moving(internal, kll) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION kll_merge_moving(internal, kll) IS 'moving-aggregate transition function';

CREATE OR REPLACE AGGREGATE kll_merge_agg(sketch kll) (
    SFUNC = kll_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_weighted_moving(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_weighted_moving(internal, float8, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION kll_weighted_transition(internal, float8, bigint)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE kll_weighted_agg(value float8, weight bigint) (
    SFUNC = kll_weighted_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION kll_weighted_moving(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION kll_weighted_moving(internal, float8, bigint, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION kll_weighted_transition(internal, float8, bigint, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE kll_weighted_agg(value float8, weight bigint, k integer) (
    SFUNC = kll_weighted_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = kll_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE AGGREGATE sum(sketch kll) (
    SFUNC = kll_merge_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial,
    MSFUNC = kll_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE req_agg(value float8) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, interval) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, interval) IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, interval) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE req_agg(value interval) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, numeric) IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, numeric) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE req_agg(value numeric) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, float8, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, float8, integer) IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, float8, integer) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE req_agg(value float8, k integer) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, interval, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, interval, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, interval, integer) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE req_agg(value interval, k integer) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, float8, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, float8, integer, boolean)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, float8, integer, boolean)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE req_agg(value float8, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, interval, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_interval_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, interval, integer, boolean)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, interval, integer, boolean)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE req_agg(value interval, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_moving(internal, numeric, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_numeric_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_moving(internal, numeric, integer, boolean)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_transition(internal, numeric, integer, boolean)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE req_agg(value numeric, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_merge_moving(internal, req) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION req_merge_moving(internal, req) IS 'moving-aggregate transition function';

CREATE OR REPLACE AGGREGATE req_merge_agg(sketch req) (
    SFUNC = req_merge_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_weighted_moving(internal, float8, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_weighted_moving(internal, float8, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_weighted_transition(internal, float8, bigint)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE req_weighted_agg(value float8, weight bigint) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_weighted_moving(internal, float8, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_weighted_moving(internal, float8, bigint, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_weighted_transition(internal, float8, bigint, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE req_weighted_agg(value float8, weight bigint, k integer) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION req_weighted_moving(internal, float8, bigint, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION req_weighted_moving(internal, float8, bigint, integer, boolean)
    IS 'moving-aggregate transition function';

ALTER FUNCTION req_weighted_transition(internal, float8, bigint, integer, boolean)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE req_weighted_agg(value float8, weight bigint, k integer, hra boolean) (
    SFUNC = req_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = req_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE AGGREGATE sum(sketch req) (
    SFUNC = req_merge_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial,
    MSFUNC = req_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE ull_agg(item anycompatible) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION ull_transition(internal, anycompatible, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE ull_agg(item anycompatible, p integer) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_moving(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_moving(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION ull_transition(internal, anycompatible, integer, bigint)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE ull_agg(item anycompatible, p integer, seed bigint) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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
    MSFUNC = ull_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = ull_count_distinct_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE OR REPLACE AGGREGATE ull_count_distinct(item anycompatible, p integer) (
    SFUNC = ull_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_count_distinct_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = ull_count_distinct_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_hashed_moving(internal, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hashed_moving(internal, bigint) IS 'moving-aggregate transition function';

ALTER FUNCTION ull_hashed_transition(internal, bigint) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE ull_hashed_agg(hash bigint) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hashed_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_hashed_moving(internal, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hashed_moving(internal, bigint, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION ull_hashed_transition(internal, bigint, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE ull_hashed_agg(hash bigint, p integer) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hashed_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_hashed_moving(internal, bigint, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hashed_moving(internal, bigint, integer, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION ull_hashed_transition(internal, bigint, integer, bigint)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE ull_hashed_agg(hash bigint, p integer, seed bigint) (
    SFUNC = ull_hashed_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hashed_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_hll_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hll_moving(internal, anycompatible)
    IS 'moving-aggregate transition function';

ALTER FUNCTION ull_hll_transition(internal, anycompatible) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE ull_hll_agg(item anycompatible) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hll_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_hll_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hll_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION ull_hll_transition(internal, anycompatible, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE ull_hll_agg(item anycompatible, p integer) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hll_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_hll_moving(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_ull_hll_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION ull_hll_moving(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION ull_hll_transition(internal, anycompatible, integer, bigint)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE ull_hll_agg(item anycompatible, p integer, seed bigint) (
    SFUNC = ull_hll_transition, STYPE = internal, SSPACE = 2048, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_hll_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION ull_merge_moving(internal, ull) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION ull_merge_moving(internal, ull) IS 'moving-aggregate transition function';

CREATE OR REPLACE AGGREGATE ull_merge_agg(sketch ull) (
    SFUNC = ull_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = ull_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE AGGREGATE sum(sketch ull) (
    SFUNC = ull_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = ull_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = ull_combine, SERIALFUNC = ull_serial, DESERIALFUNC = ull_deserial,
    MSFUNC = ull_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE cms_agg(item anycompatible) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_moving(internal, anycompatible, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible, integer, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_transition(internal, anycompatible, integer, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE cms_agg(item anycompatible, width integer, depth integer) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_moving(internal, anycompatible, integer, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_moving(internal, anycompatible, integer, integer, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_transition(internal, anycompatible, integer, integer, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer
) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer, seed bigint
) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE cms_agg(
    item anycompatible, width integer, depth integer, counter_width integer, seed bigint,
    compat boolean
) (
    SFUNC = cms_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_hashed_moving(internal, bigint, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_hashed_transition(internal, bigint, bigint)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE cms_hashed_agg(hash bigint, increment bigint) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_hashed_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_hashed_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_hashed_moving(internal, bigint, bigint, integer, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_hashed_transition(internal, bigint, bigint, integer, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer
) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_hashed_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer
) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_hashed_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer, seed bigint
) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_hashed_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE cms_hashed_agg(
    hash bigint, increment bigint, width integer, depth integer, counter_width integer, seed bigint,
    compat boolean
) (
    SFUNC = cms_hashed_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_hashed_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_merge_moving(internal, cms) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION cms_merge_moving(internal, cms) IS 'moving-aggregate transition function';

CREATE OR REPLACE AGGREGATE cms_merge_agg(sketch cms) (
    SFUNC = cms_merge_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION cms_weighted_moving(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_cms_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION cms_weighted_moving(internal, anycompatible, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION cms_weighted_transition(internal, anycompatible, bigint)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE cms_weighted_agg(item anycompatible, increment bigint) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer
) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer
) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint
) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

CREATE OR REPLACE AGGREGATE cms_weighted_agg(
    item anycompatible, increment bigint, width integer, depth integer, counter_width integer,
    seed bigint, compat boolean
) (
    SFUNC = cms_weighted_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = cms_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE AGGREGATE sum(sketch cms) (
    SFUNC = cms_merge_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = cms_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = cms_combine, SERIALFUNC = cms_serial, DESERIALFUNC = cms_deserial,
    MSFUNC = cms_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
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

ALTER FUNCTION topk_transition(internal, anycompatible) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE topk_agg(item anycompatible) (
    SFUNC = topk_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION topk_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION topk_transition(internal, anycompatible, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE topk_agg(item anycompatible, capacity integer) (
    SFUNC = topk_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION topk_merge_moving(internal, topk) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION topk_merge_moving(internal, topk) IS 'moving-aggregate transition function';

CREATE OR REPLACE AGGREGATE topk_merge_agg(sketch topk) (
    SFUNC = topk_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION topk_weighted_moving(internal, anycompatible, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_weighted_moving(internal, anycompatible, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION topk_weighted_transition(internal, anycompatible, bigint)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE topk_weighted_agg(item anycompatible, weight bigint) (
    SFUNC = topk_weighted_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION topk_weighted_moving(internal, anycompatible, bigint, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_topk_weighted_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION topk_weighted_moving(internal, anycompatible, bigint, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION topk_weighted_transition(internal, anycompatible, bigint, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE topk_weighted_agg(item anycompatible, weight bigint, capacity integer) (
    SFUNC = topk_weighted_transition, STYPE = internal, SSPACE = 1024, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine_rows, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_weighted_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE AGGREGATE sum(sketch topk) (
    SFUNC = topk_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = topk_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = topk_combine, SERIALFUNC = topk_serial, DESERIALFUNC = topk_deserial,
    MSFUNC = topk_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = topk_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE sum(topk) IS 'topk_merge_agg, under a name that Citus runs on the shards';

-- topk: costs

ALTER FUNCTION topk_combine(internal, internal) COST 2;
ALTER FUNCTION topk_combine_rows(internal, internal) COST 2;
ALTER FUNCTION topk_deserial(bytea, internal) COST 2;
ALTER FUNCTION topk_final(internal) COST 2;
ALTER FUNCTION topk_serial(internal) COST 2;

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

ALTER FUNCTION theta_transition(internal, anycompatible) SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE theta_agg(item anycompatible) (
    SFUNC = theta_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION theta_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION theta_transition(internal, anycompatible, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE theta_agg(item anycompatible, k integer) (
    SFUNC = theta_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION theta_moving(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_moving(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION theta_transition(internal, anycompatible, integer, bigint)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE theta_agg(item anycompatible, k integer, seed bigint) (
    SFUNC = theta_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION theta_datasketches_moving(internal, anycompatible) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_datasketches_moving(internal, anycompatible)
    IS 'moving-aggregate transition function';

ALTER FUNCTION theta_datasketches_transition(internal, anycompatible)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE theta_datasketches_agg(item anycompatible) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_datasketches_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION theta_datasketches_moving(internal, anycompatible, integer) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_datasketches_moving(internal, anycompatible, integer)
    IS 'moving-aggregate transition function';

ALTER FUNCTION theta_datasketches_transition(internal, anycompatible, integer)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE theta_datasketches_agg(item anycompatible, k integer) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_datasketches_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION theta_datasketches_moving(internal, anycompatible, integer, bigint) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_datasketches_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_datasketches_moving(internal, anycompatible, integer, bigint)
    IS 'moving-aggregate transition function';

ALTER FUNCTION theta_datasketches_transition(internal, anycompatible, integer, bigint)
    SUPPORT exsketch_transition_support;

CREATE OR REPLACE AGGREGATE theta_datasketches_agg(item anycompatible, k integer, seed bigint) (
    SFUNC = theta_datasketches_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine_rows, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_datasketches_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION theta_intersect_moving(internal, theta) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION theta_intersect_moving(internal, theta)
    IS 'moving-aggregate transition function';

CREATE FUNCTION theta_intersect_moving_final(internal) RETURNS theta
    AS 'MODULE_PATHNAME', 'exsketch_theta_intersect_moving_final'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_intersect_moving_final(internal) IS 'moving-aggregate final function';

CREATE OR REPLACE AGGREGATE theta_intersect_agg(sketch theta) (
    SFUNC = theta_intersect_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_intersect_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine, SERIALFUNC = theta_intersect_serial, DESERIALFUNC = theta_intersect_deserial,
    MSFUNC = theta_intersect_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = theta_intersect_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE FUNCTION theta_merge_moving(internal, theta) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_merge_moving'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION theta_merge_moving(internal, theta) IS 'moving-aggregate transition function';

CREATE OR REPLACE AGGREGATE theta_merge_agg(sketch theta) (
    SFUNC = theta_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);

CREATE AGGREGATE sum(sketch theta) (
    SFUNC = theta_merge_transition, STYPE = internal, SSPACE = 16384, PARALLEL = SAFE,
    FINALFUNC = theta_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = theta_combine, SERIALFUNC = theta_serial, DESERIALFUNC = theta_deserial,
    MSFUNC = theta_merge_moving, MINVFUNC = exsketch_moving_inverse, MSTYPE = internal,
    MFINALFUNC = theta_moving_final, MFINALFUNC_MODIFY = READ_ONLY
);
COMMENT ON AGGREGATE sum(theta) IS 'theta_merge_agg, under a name that Citus runs on the shards';

-- theta: costs

ALTER FUNCTION theta_combine(internal, internal) COST 2;
ALTER FUNCTION theta_combine_rows(internal, internal) COST 2;
ALTER FUNCTION theta_deserial(bytea, internal) COST 2;
ALTER FUNCTION theta_final(internal) COST 2;
ALTER FUNCTION theta_intersect_deserial(bytea, internal) COST 2;
ALTER FUNCTION theta_intersect_final(internal) COST 2;
ALTER FUNCTION theta_intersect_serial(internal) COST 2;
ALTER FUNCTION theta_serial(internal) COST 2;
