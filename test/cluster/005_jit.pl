#!/usr/bin/perl
# With JIT forced on, and our bitcode inlined where it is installed, the bytes are the same.
use strict;
use warnings;

use Exsketch qw(start_node for_families);
use Test::More;

my $node = start_node( 'main', settings => ['max_parallel_workers_per_gather = 0'] );
plan skip_all => 'the server has no JIT' if $node->safe_psql( 'postgres', 'SET jit = on; SELECT pg_jit_available()' ) ne 't';

$node->safe_psql( 'postgres', q{CREATE TABLE t AS SELECT i % 7 AS g, i * 7919 % 100003 AS x FROM generate_series(1, 100000) i} );

my $forced = 'SET jit = on; SET jit_above_cost = 0; SET jit_inline_above_cost = 0; SET jit_optimize_above_cost = 0;';
my $parts  = "(SELECT g, @{[ for_families('%_agg(x) AS %') ]}, cms_agg(x::text) AS texts FROM t GROUP BY g ORDER BY g) parts";
my %queries = (
    building => "SELECT md5(parts::text) FROM $parts",
    merging  => "SELECT @{[ for_families('md5(%_merge_agg(% || %_update(%, 1))::text)') ]} FROM $parts",
    reading  => "SELECT kll_quantile(kll, 0.5), req_rank_bounds(req, 9), kll_count(kll), ull_estimate(ull),
                        cms_estimate(texts, '7'), exsketch_hash(g), ull = ull, length(cms_serialize(cms)),
                        exphist_quantile(exphist, 0.5) FROM $parts",
);

like( $node->safe_psql( 'postgres', "$forced EXPLAIN ANALYZE $queries{building}" ), qr/Inlining true/, 'JIT is in use' );
for my $name ( sort keys %queries ) {
    is( $node->safe_psql( 'postgres', "$forced $queries{$name}" ), $node->safe_psql( 'postgres', "SET jit = off; $queries{$name}" ), $name );
}

done_testing();
