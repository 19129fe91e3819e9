#!/usr/bin/perl
# HLL images and the hash of each type, against datasketches-postgresql and the C++ library in it.
use strict;
use warnings;

use Exsketch qw(start_node has_extension);
use Manual   qw(block_with);
use Test::More;

my $node = start_node('main');

plan skip_all => 'datasketches is not installed' if !has_extension( $node, 'datasketches' );

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'postgres', $sql );
}

query(<<'SQL');
CREATE EXTENSION datasketches;
CREATE TABLE rows AS SELECT i::bigint FROM generate_series(1, 30000) i;
CREATE TABLE shapes AS
SELECT * FROM unnest('{4,8,12}'::int[]) p, unnest('{4,6,8}'::int[]) width, unnest('{3,20,300,20000}'::int[]) n,
     LATERAL (SELECT hll_sketch_build(i, p, width), ull_datasketches_agg(i, p) FROM rows WHERE i <= n) made (theirs, ours),
     ull_deserialize_datasketches(theirs::bytea) import;
SQL
is( query(<<'SQL'), q{}, 'the same rows add nothing to an import, also after downsizing' );
SELECT p, width, n FROM shapes
WHERE import || ours <> import OR ull_downsize(import, 4) || ull_downsize(ours, 4) <> ull_downsize(import, 4)
   OR ull_serialize_datasketches(import) <> ull_serialize_datasketches(ours)
SQL
is( query(<<'SQL'), q{}, 'it unites an export with its own sketch' );
SELECT p, width, n FROM shapes,
     LATERAL (SELECT hll_sketch_build(i, p) FILTER (WHERE i > n / 2), hll_sketch_build(i, p) FROM rows WHERE i <= 1.5 * n) made (more, whole)
WHERE ull_deserialize_datasketches(hll_sketch_union(ull_serialize_datasketches(ours)::hll_sketch, more, p)::bytea)
      <> ull_deserialize_datasketches(whole::bytea)
SQL
is( query(<<'SQL'), q{}, 'and estimates it as it does its own registers' );
SELECT p, width, n FROM shapes
WHERE n = 20000 AND hll_sketch_get_estimate(ull_serialize_datasketches(ours)::hll_sketch)
                    <> hll_sketch_get_estimate(hll_sketch_union(theirs, theirs, p))
SQL

# The table of types in the manual.
query( block_with( 'docs/migrating.md', 'CREATE FUNCTION reversed' )->{sql} );
my %ours_for = (
    'i'                                                       => 'x',
    'i / 3::float8'                                           => 'x',
    q{'id-' || i}                                             => 'x',
    q{('id-' || i)::varchar}                                  => 'x',
    'int8send(i)'                                             => 'x',
    'i::smallint'                                             => 'reversed(int2send(x))',
    'i::integer'                                              => 'reversed(int4send(x))',
    'i::real'                                                 => 'reversed(float4send(x))',
    q{date '2026-01-01' + i::int}                             => 'reversed(date_send(x))',
    q{timestamp '2026-01-01' + i * interval '1 hour'}         => 'reversed(timestamp_send(x))',
    q{timestamptz '2026-01-01 00:00Z' + i * interval '1 min'} => 'reversed(timestamptz_send(x))',
    'i::char(8)'                                              => 'rpad(x, 8)',
    'md5(i::text)::uuid'                                      => 'uuid_send(x)',
);
for my $item ( sort keys %ours_for ) {
    is( query(<<"SQL"), 't|t', "$item is met by $ours_for{$item}" );
SELECT ull_deserialize_datasketches(hll_sketch_build(x)::bytea) = ull_datasketches_agg($ours_for{$item}),
       theta_deserialize_datasketches(theta_sketch_build(x)::bytea) = theta_datasketches_agg($ours_for{$item})
FROM (SELECT $item AS x FROM rows WHERE i <= 100) items
SQL
}
like(
    ( $node->psql( 'postgres', 'SELECT ull_agg(theirs) FROM shapes' ) )[2],
    qr/HINT:.*ull_deserialize_datasketches/,
    'its sketch is no item'
);

done_testing();
