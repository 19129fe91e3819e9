#!/usr/bin/perl
# A database of each release works with this library: before the update, after it, and from a dump.
use strict;
use warnings;

use Exsketch qw(start_node);
use PostgreSQL::Test::Utils;
use Test::More;

my $node   = start_node( 'main', settings => ['jit = off'] );
my $folder = PostgreSQL::Test::Utils::tempdir();

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'shop', $sql );
}

sub problems_of {
    my ($database) = @_;
    return $node->safe_psql( $database, '\i test/upgrade/check.sql' );
}

sub check_dump {
    my ($name) = @_;

    $node->safe_psql( 'postgres', "DROP DATABASE IF EXISTS $name; CREATE DATABASE $name" );
    $node->command_ok( [ 'pg_dump', '-Fc', '-f', "$folder/$name", 'shop' ], "$name: a dump is made" );
    $node->command_ok( [ 'pg_restore', '--exit-on-error', '-d', $name, "$folder/$name" ], "$name: it restores" );
    is( problems_of($name), q{}, "$name: all is well in the copy" );
    return;
}

# In this mode pg_dump writes out each of an extension's objects. Their OIDs are left out here.
sub catalog_of {
    my ($database) = @_;
    my ($dump) = run_command( [ 'pg_dump', '--binary-upgrade', '--schema-only', '-d', $node->connstr($database) ] );

    return [ grep { !/binary_upgrade_set_|^\\(?:un)?restrict |^$/ } split /\n/, $dump ];
}

sub check_old_catalog {
    my ( $release, $stored ) = @_;

    $node->safe_psql( 'postgres', 'DROP DATABASE IF EXISTS shop; CREATE DATABASE shop' );
    query(<<"SQL");
CREATE EXTENSION exsketch VERSION '$release';
\\i test/upgrade/common.sql
\\copy frozen FROM 'test/upgrade/$release.tsv'
\\i test/upgrade/database.sql
\\i test/upgrade/calls.sql
CREATE TABLE members AS SELECT classid, objid FROM pg_depend
WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'exsketch');
SQL
    is( query(<<'SQL'), $stored, "every encoding of $release lies on disk, byte for byte" );
CREATE TEMP TABLE stored (id int, raw_bytes bytea);
CALL for_each_type('INSERT INTO stored SELECT id, raw_bytes(s) FROM @_stored');
SELECT count(*), string_agg(DISTINCT substr(dumped, 5, 2), ' ') FROM frozen JOIN stored USING (id)
WHERE raw_bytes = column_bytes(dumped)
SQL
    is( problems_of('shop'), q{}, 'all is well under the old catalog' );
    is( query(q{SELECT call, outcome FROM calls WHERE plain AND outcome ~ '^(unresolved|failed)'}), q{}, 'every function of the old catalog runs' );
    cmp_ok( query(q{SELECT count(*) FROM calls WHERE outcome !~ '^(unresolved|failed)'}), '>', 2900, 'the calls were found' );
    check_dump('not_updated');
    return;
}

sub check_update {
    query('ALTER EXTENSION exsketch UPDATE');
    is( query(q{SELECT installed_version = default_version FROM pg_available_extensions WHERE name = 'exsketch'}), 't', 'the update reaches the newest version' );
    is( problems_of('shop'), q{}, 'all is well after the update' );
    is( query(q{TABLE members EXCEPT SELECT classid, objid FROM pg_depend WHERE deptype = 'e'}), q{}, 'it dropped nothing that a view or a grant could depend on' );

    # A call that was refused for its values may now be taken.
    is( query(<<'SQL'), q{}, 'every call that resolved still does, with the same types and result' );
SELECT call, calls.outcome, now FROM calls, outcome(call, argument) later (now)
WHERE calls.outcome !~ '^unresolved' AND CASE WHEN calls.outcome ~ '^failed' THEN now ~ '^unresolved' ELSE now <> calls.outcome END
LIMIT 20
SQL
    check_dump('updated');
    return;
}

# How many values each release left, and the bytes that name their families and encodings.
my %stored = (
    '1.0.0' => '76|10 11 12 20 21 22 30 31 40 41 42 43 44',
    '1.1.0' => '96|10 11 12 20 21 22 30 31 38 39 3a 40 41 42 43 44 45 50 51 54 60',
);
for my $release ( sort keys %stored ) {
    check_old_catalog( $release, $stored{$release} );
    check_update();
}

$node->safe_psql( 'postgres', 'CREATE DATABASE bare' );
$node->safe_psql( 'bare',     q{CREATE EXTENSION exsketch VERSION '1.0.0'; ALTER EXTENSION exsketch UPDATE} );
my $fresh = catalog_of('postgres');
ok( scalar( grep { /^CREATE AGGREGATE public[.]kll_agg/ } @{$fresh} ), 'the catalog is written out' );
is_deeply( catalog_of('bare'), $fresh, 'an updated catalog equals a freshly installed one' );

done_testing();
