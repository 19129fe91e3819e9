#!/usr/bin/perl
# Two shards and a coordinator: sketches are built on the shards, and only sketches travel.
use strict;
use warnings;

use Exsketch qw(start_node for_families has_extension);
use Test::More;

my $coordinator = start_node( 'coordinator', settings => [ 'enable_partitionwise_aggregate = on', 'max_parallel_workers_per_gather = 0' ] );
plan skip_all => 'postgres_fdw is not installed' unless has_extension( $coordinator, 'postgres_fdw' );

my $rows = 'SELECT i % 4 AS tenant, i * 7919 % 100003 AS x FROM generate_series(1, 100000) i';
$coordinator->safe_psql( 'postgres', <<"SQL" );
CREATE EXTENSION postgres_fdw;
CREATE TABLE single AS $rows;
CREATE TABLE events (tenant int, x int) PARTITION BY LIST (tenant);
SQL

my @shards = map { start_node("shard$_") } 0, 1;
for my $i ( 0, 1 ) {
    $shards[$i]->safe_psql( 'postgres', "CREATE TABLE events AS SELECT * FROM ($rows) r WHERE tenant % 2 = $i" );
    $coordinator->safe_psql( 'postgres', <<"SQL" );
CREATE SERVER shard$i FOREIGN DATA WRAPPER postgres_fdw
    OPTIONS (host '@{[ $shards[$i]->host ]}', port '@{[ $shards[$i]->port ]}', dbname 'postgres', extensions 'exsketch');
CREATE USER MAPPING FOR CURRENT_USER SERVER shard$i;
CREATE FOREIGN TABLE events$i PARTITION OF events FOR VALUES IN ($i, $i + 2) SERVER shard$i OPTIONS (table_name 'events');
ANALYZE events$i;
SQL
}

sub query {
    my ($sql) = @_;
    return $coordinator->safe_psql( 'postgres', $sql );
}

sub check_plan {
    my ( $name, $sql, $rows_each ) = @_;
    my $plan   = query("EXPLAIN (ANALYZE, VERBOSE, COSTS OFF, TIMING OFF) $sql");
    my @remote = $plan =~ /Remote SQL: (.*)/g;
    my @moved  = $plan =~ /Foreign Scan.*actual rows=(\d+)/g;

    is( scalar( grep { /kll_agg.*req_agg.*ull_agg.*cms_agg/ } @remote ), 2, "$name: both shards build the sketches" ) or diag $plan;
    is_deeply( \@moved, [ $rows_each, $rows_each ], "$name: only sketches travel" );
    return;
}

my $build     = for_families('%_agg(x) AS %');
my $by_tenant = "SELECT tenant, $build FROM events GROUP BY tenant";
my $digest    = 'SELECT md5(s::text) FROM (%s) s ORDER BY tenant';

check_plan( 'by the partition key', $by_tenant, 2 );
is( query( sprintf $digest, $by_tenant ), query( sprintf $digest, $by_tenant =~ s/events/single/r ), 'by the partition key: the same bytes as on one server' );

my $total = "SELECT @{[ for_families('%_merge_agg(%) AS %') ]} FROM (SELECT $build FROM events0 UNION ALL SELECT $build FROM events1) shards";

check_plan( 'one from each shard', $total, 1 );
is( query(<<"SQL"), 't|t|t|t', 'one from each shard: the answers of one server' );
SELECT t.ull::bytea = s.ull::bytea, t.cms::bytea = s.cms::bytea,
       kll_count(t.kll) = 100000 AND abs(kll_rank(t.kll, 5e4) - kll_rank(s.kll, 5e4)) < 0.01,
       req_count(t.req) = 100000 AND abs(req_rank(t.req, 99e3) - req_rank(s.req, 99e3)) < 0.001
FROM ($total) t, (SELECT $build FROM single) s
SQL

done_testing();
