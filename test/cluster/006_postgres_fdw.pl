#!/usr/bin/perl
# Two shards and a coordinator: sketches are built on the shards, and only sketches travel.
use strict;
use warnings;

use Exsketch qw(@FAMILIES start_node has_extension);
use ScaleOut qw($ROWS $BUILD $MERGE recipe check_answers);
use Test::More;

my $coordinator = start_node( 'coordinator', settings => [ 'enable_partitionwise_aggregate = on', 'max_parallel_workers_per_gather = 0' ] );
plan skip_all => 'postgres_fdw is not installed' unless has_extension( $coordinator, 'postgres_fdw' );

sub query {
    my ($sql) = @_;
    return $coordinator->safe_psql( 'postgres', $sql );
}

query(<<"SQL");
CREATE EXTENSION postgres_fdw;
CREATE TABLE single AS $ROWS;
CREATE TABLE events (LIKE single) PARTITION BY RANGE (tenant);
SQL

# A sort would shuffle a group's rows, and the bytes of a KLL or REQ depend on their order.
my @shards = map { start_node( "shard$_", settings => ['enable_sort = off'] ) } 0, 1;
for my $i ( 0, 1 ) {
    $shards[$i]->safe_psql( 'postgres', "CREATE TABLE events AS SELECT * FROM ($ROWS) r WHERE tenant / 10 = $i" );
    query(<<"SQL");
CREATE SERVER shard$i FOREIGN DATA WRAPPER postgres_fdw
    OPTIONS (host '@{[ $shards[$i]->host ]}', port '@{[ $shards[$i]->port ]}', dbname 'postgres');
CREATE USER MAPPING FOR CURRENT_USER SERVER shard$i;
CREATE FOREIGN TABLE events$i PARTITION OF events FOR VALUES FROM ($i * 10) TO ($i * 10 + 10)
    SERVER shard$i OPTIONS (table_name 'events');
ANALYZE events$i;
SQL
}
like( query( recipe('ALTER SERVER') ), qr/^2[45]\d{3}[|](?:29|30)\d{3}[.]/m, q{the manual's recipe gives the median and the users} );

sub check_plan {
    my ( $name, $sql, $rows_each ) = @_;
    my $plan   = query("EXPLAIN (ANALYZE, VERBOSE, COSTS OFF, TIMING OFF) $sql");
    my $builds = join '.*', map { "${_}_agg" } @FAMILIES;
    my @remote = $plan =~ /Remote SQL: (.*)/g;
    my @moved  = $plan =~ /Foreign Scan.*actual rows=(\d+)/g;

    is( scalar( grep { /$builds/ } @remote ), 2, "$name: both shards build the sketches" ) or diag $plan;
    is_deeply( \@moved, [ $rows_each, $rows_each ], "$name: only sketches travel" );
    return;
}

my $by_tenant = "SELECT tenant, $BUILD FROM events GROUP BY tenant";
my $digest    = 'SET enable_sort = off; SELECT md5(s::text) FROM (%s) s ORDER BY 1';

check_plan( 'by the partition key', $by_tenant, 10 );
is( query( sprintf $digest, $by_tenant ), query( sprintf $digest, $by_tenant =~ s/events/single/r ), 'by the partition key: the same bytes as on one server' );

my $total = "SELECT $MERGE FROM (SELECT $BUILD FROM events0 UNION ALL SELECT $BUILD FROM events1) shards";

check_plan( 'one from each shard', $total, 1 );
check_answers( $coordinator, 'one from each shard', $total );

done_testing();
