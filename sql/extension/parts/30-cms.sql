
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
