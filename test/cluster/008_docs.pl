#!/usr/bin/perl
# Runs the SQL in the README and the docs, each page in a database of its own, and follows their
# links. Manual.pm says how blocks are marked. DOCS_PAGE=docs/rollups.md checks that page alone.
use strict;
use warnings;

use Exsketch qw(start_node has_extension);
use File::Basename;
use Manual qw(pages blocks_of run_block);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node( 'main', settings => [ 'max_parallel_workers_per_gather = 0', 'timezone = UTC', 'client_min_messages = warning' ] );

sub check_blocks {
    my ($page)   = @_;
    my $database = lc $page =~ s/\W/_/gr;
    my $number   = 0;

    $node->safe_psql( 'postgres', "CREATE DATABASE $database" );
    $node->safe_psql( $database,  'CREATE EXTENSION exsketch' ) if $page ne 'README.md';
    for my $block ( blocks_of($page) ) {
        $number++;
        next if $block->{not_run};
      SKIP: {
            if ( my $extension = $block->{needs} ) {
                skip "$page, block $number needs $extension", 1 if !has_extension( $node, $extension );
                $node->safe_psql( $database, "CREATE EXTENSION IF NOT EXISTS $extension" );
            }
            is( run_block( $node, $database, $block ), $block->{output}, "$page, block $number" );
        }
    }
    return;
}

sub prose_of {
    my ($page) = @_;
    return slurp_file($page) =~ s/^```.*?^```//gmsr;
}

# A heading's anchor is its words in lower case, joined by hyphens.
sub has_anchor {
    my ( $page, $anchor ) = @_;
    return grep { $anchor eq lc s/[^\w -]//gr =~ tr/ /-/r } prose_of($page) =~ /^#+ (.*)$/gm;
}

sub resolves {
    my ( $page, $link ) = @_;
    my ( $path, $anchor ) = split /#/, $link;
    my $target = $path eq q{} ? $page : dirname($page) . "/$path";

    return -e $target && ( !defined $anchor || has_anchor( $target, $anchor ) );
}

sub check_links {
    my ($page) = @_;
    my @links = grep { /^(?!\w+:) .* (?:[.]md|[.]svg|\#)/x } prose_of($page) =~ /\]\(([^)\s]+)\)/g;

    is( join( q{ }, grep { !resolves( $page, $_ ) } @links ), q{}, "$page: links to other pages resolve" );
    return;
}

# Support functions have no named arguments, and need no example.
sub check_examples {
    my @functions = split /\n/, $node->safe_psql( 'postgres', <<'SQL' );
SELECT DISTINCT proname FROM pg_proc WHERE proname ~ '^(kll|req|ull|cms|topk|theta|exphist|exsketch)_' AND proargnames IS NOT NULL
SQL
    my $examples = join q{}, map { $_->{sql} } map { blocks_of($_) } pages();
    my @missing  = grep { $examples !~ /\b$_\(/ && $examples !~ /\b@{[ s{^(?:req|exphist)}{kll}r ]}\(/ } @functions;

    is( "@missing", q{}, 'every function, or its kll twin, has an example' );
    cmp_ok( scalar @functions, '>', 70, 'the functions were found' );
    return;
}

for my $page ( $ENV{DOCS_PAGE} || pages() ) {
    check_blocks($page);
    check_links($page);
}
check_examples() if !$ENV{DOCS_PAGE};

done_testing();
