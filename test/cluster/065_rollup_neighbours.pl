#!/usr/bin/perl
# The recipes of docs/rollups.md that need more than the extension: pg_partman, and moving in while
# writes go on.
use strict;
use warnings;

use Exsketch qw(start_node has_extension);
use IPC::Run;
use Manual qw(block_with);
use PostgreSQL::Test::Utils;
use Test::More;

my $node   = start_node( 'main', settings => [ 'timezone = UTC', 'jit = off' ] );
my $folder = PostgreSQL::Test::Utils::tempdir();

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'shop', $sql );
}

sub recipe {
    my ($piece) = @_;
    return block_with( 'docs/rollups.md', $piece )->{sql};
}

sub new_shop {
    my ($sql) = @_;

    $node->safe_psql( 'postgres', 'DROP DATABASE IF EXISTS shop; CREATE DATABASE shop' );
    query("CREATE EXTENSION exsketch;\n\\i test/support/rollups.sql\n$sql");
    return;
}

# Rows arrive before, during and after the SQL.
sub beside_writers {
    my ( $table, $insert, $sql ) = @_;
    my $errors = q{};

    append_to_file( "$folder/$table", $insert );
    my $writers = IPC::Run::start( [ 'pgbench', '-n', '-c', 2, '-T', 600, '-R', 300, '-f', "$folder/$table", $node->connstr('shop') ],
        '>', \my $output, '2>', \$errors );
    for my $step ( $sql, 'SELECT' ) {
        my $rows = query("SELECT count(*) + 30 FROM $table");

        $node->poll_query_until( 'shop', "SELECT count(*) > $rows FROM $table" );
        query($step);
    }
    $writers->kill_kill;
    $node->poll_query_until( 'shop', q{SELECT count(*) = 0 FROM pg_stat_activity WHERE application_name = 'pgbench'} );
    unlink "$folder/$table";
    is( $errors, q{}, "no writer of $table failed" );
    return;
}

# The recipe of 1.1.0, with some rows rolled up and gone, and others still queued.
my $query = q{SELECT date_trunc('hour', at, 'UTC') AS hour, kll_agg(latency) AS latency, req_agg(latency) AS tail,
    ull_agg(user_id) AS users, topk_agg(path) AS paths};
my $request = q{INSERT INTO requests SELECT '2026-03-01'::date + random() * interval '3 h', (random() * 20)::int, random() * 99, '/'};

new_shop(<<"SQL");
CREATE TABLE requests (at timestamptz, latency float8, user_id bigint, path text);
CREATE TABLE hourly (hour timestamptz PRIMARY KEY, latency kll(200), tail req(12), users ull(14), paths topk(1000));
CREATE TABLE pending (LIKE requests);
CREATE FUNCTION queue_requests() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO pending TABLE inserted; RETURN NULL; END';
CREATE TRIGGER queue AFTER INSERT ON requests REFERENCING NEW TABLE AS inserted EXECUTE FUNCTION queue_requests();
CREATE PROCEDURE roll_up() LANGUAGE sql AS \$\$
    WITH batch AS (DELETE FROM pending RETURNING *) INSERT INTO hourly AS h $query FROM batch GROUP BY 1
    ON CONFLICT (hour) DO UPDATE SET latency = h.latency || excluded.latency, tail = h.tail || excluded.tail,
        users = h.users || excluded.users, paths = h.paths || excluded.paths \$\$;
$request FROM generate_series(1, 500);
CALL roll_up();
CREATE TABLE gone AS TABLE requests;
TRUNCATE requests;
SQL
beside_writers( 'requests', $request, recipe('INSERT INTO kept') );
is( query("SELECT agrees('kept', \$\$$query FROM (TABLE gone UNION ALL TABLE requests) ever GROUP BY 1\$\$)"),
    'agrees', 'a user of the old recipe moves in with each row counted once' );

SKIP: {
    skip 'postgresql-hll is not installed', 2 if !has_extension( $node, 'hll' );
    new_shop(<<'SQL');
CREATE EXTENSION hll;
CREATE TABLE visits AS SELECT day, 1000 * day + i AS user_id FROM generate_series(1, 3) day, generate_series(1, 3000) i;
CREATE TABLE daily AS SELECT day, hll_add_agg(hll_hash_bigint(user_id)) AS users FROM visits GROUP BY day;
CREATE TABLE gone AS SELECT * FROM visits WHERE day < 3;
DELETE FROM visits WHERE day < 3;
SQL
    beside_writers( 'visits', 'INSERT INTO visits VALUES (2 + (random() * 2)::int, random() * 9000)', recipe('INSERT INTO visitors') );
    is( query(<<'SQL'), '4|t', 'a user of postgresql-hll moves in with the registers that it would have had' );
SELECT count(*), bool_and(ull_serialize_hll(users) = ull_serialize_hll(ull_deserialize_hll(hll_send(direct))))
FROM visitors JOIN (SELECT day, hll_add_agg(hll_hash_bigint(user_id)) AS direct FROM (TABLE gone UNION ALL TABLE visits) ever GROUP BY 1) t
USING (day)
SQL
}

SKIP: {
    skip 'pg_partman is not installed', 5 if !has_extension( $node, 'pg_partman' );
    new_shop(<<'SQL');
CREATE SCHEMA partman;
CREATE EXTENSION pg_partman SCHEMA partman;
CREATE TABLE requests (at timestamptz NOT NULL, x int) PARTITION BY RANGE (at);
SELECT exsketch_create_rollup('hourly', $$SELECT date_trunc('hour', at, 'UTC') AS hour, count(*), sum(x) FROM requests GROUP BY 1$$);
SELECT partman.create_parent('public.requests', 'at', p_interval => CASE WHEN extversion < '5' THEN 'daily' ELSE '1 day' END,
                             p_type => CASE WHEN extversion < '5' THEN 'native' ELSE 'range' END)
FROM pg_extension WHERE extname = 'pg_partman';
INSERT INTO requests SELECT now() - i * interval '1 h', i FROM generate_series(0, 72) i;
CREATE TABLE before AS TABLE hourly;
UPDATE partman.part_config SET retention = '1 day', retention_keep_table = false, premake = 6;
SELECT partman.run_maintenance();
SQL
    is( query(q{SELECT count(*) < 60, agrees('hourly', 'TABLE before') FROM requests}), 't|agrees', q{pg_partman's retention leaves the rollup} );

    my $stray = q{INSERT INTO requests SELECT now() + day * interval '1 day' FROM unnest('{6, 30, 40}'::int[]) day};
    my $twice = q{SELECT (SELECT sum(count) FROM hourly WHERE hour > now()) - count(*), (SELECT count(*) FROM requests_default)
                  FROM requests WHERE at > now() + interval '1 h'};

    query($stray);
    is( query("BEGIN; SELECT FROM partman.partition_data_time('public.requests', 10); $twice; ROLLBACK"), '2|0',
        'its move out of the default partition counts rows twice' );
    beside_writers( 'requests', q{INSERT INTO requests VALUES (now() + interval '1 day')}, recipe('partition_data_time') );
    is( query($twice),           '0|0', 'the way round does not' );
    is( query("$stray; $twice"), '0|0', 'and the partitions that it made count new rows' );
}

done_testing();
