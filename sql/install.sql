-- A role that is not a superuser, a schema off the search path, and a concurrent refresh.
\pset format unaligned
\pset tuples_only on

SELECT current_database() AS first_database \gset
CREATE ROLE regress_exsketch_user;
CREATE DATABASE regression_exsketch_install OWNER regress_exsketch_user;
\connect regression_exsketch_install
SET ROLE regress_exsketch_user;

CREATE SCHEMA hidden;
CREATE SCHEMA elsewhere;
CREATE EXTENSION exsketch SCHEMA hidden;
CREATE TABLE events AS SELECT i % 2 AS day, i AS x FROM generate_series(1, 10) i;
CREATE MATERIALIZED VIEW daily AS
SELECT day, hidden.kll_agg(x) AS kll, hidden.req_agg(x) AS req, hidden.ull_agg(x) AS ull, hidden.cms_agg(x) AS cms,
       hidden.topk_agg(x) AS topk, hidden.theta_agg(x) AS theta, hidden.exphist_agg(x) AS exphist
FROM events GROUP BY day;
CREATE UNIQUE INDEX ON daily (day);

-- The objects of a trusted extension belong to the superuser, so only that role can move them.
RESET ROLE;
ALTER EXTENSION exsketch SET SCHEMA elsewhere;
SET ROLE regress_exsketch_user;
INSERT INTO events VALUES (0, 99), (2, 7);
REFRESH MATERIALIZED VIEW CONCURRENTLY daily;
SELECT day, elsewhere.kll_max_value(kll), elsewhere.req_count(req OPERATOR(elsewhere.||) req),
       elsewhere.ull_estimate(ull), elsewhere.cms_estimate(cms, 99), elsewhere.topk_estimate(topk, 99),
       elsewhere.theta_estimate(theta), elsewhere.exphist_sum(exphist)
FROM daily ORDER BY day;

DROP MATERIALIZED VIEW daily;
DROP EXTENSION exsketch;
\connect :first_database
DROP DATABASE regression_exsketch_install;
DROP ROLE regress_exsketch_user;
