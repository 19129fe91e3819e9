#!/usr/bin/perl
# Theta where a whole server is needed: large sets, long calls, memory, dumps and other encodings.
use strict;
use warnings;

use Exsketch qw(start_node sqlstate_of);
use PostgreSQL::Test::Utils;
use Test::More;

my $node   = start_node( 'main', settings => [ 'jit = off', 'max_parallel_workers_per_gather = 0' ] );
my $folder = PostgreSQL::Test::Utils::tempdir();

sub query {
    my ( $sql, $database ) = @_;
    return $node->safe_psql( $database // 'postgres', $sql );
}

my $rollup = <<'SQL';
SELECT n, theta_agg(i) AS ours, theta_datasketches_agg(i) AS theirs
FROM unnest('{1,2,3,4,5,4095,4096,4097,30000}'::int[]) n, generate_series(1, n) i GROUP BY n
SQL
my $digest = q{SELECT md5(string_agg(sets::text, '' ORDER BY n)) FROM sets};

query("CREATE TABLE sets AS $rollup");
my $original = query($digest);

is( query("WITH sets AS ($rollup) $digest"), $original, 'another connection builds the same bytes' );
is( query(<<"SQL"), $original, 'binary COPY keeps every byte' );
COPY sets TO '$folder/binary' (FORMAT binary);
TRUNCATE sets;
COPY sets FROM '$folder/binary' (FORMAT binary);
$digest
SQL
query(q{CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1'});
$node->command_ok( [ 'pg_dump', '-f', "$folder/dump", 'postgres' ], 'dump' );
$node->command_ok( [ 'psql', '-Xq', '-v', 'ON_ERROR_STOP=1', '-f', "$folder/dump", '-d', 'latin' ], 'restore' );
is( query( $digest, 'latin' ), $original, 'a dump keeps every byte' );
is( query( q{SELECT theta_datasketches_agg('caf' || chr(233)) = theta_datasketches_agg('\x636166c3a9'::bytea)}, 'latin' ),
    't', q{DataSketches' hash takes UTF-8 in any database} );

is( query(<<'SQL'), q{}, 'an out-of-line value, of which readers fetch only the start, answers as one in memory' );
SELECT n FROM sets, generate_series(1, 3), unnest(ARRAY[ours::text::theta]) copy
WHERE (theta_estimate(ours), theta_bounds(ours), theta_info(ours), ours & ours)::text
      <> (theta_estimate(copy), theta_bounds(copy), theta_info(copy), copy)::text
SQL

is( query(<<'SQL'), '900000|300000|300000', 'the largest k is exact' );
SELECT theta_estimate(a::text::theta || b), theta_estimate(a & b), theta_estimate(a - b)
FROM (SELECT theta_agg(i, 16777216) FILTER (WHERE i <= 600000) AS a, theta_agg(i, 16777216) FILTER (WHERE i > 300000) AS b
      FROM generate_series(1, 900000) i) built
SQL

# The argument is folded into the plan beforehand, and the backtrace shows where the call stopped.
my $offset = -s $node->logfile;
is( sqlstate_of( $node, <<'SQL' ), '57014', 'a long call obeys statement_timeout' );
SET plan_cache_mode = force_generic_plan;
SET backtrace_functions = 'ProcessInterrupts';
PREPARE long_call (int) AS
SELECT CASE WHEN $1 > 0 THEN theta_update_many(theta_new(16777216, $1), array_fill(1e-300, ARRAY[3000000])) IS NULL END;
EXECUTE long_call (0);
SET statement_timeout = 20;
EXECUTE long_call (1);
SQL
like( slurp_file( $node->logfile, $offset ), qr/statement timeout.*BACKTRACE:.*exsketch[.]/s, 'it stopped inside the call' );

SKIP: {
    skip 'peak memory is read from /proc', 1 unless $^O eq 'linux';

    # 3,000 sets take 40 MB stored, and more than twice that unpacked.
    my $merge_and_measure = <<'SQL';
SELECT substring(pg_read_file('/proc/self/status') FROM 'VmHWM:\s*(\d+)')
FROM sets, generate_series(1, %d) WHERE n = 30000
HAVING theta_merge_agg(ours) = theta_intersect_agg(ours) AND count(ours - ours) > 0;
SQL
    my @kilobytes = split /\n/, query( join q{}, map { sprintf $merge_and_measure, $_ } 10, 3000 );

    ok( @kilobytes == 2 && $kilobytes[1] - $kilobytes[0] < 4096, 'memory does not grow with the number of sets' )
      or diag "@kilobytes";
}

done_testing();
