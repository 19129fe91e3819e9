-- Helpers for the tests of kept rollups.

-- The rows in which a rollup differs from a query, by default its own. Exact sketches are equal.
CREATE FUNCTION differences(rollup regclass, truth text DEFAULT NULL) RETURNS SETOF text LANGUAGE plpgsql STABLE AS $$
BEGIN
    truth := rtrim(coalesce(truth, (SELECT query FROM exsketch_rollups() WHERE name = rollup)), ';');
    RETURN QUERY EXECUTE format(
        'SELECT ''extra '' || extra::text FROM (TABLE %1$s EXCEPT ALL (%2$s)) extra UNION ALL
         SELECT ''missing '' || missing::text FROM ((%2$s) EXCEPT ALL TABLE %1$s) missing', rollup, truth);
END $$;

-- Before a fold and after it.
CREATE FUNCTION agrees(rollup regclass, truth text DEFAULT NULL) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    found text := (SELECT string_agg(left(line, 200), E'\n') FROM differences(rollup, truth) line);
BEGIN
    PERFORM exsketch_fold_rollup(rollup);
    RETURN coalesce(found, (SELECT 'folded: ' || string_agg(left(line, 200), E'\n') FROM differences(rollup, truth) line), 'agrees');
END $$;

CREATE FUNCTION outcome_of(command text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    hint text;
BEGIN
    EXECUTE command;
    RETURN 'done';
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    RETURN SQLSTATE || ' ' || SQLERRM || coalesce(E'\n    ' || nullif(hint, ''), '');
END $$;

-- For errors whose words differ between versions of the server.
CREATE FUNCTION state_of(command text) RETURNS text LANGUAGE sql RETURN left(outcome_of(command), 5);
