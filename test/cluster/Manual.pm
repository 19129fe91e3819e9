# Reads the README and the docs, so that tests run the very SQL that a reader copies.
package Manual;

use strict;
use warnings;

use Carp     qw(croak);
use Exporter qw(import);
use IPC::Run;
use PostgreSQL::Test::Utils;

our @EXPORT_OK = qw(pages blocks_of block_with run_block);

sub pages {
    return 'README.md', glob 'docs/*.md docs/*/*.md';
}

sub tidy {
    my ($text) = @_;
    return $text =~ s/ +$//gmr =~ s/\n+\z//r;
}

# A page's blocks of SQL. A block of plain text right after one is its output. The line before
# one may be <!-- not run: reason --> or <!-- needs: extension -->.
sub blocks_of {
    my ($page) = @_;
    my $text = slurp_file($page);
    my @blocks;

    while ( $text =~ /(?:<!--\ (not\ run|needs):\ ([^\n]*?)\ -->\n+)? ```sql\n (.*?) ```\n (?:\n```text\n (.*?) ```\n)?/gsx ) {
        my ( $mark, $argument, $sql, $output ) = ( $1 // q{}, $2, $3, $4 );

        push @blocks,
          {
            sql     => $sql,
            output  => tidy( $output // q{} ),
            not_run => $mark eq 'not run',
            needs   => $mark eq 'needs' ? $argument : undef,
          };
    }
    return @blocks;
}

# The one block of a page that holds a piece of SQL.
sub block_with {
    my ( $page, $piece ) = @_;
    my @found = grep { index( $_->{sql}, $piece ) >= 0 } blocks_of($page);

    croak "$page has " . @found . " blocks with $piece" if @found != 1;
    return $found[0];
}

# What psql prints for a block, to compare with its output. Where it shows none, only errors count.
sub run_block {
    my ( $node, $database, $block ) = @_;
    my ( $sql, $output, $errors ) = ( $block->{sql} );

    IPC::Run::run( [ 'psql', '-Xq', '-P', 'footer=off', '-d', $node->connstr($database) ], \$sql, \$output, \$errors );
    return tidy( $errors . ( $block->{output} ne q{} ? $output : q{} ) );
}

1;
