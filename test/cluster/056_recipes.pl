#!/usr/bin/perl
# The recipes of docs/recipes.md against exact SQL, and the one for Grafana with its macros expanded.
use strict;
use warnings;

use Exsketch qw(start_node);
use Manual   qw(blocks_of block_with);
use Test::More;

my $PAGE = 'docs/recipes.md';
my $node = start_node( 'main', settings => [ 'max_parallel_workers_per_gather = 0', 'jit = off', q{timezone = 'Asia/Kolkata'} ] );

$node->safe_psql( 'postgres', ( blocks_of($PAGE) )[0]{sql} . <<'SQL' );
CREATE TABLE visits AS SELECT DISTINCT (at AT TIME ZONE 'UTC')::date AS day, user_id FROM requests;
CREATE FUNCTION is_near(estimate float8, exact float8, share float8) RETURNS boolean LANGUAGE sql
    AS 'SELECT coalesce(abs(estimate - exact) <= share * exact, false)';
SQL

sub recipe {
    my ($piece) = @_;
    return block_with( $PAGE, $piece )->{sql} =~ s/;\s*\z//r;
}

# The recipe's rows are joined to the exact ones. All must agree, and there must be so many.
sub agrees {
    my ( $name, $rows, $recipe, $exact, $condition ) = @_;
    my $sql = "SELECT count(*), count(*) FILTER (WHERE $condition) FROM ($recipe) recipe $exact";

    is( $node->safe_psql( 'postgres', $sql ), "$rows|$rows", $name );
    return;
}

# As Grafana's PostgreSQL data source expands them.
sub expand_macros {
    my ( $sql, $hours, $from, $to ) = @_;
    my $seconds = 3600 * $hours;

    $sql =~ s/\$__timeGroupAlias\((\w+), \$__interval\)/floor(extract(epoch from $1)\/$seconds)*$seconds AS "time"/;
    $sql =~ s/\$__timeFilter\((\w+)\)/$1 BETWEEN '$from' AND '$to'/;
    return $sql;
}

for my $hours ( 1, 6, 24 ) {
    my $panel = expand_macros( recipe('$__timeFilter'), $hours, '2026-04-01T00:00:00Z', '2026-04-02T23:59:59.999Z' );

    agrees( "Grafana at $hours hours a point", 48 / $hours, $panel, <<"SQL", <<'SQL' );
JOIN (SELECT extract(epoch FROM date_bin('$hours hours', at, '1970-01-01 00:00+00')) AS "time", count(DISTINCT user_id) AS n,
             percentile_disc('{0.5, 0.99}'::float8[]) WITHIN GROUP (ORDER BY latency::float8) AS q
      FROM requests WHERE at >= '2026-04-01 00:00+00' GROUP BY 1) exact USING ("time")
SQL
is_near(p50, q[1], 0.0055) AND is_near(p99, q[2], 0.0055) AND is_near(users, n, 0.01)
SQL
}

agrees( 'the top three', 3, recipe('topk_items'), <<'SQL', 'n BETWEEN count AND upper AND (place <= 3 OR NOT certain)' );
JOIN (SELECT path AS item, count(*) AS n, rank() OVER (ORDER BY count(*) DESC) AS place
      FROM requests WHERE at >= '2026-04-01 00:00+00' GROUP BY 1) exact USING (item)
SQL

agrees( 'a sliding month', 4, recipe('in_30_days'), <<'SQL', 'is_near(in_30_days, n, 0.02)' );
, LATERAL (SELECT count(DISTINCT user_id) AS n FROM visits WHERE day > recipe.day - 30 AND day <= recipe.day) exact
SQL

agrees( 'cohort retention', 22, recipe('cohorts'), <<'SQL', 'is_near(new_users, size, 0.1) AND abs(percent_back_by_week[later] - 100.0 * n / size) < 4' );
JOIN (WITH weeks AS (SELECT DISTINCT user_id, date_trunc('week', day::timestamp)::date AS seen FROM visits),
           firsts AS (SELECT user_id, min(seen) AS week, count(*) OVER (PARTITION BY min(seen)) AS size FROM weeks GROUP BY 1)
      SELECT week, size, (seen - week) / 7 AS later, count(*) AS n FROM firsts JOIN weeks USING (user_id) WHERE seen > week GROUP BY 1, 2, 3
) exact USING (week)
SQL

agrees( 'a funnel', 3, recipe('filled a cart'), <<'SQL', 'n BETWEEN lower AND upper' );
JOIN (SELECT step, count(*) AS n
      FROM (SELECT bool_or(path = '/cart') AS cart, bool_or(path = '/checkout') AS checkout
            FROM requests WHERE at >= '2026-04-01 00:00+00' GROUP BY user_id) users,
           LATERAL (VALUES ('visited', true), ('filled a cart', cart), ('bought', cart AND checkout)) steps (step, took)
      WHERE took GROUP BY 1) exact USING (step)
SQL

done_testing();
