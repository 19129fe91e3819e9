-- What a call site remembers never answers for another value.
\pset format unaligned
\pset tuples_only on

-- Sketches of one size, some inline and some out of line, whose answers all differ.
CREATE TEMP TABLE alike AS
SELECT id, kll_agg(x * pi() + id * 1e6) AS kll, req_agg(x * pi() + id * 1e6) AS req,
       cms_weighted_agg(x % 100, id) AS sparse, cms_weighted_agg(x, id) AS dense
FROM generate_series(1, 6) id, numbers WHERE position <= 1000 GROUP BY id;

SELECT count(*) FROM (SELECT * FROM alike, generate_series(1, 500) i ORDER BY i / 150, id) a
WHERE floor(kll_quantile(kll, 0.5) / 1e6) <> id OR floor(req_quantile(req, 0.5) / 1e6) <> id
   OR cms_estimate(sparse, 7) <> 10 * id OR (cms_bounds(sparse, 7)).upper <> 10 * id OR cms_count(dense) <> 1000 * id;

-- More sketches than fit, in a cycle and at random, beside the answers of a scan that repeats none.
CREATE TEMP TABLE many AS
SELECT id, kll_agg(y * pi()) AS kll, ull_agg(y) AS ull, cms_weighted_agg(y % 900, id) AS cms, topk_agg(y % id) AS topk, theta_agg(y) AS theta,
       exphist_agg(y) AS exphist
FROM generate_series(1, 60) id, generate_series(1, id * id * 2) y GROUP BY id;
CREATE TEMP VIEW answers AS
SELECT id, (kll_quantile(kll, 0.5), ull_estimate(ull), ull_bounds(ull), cms_estimate(cms, 1), cms_bounds(cms, 2),
            topk_estimate(topk, 0), theta_estimate(theta), exphist_quantile(exphist, 0.5))::text AS answer
FROM many;
CREATE TEMP TABLE scanned AS TABLE answers;
CREATE TEMP VIEW wrong AS
SELECT count(*) FROM generate_series(0, 2999) i,
    LATERAL (SELECT * FROM answers WHERE id = 1 + CASE WHEN i < 900 THEN i ELSE abs(hashint4(i)) END % 60 OFFSET 0) asked
    JOIN scanned USING (id)
WHERE asked.answer <> scanned.answer;
TABLE wrong;
SET work_mem = '64kB';
TABLE wrong;
RESET work_mem;

-- Long values in memory that differ only in a few bytes, anywhere.
SELECT count(*) FROM generate_series(1, 3) round, generate_series(1, 300) i, (SELECT cms_agg(x % 500) AS s FROM numbers) built,
    LATERAL (SELECT cms_update(s, i, 1) AS changed, round OFFSET 0) each_row
WHERE (cms_bounds(changed, i)).upper <> cms_estimate(s, i) + 1;

-- One sketch, and a confidence that changes.
SELECT count(DISTINCT (cms_bounds(s, 1, confidence)).lower)
FROM (SELECT cms_agg(x % 999, 16, 1) || cms_update(cms_new(16, 1), 1, 9000) AS s FROM numbers) built,
     unnest('{0.1,0.5,0.9,0.1}'::float8[]) confidence;

-- PL/pgSQL keeps a call site for the whole transaction: across updates, errors and renamed labels.
CREATE TYPE colour AS ENUM ('red');
DO $$
DECLARE
    sketch kll;
    counts cms;
    label colour := 'red';
BEGIN
    FOR round IN 1 .. 6 LOOP
        UPDATE alike SET kll = (SELECT kll_agg(x * pi() + round * 1e6) FROM numbers WHERE position <= 500) WHERE id = 1;
        ASSERT (SELECT floor(kll_quantile(kll, 0.5) / 1e6) FROM alike WHERE id = 1) = round;
        sketch := kll_update(NULL, round);
        counts := cms_update(NULL, 'a', round);
        FOR attempt IN 0 .. 1 LOOP
            BEGIN
                ASSERT kll_quantile(sketch, 2 - attempt * 1.5) = round;
            EXCEPTION WHEN numeric_value_out_of_range THEN
                ASSERT attempt = 0;
            END;
        END LOOP;
        ASSERT cms_estimate(counts, 'a') = round;
        ASSERT exsketch_hash(label) = exsketch_hash(label::text);
        EXECUTE format('ALTER TYPE colour RENAME VALUE %L TO %L', label, 'red ' || round);
    END LOOP;
END $$;
