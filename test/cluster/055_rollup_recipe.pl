#!/usr/bin/perl
# The SQL of docs/rollups.md beside concurrent writers, at every isolation level and in other time zones.
use strict;
use warnings;

use Exsketch qw(start_node);
use IPC::Run;
use Manual qw(blocks_of block_with run_block);
use PostgreSQL::Test::Utils;
use Test::More;

my $PAGE   = 'docs/rollups.md';
my @ZONES  = qw(Asia/Kolkata America/St_Johns Pacific/Chatham);
my @LEVELS = ( 'read committed', 'repeatable read', 'serializable' );

my $node = start_node( 'main', settings => [ 'max_parallel_workers_per_gather = 0', 'client_min_messages = warning' ] );

sub new_database {
    my ( $name, $level, $zone ) = @_;

    $node->safe_psql( 'postgres', <<"SQL" );
CREATE DATABASE $name;
ALTER DATABASE $name SET default_transaction_isolation = '$level';
ALTER DATABASE $name SET timezone = '$zone';
SQL
    $node->safe_psql( $name, 'CREATE EXTENSION exsketch' );
    return $name;
}

sub script_of {
    my ($sql) = @_;
    my $path = PostgreSQL::Test::Utils::tempdir() . '/script.sql';

    append_to_file( $path, $sql );
    return $path;
}

# A client that runs its SQL and then stays connected.
sub start_client {
    my ( $database, $sql ) = @_;
    my $client = { input => "$sql;\n\\echo sent\n", output => q{} };
    my @psql   = ( 'psql', '-Xq', '-v', 'ON_ERROR_STOP=1', '-d', $node->connstr($database) );

    $client->{run} = IPC::Run::start( \@psql, \$client->{input}, '>&', \$client->{output}, IPC::Run::timeout(180) );
    $client->{run}->pump until $client->{output} =~ /sent/;
    return $client;
}

sub finish_client {
    my ( $client, $sql ) = @_;

    $client->{input} .= "$sql;\n\\q\n";
    return $client->{run}->finish;
}

my $insert = <<'SQL';
INSERT INTO requests (at, latency, user_id, path)
SELECT timestamptz '2026-03-01 00:00+00' + random() * interval '3 hours', i, (random() * 1e9)::bigint, '/' || i
FROM generate_series(1, 5) i
SQL

# The hours whose sketches are not those of their raw rows. Hours are cut by arithmetic, which no zone moves.
my $wrong_hours = <<'SQL';
SELECT count(*) FROM hourly h FULL JOIN (
    SELECT to_timestamp(floor(extract(epoch FROM at) / 3600) * 3600) AS hour, count(*) AS n, ull_agg(user_id) AS users
    FROM requests GROUP BY 1
) raw USING (hour)
WHERE (kll_count(h.latency), req_count(h.tail), topk_count(h.paths), h.users) IS DISTINCT FROM (n, n, n, raw.users)
SQL

my $roll_up = script_of("SELECT set_config('timezone', (ARRAY['@{[ join q{','}, @ZONES ]}'])[:client_id % 3 + 1], false);\nCALL roll_up();\n");
my $write   = script_of("BEGIN;\n$insert;\n\\sleep 1 ms\nCOMMIT;\n");
my $rebuild = script_of( block_with( $PAGE, 'WITH unqueued' )->{sql} =~ s/\A.*?(?=BEGIN)//sr );

for my $i ( 0 .. $#LEVELS ) {
    my $level    = $LEVELS[$i];
    my $database = new_database( "writers_$i", $level, $ZONES[$i] );

    $node->safe_psql( $database, block_with( $PAGE, 'CREATE TABLE requests' )->{sql} =~ s/3 \* 86400/100/r );
    $node->safe_psql( $database, block_with( $PAGE, $_ )->{sql} ) for 'CREATE TABLE hourly', 'CREATE PROCEDURE roll_up';

    my $slow_writer = start_client( $database, "BEGIN; $insert" );
    $node->safe_psql( $database, "$insert; SET lock_timeout = '60s'; CALL roll_up()" );
    ok( finish_client( $slow_writer, 'COMMIT' ), "$level: a writer commits after a later one was rolled up" );

    my $old_snapshot = start_client( $database, 'BEGIN; SELECT 1' );
    $node->safe_psql( $database, $insert );
    ok( finish_client( $old_snapshot, "$insert; CALL roll_up(); COMMIT" ), "$level: a call runs in a transaction that began before a write" );

    is( $node->safe_psql( $database, "CALL roll_up(); $wrong_hours" ), 0, "$level: neither loses a row" );

    # Before 15, pgbench stops a client at a serialization error.
    my @mix = ( '-f', "$write\@6", '-f', "$roll_up\@3", '-f', "$rebuild\@1" );
    my $report;
    IPC::Run::run( [ 'pgbench', '-n', '-c', 6, '-t', 40, '--random-seed=1', @mix, $node->connstr($database) ], '>&', \$report );
    unlike( $report, qr/ERROR:(?!\s+could not serialize)/, "$level: writes, calls and rebuilds run together" );
    cmp_ok( $node->safe_psql( $database, 'SELECT count(*) FROM requests' ), '>', 150, "$level: rows were written" );
    is( $node->safe_psql( $database, "CALL roll_up(); $wrong_hours" ), 0, "$level: every row is in its hour, once" );
}

my $database = new_database( 'whole_page', 'repeatable read', 'Asia/Kathmandu' );
my @blocks   = blocks_of($PAGE);
is_deeply( [ map { run_block( $node, $database, $_ ) } @blocks ], [ map { $_->{output} } @blocks ], 'the page gives its answers far from UTC' );

done_testing();
