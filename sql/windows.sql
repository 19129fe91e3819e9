-- Sliding frames give what an aggregate over the frame's own rows gives.
\pset format unaligned
\pset tuples_only on

-- Hundreds of small queries look costly enough to be compiled.
SET jit = off;

-- Days with gaps and repeats, and runs of NULL that are longer than some frames.
CREATE TEMP TABLE events AS
SELECT position AS id, position / 3 + position / 40 * 5 AS day,
       CASE WHEN position % 7 > 0 AND position NOT BETWEEN 50 AND 64 THEN x % 60 END AS x
FROM numbers WHERE position <= 150;

CREATE TEMP TABLE frames (frame text);
INSERT INTO frames VALUES
    ('ORDER BY id ROWS 9 PRECEDING'), ('ORDER BY id ROWS 1 PRECEDING'), ('ORDER BY id ROWS CURRENT ROW'),
    ('ORDER BY id ROWS BETWEEN 70 PRECEDING AND 3 FOLLOWING'), ('ORDER BY id ROWS BETWEEN 9 PRECEDING AND 4 PRECEDING'),
    ('ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING'), ('ORDER BY day RANGE 6 PRECEDING'),
    ('ORDER BY day GROUPS BETWEEN 2 FOLLOWING AND 12 FOLLOWING'), ('ORDER BY id ROWS 9 PRECEDING EXCLUDE CURRENT ROW'),
    ('ORDER BY day RANGE BETWEEN 3 PRECEDING AND 2 FOLLOWING'), ('PARTITION BY id % 3 ORDER BY id ROWS 5 PRECEDING');

-- The frames in which a call differs from the same call over the frame's rows, which array_agg lists.
CREATE FUNCTION pg_temp.wrong_frames(call text, source text DEFAULT 'events', same text DEFAULT 'sliding::text IS NOT DISTINCT FROM plain::text')
RETURNS SETOF text LANGUAGE sql AS $$
    SELECT call || ' OVER (' || frame || ')' FROM frames
    WHERE value_of(format('SELECT bool_and(%4$s) FROM (SELECT %1$s OVER w AS sliding, array_agg(id) OVER w AS ids FROM %2$s WINDOW w AS (%3$s)) slid,
                           LATERAL (SELECT %1$s AS plain FROM %2$s WHERE id = ANY (ids)) each_frame', call, source, frame, same))
          IS DISTINCT FROM 'true'
$$;

SELECT pg_temp.wrong_frames(replace(call, '@', family)) FROM families, unnest(ARRAY[
    '@_agg(x)', '@_agg(x) FILTER (WHERE id % 5 < 3)', '@_merge_agg(@_update(NULL, x))',
    'sum(@_update(NULL, x)) FILTER (WHERE id % 50 < 30)']) call;

-- Every other aggregate that has a moving form of its own.
DELETE FROM frames WHERE frame !~ 'RANGE|70';
SELECT pg_temp.wrong_frames(call) FROM unnest(ARRAY[
    'kll_agg(x, 100)', 'req_agg(x, 20, false)', 'kll_agg(x::numeric / 7)', 'req_agg(make_interval(secs => x))',
    'kll_weighted_agg(x, id % 3)', 'req_weighted_agg(x, id % 3, 40)', 'ull_agg(x::text, 4, 9)', 'ull_agg((x, day))',
    'ull_count_distinct(x)', 'ull_hashed_agg(exsketch_hash(x))', 'ull_hll_agg(x)', 'cms_agg(x, 8, 2)',
    'cms_weighted_agg(x, id % 3, 8, 2, 64, 1, true)', 'cms_hashed_agg(exsketch_hash(x), 2)', 'topk_weighted_agg(x, id % 3)',
    'theta_agg(x, 16)', 'theta_datasketches_agg(x)', 'theta_intersect_agg(theta_update_many(NULL, ARRAY[id / 50, x]))',
    'theta_intersect_agg(CASE WHEN id % 90 > 0 THEN theta_update(NULL, 1) END)']) call;
SELECT aggfnoid FROM pg_aggregate WHERE aggserialfn::text ~ '^(kll|req|ull|cms|topk|theta)_' AND aggmtransfn = 0;

-- Large sketches, most of them out of line. With a small work_mem their suffixes spill.
CREATE TEMP TABLE daily AS
SELECT id, id AS day, kll_agg(y) AS kll, req_agg(y) AS req, ull_agg(y, 12) AS ull, cms_agg(y, 1024, 3) AS cms,
       theta_agg(y, 512) AS theta, exphist_agg(y) AS exphist, topk_agg(y % 400, 500) AS topk
FROM (SELECT position % 100 AS id, x + position % 100 * 500 AS y FROM numbers) spread GROUP BY id;

CREATE FUNCTION pg_temp.wrong_rollups() RETURNS SETOF text LANGUAGE sql AS $$
    SELECT pg_temp.wrong_frames(format('%1$s_merge_agg(%1$s)', family), 'daily') FROM unnest('{ull,cms,theta,topk}'::text[]) family
    UNION ALL
    SELECT pg_temp.wrong_frames(format('%1$s_merge_agg(%1$s)', family), 'daily', replace(
        '@_count(sliding) = @_count(plain) AND @_min_value(sliding) = @_min_value(plain) AND @_mean(sliding) = @_mean(plain)
         AND abs(@_rank(sliding, @_quantile(plain, 0.9)) - 0.9) < 0.01', '@', family))
    FROM unnest('{kll,req}'::text[]) family
$$;
SELECT pg_temp.wrong_rollups();
SET work_mem = '64kB';
SELECT pg_temp.wrong_rollups();

-- Frames whose rows spill, and then shrink to fit that memory again.
SELECT count(*) FROM (
    SELECT ull_count_distinct(position) OVER w AS sliding, count(*) OVER w AS exact
    FROM (SELECT position, CASE WHEN position <= 3500 THEN position / 500 ELSE position END AS day FROM numbers WHERE position <= 3600) days
    WINDOW w AS (ORDER BY day RANGE 5 PRECEDING)) frames
WHERE abs(sliding - exact) > 1;

-- A frame that spills after it has begun to slide, when its rows lie on both sides of the cut.
CREATE TEMP TABLE surge AS SELECT position AS id, least(position / 100, 9) AS day, x % 50 AS x FROM numbers WHERE position <= 5000;
SELECT family, value_of(format(
    'SELECT (SELECT s FROM (SELECT day, %1$s_agg(x) OVER (ORDER BY day RANGE 5 PRECEDING) AS s FROM surge) slid WHERE day = 9 LIMIT 1)
            = (SELECT %1$s_agg(x) FROM surge WHERE day >= 4)', family))
FROM families ORDER BY family;

-- A frame that spills still slides: the executor evaluates each row as it enters and as it leaves, and no more.
-- So it does in a small partition after a large one.
SET hash_mem_multiplier = 1;
CREATE TEMP SEQUENCE evaluations;
CREATE FUNCTION pg_temp.noted(item anyelement) RETURNS anyelement LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM nextval('evaluations');
    RETURN item;
END $$;
CREATE FUNCTION pg_temp.slides(call text, source text, frame int) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    before bigint := nextval('evaluations');
    rows bigint := value_of(format('SELECT count(s) FROM (SELECT %s OVER (PARTITION BY late ORDER BY id ROWS %s PRECEDING) AS s FROM %s) slid',
                                   call, frame, source));
BEGIN
    RETURN nextval('evaluations') - before BETWEEN rows AND 2 * rows;
END $$;
SELECT fails_for($$pg_temp.slides('sum(pg_temp.noted(@ || @))', '(SELECT *, id >= 90 AS late FROM daily) rows', 70)$$);
SELECT pg_temp.slides('topk_agg(pg_temp.noted(repeat(x::text, 1000)))', '(SELECT *, id > 140 AS late FROM events) rows', 100);
SELECT pg_temp.wrong_frames('sum(theta & theta)', 'daily');

-- Its files are closed without a warning, however the query ends: early, by a rescan, or by an error.
CREATE TEMP VIEW spilling AS SELECT id, sum(theta & theta) OVER (ORDER BY id ROWS 49 PRECEDING) AS s FROM daily;
SELECT count(*), count(DISTINCT s) FROM generate_series(60, 62) n, LATERAL (SELECT s FROM spilling OFFSET n LIMIT 1) early;
SELECT error_of('SELECT count(s) FROM spilling WHERE 1 / (id - 80) < 9');
BEGIN;
DECLARE unfinished CURSOR FOR TABLE spilling;
MOVE 80 IN unfinished;
SELECT count(*) > 0 FROM pg_ls_tmpdir() WHERE name LIKE 'pgsql_tmp' || pg_backend_pid() || '.%';
COMMIT;
SELECT count(*) FROM pg_ls_tmpdir() WHERE name LIKE 'pgsql_tmp' || pg_backend_pid() || '.%';
RESET work_mem;
RESET hash_mem_multiplier;

-- What goes by the oldest row does so in a frame too: an item's spelling, and the parameters of empty sketches.
CREATE TEMP VIEW spelled AS SELECT id, day, make_interval(days => x % 3 - id % 7, hours => 24 * (id % 7)) AS x FROM events;
CREATE FUNCTION pg_temp.in_order(call text, source text) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT pg_temp.wrong_frames(call, format('(SELECT * FROM %s ORDER BY id OFFSET 0) sorted', source))
$$;
SELECT pg_temp.in_order(call, 'spelled') FROM unnest('{topk_agg(x),"sum(topk_update(NULL, x))"}'::text[]) call;
SELECT pg_temp.in_order(call, 'events') FROM unnest(ARRAY[
    'sum(kll_new(8 + id))', 'sum(req_new(4, id % 2 = 0))', 'sum(ull_new(4 + id % 11, id))', 'sum(cms_new(id, 2, 32, id))']) call;

-- One warning for a call, whichever of its merges meet the cause.
\set VERBOSITY terse
SELECT count(s) FROM (
    SELECT ull_merge_agg(CASE WHEN id % 3 = 0 THEN ull_update(NULL, id) ELSE ull_update(NULL, id::text) END) OVER (ORDER BY id ROWS 4 PRECEDING) AS s
    FROM events) slid;
SELECT count(s) FROM (SELECT cms_weighted_agg(1, 2000000000, 64, 2, 32) OVER (ORDER BY id ROWS 4 PRECEDING) AS s FROM events) slid;
\set VERBOSITY default

-- Parameters must hold still within a frame, and only there.
SELECT error_of('SELECT count(s) FROM (SELECT req_agg(id, 12 + id / 99 * 2) OVER (ORDER BY id ROWS 9 PRECEDING) AS s FROM events) slid');
SELECT count(DISTINCT ull_info(s)->'p') FROM (
    SELECT ull_merge_agg(ull_update(ull_new(10 + id / 57), x)) FILTER (WHERE x IS NOT NULL AND id < 114) OVER (ORDER BY id ROWS 9 PRECEDING) AS s
    FROM events) slid;
