-- Fills the table calls with every way to call the installed functions and operators that a user
-- or a driver may have written, and with what each gives. outcome() gives it again later.

CREATE TABLE calls (call text, argument text, plain boolean, outcome text);

-- The type that a driver is told for $1, and the result's type and value; or the SQLSTATE.
CREATE FUNCTION outcome(call text, argument text, OUT outcome text) LANGUAGE plpgsql
SET client_min_messages = error AS $$
DECLARE
    parameters text;
BEGIN
    BEGIN
        EXECUTE format('PREPARE probe AS SELECT min(pg_typeof(r)::text) || '' '' || md5(array_agg(r::text)::text)
                        FROM (SELECT %s AS r OFFSET 0) result', call);
    EXCEPTION WHEN OTHERS THEN
        outcome := 'unresolved ' || SQLSTATE;
        RETURN;
    END;
    SELECT parameter_types INTO parameters FROM pg_prepared_statements WHERE name = 'probe';
    BEGIN
        EXECUTE 'EXECUTE probe' || coalesce('(' || argument || ')', '') INTO outcome;
    EXCEPTION WHEN OTHERS THEN
        outcome := 'failed ' || SQLSTATE;
    END;
    outcome := concat(outcome, ' ', parameters);
    DEALLOCATE probe;
END $$;

CREATE FUNCTION evaluate(expression text, OUT value text) LANGUAGE plpgsql
AS $$ BEGIN EXECUTE format('SELECT (%s)::text', expression) INTO value; END $$;

-- A good value for an argument.
CREATE FUNCTION sample(function text, name text, type regtype) RETURNS text LANGUAGE sql RETURN CASE
    WHEN function = 'ull_serialize_hll' AND name = 'sketch' THEN evaluate('ull_hll_agg(1)')
    WHEN function = 'theta_serialize_datasketches' THEN evaluate('theta_datasketches_agg(1)')
    WHEN type::text IN ('kll', 'req') THEN CASE type::text WHEN 'kll' THEN kll_update_many(NULL, '{1,2,3}')::text
                                                           ELSE req_update_many(NULL, '{1,2,3}')::text END
    WHEN type::text = 'ull' THEN ull_update(ull_new(8), 1)::text
    WHEN type::text = 'cms' THEN cms_update(cms_new(8, 2), 1)::text
    WHEN type::text IN ('topk', 'theta') THEN evaluate(format('%s_update(NULL, 1)', type))
    WHEN function ~ '^(kll|req)_deserialize_tdigest$' AND name = 'data' THEN '\x00000001000000000000000100000064000000013ff00000000000000000000000000001'
    WHEN function = 'ull_deserialize_hll' AND name = 'data' THEN '\x118b7f'
    WHEN function = 'ull_serialize_hll' AND name = 'regwidth' THEN '5'
    WHEN function = 'topk_deserialize_datasketches' THEN CASE name WHEN 'data' THEN '\x01010a0303050000' ELSE 'text' END
    WHEN function = 'theta_deserialize_datasketches' AND name <> 'k'
        THEN CASE name WHEN 'data' THEN '\x01030300001ecc93' ELSE '9001' END
    WHEN name = 'counts' THEN '{"a": 1}'
    WHEN name = 'capacity' OR (name = 'k' AND function ~ '^theta') THEN '32'
    WHEN function = 'kll_deserialize' THEN kll_serialize(kll_new())::text
    WHEN function = 'req_deserialize' THEN req_serialize(req_new())::text
    WHEN function = 'ull_deserialize' THEN ull_serialize(ull_new(4))::text
    WHEN function = 'cms_deserialize' THEN cms_serialize(cms_new(8, 2))::text
    WHEN function = 'kll_deserialize_datasketches' THEN kll_serialize_datasketches(kll_new())::text
    WHEN function = 'req_deserialize_datasketches' THEN req_serialize_datasketches(req_new())::text
    WHEN name = 'registers' THEN ull_registers(ull_new(4))::text
    WHEN name = 'item_type' THEN 'float4'
    WHEN name = 'counter_width' THEN '64'
    WHEN name = 'confidence' THEN '0.75'
    WHEN name = 'low' THEN '0'
    WHEN name IN ('k', 'p', 'width') THEN '8'
    WHEN type::text ~ '\[\]|array' THEN '{0,1}'
    ELSE '1' END;

CREATE TEMP TABLE routines AS
SELECT oid, proname::text AS name, pronargs, pronargdefaults, proargnames, proargtypes::regtype[] AS types,
       proname || '(%s)' AS shape, ', ' AS separator, prokind = 'f' AS takes_names
FROM pg_proc
WHERE proargnames IS NOT NULL AND oid IN (
    SELECT objid FROM pg_depend JOIN pg_extension e ON e.oid = refobjid WHERE extname = 'exsketch' AND deptype = 'e')
UNION ALL
SELECT oid, oprname, 2, 0, NULL, ARRAY[oprleft, oprright]::regtype[], '%s', format(' %s ', oprname), false
FROM pg_operator WHERE oprleft::regtype::text IN (TABLE released_types);

CREATE TEMP TABLE arguments AS
SELECT oid, place, proargnames[place] AS label, type, literal,
       literal || '::' || CASE type::text WHEN 'anycompatible' THEN 'int' WHEN 'anycompatiblearray' THEN 'int[]'
                                          ELSE type::text END AS typed
FROM routines, unnest(types) WITH ORDINALITY list (type, place), quote_literal(sample(name, proargnames[place], type)) literal;

CREATE DOMAIN amount AS numeric;

-- Other ways to write one argument. Place 0 stands for none.
CREATE TEMP TABLE spellings AS
SELECT oid, place, spelling, CASE spelling WHEN '$1' THEN literal END AS argument
FROM arguments, unnest(ARRAY[literal, 'NULL', '$1'] || ARRAY(
    SELECT literal || '::' || other || CASE WHEN literal LIKE '''{%' THEN '[]' ELSE '' END
    FROM unnest('{int2,int4,int8,float4,float8,numeric,amount,varchar}'::text[]) other
    WHERE literal ~ '^''[{\df]' AND (literal <> '''0.75''' OR other !~ '^int'))) spelling
UNION ALL
SELECT oid, 0, NULL, NULL FROM routines;

INSERT INTO calls
SELECT format(shape, (SELECT string_agg(CASE WHEN a.place = s.place THEN spelling ELSE typed END, separator ORDER BY a.place)
                      FROM arguments a WHERE a.oid = r.oid AND a.place <= given)), argument, s.place = 0
FROM routines r JOIN spellings s USING (oid), generate_series(pronargs - pronargdefaults, pronargs) given
WHERE s.place <= given;

-- All arguments untyped; and by name, with each one that has a default left out in turn.
INSERT INTO calls
SELECT format(shape, string_agg(literal, separator ORDER BY place)), NULL, false
FROM routines JOIN arguments USING (oid), generate_series(pronargs - pronargdefaults, pronargs) given
WHERE place <= given GROUP BY oid, shape, given
UNION ALL
SELECT format(shape, string_agg(label || ' => ' || typed, separator ORDER BY place DESC)), NULL, true
FROM routines JOIN arguments USING (oid), generate_series(pronargs - pronargdefaults + 1, pronargs + 1) left_out
WHERE takes_names AND place <> left_out GROUP BY oid, shape, left_out;

-- The server's own sum and operators share their names with ours.
CREATE TEMP TABLE operands AS
SELECT operand, CASE operand WHEN '$1' THEN '''1''' END AS argument
FROM unnest(ARRAY['''1''', 'NULL', '$1', '1', '1.5', '1::int2', '1::int8', '1::float4', '1::float8', '1::amount', '''1''::text',
                  '''1''::bytea', '''1''::money', '''1''::interval', '''1''::jsonb', '''1''::bit', 'ARRAY[1]',
                  'date ''2026-01-01''']) operand;
INSERT INTO calls
SELECT format('sum(%s)', operand), argument, false FROM operands
UNION ALL
SELECT format('sum(NULL::%s)', oid::regtype), NULL, false FROM pg_type
WHERE typnamespace = 'pg_catalog'::regnamespace AND typtype = 'b' AND typcategory <> 'A'
UNION ALL
SELECT concat_ws(' ', a.operand, operator, b.operand), coalesce(a.argument, b.argument), false
FROM operands a, operands b, unnest('{=,<>,<,<=,>,>=,||,&,-}'::text[]) operator
WHERE ARRAY[a.operand, b.operand] && ARRAY['''1''', 'NULL', '$1'];

UPDATE calls SET outcome = outcome(call, argument);
