#!/usr/bin/perl
# A few bytes can stand for 256 MiB of counters. A call that writes those out stops when it is
# cancelled, which shows in how little memory its process has touched by then.
use strict;
use warnings;

use Exsketch qw(start_node);
use Test::More;

plan skip_all => 'the peak of a process is read from /proc' if $^O ne 'linux';

my $node = start_node('main');
my $wide = 'cms_new(33554432, 1, 64)';

my $wipes_memory = $node->safe_psql( 'postgres', 'SHOW debug_assertions' ) eq 'on';

for my $call (
    'cms_serialize(cms_new(67108864, 1))',
    'cms_serialize(cms_update(cms_new(524288, 128), 1))',
    "cms_update($wide, 1, 1::bigint << 40)",
    "cms_update($wide, 1, 1::bigint << 37) || cms_update($wide, 1, 1::bigint << 37)",
    'cms_weighted_agg(1, 1::bigint << 40, 33554432, 1, 64)',
  )
{
    my ( undef, $peak, $errors ) = $node->psql( 'postgres', <<"SQL", on_error_stop => 0 );
SELECT FROM cms_new();
SET statement_timeout = 10;
SELECT pg_column_size($call);
RESET statement_timeout;
SELECT substring(pg_read_file('/proc/self/status') FROM 'VmHWM:\\s*(\\d+)')::int / 1024;
SQL

    like( $errors, qr/canceling statement due to statement timeout/, "cancelled: $call" );
  SKIP: {
        skip 'a server with assertions touches all the memory that it frees', 1 if $wipes_memory;
        cmp_ok( $peak, '<', 200, 'before it had filled the counters' );
    }
}

done_testing();
