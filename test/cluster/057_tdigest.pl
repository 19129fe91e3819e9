#!/usr/bin/perl
# Imports from the real tdigest: they answer as it does, and their bounds hold against the rows.
use strict;
use warnings;

use Exsketch qw(start_node has_extension);
use Test::More;

my $node = start_node( 'main', settings => [ 'max_parallel_workers_per_gather = 0', 'jit = off', 'work_mem = 64MB' ] );
plan skip_all => 'tdigest is not installed' if !has_extension( $node, 'tdigest' );

$node->safe_psql( 'postgres', <<'SQL' );
CREATE EXTENSION tdigest;

CREATE TABLE data AS
SELECT shape, i, x::float8 FROM generate_series(1, 10000) i,
     LATERAL (SELECT (hashint4(i) + 2147483648.5) / 2 ^ 32 AS u, (hashint4(-i) + 2147483648.5) / 2 ^ 32 AS v) uniform,
     LATERAL (SELECT sqrt(-2 * ln(u)) * cos(2 * pi() * v) AS z) normal,
     LATERAL (VALUES ('even', u), ('log-normal', exp(z)), ('Pareto', u ^ -2), ('Cauchy', tan(pi() * (u - 0.5))),
                     ('status codes', CASE WHEN u < 0.9 THEN 200 WHEN u < 0.97 THEN 404 ELSE 500 END),
                     ('Zipf', floor(1 / u)), ('whole milliseconds', round(exp(2 + z))),
                     ('mostly zeros', CASE WHEN v < 0.7 THEN 0 ELSE exp(5 * u) END),
                     ('timeouts', least(exp(z), 2)), ('a spike', CASE WHEN v < 0.15 THEN 1 ELSE exp(z) END),
                     ('two modes', u + 1000 * (v < 0.4)::int), ('drifting', z + i / 1000.0),
                     ('20 decades', 10 ^ (20 * u)), ('20 negative decades', -(10 ^ (20 * u))), ('fourth powers', u ^ 4)) shapes (shape, x);

CREATE TABLE digests AS
SELECT shape, 'at ' || compression AS made, tdigest(x, compression ORDER BY i) AS digest
FROM data, unnest('{10, 25, 100, 500}'::int[]) compression GROUP BY shape, compression
UNION ALL SELECT shape, 'sorted', tdigest(x, 100 ORDER BY x) FROM data GROUP BY 1
UNION ALL SELECT shape, 'weighted', tdigest(x, n, 100 ORDER BY first)
FROM (SELECT shape, x, count(*) AS n, min(i) AS first FROM data GROUP BY 1, 2) counted GROUP BY 1
UNION ALL SELECT shape, 'not compacted', tdigest_add(NULL, array_agg(x ORDER BY i), 100, false) FROM data GROUP BY 1;

CREATE TABLE parts AS
SELECT shape, i / 250 AS part, tdigest(x, 100 ORDER BY i) AS digest, kll_agg(x ORDER BY i) AS kll, req_agg(x ORDER BY i) AS req
FROM data GROUP BY 1, 2;
INSERT INTO digests SELECT shape, 'merged', tdigest(digest ORDER BY part) FROM parts GROUP BY 1;

CREATE TABLE ranks AS
SELECT array_agg(rank ORDER BY rank) AS ranks
FROM (SELECT i / 200.0::float8 FROM generate_series(1, 199) i UNION ALL SELECT unnest('{0.0001, 0.001, 0.999, 0.9999}'::float8[])) r (rank);

-- Each true quantile, with the shares of the rows below it and up to it.
CREATE TABLE truth AS
WITH counted AS (
    SELECT shape, x, count(*) / 10000.0 AS share, sum(count(*)) OVER (PARTITION BY shape ORDER BY x) / 10000 AS up_to
    FROM data GROUP BY 1, 2
), quantiles AS (
    SELECT shape, unnest((TABLE ranks)) AS rank, unnest(percentile_disc((TABLE ranks)) WITHIN GROUP (ORDER BY x)) AS x
    FROM data GROUP BY shape
)
SELECT shape, rank, x, (up_to - share)::float8 AS below, up_to::float8 FROM quantiles JOIN counted USING (shape, x);

CREATE FUNCTION just_below(x float8) RETURNS float8 LANGUAGE sql AS 'SELECT x - abs(x) * 1e-13 - 1e-300';
CREATE FUNCTION just_above(x float8) RETURNS float8 LANGUAGE sql AS 'SELECT x + abs(x) * 1e-13 + 1e-300';
SQL

# Interpolation can't see a run of ties as light as four entries, and strays by up to half of one:
# 0.35% in rank for a kll, and 2.8% at the far end of a req. These are in steps of the ranks asked.
my %STRAY = ( kll => 1, req => 6 );

for my $family (qw(kll req)) {
    my $ask = sub { $node->safe_psql( 'postgres', shift =~ s/X/$family/gr ) };
    my $disagreeing = sub { $ask->("SELECT string_agg(DISTINCT shape || ', ' || made, '; ') FROM $_[0]") };

    $ask->(<<'SQL');
CREATE TABLE X_imports AS
SELECT shape, made, digest, X_deserialize_tdigest(tdigest_send(digest)) AS s FROM digests
UNION ALL SELECT shape, 'parts imported', NULL, X_merge_agg(X_deserialize_tdigest(tdigest_send(digest)) ORDER BY part) FROM parts GROUP BY 1
UNION ALL SELECT shape, 'old and new parts', NULL,
                 X_merge_agg(CASE WHEN part < 20 THEN X_deserialize_tdigest(tdigest_send(digest)) ELSE X END ORDER BY part)
FROM parts GROUP BY 1
SQL

    my ( $questions, $worst, $strays ) = split /[|]/, $ask->(<<"SQL");
SELECT count(*), max(greatest(X_rank(s, just_below(x)) - rank, rank - X_rank(s, just_above(x)))),
       count(*) FILTER (WHERE X_quantile_cont(s, rank) NOT BETWEEN just_below(said[n - $STRAY{$family}]) AND just_above(said[n + $STRAY{$family}]))
FROM X_imports, ranks, LATERAL (SELECT tdigest_percentile(d, ranks.ranks) AS said FROM (SELECT digest) one (d)) asked,
     unnest(ranks.ranks, said) WITH ORDINALITY answers (rank, x, n)
WHERE digest IS NOT NULL
SQL
    is( $questions, 15 * 8 * 203, "$family: every digest was asked" );
    cmp_ok( $worst, '<=', 0.003, "$family: within 0.3% in rank of the digest's own answers, at $worst" );
    is( $strays, 0, "$family: interpolation stays within heavy runs of ties" );

    is( $disagreeing->(<<'SQL'), q{}, "$family: the count and the extremes are the rows'" );
X_imports JOIN (SELECT shape, count(*), min(x), max(x) FROM data GROUP BY 1) exact USING (shape)
WHERE (X_count(s), X_min_value(s), X_max_value(s)) IS DISTINCT FROM (count, min, max)
SQL
    is( $disagreeing->(<<'SQL'), q{}, "$family: rank bounds hold on both sides of each value" );
X_imports JOIN truth USING (shape), X_rank_bounds(s, x) at, X_rank_bounds(s, just_below(x)) under
WHERE (up_to BETWEEN at.lower - 1e-12 AND at.upper + 1e-12 AND below BETWEEN under.lower - 1e-12 AND under.upper + 1e-12) IS NOT TRUE
SQL
    is( $disagreeing->(<<'SQL'), q{}, "$family: quantile bounds hold" );
X_imports JOIN truth USING (shape), X_quantile_bounds(s, rank) WHERE (x BETWEEN lower AND upper) IS NOT TRUE
SQL
    is( $ask->(<<'SQL'), 't', "$family: a digest of few values is exact" );
SELECT X_deserialize_tdigest(tdigest_send(tdigest(i, 100))) = X_agg(i) FROM generate_series(1, 10) i
SQL
}

cmp_ok( $node->safe_psql( 'postgres', <<'SQL' ), '<', 0.015, 'the bounds of a req are narrow in a smooth tail' );
SELECT max(upper - lower) FROM req_imports JOIN truth USING (shape), req_rank_bounds(s, x)
WHERE shape = 'log-normal' AND made = 'at 500' AND rank = 0.99
SQL

done_testing();
