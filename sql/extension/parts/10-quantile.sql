
-- kll and req: numeric values, interpolation, the sum and the mean
--
-- There is no X_agg(numeric, integer). It would make X_agg($1, 200) ambiguous, which resolves only
-- because float8 is the one type of value that the integer could be cast to.

CREATE FUNCTION kll_transition(internal, numeric) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_kll_numeric_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION kll_transition(internal, numeric) IS 'aggregate transition function';

CREATE AGGREGATE kll_agg(value numeric) (
    SFUNC = kll_transition, STYPE = internal, SSPACE = 24576, PARALLEL = SAFE,
    FINALFUNC = kll_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = kll_combine, SERIALFUNC = kll_serial, DESERIALFUNC = kll_deserial
);
COMMENT ON AGGREGATE kll_agg(numeric) IS 'a sketch of the values';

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
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_transition(internal, numeric) IS 'aggregate transition function';

CREATE AGGREGATE req_agg(value numeric) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(numeric) IS 'a sketch of the values';

CREATE FUNCTION req_transition(internal, numeric, integer, boolean) RETURNS internal
    AS 'MODULE_PATHNAME', 'exsketch_req_numeric_transition'
    LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION req_transition(internal, numeric, integer, boolean)
    IS 'aggregate transition function';

CREATE AGGREGATE req_agg(value numeric, k integer, hra boolean) (
    SFUNC = req_transition, STYPE = internal, SSPACE = 40960, PARALLEL = SAFE,
    FINALFUNC = req_final, FINALFUNC_MODIFY = READ_ONLY,
    COMBINEFUNC = req_combine_rows, SERIALFUNC = req_serial, DESERIALFUNC = req_deserial
);
COMMENT ON AGGREGATE req_agg(numeric, integer, boolean) IS 'a sketch of the values';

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
