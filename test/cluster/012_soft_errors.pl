#!/usr/bin/perl
# Only our own parse failures are soft. A worker's error that reaches the leader while it parses is not.
use strict;
use warnings;

use Exsketch qw(start_node sqlstate_of);
use Test::More;

my $node = start_node( 'main', settings => [ 'parallel_setup_cost = 0', 'min_parallel_table_scan_size = 0', 'statement_timeout = 60s' ] );
plan skip_all => 'soft input errors need PostgreSQL 16' if $node->safe_psql( 'postgres', 'SHOW server_version_num' ) < 160000;

$node->safe_psql( 'postgres', <<'SQL' );
CREATE TABLE bodies (id int, padding text, body text) WITH (parallel_workers = 2);
INSERT INTO bodies SELECT i, repeat(' ', 1900), body
FROM generate_series(1, 400) i, (SELECT ull_agg(i, 18)::text AS body FROM generate_series(1, 500000) i) built;
ANALYZE bodies;
SQL

# Only workers divide by zero, so the leader is parsing when the error comes.
my $query = <<'SQL';
SELECT pg_backend_pid() AS leader \gset
CREATE OR REPLACE FUNCTION own_pid() RETURNS int LANGUAGE internal PARALLEL SAFE AS 'pg_backend_pid';
SELECT count(*) FROM bodies WHERE pg_input_is_valid(body, 'ull') AND 1 / (own_pid() = :leader)::int = 1;
SQL
is_deeply( [ map { sqlstate_of( $node, $query ) } 1 .. 16 ], [ ('22012') x 16 ], "a worker's error ends the query" );

is( sqlstate_of( $node, q{SET statement_timeout = 20; SELECT count(*) FROM bodies, generate_series(1, 99) WHERE pg_input_is_valid(body || repeat(' ', generate_series), 'ull')} ),
    '57014', 'so does a timeout' );
is( sqlstate_of( $node, q{SELECT pg_input_is_valid('z', 'ull'); SELECT 'z'::ull} ), '22P02', 'a failure after a soft one is hard again' );

done_testing();
