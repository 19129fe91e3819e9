#!/usr/bin/perl
# Kept rollups go on after any kind of restore, with no step by hand, and are never doubled.
use strict;
use warnings;

use Cwd      qw(getcwd);
use Exsketch qw(start_node);
use File::Spec;
use PostgreSQL::Test::Utils;
use Rollups qw(make_rollups add_events problems_in);
use Test::More;

my $node   = start_node( 'main', settings => ['jit = off'] );
my $folder = PostgreSQL::Test::Utils::tempdir();

sub new_copy {
    $node->safe_psql( 'postgres', 'DROP DATABASE IF EXISTS copy; CREATE DATABASE copy' );
    return;
}

sub save {
    my ( $file, @options ) = @_;
    $node->command_ok( [ 'pg_dump', @options, '-f', "$folder/$file", 'shop' ], "pg_dump @options" );
    return;
}

sub restore {
    my ( $file, @options ) = @_;
    $node->command_ok( [ 'pg_restore', '--exit-on-error', @options, '-d', 'copy', "$folder/$file" ], "pg_restore @options" );
    return;
}

sub goes_on {
    my ( $server, $database, $name ) = @_;
    my @problems = problems_in( $server, $database );

    add_events( $server, $database, 1001, 50 );
    push @problems, problems_in( $server, $database );
    $server->safe_psql( $database, q{SELECT exsketch_fold_rollup('daily'), exsketch_rebuild_rollup('daily', 1)} );
    push @problems, problems_in( $server, $database );
    is( join( q{}, @problems ), q{}, "$name: the rollups are right, and go on" );
    like( ( $server->psql( $database, q{SELECT exsketch_rebuild_rollup('daily')} ) )[2], qr/would lose history/, "$name: their history is guarded" );
    return;
}

sub is_whole {
    my ( $server, $database, $name ) = @_;

    like( ( $server->psql( $database, 'DROP TRIGGER exsketch_daily_insert ON events' ) )[2], qr/cannot drop/, "$name: they are held together" );
    is( $server->safe_psql( $database, q{SELECT string_agg(DISTINCT tgenabled::text, '') FROM pg_trigger WHERE tgname ~ '_(insert|move|guard)$'} ),
        'A', "$name: they would count replicated rows" );
    return;
}

$node->safe_psql( 'postgres', 'CREATE ROLE owner; CREATE DATABASE shop OWNER owner' );
$node->safe_psql( 'shop',     'CREATE EXTENSION exsketch' );
{
    local $ENV{PGOPTIONS} = '-c role=owner';
    make_rollups( $node, 'shop' );
}

save( 'plain', '-Fp' );
new_copy();
$node->safe_psql( 'copy', "\\i '$folder/plain'" );
is_whole( $node, 'copy', 'plain' );
goes_on( $node, 'copy', 'plain' );

save( 'custom',    '-Fc' );
save( 'tar',       '-Ft', '--inserts' );
save( 'directory', '-Fd', '-j2', '--load-via-partition-root' );
for my $way ( [ 'custom', '--single-transaction' ], [ 'tar', '--no-owner' ], [ 'directory', '-j4' ] ) {
    new_copy();
    restore( @{$way} );
    is_whole( $node, 'copy', "@{$way}" );
    goes_on( $node, 'copy', "@{$way}" );
}
restore( 'custom', '--clean', '--if-exists' );
goes_on( $node, 'copy', 'over itself' );
is( $node->safe_psql( 'copy', q{DROP EXTENSION exsketch CASCADE; SELECT count(*) FROM pg_class WHERE relname ~ '^(daily|tenants|total)'} ),
    0, 'restored rollups go whole with the extension' );

new_copy();
restore( 'custom', '--schema-only' );
restore( 'custom', '--data-only', '--disable-triggers' );
is_whole( $node, 'copy', 'the data alone' );
goes_on( $node, 'copy', 'the data alone' );

for my $role (qw(origin replica)) {
    local $ENV{PGOPTIONS} = "-c session_replication_role=$role";
    new_copy();
    restore( 'custom', '--schema-only' );
    my ( undef, $errors ) = run_command( [ 'pg_restore', '--data-only', '-d', $node->connstr('copy'), "$folder/custom" ] );
    like( $errors, qr/ERROR: .* --disable-triggers/, "as $role, the data alone is refused without --disable-triggers" );
    is( $node->safe_psql( 'copy', 'SELECT sum(n) = (SELECT count(*) FROM events) FROM daily' ), 't', 'and is not doubled' );
}

# What released versions left in a database.
for my $fixture ( glob 'test/frozen/*/rollups.sql' ) {
    my ($release) = $fixture =~ m{frozen/(.*)/};

    new_copy();
    $node->safe_psql( 'copy', "CREATE EXTENSION exsketch VERSION '$release';\n\\i $fixture" );
    is( problems_in( $node, 'copy' ), q{}, "the rollups of $release are right under its catalog" );
    $node->safe_psql( 'copy', 'ALTER EXTENSION exsketch UPDATE' );
    goes_on( $node, 'copy', $release );
    is( $node->safe_psql( 'copy', <<'SQL' ), 't', "$release: they can be altered and dropped" );
SELECT FROM exsketch_alter_rollup('tenants', 'SELECT tenant, sum(n) AS n, sum(kll) AS kll, sum(ull) FROM daily GROUP BY 1');
SET client_min_messages = warning;
DROP VIEW daily, total CASCADE;
SELECT count(*) = 0 FROM pg_class WHERE relname ~ '^(daily|tenants|total)'
SQL
}

my $successor = PostgreSQL::Test::Cluster->new('successor');
my ($programs) = grep { -x "$_/pg_upgrade" } File::Spec->path;
my @no_sync = $node->safe_psql( 'postgres', 'SHOW server_version_num' ) >= 150000 ? '--no-sync' : ();
my $home = getcwd();

$node->safe_psql( 'postgres', 'DROP DATABASE copy' );
$successor->init( extra => [ '--encoding=UTF8', '--no-locale' ] );
$node->stop;
chdir $folder or BAIL_OUT("$folder: $!");
command_ok( [ 'pg_upgrade', '-b', $programs, '-B', $programs, '-d', $node->data_dir, '-D', $successor->data_dir,
        '-s', $node->host, '-p', $node->port, '-P', $successor->port, @no_sync ], 'pg_upgrade' );
chdir $home or BAIL_OUT("$home: $!");
$successor->start;
is_whole( $successor, 'shop', 'pg_upgrade' );
goes_on( $successor, 'shop', 'pg_upgrade' );

done_testing();
