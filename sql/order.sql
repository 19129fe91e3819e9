-- The order of sketches is total, and agrees with =.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE sketches AS
SELECT n, kll_agg(x) AS kll, req_agg(x) AS req, ull_agg(x) AS ull, cms_agg(x) AS cms, topk_agg(x) AS topk, theta_agg(x) AS theta,
       exphist_agg(x) AS exphist
FROM unnest('{1,2,3,12,200,5000,6000,20000}'::int[]) n, numbers WHERE position <= n GROUP BY n;
INSERT INTO sketches TABLE sketches;

SELECT fails_for($$
    SELECT bool_and((a.@ = b.@) = (a.n = b.n) AND (a.@ < b.@)::int + (a.@ = b.@)::int + (a.@ > b.@)::int = 1
                    AND (a.@ <= b.@) = NOT (a.@ > b.@) AND (a.@ >= b.@) = (b.@ <= a.@)
                    AND @_cmp(a.@, b.@) = (a.@ > b.@)::int - (a.@ < b.@)::int)
    FROM sketches a, sketches b$$);

-- Transitive: each sketch is above just those that sort before it.
SELECT fails_for($$
    SELECT bool_and(place - 1 = (SELECT count(*) FROM sketches b WHERE b.@ < a.@))
    FROM (SELECT @, rank() OVER (ORDER BY @) AS place FROM sketches) a$$);

SELECT fails_for($$SELECT count(DISTINCT @) = 8 AND @_info(@_merge_agg(DISTINCT @)) IS NOT NULL FROM sketches$$);
SELECT fails_for($$SELECT bool_and(peers = 2) FROM (SELECT count(*) OVER (PARTITION BY @) AS peers FROM sketches) w$$);
SELECT fails_for($$SELECT count(*) = 8 FROM (SELECT count(DISTINCT n) FROM sketches GROUP BY @) g$$);

-- The kinds of item are no part of it.
SELECT ull_cmp(ull_update(NULL, 'a'), ull_update_hashed(NULL, exsketch_hash('a'))),
       cms_cmp(cms_update(NULL, 'a'), cms_update_hashed(NULL, exsketch_hash('a')));

CREATE TEMP TABLE indexed AS SELECT x, ull_update(NULL, x) AS s FROM numbers WHERE x <= 2000;
CREATE UNIQUE INDEX ON indexed (s);
SET enable_seqscan = off;
SELECT x, plan_has('SELECT x FROM indexed WHERE s = ull_update(NULL, 77)', 'Index') FROM indexed WHERE s = ull_update(NULL, 77);
