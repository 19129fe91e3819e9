#!/usr/bin/perl
# Limits are refused at once, the largest sketches work, long calls stop, and memory stays flat.
use strict;
use warnings;

use Exsketch qw(@FAMILIES start_node for_families sqlstate_of);
use IPC::Run;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node( 'main', settings => [ 'jit = off', 'max_parallel_workers_per_gather = 0' ] );

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'postgres', $sql );
}

# Lets this connection's server process grow by 32 MB at most, and run for five seconds.
my $capped = <<'SQL';
LOAD 'exsketch';
SELECT pg_backend_pid() AS pid,
       1024 * (32768 + substring(pg_read_file('/proc/self/status') FROM 'VmSize:\s*(\d+)')::bigint) AS cap \gset
\setenv BACKEND :pid
\setenv CAP :cap
\! prlimit --pid $BACKEND --as=$CAP
SET statement_timeout = '5s';
SQL

SKIP: {
    my $ignored;
    skip 'a memory cap needs Linux and prlimit', 1
      unless $^O eq 'linux' && IPC::Run::run( [ 'sh', '-c', 'command -v prlimit' ], '>&', \$ignored );

    my @refused = (
        [ 'ull_registers(ull_new(26))',   '53200' ],    # shows that the cap is in force
        [ 'kll_new(2147483647)',          '22023' ],
        [ 'req_agg(1, 2147483647)',       '22023' ],
        [ 'topk_agg(1, 2147483647)',      '22023' ],
        [ 'theta_agg(1, 2147483647)',     '22023' ],
        [ 'exphist_agg(1, 6, 2147483647)', '22023' ],
        [ q{exphist_from_exponential(6, 2147483647, '{1}')}, '22023' ],
        [ 'ull_agg(1, 27)',               '22023' ],
        [ 'cms_agg(1, 67108865, 1)',      '54000' ],
        [ 'cms_new(1, 129)',              '54000' ],
        [ 'cms_new(2147483647, 128, 64)', '54000' ],
        [ 'kll_histogram(kll_update(NULL, 1), 2147483647)', '54000' ],

        # EXSK frames of the first envelope, which has no checksum, and a DataSketches image.
        [ q{ull_deserialize('\x4558534b010f020000001a0108000000554c4c31011a0000')},                       '22P03' ],
        [ q{cms_deserialize('\x4558534b010208000000000000040100200109000000010000000401002000')},         '22P03' ],
        [ q{cms_deserialize('\x4558534b010208000000ffffffffffff40010900000001ffffffffffff4000')},         '54000' ],
        [ q{kll_deserialize('\x4558534b010404000000c80000002300000001c8000000' || decode(repeat('00', 24) || '0100ffffffff', 'hex'))}, '22P03' ],
        [ q{req_deserialize_datasketches('\x020111080c000100' || decode(repeat('00', 16) || 'ffffffff', 'hex'))}, '22P03' ],
    );
    is( sqlstate_of( $node, "$capped SELECT $_->[0]" ), $_->[1], "under a cap: $_->[0]" ) for @refused;
    is( query("$capped SELECT ull_estimate(ull_update(ull_new(26), 1)), cms_estimate(cms_update(cms_new(67108864, 1), 1), 1)"),
        '1|1', 'the largest sketches are small while they hold little' );

    query(<<"SQL");
CREATE TABLE large AS SELECT @{[ for_families('%_agg(i * pi())') ]} FROM generate_series(1, 100000) i;
SQL
    my $uncapped_time = "$capped RESET statement_timeout;";
    is( query(<<"SQL"), '2', 'records whose fields differ from row to row stay under the cap' );
CREATE TYPE mood AS ENUM ('ok');
$uncapped_time
SELECT ull_count_distinct(CASE WHEN i % 2 = 0 THEN ROW('ok'::mood) ELSE ROW(1) END) FROM generate_series(1, 40000) i;
SQL
    for my $family (@FAMILIES) {
        is( query("$uncapped_time SELECT ${family}_merge_agg(${family}_agg) IS NOT NULL FROM large, generate_series(1, 30000)"),
            't', "merging 30,000 out-of-line $family values stays under the cap" );

        # Each failed aggregate had a state of some 20 KB.
        is( sqlstate_of( $node, <<"SQL" ), q{}, "an error in the middle of ${family}_agg leaks nothing" );
$uncapped_time
DO \$\$ BEGIN
    FOR round IN 1 .. 3000 LOOP
        BEGIN
            PERFORM ${family}_merge_agg(CASE WHEN i = 9 THEN NULL ELSE ${family}_agg END),
                    count(1 / (9 - i)) FROM large, generate_series(1, 9) i;
            RAISE 'no error';
        EXCEPTION WHEN division_by_zero THEN
        END;
    END LOOP;
END \$\$;
SQL
    }
}

query('CREATE UNLOGGED TABLE triples AS SELECT i % 1000000 AS g, i AS x FROM generate_series(1, 3000000) i; ANALYZE triples');
for my $family (@FAMILIES) {
    my $plan = query(<<"SQL");
SET work_mem = '64MB'; SET hash_mem_multiplier = 1; SET enable_sort = off;
EXPLAIN (ANALYZE, TIMING OFF) SELECT ${family}_agg(x) FROM triples GROUP BY g;
SQL
    my ( $batches, $kilobytes ) = $plan =~ /Batches: (\d+)\s+Memory Usage: (\d+)kB/;
    ok( $batches > 1 && $kilobytes < 1.2 * 65536, "a million groups of ${family}_agg spill at work_mem" ) or diag $plan;
}

is( query(<<'SQL'), 't|t|t|t', 'k=65535 works' );
SELECT abs(kll_rank(a::text::kll || a, 1e6) - 1 / 3.0) < 1e-4, abs(req_rank(b::text::req || b, 1e6) - 1 / 3.0) < 1e-4,
       kll_count(kll_deserialize_datasketches(kll_serialize_datasketches(a))) = 3e6, req_deserialize(req_serialize(b)) = b
FROM (SELECT kll_agg(x, 65535) AS a, req_agg(x, 65535) AS b FROM triples) built
SQL

query(<<'SQL');
CREATE UNLOGGED TABLE largest AS
SELECT ull_agg(x, 26) AS ull, cms_weighted_agg(x, 100000, 16777216, 4) AS cms, req_agg(x, 65535) AS req FROM triples;
SQL
is( query(q{SELECT abs(ull_estimate(ull::text::ull || ull) / 3e6 - 1) < 0.001, (ull_info(ull)->'retained')::int = 2 ^ 26 FROM largest}),
    't|t', 'p=26 works' );
is( query(q{SELECT cms_estimate(cms::text::cms || cms_deserialize(cms_serialize(cms)), 7), (cms_info(cms)->'retained')::int = 2 ^ 26 FROM largest}),
    '200000|t', '256 MiB of counters work' );

# Each is one call of a second or so. Its large argument is folded into the plan beforehand,
# and the backtrace shows that the interrupt was taken inside our library.
query(q{CREATE FUNCTION largest_cms() RETURNS cms IMMUTABLE LANGUAGE sql AS 'SELECT cms FROM largest'});
query(q{CREATE FUNCTION distinct_items() RETURNS int[] IMMUTABLE LANGUAGE sql AS 'SELECT ARRAY(SELECT generate_series(1, 4000000))'});
my @long_calls = (
    'cms_bounds(largest_cms(), $1, 0.99999)',
    'cms_update_many(cms_new(500000, 128, 32, $1), distinct_items())',
    'ull_update_many(ull_new(14, $1), array_fill(1e-300, ARRAY[9000000]))',
    'exsketch_hash(array_fill(1e-300, ARRAY[9000000]), $1)',
    'exphist_update_many(exphist_new($1), array_fill(5e-324::float8, ARRAY[20000000]))',
    'req_update_many(req_new(65535, $1 = 1), array_fill(1.0::float8, ARRAY[40000000]))',
);

sub prepared {
    my ($call) = @_;
    return <<"SQL";
SET plan_cache_mode = force_generic_plan;
SET backtrace_functions = 'ProcessInterrupts';
PREPARE long_call (int) AS SELECT CASE WHEN \$1 > 0 THEN pg_column_size($call) END;
EXECUTE long_call (0);
SQL
}

sub was_stopped_inside {
    my ( $offset, $reason ) = @_;
    return slurp_file( $node->logfile, $offset ) =~ /canceling statement due to $reason.*BACKTRACE:.*exsketch[.]/s;
}

for my $call (@long_calls) {
    my $offset = -s $node->logfile;

    is( sqlstate_of( $node, prepared($call) . 'SET statement_timeout = 50; EXECUTE long_call (1)' ), '57014', "timeout: $call" );
    ok( was_stopped_inside( $offset, 'statement timeout' ), 'it stopped inside the call' );
}

my $offset = -s $node->logfile;
my $script = prepared( $long_calls[1] ) . "EXECUTE long_call (1);\n\\quit\n";
my $output;
my $running = IPC::Run::start( [ 'psql', '-X', '-d', $node->connstr('postgres') ], \$script, '>&', \$output );

$running->pump until $output && $output =~ /1 row/;
$node->poll_query_until( 'postgres', <<'SQL' );
SELECT pg_cancel_backend(pid) FROM pg_stat_activity
WHERE query LIKE 'EXECUTE long_call (1)%' AND state = 'active' AND now() - query_start > '50ms'
SQL
$running->finish;
ok( was_stopped_inside( $offset, 'user request' ), 'a long call can be cancelled' );

done_testing();
