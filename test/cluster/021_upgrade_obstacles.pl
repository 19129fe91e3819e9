#!/usr/bin/perl
# What can stop an update, a restore or pg_upgrade, and the ways round in docs/upgrading.md.
use strict;
use warnings;

use Cwd      qw(getcwd);
use Exsketch qw(start_node);
use File::Spec;
use Manual qw(block_with);
use PostgreSQL::Test::Utils;
use Test::More;

my $node   = start_node('main');
my $folder = PostgreSQL::Test::Utils::tempdir();
my $update = 'ALTER EXTENSION exsketch UPDATE';

sub recipe {
    my ($piece) = @_;
    return block_with( 'docs/upgrading.md', $piece )->{sql};
}

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'shop', $sql );
}

sub errors_of {
    my ($sql) = @_;
    return ( $node->psql( 'shop', $sql ) )[2];
}

sub new_shop {
    my ($sql) = @_;

    $node->safe_psql( 'postgres', 'DROP DATABASE IF EXISTS shop; CREATE DATABASE shop' );
    query($sql) if defined $sql;
    return;
}

sub save {
    $node->command_ok( [ 'pg_dump', '-f', "$folder/dump", 'shop' ], 'a dump is made' );
    return;
}

my $restore = "\\i '$folder/dump'";
my $old     = <<'SQL';
CREATE EXTENSION exsketch VERSION '1.0.0';
CREATE TABLE rollup AS SELECT i % 2 AS day, ull_agg(i) AS users FROM generate_series(1, 10) i GROUP BY 1;
CREATE INDEX ON rollup USING hash (users);
CREATE VIEW total AS SELECT ull_estimate(ull_merge_agg(users)) AS users FROM rollup;
SQL
my $works = <<'SQL';
SELECT (TABLE total), ull_estimate(sum(users || users)), topk_count(topk_agg(day)), theta_estimate(theta_agg(day)) FROM rollup
SQL

for my $name (qw(topk theta exphist)) {
    my $clashing = "$old CREATE TABLE $name AS SELECT 7 AS product;";
    my $move     = recipe('SET SCHEMA');

    new_shop($clashing);
    save();
    like( errors_of($update), qr/type "$name" already exists/, "a table $name stops the update" );
    is( query('TABLE total'), 10, 'which leaves the database working' );
    query( recipe('RENAME TO top_products') =~ s/topk/$name/r );
    is( query($works), '10|10|2|2', 'renaming the table is a way round' );

    new_shop($clashing);
    query($move);
    is( query("$works; TABLE $name; SELECT ${name}_new()::sketches.$name IS NULL"), "10|10|2|2\n7\nf", 'so is moving the extension' );

    new_shop();
    like( errors_of($restore), qr/type "$name" already exists/, "a table $name stops a restore" );
    new_shop( recipe(q{VERSION '1.0.0'}) );
    query($restore);
    query($move);
    is( query("$works; TABLE $name"), "10|10|2|2\n7", 'creating the old version first is the way round' );
}

new_shop(<<"SQL");
$old
CREATE AGGREGATE sum(ull) (SFUNC = ull_merge, STYPE = ull);
CREATE VIEW summed AS SELECT ull_estimate(sum(users)) FROM rollup;
SQL
like( errors_of($update), qr/function "sum" already exists/, q{a user's own sum stops the update} );
query( recipe('old_sum') . $update );
is( query("$works; TABLE summed"), "10|10|2|2\n10", 'renaming it is the way round' );

new_shop(<<"SQL");
CREATE ROLE owner;
ALTER DATABASE shop OWNER TO owner;
SET ROLE owner;
CREATE SCHEMA hidden;
CREATE EXTENSION exsketch VERSION '1.0.0' SCHEMA hidden;
$update;
SQL
is( query('SET ROLE owner; SELECT hidden.topk_count(hidden.topk_agg(1))'), 1, 'a plain role updates it, in a schema off the search path' );

my $comparing = block_with( 'docs/rollups.md', 'TRIGGER changed' )->{sql};

new_shop( $old . $comparing =~ s/::bytea//gr );
save();
new_shop();
like( errors_of($restore), qr/operator does not exist: public[.]ull = public[.]ull/, 'IS DISTINCT FROM on sketches stops a restore' );

new_shop( $old . $comparing . <<'SQL' );
CREATE TRIGGER plain AFTER UPDATE ON monthly FOR EACH ROW WHEN (OLD.users <> NEW.users) EXECUTE FUNCTION announce();
SQL
save();
$node->safe_psql( 'postgres', 'CREATE DATABASE restored' );
$node->safe_psql( 'restored', $restore );

my $fires = <<'SQL';
LISTEN users;
INSERT INTO monthly VALUES ('2026-01-01', ull_new()), ('2026-01-02', ull_update(NULL, 1));
UPDATE monthly SET users = ull_update(users, 1);
SQL
my $once = qr/\A[^\n]*payload "2026-01-01"[^\n]*\z/;
like( $node->safe_psql( 'restored', $fires ), $once, 'with the cast it restores, and fires only for a change' );

# The clusters hold both catalogs: the old one in shop, the new one in the other databases.
my $successor = PostgreSQL::Test::Cluster->new('successor');
my ($programs) = grep { -x "$_/pg_upgrade" } File::Spec->path;
my $home = getcwd();

$successor->init( extra => [ '--encoding=UTF8', '--no-locale' ] );
my @no_sync = $node->safe_psql( 'postgres', 'SHOW server_version_num' ) >= 150000 ? '--no-sync' : ();
$node->stop;
chdir $folder or BAIL_OUT("$folder: $!");
command_ok( [ 'pg_upgrade', '-b', $programs, '-B', $programs, '-d', $node->data_dir, '-D', $successor->data_dir,
        '-s', $node->host, '-p', $node->port, '-P', $successor->port, @no_sync ], 'pg_upgrade takes it too' );
chdir $home or BAIL_OUT("$home: $!");
$successor->start;
is( $successor->safe_psql( 'shop',     "$update; $works" ), '10|10|2|2', 'and the extension updates afterwards' );
is( $successor->safe_psql( 'restored', $works ),            '10|10|2|2', 'or is there already' );

done_testing();
