
-- kll and req: buckets, and imports from tdigest

CREATE FUNCTION kll_buckets(
    sketch kll, edges float8[],
    OUT bucket integer, OUT lower float8, OUT upper float8, OUT count bigint) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_buckets'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20 ROWS 10;
COMMENT ON FUNCTION kll_buckets(kll, float8[])
    IS 'counts below, between and above the given edges';

CREATE FUNCTION req_buckets(
    sketch req, edges float8[],
    OUT bucket integer, OUT lower float8, OUT upper float8, OUT count bigint) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'exsketch_buckets'
    LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20 ROWS 10;
COMMENT ON FUNCTION req_buckets(req, float8[])
    IS 'counts below, between and above the given edges';
