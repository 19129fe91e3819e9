#!/usr/bin/perl
# What src/pg/compat.h adds on newer servers.
use strict;
use warnings;

use Exsketch qw(@FAMILIES start_node);
use Test::More;

my $node = start_node('main');

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'postgres', $sql );
}

my $version = query('SHOW server_version_num');
plan skip_all => 'soft input errors need PostgreSQL 16' if $version < 160000;

for my $family (@FAMILIES) {
    my $modifier = $family eq 'cms' ? '19, 1' : $family eq 'exphist' ? '-1' : '19';

    is( query(<<"SQL"), 't|22P02|22P03|22023', "errors in the input of a $family are soft" );
SELECT pg_input_is_valid(s, '$family'), (pg_input_error_info('z', '$family')).sql_error_code,
       (pg_input_error_info(s || '00', '$family')).sql_error_code, (pg_input_error_info(s, '$family($modifier)')).sql_error_code
FROM (SELECT ${family}_agg(1)::text AS s) built
SQL
}

SKIP: {
    skip 'infinite intervals need PostgreSQL 17', 1 if $version < 170000;
    is( query(q{SELECT kll_quantiles(kll_agg(x), '{0,0.5,1}') FROM unnest('{infinity,-infinity,1 day}'::interval[]) x}),
        '{-Infinity,86400,Infinity}', 'infinite intervals are infinite values' );
}

done_testing();
