#!/usr/bin/perl
# Random writers, rollbacks, folds, rebuilds and kills, while readers compare the rollups with the
# truth in their snapshots. STRESS_SECONDS sets the length, and STRESS_SEED the choices.
use strict;
use warnings;

use Exsketch qw(start_node);
use IPC::Run;
use PostgreSQL::Test::Utils;
use Rollups     qw(make_rollups problems_in);
use Time::HiRes qw(sleep time);
use Test::More;

my $seconds = $ENV{STRESS_SECONDS} // 12;
my $seed    = $ENV{STRESS_SEED}    // 1;
my $folder  = PostgreSQL::Test::Utils::tempdir();
my $node    = start_node( 'main',
    settings => [ 'max_prepared_transactions = 20', 'restart_after_crash = on', 'jit = off', 'shared_buffers = 32MB', 'max_connections = 30' ] );

srand $seed;

my $begin = <<'SQL';
\set level random(1, 3)
\set rows random_exponential(1, 60, 8)
\if :level = 1
BEGIN;
\elif :level = 2
BEGIN ISOLATION LEVEL REPEATABLE READ;
\else
BEGIN ISOLATION LEVEL SERIALIZABLE;
\endif
SQL
my $add = q{CALL add_events(nextval('ids')::int, :rows);};

# Each script has a weight. pgbench stops a client at its first error, which fails the test.
my %scripts = (
    commit    => [ 40, "$begin $add COMMIT;" ],
    rollback  => [ 5,  "$begin $add ROLLBACK;" ],
    savepoint => [ 10, "$begin $add SAVEPOINT s; $add ROLLBACK TO s; $add COMMIT;" ],
    prepared  => [ 5,  "$begin $add PREPARE TRANSACTION 'p:client_id';\nCOMMIT PREPARED 'p:client_id';" ],
    single    => [ 30, q{CALL add_events(nextval('ids')::int, 1);} ],
    fold      => [ 2,  q{SELECT exsketch_fold_rollup('daily'), exsketch_fold_rollup('total');} ],
    rebuild   => [ 1,  "\\set day random(1, 4)\nSELECT exsketch_rebuild_rollup('daily', :day, :day + 1);" ],
    check     => [ 2,  q{BEGIN ISOLATION LEVEL REPEATABLE READ; CALL add_events(nextval('ids')::int, 2); CALL compare(); COMMIT;} ],
);
for my $name ( keys %scripts ) {
    append_to_file( "$folder/$name", $scripts{$name}[1] =~ s/; /;\n/gr );
}

# A new database now and then keeps the comparison quick. After the checkpoint, no recovery
# replays the drop and warns of its missing files.
sub new_database {
    $node->safe_psql( 'postgres', 'DROP DATABASE IF EXISTS shop; CREATE DATABASE shop; CHECKPOINT' );
    $node->safe_psql( 'shop',     'CREATE EXTENSION exsketch' );
    make_rollups( $node, 'shop' );
    $node->safe_psql( 'shop', <<'SQL' );
CREATE SEQUENCE ids START 1000 INCREMENT 100;
CREATE PROCEDURE compare() LANGUAGE plpgsql AS $$
DECLARE problem text := (SELECT min(line) FROM problems);
BEGIN ASSERT problem IS NULL, problem; END $$;
SQL
    return;
}

# The worker if there is one, half of the time. The server then ends all sessions and recovers.
sub kill_a_process {
    my @victims = split /\n/, $node->safe_psql( 'postgres', <<"SQL" );
SELECT pid FROM pg_stat_activity WHERE datname = 'shop' AND backend_type IN ('client backend', 'exsketch fold')
ORDER BY backend_type @{[ rand() < 0.5 ? 'DESC' : 'ASC' ]}, random()
SQL
    my $offset = -s $node->logfile;

    return 0 if !@victims || !kill 'KILL', $victims[0];
    $node->wait_for_log( qr/ready to accept connections/, $offset );
    $node->poll_query_until( 'postgres', 'SELECT true' );
    return 1;
}

sub run_round {
    my ($kills) = @_;
    my @command = ( 'pgbench', '-n', '-c', 6, '-T', $kills ? 60 : 3, '--random-seed', int rand 1e9, $node->connstr('shop') );
    my ( $output, $errors ) = ( q{}, q{} );

    splice @command, 1, 0, map { ( '-f', "$folder/$_\@$scripts{$_}[0]" ) } sort keys %scripts;
    my $run = IPC::Run::start( \@command, '>', \$output, '2>', \$errors );
    if ($kills) {
        sleep 0.5 + rand 2.5;
        $kills = kill_a_process();
    }
    $run->finish;
    $node->safe_psql( 'shop', q{SELECT format('COMMIT PREPARED %L', gid) FROM pg_prepared_xacts \gexec} );
    is( join( "\n", $errors =~ /^(.*ERROR:.*)$/gm, $output =~ /^(number of failed transactions: [1-9].*)$/gm ), q{}, 'no statement failed' );
    is( problems_in( $node, 'shop' ), q{}, $kills ? 'the rollups are right after a kill' : 'the rollups are right' );
    return $kills;
}

my ( $rounds, $kills, $rows ) = ( 0, 0, 0 );
my $end = time + $seconds;

while ( $rounds < 3 || time < $end ) {
    new_database() if $rounds % 4 == 0;
    $kills += run_round( $rounds++ % 4 > 0 );
    $rows += $node->safe_psql( 'shop', 'SELECT count(*) FROM ever' ) if $rounds % 4 == 0 || time >= $end;
}
note "$rounds rounds, $kills kills, about $rows rows";
cmp_ok( $kills, '>=', 2, 'processes were killed' );
cmp_ok( $rows, '>', 500, 'rows were written' );
is( join( "\n", slurp_file( $node->logfile ) =~ /^(.*(?:TRAP|PANIC|ERROR:|WARNING:  (?!terminating)|by signal (?!9)).*)$/gm ), q{}, 'the log is clean' );

done_testing();
