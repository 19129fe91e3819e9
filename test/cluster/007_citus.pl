#!/usr/bin/perl
# The recipes of docs/scale-out.md on a coordinator and two workers, where Citus is installed.
use strict;
use warnings;

use Exsketch qw(@FAMILIES start_node for_families has_extension);
use ScaleOut qw($ROWS $BUILD $MERGE recipe check_answers check_refusal check_kept_rollup check_tenant_days);
use Test::More;

my @nodes = start_node('coordinator');
plan skip_all => 'Citus is not installed' unless has_extension( $nodes[0], 'citus' );
push @nodes, map { start_node("worker$_") } 1, 2;

# The nodes talk over their private sockets, and report to nobody.
for my $node (@nodes) {
    $node->append_conf( 'postgresql.conf', <<"CONF" );
shared_preload_libraries = citus
citus.enable_statistics_collection = off
citus.local_hostname = '@{[ $node->host ]}'
citus.node_conninfo = 'sslmode=disable'
citus.shard_count = 4
max_connections = 50
CONF
    $node->restart;
    $node->safe_psql( 'postgres', 'CREATE EXTENSION citus' );
}

my $coordinator = $nodes[0];

sub query {
    my ($sql) = @_;
    return $coordinator->safe_psql( 'postgres', $sql );
}

query( sprintf q{SELECT citus_set_coordinator_host('%s', %d)}, $coordinator->host, $coordinator->port );
query( sprintf q{SELECT citus_add_node('%s', %d)}, $_->host, $_->port ) for @nodes[ 1, 2 ];

my $event_triggers = q{SELECT count(*) FROM pg_event_trigger WHERE evtname LIKE 'exsketch%'};

for my $version (qw(1.0.0 1.1.0)) {
    is( query(<<"SQL"), 100, "an update from $version on the coordinator reaches the workers" );
DROP EXTENSION exsketch;
CREATE EXTENSION exsketch VERSION '$version';
CREATE TABLE old AS SELECT i % 20 AS tenant, ull_agg(i) AS users FROM generate_series(1, 100) i GROUP BY 1;
SELECT FROM create_distributed_table('old', 'tenant');
ALTER EXTENSION exsketch UPDATE;
SELECT ull_estimate(sum(users)) FROM old;
DROP TABLE old;
SQL
    is_deeply( [ map { $_->safe_psql( 'postgres', $event_triggers ) } @nodes ], [ 2, 2, 2 ], 'each node has the event triggers' );
}
query('DROP EXTENSION exsketch; CREATE EXTENSION exsketch');

query(<<"SQL");
CREATE TABLE single AS $ROWS;
CREATE TABLE events (LIKE single);
SELECT create_distributed_table('events', 'tenant');
INSERT INTO events TABLE single;
CREATE TABLE rollup AS SELECT tenant, at::date AS day, $BUILD FROM single GROUP BY 1, 2 WITH NO DATA;
ALTER TABLE rollup ADD PRIMARY KEY (tenant, day);
SELECT create_distributed_table('rollup', 'tenant');
SQL

# Counts the rows that the four shards send to the coordinator.
sub check_traffic {
    my ( $name, $sql, $rows ) = @_;
    my $plan = query("EXPLAIN (ANALYZE, VERBOSE, COSTS OFF, TIMING OFF) $sql");

    is_deeply( [ $plan =~ /Citus Adaptive.*actual rows=(\d+)/g ], [$rows], "$name: only $rows rows travel" ) or diag $plan;
    return;
}

for my $half ( 0, 1 ) {
    my $upsert = <<"SQL";
INSERT INTO rollup SELECT tenant, at::date, $BUILD FROM events WHERE user_id / 20 % 2 = $half GROUP BY 1, 2
ON CONFLICT (tenant, day) DO UPDATE SET @{[ for_families('% = rollup.% || excluded.%') ]}
SQL
    unlike( query("EXPLAIN $upsert"), qr/pull to coordinator|repartition/, 'a rollup is filled on the shards' );
    query($upsert);
}

my %ways = (
    'sum of a rollup'    => "SELECT $MERGE FROM rollup",
    'sum of a subquery'  => "SELECT $MERGE FROM (SELECT tenant, $BUILD FROM events GROUP BY tenant) tenants",
);
for my $way ( sort keys %ways ) {
    check_traffic( $way, $ways{$way}, 4 );
    check_answers( $coordinator, $way, $ways{$way} );
}
check_traffic( 'sum by day', "SELECT day, $MERGE FROM rollup GROUP BY day", 4 * query('SELECT count(DISTINCT day) FROM rollup') );
check_answers( $coordinator, 'sum by day', "SELECT $MERGE FROM (SELECT day, $MERGE FROM rollup GROUP BY day) days" );
check_answers( $coordinator, 'the merge aggregates', 'SELECT ' . for_families('%_merge_agg(%) AS %') . ' FROM rollup' );
is( query("SELECT num_nulls(@{[ for_families('sum(%)') ]}) FROM rollup WHERE day IS NULL"), scalar @FAMILIES, 'the sum of no rows is NULL' );
is(
    query('SELECT ull_estimate(sum(ull) FILTER (WHERE tenant = 3)), sum(tenant), round(sum(tenant / 2.0), 1) FROM rollup'),
    query('SELECT count(DISTINCT user_id) FILTER (WHERE tenant = 3), 570, 285::numeric(9, 1) FROM single'),
    q{shards with nothing to add are skipped, and the server's own sum works beside ours}
);

check_answers( $coordinator, 'aggregates of concrete types', <<'SQL', qw(kll req) );
SELECT kll_agg(latency) AS kll, req_agg(latency::numeric) AS req FROM events
SQL

my $hashed = 'SELECT ull_hashed_agg(exsketch_hash(user_id)), cms_hashed_agg(exsketch_hash(path), 1) FROM';

is( query("$hashed events"), query("$hashed single"), 'the hashed forms give what one server does' );

my $direct = "SELECT $BUILD FROM events";
my $splits = query(q{SELECT current_setting('citus.allow_aggregate_worker_combine_on_internal_types', true)}) eq 'on';

if ($splits) {
    check_traffic( 'split aggregates', 'SELECT kll_agg(latency), ull_hashed_agg(exsketch_hash(user_id)) FROM events', 4 );
    like( ( $coordinator->psql( 'postgres', $direct ) )[2], qr/could not confirm type correctness/, 'Citus refuses to split polymorphic aggregates' );
    $direct = "SET citus.allow_aggregate_worker_combine_on_internal_types = off; $direct";
}
check_answers( $coordinator, 'aggregates over the rows of all shards', $direct );

query( recipe('create_distributed_table') );
like( query( recipe(') tenants') ), qr/\A(?:29|30)\d{3}[.]/, q{the manual's subquery gives the users} );
unlike( query( 'EXPLAIN ' . recipe('AS kept') ), qr/pull to coordinator|repartition/, q{the manual's rollup is filled on the shards} );
check_tenant_days($coordinator);
is( scalar( () = query( recipe('FROM tenant_days') ) =~ /^2026-03-0\d[|]49\d{3}[|]/gm ), 3, 'it gives the p99 of three days' );

check_refusal( $coordinator, 'events', 'a Citus table' );
check_kept_rollup($coordinator);

query(q{SELECT exsketch_create_rollup('kept', 'SELECT count(*) FROM ordinary')});

my $distribute = q{SELECT FROM create_distributed_table('ordinary', 'id')};

like( ( $coordinator->psql( 'postgres', $distribute ) )[2], qr/because it has triggers/, 'a table with a kept rollup is not distributed' );
is( query("SELECT exsketch_drop_rollup('kept') \\gset\n$distribute; SELECT count(*) FROM ordinary"), 20, 'until the rollup is dropped' );

done_testing();
