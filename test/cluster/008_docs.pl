#!/usr/bin/perl
# Runs the SQL in the README and the docs, each page in a database of its own.
#
# A block of plain text right after a block of SQL is its output, and must match. A block after
# the line <!-- not run: reason --> is passed over.
use strict;
use warnings;

use Exsketch qw(start_node);
use IPC::Run;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node( 'main', settings => [ 'max_parallel_workers_per_gather = 0', 'timezone = UTC', 'client_min_messages = warning' ] );

sub tidy {
    my ($text) = @_;
    return $text =~ s/ +$//gmr =~ s/\n+\z//r;
}

for my $page ( 'README.md', glob 'docs/*.md' ) {
    my $text     = slurp_file($page);
    my $database = lc $page =~ s/\W/_/gr;
    my $number   = 0;

    $node->safe_psql( 'postgres', "CREATE DATABASE $database" );
    $node->safe_psql( $database, 'CREATE EXTENSION exsketch' ) if $page ne 'README.md';
    while ( $text =~ /(<!--\ not\ run:[^\n]*\n)? ```sql\n (.*?) ```\n (?:\n```text\n (.*?) ```\n)?/gsx ) {
        my ( $not_run, $sql, $expected ) = ( $1, $2, $3 );
        my ( $output, $errors );

        $number++;
        next if $not_run;
        IPC::Run::run( [ 'psql', '-Xq', '-P', 'footer=off', '-d', $node->connstr($database) ], \$sql, \$output, \$errors );
        is( tidy( $errors . ( defined $expected ? $output : q{} ) ), tidy( $expected // q{} ), "$page, block $number" );
    }
}

my $reference = slurp_file('docs/reference.md');
my @functions = split /\n/, $node->safe_psql( 'postgres', <<'SQL' );
SELECT DISTINCT proname FROM pg_proc WHERE proname ~ '^(kll|req|ull|cms|exsketch)_' AND proargnames IS NOT NULL
SQL
my $examples = join q{}, $reference =~ /```sql\n(.*?)```/gs;
is_deeply( [ grep { $examples !~ /\b$_\(/ && $examples !~ /\b@{[ s{^req}{kll}r ]}\(/ } @functions ], [], 'every function, or its kll twin, has an example' );
cmp_ok( scalar @functions, '>', 70, 'the functions were found' );

done_testing();
