# What the tests of kept rollups share.
package Rollups;

use strict;
use warnings;

use Exporter qw(import);

our @EXPORT_OK = qw(make_rollups add_events problems_in wait_for_worker);

# A partitioned table, rollups on it in two storeys, and a table "ever" of all rows ever inserted.
# They have all that a layout can hold: history, an added column, parts of several stages, and
# pending rows. The first day's raw rows are gone.
sub make_rollups {
    my ( $node, $database ) = @_;

    $node->safe_psql( $database, '\i test/support/kept_database.sql' );
    return;
}

sub add_events {
    my ( $node, $database, $first, $count ) = @_;

    $node->safe_psql( $database, "CALL add_events($first, $count)" );
    return;
}

# Where the rollups differ from their queries over "ever".
sub problems_in {
    my ( $node, $database ) = @_;
    return $node->safe_psql( $database, 'SELECT left(line, 200) FROM problems LIMIT 5' );
}

sub wait_for_worker {
    my ($node) = @_;
    return $node->poll_query_until( 'postgres', q{SELECT count(*) = 0 FROM pg_stat_activity WHERE backend_type = 'exsketch fold'} );
}

1;
