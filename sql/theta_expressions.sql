-- Random expressions over three to ten sets, against UNION, INTERSECT and EXCEPT.
\pset format unaligned
\pset tuples_only on

-- A number from 0 to below the limit that is the same on every server.
CREATE FUNCTION pg_temp.pick(label text, below int) RETURNS int LANGUAGE sql AS $$
    SELECT ((exsketch_hash(label) & 2147483647) % below)::int
$$;

-- Set i has every few numbers of a stretch. Their sizes run from none to thousands.
CREATE TEMP TABLE members AS
SELECT set, item
FROM unnest('{0,1,7,40,60,150,400,1500,2500,4000,4000,6000}'::int[]) WITH ORDINALITY sizes (size, set),
     pg_temp.pick('start' || set, 60) start, generate_series(start + 1, start + size * (1 + set % 2), 1 + set % 2) item;
CREATE INDEX ON members (set);
ANALYZE members;

-- Each seed is another hash, so that the trials are independent.
CREATE TEMP TABLE sketches AS
SELECT k, seed, array_agg(sketch ORDER BY set) AS s
FROM (SELECT 8192, 0 UNION ALL SELECT 64, generate_series(1, 40)) styles (k, seed), generate_series(1, 12) set,
     LATERAL (SELECT theta_agg(item, k, seed) AS sketch FROM members m WHERE m.set = set.set) built
GROUP BY k, seed;

CREATE FUNCTION pg_temp.expression(label text, leaves int, OUT sketched text, OUT exact text) LANGUAGE plpgsql AS $$
DECLARE
    choice int := 1 + pg_temp.pick(label, CASE leaves WHEN 1 THEN 12 ELSE 5 END);
    split int := 1 + pg_temp.pick(label || 'split', greatest(leaves - 1, 1));
BEGIN
    IF leaves = 1 THEN
        sketched := format('s[%s]', choice);
        exact := format('(SELECT item FROM members WHERE set = %s)', choice);
        RETURN;
    END IF;
    SELECT format('(%s %s %s)', a.sketched, ('{||,||,&,-,-}'::text[])[choice], b.sketched),
           format('(%s %s %s)', a.exact, ('{UNION,UNION,INTERSECT,EXCEPT,EXCEPT}'::text[])[choice], b.exact)
    INTO sketched, exact
    FROM pg_temp.expression(label || 'a', split) a, pg_temp.expression(label || 'b', leaves - split) b;
END $$;

CREATE FUNCTION pg_temp.results(expression text) RETURNS TABLE (k int, result theta) LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE format('SELECT k, coalesce(%s, theta_new(k, seed)) FROM sketches', expression);
END $$;

CREATE TEMP TABLE expressions AS
SELECT sketched, value_of(format('SELECT coalesce(theta_agg(item, 8192), theta_new(8192)) FROM %s items', exact))::theta AS built,
       value_of(format('SELECT count(*) FROM %s items', exact))::int AS truth
FROM generate_series(1, 160) trial, pg_temp.expression(trial::text, 3 + trial % 8);
CREATE TEMP TABLE trials AS SELECT * FROM expressions, pg_temp.results(sketched);

-- While the sets fit, the result is the sketch of the exact one.
SELECT sketched FROM trials WHERE k = 8192 AND (result <> built OR theta_bounds(result) <> (truth::float8, truth::float8));

-- Past that, the bounds hold as often as they say, for results of every size.
SELECT CASE WHEN truth = 0 THEN 'empty' WHEN truth < 100 THEN 'few items' ELSE 'many items' END, confidence,
       count(*) > 300 AS enough_trials, avg((truth BETWEEN lower AND upper)::int) >= confidence - 0.01 AS covered
FROM trials, unnest('{0.8,0.99}'::float8[]) confidence, theta_bounds(result, confidence)
WHERE theta_info(result) ->> 'representation' = 'sampled'
GROUP BY 1, 2 ORDER BY 1, 2;
SELECT abs(sum(theta_estimate(result)) / sum(truth) - 1) < 0.03 AS unbiased FROM trials WHERE k = 64;
