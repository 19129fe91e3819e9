#!/usr/bin/perl
# The recipes of docs/scale-out.md on a coordinator and two workers, where Citus is installed.
use strict;
use warnings;

use Exsketch qw(start_node for_families has_extension);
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

sub query {
    my ($sql) = @_;
    return $nodes[0]->safe_psql( 'postgres', $sql );
}

query( sprintf q{SELECT citus_set_coordinator_host('%s', %d)}, $nodes[0]->host, $nodes[0]->port );
query( sprintf q{SELECT citus_add_node('%s', %d)}, $_->host, $_->port ) for @nodes[ 1, 2 ];

my $build = for_families('%_agg(x) AS %');
query(<<"SQL");
CREATE TABLE single AS SELECT i % 20 AS tenant, i * 7919 % 100003 AS x FROM generate_series(1, 100000) i;
CREATE TABLE events (LIKE single);
SELECT create_distributed_table('events', 'tenant');
INSERT INTO events TABLE single;
CREATE TABLE expected AS SELECT $build FROM single;
SQL

sub check_answers {
    my ( $name, $sql ) = @_;
    is( query(<<"SQL"), 't|t|t|t', "$name: the answers of one server" );
$sql \\gset
SELECT :'ull'::ull = ull, :'cms'::cms = cms,
       kll_count(:'kll') = 100000 AND abs(kll_rank(:'kll', 5e4) - kll_rank(kll, 5e4)) < 0.01,
       req_count(:'req') = 100000 AND abs(req_rank(:'req', 99e3) - req_rank(req, 99e3)) < 0.001
FROM expected
SQL
    return;
}

my $grouped = "SELECT @{[ for_families('%_merge_agg(%) AS %') ]} FROM (SELECT tenant, $build FROM events GROUP BY tenant) tenants";

like( query("EXPLAIN VERBOSE $grouped"), qr/Query: .*kll_agg.*req_agg.*ull_agg.*cms_agg.*GROUP BY/, 'the workers build the sketches' );
check_answers( 'grouped by the distribution column', $grouped );
check_answers( 'run_command_on_shards', 'SELECT ' . for_families(<<'SQL') );
(SELECT %_merge_agg((CASE WHEN success THEN nullif(result, '') ELSE 'failed' END)::%)
 FROM run_command_on_shards('events', 'SELECT %_agg(x) FROM ' || chr(37) || 's')) AS %
SQL
check_answers( 'the hashed forms', <<'SQL' );
SELECT kll_agg(x) AS kll, req_agg(x) AS req, ull_hashed_agg(exsketch_hash(x)) AS ull, cms_hashed_agg(exsketch_hash(x), 1) AS cms FROM events
SQL

done_testing();
