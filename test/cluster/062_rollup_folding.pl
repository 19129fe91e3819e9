#!/usr/bin/perl
# Folding happens by itself, and keeps out of the way.
use strict;
use warnings;

use Exsketch qw(start_node sqlstate_of);
use PostgreSQL::Test::Utils;
use Rollups qw(wait_for_worker);
use Test::More;

my $node   = start_node( 'main', settings => [ 'max_worker_processes = 0', 'max_prepared_transactions = 2' ] );
my $folder = PostgreSQL::Test::Utils::tempdir();
my $burst  = 'INSERT INTO events SELECT i, i FROM generate_series(1, 3000) i';
my $fold   = q{BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT exsketch_fold_rollup('kept'); COMMIT};

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'postgres', $sql );
}

sub gets_folded {
    my ( $most, $name ) = @_;
    return ok( $node->poll_query_until( 'postgres', "SELECT pending <= $most FROM exsketch_rollups() WHERE name = 'kept'::regclass" ), $name );
}

query(<<"SQL");
\\i test/support/rollups.sql
CREATE ROLE owner NOLOGIN;
GRANT CREATE ON SCHEMA public TO owner;
SET ROLE owner;
CREATE TABLE events (k int, x int);
SELECT exsketch_create_rollup('kept', 'SELECT k, count(*) AS n, topk_agg(repeat(md5(x::text), 20)) FROM events GROUP BY 1');
$burst;
SQL
is( query(q{SELECT pending, (SELECT sum(n) FROM kept) FROM exsketch_rollups()}), '3000|3000', 'without a free slot, rows wait and are counted' );
is( sqlstate_of( $node, $fold ), '53400', 'and a fold above READ COMMITTED says so' );

$node->append_conf( 'postgresql.conf', 'max_worker_processes = 4' );
$node->restart;
query(q{ALTER DATABASE postgres SET default_transaction_isolation = serializable; ALTER DATABASE postgres SET search_path = public});
query($burst);
gets_folded( 0, 'with a slot they are folded, though the owner cannot log in' );
ok( wait_for_worker($node), 'the worker exits' );
is( query(q{SELECT count(*), pg_relation_size('kept_pending') FROM kept_parts}), '3000|0', 'and leaves a part for each key, and no empty pages' );

query("INSERT INTO events VALUES (1, 1); $fold");
is( query('SELECT pending FROM exsketch_rollups()'), 0, 'a fold above READ COMMITTED is done when it returns' );
query('ALTER DATABASE postgres RESET ALL');

# Each row takes a hundredth of the bytes that start a worker.
append_to_file( "$folder/row", 'INSERT INTO events VALUES (1, 1);' );
my $written = 0;
while ( $written < 2000 && query('SELECT pending FROM exsketch_rollups()') == $written ) {
    run_log( [ 'pgbench', '-n', '-C', '-t', 100, '-f', "$folder/row", $node->connstr('postgres') ] );
    $written += 100;
}
cmp_ok( $written, '<', 2000, 'writers that connect for one row each get them folded' );

query("BEGIN; $burst; PREPARE TRANSACTION 'later'");
query(q{SELECT exsketch_fold_rollup('kept')});
$node->stop('immediate');
$node->start;
is( query(q{SELECT agrees('kept')}), 'agrees', q{a prepared transaction's rows are not counted yet} );
is( query(q{COMMIT PREPARED 'later'; SELECT agrees('kept')}), 'agrees', 'and are once it commits' );

query(<<"SQL");
CREATE TABLE other (k int);
SELECT exsketch_create_rollup('broken', 'SELECT k, count(*) FROM other GROUP BY 1');
ALTER TABLE broken_parts ADD CHECK (false);
INSERT INTO other VALUES (1);
$burst;
SQL
ok( $node->wait_for_log(qr/violates check constraint.*?folding rollup "broken"/s), 'a fold that fails is in the log' );
gets_folded( 0, 'and holds up no other' );
is( query(q{TABLE broken; DROP VIEW broken}), '1|1', 'nothing is lost by it' );

# As autovacuum does.
my $offset = -s $node->logfile;
query(q{BEGIN; LOCK kept_pending IN SHARE UPDATE EXCLUSIVE MODE; PREPARE TRANSACTION 'vacuum';} . $burst);
ok( $node->wait_for_log( qr/skipping vacuum of "kept_pending"/, $offset ), 'the worker waits for no vacuum' );
query(q{COMMIT PREPARED 'vacuum'});

wait_for_worker($node);
query('CREATE DATABASE shop TEMPLATE postgres');
for my $command ( 'CREATE DATABASE copy TEMPLATE shop', 'DROP DATABASE shop' ) {
    $node->safe_psql( 'shop', $burst );
    $node->poll_query_until( 'postgres', q{SELECT count(*) > 0 FROM pg_stat_activity WHERE backend_type = 'exsketch fold' AND datname = 'shop'} );
    is( sqlstate_of( $node, $command ), q{}, "the worker makes way for $command" );
}
is( $node->safe_psql( 'copy', "$burst; SELECT agrees('kept')" ), 'agrees', 'the rollup goes on in a copy of its database' );

SKIP: {
    skip 'this server has no ICU', 1
      if sqlstate_of( $node, q{CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false)} );
    is( query(<<'SQL'), '2|5|2', 'keys that a collation holds equal are one' );
CREATE TABLE names (name text COLLATE caseless);
INSERT INTO names VALUES ('ann');
SELECT FROM exsketch_create_rollup('by_name', 'SELECT name, count(*) FROM names GROUP BY 1');
INSERT INTO names VALUES ('Ann'), ('ANN'), (NULL), ('Bob');
SELECT FROM exsketch_fold_rollup('by_name');
INSERT INTO names VALUES ('aNN'), (NULL), ('bob');
DELETE FROM by_name WHERE name = 'BOB';
INSERT INTO names VALUES ('anN');
SELECT count(*), max(count), (SELECT count(*) FROM by_name_parts WHERE stage > 0) FROM by_name
SQL
}

done_testing();
