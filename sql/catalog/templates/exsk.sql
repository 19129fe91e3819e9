-- ExDataSketch's format

CREATE FUNCTION @_size_bytes(sketch @) RETURNS bigint
    AS 'MODULE_PATHNAME', 'exsketch_size_bytes'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION @_size_bytes(@)
    IS 'the size of the state in ExDataSketch''s layout; pg_column_size gives the stored size';

CREATE FUNCTION @_deserialize(data bytea) RETURNS @
    AS 'MODULE_PATHNAME', 'exsketch_@_deserialize'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 300;
COMMENT ON FUNCTION @_deserialize(bytea) IS 'the sketch in an EXSK frame';
