#!/usr/bin/perl
# Real drivers send items and move sketches as docs/drivers.md says. Each is skipped if missing.
#
# Every sketch in the table holds one item. A driver adds that item again, so 1 is the right count.
use strict;
use warnings;

use Exsketch qw(start_node);
use IPC::Run;
use Test::More;

# JDBC has no Unix sockets.
my $node = start_node( 'main', settings => [q{listen_addresses = '127.0.0.1'}] );

$node->safe_psql( 'postgres', <<'SQL' );
CREATE TABLE seen AS
SELECT ull_agg(42) AS numbers, ull_agg(uuid 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11') AS uuids, ull_agg(date '2026-01-01') AS dates;
SQL

# All that a command prints, and whether it is there and succeeds.
sub outcome_of {
    my @command = @_;
    my $output;
    my $succeeded = eval { IPC::Run::run( \@command, '<', \undef, '>&', \$output ) };

    return ( $output, $succeeded );
}

sub succeeds {
    my @command = @_;
    return !!( outcome_of(@command) )[1];
}

local $ENV{PGHOST}     = '127.0.0.1';
local $ENV{PGPORT}     = $node->port;
local $ENV{PGDATABASE} = 'postgres';
local $ENV{PGUSER}     = $node->safe_psql( 'postgres', 'SELECT current_user' );
local $ENV{NODE_PATH}  = join ':', grep { defined } $ENV{NODE_PATH},
  map { "$_/node_modules" } qw(/usr/lib /usr/local/lib);

# Debian's packages are for the system's Python, whichever comes first in the path.
my $python = '/usr/bin/python3';
my $jar    = '/usr/share/java/postgresql.jar';
my $hint   = 'Cast the item, as in item::numeric. A literal or parameter without a type is text.';

# What the Python and Java drivers print first. A string is text, whatever it spells.
sub counts {
    my ($of_object) = @_;
    return join q{}, map { "$_: $of_object\n$_ as a string: 2\n$_ cast: 1\n" } qw(number uuid date);
}

sub check_driver {
    my ( $name, $is_installed, $command, $expected ) = @_;

  SKIP: {
        skip "$name is not installed", 1 unless $is_installed;

        my ( $output, $succeeded ) = outcome_of( @{$command} );
        is( $output . ( $succeeded ? q{} : 'and it failed' ), $expected, $name );
    }
    return;
}

check_driver( 'node-postgres', succeeds( 'node', '-e', 'require("pg")' ), [ 'node', 'test/drivers/node_pg.js' ], <<"END" );
number: 2
number cast: 1
uuid: 2
uuid cast: 1
date: 2
date cast: 1
warnings: 3
hint: $hint
many: 3
fetched: string Buffer
passed back: true true
strict: 22023
END

check_driver( 'psycopg', succeeds( $python, '-c', 'import psycopg' ), [ $python, 'test/drivers/with_psycopg.py' ], counts(1) . <<"END" );
warnings: 3
hint: $hint
many: 3
fetched: str bytes
passed back: True True
copied: True
strict: 22023
END

check_driver( 'asyncpg', succeeds( $python, '-c', 'import asyncpg' ), [ $python, 'test/drivers/with_asyncpg.py' ], counts('DataError') . <<"END" );
warnings: 3
hint: $hint
many: 3
fetched: str bytes
passed back: True True
copied: True
strict: InvalidParameterValueError
END

check_driver( 'JDBC', !!( -f $jar && succeeds( 'javac', '-version' ) ), [ 'java', '-cp', $jar, 'test/drivers/Jdbc.java' ], counts(1) . <<"END" );
java.sql.Date: 2
warnings: 4
hint: $hint
many: 3
fetched: PGobject byte[]
passed back: true true
copied: true
strict: 22023
END

done_testing();
