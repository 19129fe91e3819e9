# The rows that the tests of several servers and of TimescaleDB spread out, and the right answers.
package ScaleOut;

use strict;
use warnings;

use Exporter qw(import);
use Exsketch qw(@FAMILIES for_families);
use Manual   qw(block_with);
use Test::More;

our @EXPORT_OK = qw($ROWS $BUILD $MERGE recipe check_answers);

our $ROWS = <<'SQL';
SELECT timestamptz '2026-03-01 UTC' + i * interval '4 s' AS at, i % 20 AS tenant, i * 7919 % 50000 + 1 AS latency,
       i % 30000 AS user_id, '/item/' || round(sqrt(i % 1000)) AS path
FROM generate_series(0, 49999) i
SQL

my %column = ( kll => 'latency', req => 'latency', ull => 'user_id', theta => 'user_id', cms => 'path', topk => 'path',
    exphist => 'latency' );

# Select lists that give a column for each family, under the family's name.
our $BUILD = join ', ', map { "${_}_agg($column{$_}) AS $_" } @FAMILIES;
our $MERGE = for_families('sum(%) AS %');

# The latencies are 1 to 50,000, once each. All paths fit in a topk, so that it is exact.
my %is_right = (
    kll   => 'kll_count(got) = 50000 AND abs(kll_rank(got, 25000) - 0.5) < 0.01',
    req   => 'req_count(got) = 50000 AND abs(req_rank(got, 49500) - 0.99) < 0.001',
    ull   => 'got::bytea = expected::bytea AND abs(ull_estimate(got) / 30000 - 1) < 0.03',
    cms   => q{got::bytea = expected::bytea AND cms_estimate(got, '/item/1') = 100},
    theta => 'got::bytea = expected::bytea AND abs(theta_estimate(got) / 30000 - 1) < 0.06',
    topk  => q{got = expected AND topk_estimate(got, '/item/1') = 100},
    exphist => 'got::bytea = expected::bytea AND abs(exphist_quantile(got, 0.99) / 49500 - 1) < 0.0055',
);

sub recipe {
    my ($piece) = @_;
    return block_with( 'docs/scale-out.md', $piece )->{sql};
}

# The query gives one row of sketches of all the rows, in columns named for their families.
sub check_answers {
    my ( $node, $name, $sql, @families ) = @_;
    my @checks = map { "SELECT '$_' FROM (SELECT :'$_'::$_, :'one_$_'::$_) pair (got, expected) WHERE ($is_right{$_}) IS NOT TRUE;" }
      @families ? @families : @FAMILIES;

    local $Test::Builder::Level = $Test::Builder::Level + 1;
    return is( $node->safe_psql( 'postgres', "$sql \\gset\nSELECT $BUILD FROM ($ROWS) rows \\gset one_\n@checks" ),
        q{}, "$name: the answers of one server" );
}

1;
