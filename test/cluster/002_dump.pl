#!/usr/bin/perl
# pg_dump and binary COPY keep every byte.
use strict;
use warnings;

use Exsketch qw(@FAMILIES start_node for_families sqlstate_of);
use PostgreSQL::Test::Utils;
use Test::More;

my $node   = start_node('main');
my $folder = PostgreSQL::Test::Utils::tempdir();

$node->safe_psql( 'postgres', <<"SQL" );
CREATE TABLE sketches (n bigint PRIMARY KEY, kll kll(200), req req(12), ull ull(14), cms cms(2048, 5), topk topk(1000), theta theta(4096),
                       exphist exphist(6));
INSERT INTO sketches SELECT 0, @{[ for_families('%_new()') ]};
INSERT INTO sketches SELECT n, @{[ for_families('%_agg(i * pi())') ]}
FROM unnest('{1,2,3,4,5,12,200,600,100000}'::int[]) n, generate_series(1, n) i GROUP BY n;
INSERT INTO sketches SELECT sum(w), kll_weighted_agg(w, w), req_weighted_agg(w, w), ull_agg(w), cms_weighted_agg(w, w),
       topk_weighted_agg(w, w), theta_agg(w), exphist_weighted_agg(w, w)
FROM generate_series(4000000000, 4000002000) w;
INSERT INTO sketches (n) VALUES (-1);

CREATE TYPE mood AS ENUM ('sad', 'ok');
CREATE TABLE moods AS SELECT cms_agg(ROW(m, ARRAY[m])) AS counts FROM unnest('{sad,ok,ok}'::mood[]) m;
CREATE MATERIALIZED VIEW total AS SELECT ull_merge_agg(ull) AS ull FROM sketches;
SQL

my $content = <<'SQL';
SELECT md5(sketches::text) FROM sketches ORDER BY n;
SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 'sketches'::regclass ORDER BY attnum;
SELECT md5(ull::text), cms_estimate(counts, ROW('ok'::mood, '{ok}'::mood[])) FROM total, moods;
SQL
my $original = $node->safe_psql( 'postgres', $content );
like( $original, qr/cms\(2048,5\)\ntopk\(1000\)\ntheta\(4096\)\nexphist\(6\).*\|2$/s, 'the original has its modifiers and its count' );

my %restore = ( plain => [ 'psql', '-Xq', '-v', 'ON_ERROR_STOP=1', '-f' ], custom => [ 'pg_restore', '--exit-on-error' ] );
for my $format ( sort keys %restore ) {
    $node->safe_psql( 'postgres', "CREATE DATABASE $format" );
    $node->command_ok( [ 'pg_dump', '-F', $format, '-f', "$folder/$format", 'postgres' ], "$format dump" );
    $node->command_ok( [ @{ $restore{$format} }, "$folder/$format", '-d', $format ], "$format restore" );
    is( $node->safe_psql( $format, $content ), $original, "the $format dump gives back the same bytes and items" );
}

$node->safe_psql( 'postgres', <<"SQL" );
COPY sketches TO '$folder/binary' (FORMAT binary);
TRUNCATE sketches;
COPY sketches FROM '$folder/binary' (FORMAT binary);
SQL
is( $node->safe_psql( 'postgres', $content ), $original, 'binary COPY gives back the same bytes' );

for my $family (@FAMILIES) {
    my %bad = (
        'cut bytes'      => [ "substr($family\::bytea, 1, 9)",                                      '22P03' ],
        'an altered byte' => [ "set_byte($family\::bytea, 7, get_byte($family\::bytea, 7) # 1)", '22P03' ],
        'other parameters' => [ $family . ( $family eq 'exphist' ? '_new(-1)' : '_new(19)' ), '22023' ],
    );
    for my $case ( sort keys %bad ) {
        my ( $value, $sqlstate ) = @{ $bad{$case} };
        is( sqlstate_of( $node, <<"SQL" ), $sqlstate, "binary COPY refuses a $family with $case" );
COPY (SELECT -n, $value FROM sketches WHERE n = 12) TO '$folder/bad' (FORMAT binary);
COPY sketches (n, $family) FROM '$folder/bad' (FORMAT binary);
SQL
    }
}

done_testing();
