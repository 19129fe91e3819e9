-- The database of test/cluster/Rollups.pm.
\ir rollups.sql

CREATE TABLE events (id int, day int, tenant text COLLATE "C", x float8) PARTITION BY LIST (day);
CREATE TABLE day0 PARTITION OF events FOR VALUES IN (0);
CREATE TABLE later (x float8, tenant text COLLATE "C", day int, id int);
ALTER TABLE events ATTACH PARTITION later DEFAULT;
CREATE TABLE ever (LIKE events);

CREATE PROCEDURE add_events(first int, count int) LANGUAGE sql BEGIN ATOMIC
    WITH added AS (
        INSERT INTO events SELECT i, i % 4 + (first > 1)::int, nullif('t' || i % 3, 't0'), i % 40
        FROM generate_series(first, first + count - 1) i RETURNING *)
    INSERT INTO ever TABLE added;
END;

CALL add_events(1, 200);
SELECT FROM exsketch_create_rollup('daily', 'SELECT day, tenant, count(*) AS n, kll_agg(x) AS kll FROM events GROUP BY 1, 2');
CALL add_events(201, 100);
SELECT FROM exsketch_fold_rollup('daily');
SELECT FROM exsketch_alter_rollup('daily', $$
    SELECT day, tenant, count(*) AS n, max(x) FILTER (WHERE x < 9), kll_agg(x) AS kll, req_agg(x) AS req, exphist_agg(x) AS exphist,
           ull_agg(x) AS ull, cms_agg(x) AS cms, topk_agg(x) AS topk, theta_agg(x) AS theta
    FROM events GROUP BY 1, 2 $$);
SELECT FROM exsketch_rebuild_rollup('daily', 1);
SELECT FROM exsketch_create_rollup('tenants', 'SELECT tenant, sum(n) AS n, sum(kll) AS kll FROM daily GROUP BY 1');
SELECT FROM exsketch_create_rollup('total', 'SELECT count(*) AS n FROM events WHERE id > 0');
DROP TABLE day0;

INSERT INTO ever VALUES (-1, -1, 't1', 5);
INSERT INTO daily (day, tenant, n, kll) SELECT -1, 't1', 1, kll_agg(5);
CALL add_events(301, 20);

-- The days up to 0 are older than the added columns.
CREATE VIEW true_daily AS
SELECT day, tenant, count(*) AS n, max(x) FILTER (WHERE x < 9 AND day > 0), kll_agg(x) AS kll, req_agg(x) FILTER (WHERE day > 0),
       exphist_agg(x) FILTER (WHERE day > 0), ull_agg(x) FILTER (WHERE day > 0), cms_agg(x) FILTER (WHERE day > 0),
       topk_agg(x) FILTER (WHERE day > 0), theta_agg(x) FILTER (WHERE day > 0)
FROM ever GROUP BY 1, 2;
CREATE VIEW problems (line) AS
SELECT * FROM differences('daily', 'TABLE true_daily') UNION ALL
SELECT * FROM differences('tenants', 'SELECT tenant, count(*), kll_agg(x) FROM ever GROUP BY 1') UNION ALL
SELECT * FROM differences('total', 'SELECT count(*) FROM ever WHERE id > 0');
