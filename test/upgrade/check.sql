-- Prints a line for each thing that is amiss in the database of database.sql, and changes nothing.
\set ON_ERROR_STOP on
BEGIN;
CREATE TEMP TABLE problems (problem text, detail text);

-- Each value in every way that a query can come by it.
CALL for_each_type($$
    CREATE TEMP TABLE @_forms AS
    SELECT id, form, value FROM @_stored JOIN frozen USING (id), LATERAL (VALUES
        ('stored', s),
        ('as dumped', dumped::@),
        ('through text', s::text::@),
        ('through bytea', s::bytea::@),
        ('in a frame', @_deserialize(@_serialize(s))),
        ('merged alone', (SELECT @_merge_agg(alone) FROM (VALUES (s)) one (alone) WHERE repeatable)),
        ('built again', CASE WHEN repeatable THEN build(recipe, NULL::@) END)) forms (form, value)
    WHERE value IS NOT NULL;

    INSERT INTO problems
    SELECT 'a value is missing', recipe FROM frozen
    WHERE family = '@' AND id NOT IN (SELECT id FROM @_stored JOIN @_parts USING (id) JOIN @_copies USING (id));

    INSERT INTO problems
    SELECT 'another answer', format('%s of %s, %s: %s for %s', question, recipe, form, given, answer)
    FROM @_forms JOIN frozen USING (id), jsonb_each_text(answers) asked (question, answer), ask(value, question) now (given)
    WHERE form IN ('stored', 'as dumped') AND given IS DISTINCT FROM answer;

    INSERT INTO problems
    SELECT 'not equal, or another hash value', recipe || ', ' || form
    FROM @_forms JOIN frozen USING (id) JOIN @_stored USING (id)
    WHERE (value = s, value <> s, @_hash_value(value), @_hash_value_extended(value, 7))
          IS DISTINCT FROM (true, false, hash, extended_hash);

    INSERT INTO problems
    SELECT 'in another partition', recipe FROM @_parts JOIN frozen USING (id)
    WHERE @_parts.tableoid <> ('@_part' || remainder)::regclass;

    INSERT INTO problems
    SELECT 'a generated column is stale', id FROM @_stored
    WHERE (n, @_count(doubled)) IS DISTINCT FROM (@_count(s)::float8, @_count(s || s));

    INSERT INTO problems
    SELECT 'GROUP BY parts equal values', '@' FROM @_groups
    WHERE n <> 2 * (SELECT count(*) FROM @_stored WHERE s = @_groups.s);

    REFRESH MATERIALIZED VIEW CONCURRENTLY @_copies;
$$);

-- With a constant, the planner searches the hash index, and only one partition.
SET LOCAL enable_seqscan = off;
SET LOCAL jit = off;
CREATE FUNCTION pg_temp.finds(relation text, sketch anyelement, id int, OUT finds boolean) LANGUAGE plpgsql AS $$
DECLARE
    search text := format('SELECT bool_or(id = $2) FROM %I WHERE s = $1', relation);
    plan json;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json) ' || search INTO plan USING sketch, id;
    EXECUTE search INTO finds USING sketch, id;
    finds := finds AND plan::text ~ '_stored_s_idx|_part\d' AND plan::text !~ 'Append';
END $$;
CALL for_each_type($$
    INSERT INTO problems
    SELECT 'not found in ' || relation, recipe || ', ' || form
    FROM @_forms JOIN frozen USING (id), unnest('{@_stored,@_parts}'::text[]) relation
    WHERE pg_temp.finds(relation, value, id) IS NOT TRUE
$$);
RESET enable_seqscan;

-- New rows meet the old: each day had 1 to 5, and together they get 1 to 30.
CALL for_each_type('SELECT @_add_rows(1, 30)');
INSERT INTO modified SELECT k.s, r.s, u.s, c.s FROM kll_total k, req_total r, ull_total u, cms_total c;
INSERT INTO problems
SELECT 'a wrong rollup', answers FROM kll_total k, req_total r, ull_total u, cms_total c,
     concat_ws(' ', kll_count(k.s), kll_quantile(k.s, 0.5), req_count(r.s), req_quantile(r.s, 0.5),
               ull_estimate(u.s), cms_estimate(c.s, 5), cms_estimate(c.s, 6)) answers
WHERE answers <> '45 8 45 8 30 4 1';
CALL for_each_type($$
    INSERT INTO problems
    SELECT 'a wrong window', '@' FROM @_sliding
    WHERE s <> (SELECT @_merge_agg(s) FROM @_daily WHERE day IN (@_sliding.day - 1, @_sliding.day))
$$);

-- The old catalog names the functions that hand states from workers to their leader.
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
CREATE TEMP TABLE in_parallel AS
SELECT kll_agg(i) AS kll, req_agg(i) AS req, ull_agg(i) AS ull, cms_agg(i) AS cms FROM events;
INSERT INTO problems
SELECT 'a wrong parallel aggregate', concat_ws(' ', kll_quantile(kll, 0.5), req_quantile(req, 0.99), ull_estimate(ull))
FROM in_parallel, (SELECT ull_agg(i), cms_agg(i) FROM generate_series(1, 20000) i) serial
WHERE (abs(kll_rank(kll, 10000) - 0.5) < 0.01 AND abs(req_rank(req, 19800) - 0.99) < 0.001
       AND kll_count(kll) = 20000 AND req_count(req) = 20000 AND ull = ull_agg AND cms = cms_agg) IS NOT TRUE;

SELECT format('%s (%s times): %s', problem, count(*), array_to_string((array_agg(left(detail, 300) ORDER BY detail))[:10], E'\n  '))
FROM problems GROUP BY problem ORDER BY problem;
ROLLBACK;
