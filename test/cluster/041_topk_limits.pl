#!/usr/bin/perl
# The largest topk works, a larger one is refused, and many small ones stay small.
use strict;
use warnings;

use Exsketch qw(start_node sqlstate_of);
use Test::More;

my $node = start_node( 'main', settings => [ 'jit = off', 'max_parallel_workers_per_gather = 0' ] );

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'postgres', $sql );
}

is( query(<<'SQL'), '1000000|0|1000000', 'the largest capacity is exact when it is full' );
SELECT topk_info(s)->'retained', topk_info(s)->'error_bound', (SELECT item FROM topk_items(s::bytea::topk, 1))
FROM (SELECT topk_weighted_agg(i, i, 1000000) AS s FROM (SELECT generate_series(1, 1000000) AS i) numbers) built
SQL

# So many items of 1 MiB, where item 1 has the most weight.
sub long_items {
    my ( $count, $capacity ) = @_;
    return "SELECT topk_weighted_agg(lpad(i::text, 3) || filler, 1000 / i, $capacity) AS s"
      . " FROM generate_series(1, $count) i, (SELECT repeat('x', 1048573) AS filler OFFSET 0) once";
}

is( sqlstate_of( $node, long_items( 257, 1000 ) ), '54000', 'items of over 256 MiB together are refused' );
is( query( 'SELECT left(item, 4), length(item), count FROM (' . long_items( 520, 110 ) . ') built, topk_items(s, 1)' ),
    '  1x|1048576|1000', 'long items that are not kept do not count toward the limit' );

# A merge must not fail on sketches that were each accepted. Item 1 is the heaviest, and 530 is among the lightest.
is( query(<<'SQL'), 't|1000|t', 'a merge drops the lightest of too many long items, and its bounds hold' );
SELECT (topk_info(s)->'retained')::int BETWEEN 128 AND 256, topk_estimate(s, '  1' || filler), (topk_bounds(s, '530' || filler)).upper >= 1
FROM (SELECT repeat('x', 1048573) AS filler OFFSET 0) once,
     LATERAL (SELECT topk_merge_agg(topk_update(NULL, lpad(i::text, 3) || filler, 1000 / i)) AS s FROM generate_series(1, 530) i OFFSET 0) merged
SQL

# Each array has a few bytes, and 1 MB of text. The last is too long by itself, and must not be reached.
like( ( $node->psql( 'postgres', <<'SQL' ) )[2], qr/the items of a topk are over/, 'writing items as text stops at the limit' );
SELECT topk_agg(array_fill(i * 1e100000, ARRAY[10 + i / 300])) FROM generate_series(1, 300) i
SQL

# The peak memory of the hash table in kB, and whether it spilled.
sub hash_table_of {
    my ($groups) = @_;
    my $plan = query(<<"SQL");
CREATE TEMP TABLE numbers AS SELECT i % $groups AS key, i % 7 AS item FROM generate_series(1, $groups + 50000) i;
ANALYZE numbers;
SET work_mem = '32MB';
SET hash_mem_multiplier = 2;
SET enable_sort = off;
EXPLAIN (ANALYZE, TIMING OFF) SELECT topk_agg(item) FROM numbers GROUP BY key;
SQL
    my ( $batches, $memory ) = $plan =~ /Batches: (\d+)\s+Memory Usage: (\d+)kB/;
    return ( $memory, $batches > 1 );
}

my ( $memory, $spilled ) = hash_table_of(50_000);
ok( !$spilled && $memory < 50_000 / 2, "a small group takes under 512 bytes ($memory kB for 50,000)" );
( $memory, $spilled ) = hash_table_of(1_000_000);
ok( $spilled && $memory < 96 * 1024, "a million groups spill, and stay near the limit of 64 MB ($memory kB)" );

is( query(<<'SQL'), 't', 'merging many out-of-line sketches takes the memory of one' );
CREATE TABLE large AS SELECT topk_agg(md5((part * 500 + i)::text)) AS s FROM generate_series(1, 20) part, generate_series(1, 1000) i GROUP BY part;
CREATE FUNCTION memory_after(topk) RETURNS numeric LANGUAGE sql AS 'SELECT sum(total_bytes) FROM pg_backend_memory_contexts';
SELECT memory_after(topk_merge_agg(s)) < 8e6 FROM large, generate_series(1, 200);
SQL

done_testing();
