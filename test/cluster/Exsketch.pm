# What the cluster tests share.
package Exsketch;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Cluster;

our @EXPORT_OK = qw(@FAMILIES start_node for_families has_extension sqlstate_of);
our @FAMILIES = qw(kll req ull cms topk theta exphist);

# A running server whose database postgres has the extension.
sub start_node {
    my ( $name, %options ) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name);

    $node->init( allows_streaming => $options{allows_streaming}, extra => [ '--encoding=UTF8', '--no-locale' ] );
    $node->append_conf( 'postgresql.conf', join "\n", 'log_statement = none', @{ $options{settings} // [] } );
    $node->start;
    $node->safe_psql( 'postgres', 'CREATE EXTENSION exsketch' );
    return $node;
}

# The template once for each family, with % standing for its name, as a list for SQL.
sub for_families {
    my ($template) = @_;
    return join ', ', map { $template =~ s/%/$_/gr } @FAMILIES;
}

sub has_extension {
    my ( $node, $name ) = @_;
    return $node->safe_psql( 'postgres', "SELECT count(*) FROM pg_available_extensions WHERE name = '$name'" );
}

# The SQLSTATE that a script ends in, or all that it printed on standard error.
sub sqlstate_of {
    my ( $node, $sql ) = @_;
    my ( undef, undef, $errors ) = $node->psql( 'postgres', "\\set VERBOSITY sqlstate\n$sql" );
    return $errors =~ /ERROR:\s+(\w{5})$/ ? $1 : $errors;
}

1;
