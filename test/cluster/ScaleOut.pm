# The rows that the tests of several servers and of TimescaleDB spread out, and the right answers.
package ScaleOut;

use strict;
use warnings;

use Exporter qw(import);
use Exsketch qw(@FAMILIES for_families);
use Manual   qw(block_with);
use Test::More;

our @EXPORT_OK = qw($ROWS $BUILD $MERGE recipe check_answers check_refusal check_kept_rollup check_tenant_days);

our $ROWS = <<'SQL';
SELECT timestamptz '2026-03-01 UTC' + i * interval '4 s' AS at, i % 20 AS tenant, (i * 7919 % 50000 + 1)::float8 AS latency,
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

sub errors_of {
    my ( $node, $sql ) = @_;
    return ( $node->psql( 'postgres', $sql ) )[2];
}

sub check_refusal {
    my ( $node, $table, $cause ) = @_;
    my $create = "SELECT exsketch_create_rollup('refused', 'SELECT count(*) FROM $table')";

    like( errors_of( $node, $create ), qr/ERROR:.*$cause.*HINT:.*scale-out[.]md/s, "a kept rollup refuses $cause" );
    $node->safe_psql( 'postgres', "CREATE ROLE plain; GRANT CREATE ON SCHEMA public TO plain; ALTER TABLE $table OWNER TO plain" );
    like( errors_of( $node, "SET ROLE plain; $create" ), qr/ERROR:.*$cause.*HINT:.*scale-out[.]md/s, 'also for a plain role' );
    return;
}

# Beside another extension, a plain role keeps a rollup of an ordinary table, and the event triggers do their work.
sub check_kept_rollup {
    my ($node) = @_;

    return is( $node->safe_psql( 'postgres', <<'SQL' ), "20|20\n4\n0", 'a rollup of an ordinary table is kept, moved and dropped whole' );
CREATE SCHEMA moved AUTHORIZATION plain;
SET ROLE plain;
CREATE TABLE ordinary AS SELECT generate_series(1, 10) AS id;
SELECT exsketch_create_rollup('kept', 'SELECT count(*) AS n, ull_agg(id) AS ids FROM ordinary') \gset
INSERT INTO ordinary SELECT generate_series(11, 20);
SELECT exsketch_fold_rollup('kept') \gset
ALTER VIEW kept SET SCHEMA moved;
SELECT n, round(ull_estimate(ids)) FROM moved.kept;
RESET ROLE;
ALTER VIEW moved.kept OWNER TO CURRENT_USER;
SELECT count(*) FROM pg_class WHERE relnamespace = 'moved'::regnamespace AND relkind <> 'i' AND pg_get_userbyid(relowner) = user;
DROP VIEW moved.kept;
SELECT count(*) FROM pg_class WHERE relnamespace = 'moved'::regnamespace;
SQL
}

# The manual's rollup by hand, on events that hold $ROWS and an empty tenant_days. It deletes events.
sub check_tenant_days {
    my ($node) = @_;
    my $fill   = recipe('AS kept');
    my $totals = 'SELECT count(*), sum(requests), kll_count(sum(latency)) FROM tenant_days';
    my $late   = q{INSERT INTO events (at, tenant, latency) VALUES ('2026-03-01 UTC', 1, 'NaN'), ('2026-03-01 UTC', 2, 7);};

    is( $node->safe_psql( 'postgres', "$fill $fill $totals" ), '60|50000|50000', 'by hand: a second run counts nothing twice' );
    is( $node->safe_psql( 'postgres', "SET timezone = 'Asia/Kolkata'; $late $fill $totals" ), '60|50002|50001', 'by hand: late rows and a NaN, far from UTC' );
    is( $node->safe_psql( 'postgres', <<"SQL" ), '60|50003|50002', 'by hand: history outlives raw rows, under a publication' );
DELETE FROM events WHERE at < '2026-03-02 12:00 UTC';
CREATE PUBLICATION days FOR TABLE tenant_days;
INSERT INTO events (at, tenant, latency) VALUES ('2026-03-03 UTC', 1, 7);
$fill $totals
SQL
    return;
}

1;
