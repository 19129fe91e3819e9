#!/usr/bin/perl
# Kept rollups on a hot standby, under a publication, and on subscribers.
use strict;
use warnings;

use Exsketch qw(start_node);
use PostgreSQL::Test::Utils;
use Rollups qw(make_rollups add_events problems_in);
use Test::More;

my $primary    = start_node( 'primary',    allows_streaming => 'logical', settings => ['jit = off'] );
my $subscriber = start_node( 'subscriber', settings => [ 'jit = off', 'wal_retrieve_retry_interval = 100ms' ] );
my $folder     = PostgreSQL::Test::Utils::tempdir();
my $fold       = q{SELECT exsketch_fold_rollup('daily'), exsketch_fold_rollup('total')};
my $all_folded = q{SELECT sum(pending) = 0 FROM exsketch_rollups()};

sub subscribe {
    my ( $database, $publication ) = @_;

    $subscriber->safe_psql( $database, "CREATE SUBSCRIPTION $database CONNECTION '@{[ $primary->connstr ]} dbname=postgres' PUBLICATION $publication" );
    $subscriber->poll_query_until( $database, q{SELECT bool_and(srsubstate = 'r') FROM pg_subscription_rel} );
    return;
}

# Enough statements to start a worker.
sub write_many {
    my ( $node, $first ) = @_;
    $node->safe_psql( 'postgres', "SELECT format('CALL add_events(%s, 12)', $first + 20 * i) FROM generate_series(0, 59) i \\gexec" );
    return;
}

make_rollups( $primary, 'postgres' );
$primary->safe_psql( 'postgres', <<'SQL' );
CREATE PUBLICATION everything FOR ALL TABLES;
CREATE PUBLICATION raw FOR TABLE events WITH (publish_via_partition_root);
SQL

# One database takes the rollups with their source.
$subscriber->safe_psql( 'postgres', 'CREATE DATABASE twin; CREATE DATABASE alone' );
$primary->command_ok( [ 'pg_dump', '--schema-only', '--no-publications', '-f', "$folder/schema", 'postgres' ], 'the schema is dumped' );
$subscriber->safe_psql( 'twin', "\\i '$folder/schema'" );
subscribe( 'twin', 'everything' );

# The other takes the raw rows, and keeps a rollup of its own.
$subscriber->safe_psql( 'alone', <<'SQL' );
CREATE EXTENSION exsketch;
\i test/support/rollups.sql
CREATE TABLE events (id int, day int, tenant text, x float8) PARTITION BY HASH (id);
CREATE TABLE even PARTITION OF events FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE odd PARTITION OF events FOR VALUES WITH (MODULUS 2, REMAINDER 1);
SELECT exsketch_create_rollup('own', 'SELECT day, count(*), kll_agg(x), topk_agg(repeat(tenant, 99)) FROM events GROUP BY 1');
SQL
subscribe( 'alone', 'raw' );

$primary->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup( $primary, 'base', has_streaming => 1 );
$standby->start;

write_many( $primary, 1001 );
ok( $primary->poll_query_until( 'postgres', $all_folded ), 'folding works under a publication for all tables' );
$primary->safe_psql( 'postgres', q{SELECT exsketch_rebuild_rollup('daily', 2, 3)} );
add_events( $primary, 'postgres', 3001, 30 );
$primary->wait_for_catchup($_) for qw(twin alone standby);

is( problems_in( $primary,    'postgres' ), q{}, 'the primary is right' );
is( problems_in( $standby,    'postgres' ), q{}, 'so is a hot standby' );
is( problems_in( $subscriber, 'twin' ),     q{}, 'so is a subscriber that takes the rollups' );
is( $standby->safe_psql( 'postgres', 'SELECT count(*) FROM exsketch_rollups()' ), 3, 'the standby lists them' );
like( ( $subscriber->psql( 'twin', $fold ) )[2], qr/filled by a subscription/, 'that subscriber leaves folding to its publisher' );
is( $subscriber->safe_psql( 'alone', q{SELECT count(*) > 900 FROM events; SELECT * FROM differences('own')} ),
    't', 'a rollup on the subscriber alone has the copied and the streamed rows' );
ok( $subscriber->poll_query_until( 'alone', 'SELECT count(*) > 0 FROM own_parts' ), 'and is folded there' );

$subscriber->safe_psql( $_, "DROP SUBSCRIPTION $_" ) for qw(twin alone);
add_events( $subscriber, 'twin', 4001, 30 );
$subscriber->safe_psql( 'twin', $fold );
is( problems_in( $subscriber, 'twin' ), q{}, 'a subscriber that takes over goes on' );

$standby->promote;
write_many( $standby, 5001 );
ok( $standby->poll_query_until( 'postgres', $all_folded ), 'a promoted standby folds' );
is( problems_in( $standby, 'postgres' ), q{}, 'and is right' );

done_testing();
