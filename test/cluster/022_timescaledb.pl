#!/usr/bin/perl
# Continuous aggregates and compressed chunks of every type, where TimescaleDB is installed.
use strict;
use warnings;

use Exsketch qw(start_node for_families has_extension);
use ScaleOut qw($ROWS $BUILD $MERGE recipe check_answers check_refusal check_kept_rollup check_tenant_days);
use Test::More;

my $node = start_node( 'main', settings => ['timezone = UTC'] );
plan skip_all => 'TimescaleDB is not installed' unless has_extension( $node, 'timescaledb' );

# No background job runs, and nothing is reported to anybody.
$node->append_conf( 'postgresql.conf', <<'CONF' );
shared_preload_libraries = timescaledb
timescaledb.telemetry_level = off
timescaledb.max_background_workers = 0
CONF
$node->restart;

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'postgres', "SET client_min_messages = error;\n$sql" );
}

query('CREATE EXTENSION timescaledb');

# What the Apache edition can do comes first.
my $edition = query('SHOW timescaledb.license');

sub use_edition {
    my ($name) = @_;

    $node->append_conf( 'postgresql.conf', "timescaledb.license = $name" );
    return $node->restart;
}

use_edition('apache');
query(<<"SQL");
CREATE TABLE events AS $ROWS;
SELECT create_hypertable('events', by_range('at', interval '1 day'), migrate_data => true);
@{[ recipe('create_distributed_table') =~ s/^SELECT.*//mr ]}
SQL
check_tenant_days($node);
check_refusal( $node, 'events', 'a hypertable' );
check_kept_rollup($node);
query('DROP TABLE events; DROP TABLE tenant_days');

query(<<'SQL');
CREATE TABLE converted (at timestamptz NOT NULL);
SELECT exsketch_create_rollup('kept', 'SELECT count(*) FROM converted');
SELECT create_hypertable('converted', by_range('at'));
SQL

my $insert = 'INSERT INTO converted VALUES (now()) RETURNING true';

like( ( $node->psql( 'postgres', $insert ) )[2], qr/ERROR:.*rollup "kept"/, 'a table that became a hypertable takes no row past its kept rollup' );
is( query("SELECT exsketch_drop_rollup('kept') \\gset\n$insert"), 't', 'until the rollup is dropped' );

if ( $edition eq 'apache' ) {
    done_testing();
    exit;
}
use_edition($edition);

for my $version (qw(1.0.0 1.1.0)) {
    is( query(<<"SQL"), "101\n2", "a continuous aggregate outlives the update from $version, which adds the event triggers" );
DROP EXTENSION exsketch;
CREATE EXTENSION exsketch VERSION '$version';
CREATE TABLE visits AS SELECT timestamptz '2026-03-01' AS at, generate_series(1, 100) AS user_id;
SELECT FROM create_hypertable('visits', by_range('at'), migrate_data => true);
CREATE MATERIALIZED VIEW old WITH (timescaledb.continuous) AS SELECT time_bucket('1 day', at), ull_agg(user_id) FROM visits GROUP BY 1;
ALTER EXTENSION exsketch UPDATE;
INSERT INTO visits VALUES ('2026-03-01', 0);
CALL refresh_continuous_aggregate('old', NULL, NULL);
SELECT ull_estimate(ull_agg) FROM old;
SELECT count(*) FROM pg_event_trigger WHERE evtname LIKE 'exsketch%';
DROP MATERIALIZED VIEW old;
DROP TABLE visits;
SQL
}
query('DROP EXTENSION exsketch; CREATE EXTENSION exsketch');

my $continuous = 'timescaledb.continuous, timescaledb.materialized_only = false';
my $refresh    = join q{}, map { "CALL refresh_continuous_aggregate('$_', NULL, NULL);\n" } qw(hours days);
my $total      = "SELECT $MERGE FROM days";

# A tenth of the rows comes late, and the last day is not materialized at first.
query(<<"SQL");
CREATE TABLE single AS $ROWS;
CREATE TABLE events (LIKE single);
SELECT create_hypertable('events', by_range('at', interval '1 day'));
INSERT INTO events SELECT * FROM single WHERE at < '2026-03-03' AND tenant >= 2;
CREATE MATERIALIZED VIEW hours WITH ($continuous) AS SELECT time_bucket('1 hour', at) AS hour, $BUILD FROM events GROUP BY 1;
CREATE MATERIALIZED VIEW days WITH ($continuous) AS SELECT time_bucket('1 day', hour) AS day, $MERGE FROM hours GROUP BY 1;
INSERT INTO events SELECT * FROM single WHERE at < '2026-03-03' AND tenant < 2;
$refresh
INSERT INTO events SELECT * FROM single WHERE at >= '2026-03-03';
SQL
check_answers( $node, 'stacked, refreshed after late rows, and in real time', $total );

query($refresh);
query("ALTER MATERIALIZED VIEW $_ SET (timescaledb.materialized_only = true)") for qw(hours days);
check_answers( $node, 'all materialized', $total );
check_answers( $node, 'with the merge aggregates', 'SELECT ' . for_families('%_merge_agg(%) AS %') . ' FROM hours' );

my $digest = 'SELECT md5(string_agg(hours::text, chr(10) ORDER BY hour)) FROM hours';
my $before = query($digest);

cmp_ok( query(<<'SQL'), '>', 3, 'chunks of rows and of sketches are compressed' );
ALTER TABLE events SET (timescaledb.compress, timescaledb.compress_segmentby = 'tenant');
ALTER MATERIALIZED VIEW hours SET (timescaledb.compress);
SELECT count(compress_chunk(chunk)) FROM (SELECT show_chunks('events') UNION ALL SELECT show_chunks('hours')) chunks (chunk);
SQL
is( query($digest), $before, 'compressed sketches keep their bytes' );
check_answers( $node, 'from compressed rows', "SELECT $BUILD FROM events" );
query("CALL refresh_continuous_aggregate('$_', NULL, NULL, force => true)") for qw(hours days);
check_answers( $node, 'refreshed into compressed chunks', $total );

query( recipe('VIEW daily') );
is( query('SELECT count(*), kll_count(sum(latency)) FROM daily'), '3|50000', q{the manual's views hold every row} );

my $merging = <<'SQL';
SET timescaledb.enable_merge_on_cagg_refresh = on;
INSERT INTO events SELECT * FROM single ORDER BY at LIMIT 1;
SQL
like(
    ( $node->psql( 'postgres', "$merging CALL refresh_continuous_aggregate('hourly', NULL, NULL)" ) )[2],
    qr/operator does not exist: public[.]kll = public[.]kll/,
    'a refresh by MERGE finds no ='
);
is( query(<<'SQL'), 50001, 'with the default, it takes in the late row, and passes over a NaN' );
INSERT INTO events (at, latency) VALUES ('2026-03-01', 'NaN');
CALL refresh_continuous_aggregate('hourly', NULL, NULL);
SELECT kll_count(sum(latency)) FROM hourly;
SQL

query(<<'SQL');
CREATE MATERIALIZED VIEW hourly_bytes WITH (timescaledb.continuous) AS
SELECT time_bucket('1 hour', at) AS hour, ull_agg(user_id)::bytea AS users FROM events GROUP BY 1;
SQL
is( query(<<"SQL"), 1 + query('SELECT count(DISTINCT user_id) FROM single WHERE at < $$2026-03-01 01:00$$'), 'sketches kept as bytea can be refreshed by MERGE' );
$merging
INSERT INTO events (at, user_id) VALUES ('2026-03-01', -1);
CALL refresh_continuous_aggregate('hourly_bytes', NULL, NULL);
SELECT ull_estimate(users::ull) FROM hourly_bytes WHERE hour = '2026-03-01';
SQL

is( query(<<'SQL'), 0, 'a refresh forgets deleted rows' );
DELETE FROM events WHERE at < '2026-03-01 01:00';
CALL refresh_continuous_aggregate('hourly', NULL, NULL);
SELECT count(*) FROM hourly WHERE hour = '2026-03-01';
SQL

done_testing();
