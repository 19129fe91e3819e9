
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
