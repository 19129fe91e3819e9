#!/usr/bin/perl
# Concurrent upserts, a crash in the middle of them, and a streaming replica.
use strict;
use warnings;

use Exsketch qw(start_node for_families);
use IPC::Run;
use PostgreSQL::Test::Utils;
use Test::More;

my $primary = start_node( 'primary', allows_streaming => 1 );
$primary->safe_psql( 'postgres', <<"SQL" );
CREATE TABLE events (key int, x bigint);
CREATE TABLE rollup (key int PRIMARY KEY, @{[ for_families('% %') ]});
SQL

$primary->backup('base');
my $replica = PostgreSQL::Test::Cluster->new('replica');
$replica->init_from_backup( $primary, 'base', has_streaming => 1 );
$replica->start;

# Each transaction logs its rows and merges them into one of three rollup rows.
my $script = PostgreSQL::Test::Utils::tempdir() . '/upsert.sql';
append_to_file( $script, <<"SQL" );
\\set key random(1, 3)
\\set base random(1, 1000000)
WITH logged AS (INSERT INTO events SELECT :key, :base + i FROM generate_series(1, 40) i RETURNING x)
INSERT INTO rollup SELECT :key, @{[ for_families('%_agg(x)') ]} FROM logged
ON CONFLICT (key) DO UPDATE SET @{[ for_families('% = rollup.% || excluded.%') ]};
SQL

my @pgbench = ( 'pgbench', '-n', '-c', 4, '--random-seed=1', '-f', $script, '-h', $primary->host, '-p', $primary->port );
my $agreeing = <<'SQL';
SELECT count(*) FROM rollup r JOIN (
    SELECT key, count(*) AS n, min(x), max(x), ull_agg(x) AS ull, cms_agg(x) AS cms FROM events GROUP BY key
) e USING (key)
WHERE (kll_count(r.kll), req_count(r.req), kll_min_value(r.kll), req_max_value(r.req)) = (n, n, min, max)
  AND r.ull::bytea = e.ull::bytea AND r.cms::bytea = e.cms::bytea
SQL

$primary->command_ok( [ @pgbench, '-t', 250, 'postgres' ], 'four clients upsert' );
is( $primary->safe_psql( 'postgres', 'SELECT sum(kll_count(kll)) FROM rollup' ), 4 * 250 * 40, 'no row is lost' );
is( $primary->safe_psql( 'postgres', $agreeing ), 3, 'the rollup equals what was committed' );

my $output;
my $load = IPC::Run::start( [ @pgbench, '-T', 60, 'postgres' ], '>&', \$output );
ok( $primary->poll_query_until( 'postgres', 'SELECT count(*) > 60000 FROM events' ), 'more upserts are under way' );
$primary->stop('immediate');
$load->finish;
isnt( $load->result, 0, 'the stop cut the clients off' );
$primary->start;
is( $primary->safe_psql( 'postgres', $agreeing ), 3, 'after recovery the rollup equals what was committed' );

my $answers = <<'SQL';
SELECT md5(rollup::text), kll_quantile(kll, 0.5), req_quantile(req, 0.99), ull_estimate(ull), cms_estimate(cms, 7)
FROM rollup ORDER BY key
SQL
$primary->wait_for_catchup( $replica, 'replay', $primary->lsn('flush') );
is( $replica->safe_psql( 'postgres', $answers ), $primary->safe_psql( 'postgres', $answers ), 'the replica gives the same answers' );
is( $replica->safe_psql( 'postgres', $agreeing ), 3, 'the replica builds the same sketches' );

done_testing();
