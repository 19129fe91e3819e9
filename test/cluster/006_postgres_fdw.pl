#!/usr/bin/perl
# Two shards and a coordinator: sketches are built on the shards, and only sketches travel.
use strict;
use warnings;

use Exsketch qw(@FAMILIES start_node has_extension);
use ScaleOut qw($ROWS $BUILD $MERGE recipe check_answers check_refusal);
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
is( scalar( split /\n/, query( recipe('ALTER SERVER') ) ), 20, q{the manual's query gives a row for each tenant} );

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

$_->safe_psql( 'postgres', recipe('exsketch_create_rollup') ) for @shards;
query( recipe('CREATE VIEW hourly') );

# Both shards have every hour. Rows arrive through the coordinator, and on a shard itself.
my $late = q{SELECT at, tenant, latency, user_id + 30000 FROM %s WHERE user_id %% 7 = 0 AND tenant %s};

query( sprintf "INSERT INTO events $late", 'single', '< 15' );
$shards[1]->safe_psql( 'postgres', sprintf "INSERT INTO events $late", 'events', '>= 15' );
query( sprintf "INSERT INTO single $late", 'single', '>= 0' );
$shards[0]->safe_psql( 'postgres', q{SELECT exsketch_fold_rollup('hourly'); TRUNCATE events} );

is( query(<<'SQL'), '56|56', 'the view of kept rollups has each hour once, with all its rows' );
SELECT count(*), count(*) FILTER (WHERE kll_count(latency) = n AND hourly.users::bytea = raw.users::bytea)
FROM hourly FULL JOIN (SELECT date_trunc('hour', at, 'UTC'), count(*), ull_agg(user_id) FROM single GROUP BY 1) raw (hour, n, users) USING (hour)
SQL

# The rows that each shard sends for the last eight hours.
sub hours_sent {
    my ($since) = @_;
    my $plan = query("EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) SELECT * FROM hourly WHERE hour >= $since");

    return join q{ }, $plan =~ /Foreign Scan.*actual rows=(\d+)/g;
}

my $by_now = q{least(now(), '2026-03-03 UTC')};

is( hours_sent(q{'2026-03-03 UTC'}), '8 8', 'a filter on the key reaches both shards' );
is( hours_sent("(SELECT $by_now)"),  '8 8', 'so does now() in a subquery' );
unlike( query("EXPLAIN VERBOSE SELECT * FROM hourly WHERE hour >= $by_now"), qr/Remote SQL.*WHERE/, 'a bare now() does not' );

check_refusal( $coordinator, 'events', 'the foreign table' );

done_testing();
