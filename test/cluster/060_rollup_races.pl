#!/usr/bin/perl
# The isolation specs in test/isolation/.
use strict;
use warnings;

use Exsketch qw(start_node);
use File::Basename;
use PostgreSQL::Test::Utils;
use Test::More;

my $runner = dirname( $ENV{PG_REGRESS} ) . '/../isolation/pg_isolation_regress';
plan skip_all => 'this server came without pg_isolation_regress' if !-x $runner;

my $node = start_node('main');

for my $spec ( map { basename( $_, '.spec' ) } glob 'test/isolation/specs/*.spec' ) {
    my $folder = PostgreSQL::Test::Utils::tempdir();

    $node->command_ok(
        [ $runner, '--bindir=', '--use-existing', '--dbname=postgres', '--inputdir=test/isolation', "--outputdir=$folder", $spec ], $spec );
    diag slurp_file("$folder/regression.diffs") if -s "$folder/regression.diffs";
}

done_testing();
