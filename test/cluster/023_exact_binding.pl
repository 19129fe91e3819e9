#!/usr/bin/perl
# The scripts run as a superuser in a schema that others may write to. Nothing that a stranger has
# put there may become part of the extension.
use strict;
use warnings;

use Digest::SHA qw(sha256_hex);
use Exsketch    qw(start_node);
use Manual      qw(block_with);
use PostgreSQL::Test::Utils;
use Test::More;

my $node  = start_node('main');
my $check = block_with( 'docs/upgrading.md', 'aggminvtransfn' )->{sql};

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'shop', $sql );
}

# Overloads under each name that the scripts give, as near to ours as a plain role can come.
my $planted = $node->safe_psql( 'postgres', <<'SQL' );
SELECT string_agg(DISTINCT format('CREATE FUNCTION %s(%s) RETURNS anyelement LANGUAGE sql AS ''SELECT $1'';', name, arguments), '')
FROM pg_proc, unnest(ARRAY[proname::text, CASE WHEN proname ~ '_inverse$' THEN 'exsketch_moving_inverse' END]) name,
     regexp_replace(oidvectortypes(proargtypes), '^internal', 'anyelement') arguments
WHERE probin LIKE '%exsketch' AND name IS NOT NULL AND arguments ~ '^anyelement'
  AND arguments !~ 'internal|any"' AND NOT proargtypes::oid[] && ARRAY(SELECT oid FROM pg_type WHERE typinput::text ~ '^[a-z]+_in$' AND typnamespace = pronamespace)
SQL

sub new_shop {
    $node->safe_psql( 'postgres', 'DROP DATABASE IF EXISTS shop; CREATE DATABASE shop OWNER stranger' );
    query("SET ROLE stranger; $planted");
    return;
}

# The server records what each object is bound to, but for its own built-in objects.
my $strangers = <<'SQL';
SELECT pg_describe_object(classid, objid, 0) FROM pg_depend JOIN pg_proc ON oid = refobjid AND refclassid = 'pg_proc'::regclass
WHERE proowner = 'stranger'::regrole
SQL

# Operators, casts, operator classes and types look their functions up exactly. Aggregates do not.
my $inexact = <<'SQL';
SELECT aggfnoid::regprocedure, support::regprocedure
FROM pg_aggregate JOIN pg_proc aggregate ON aggregate.oid = aggfnoid, oidvectortypes(aggregate.proargtypes) arguments,
     LATERAL (VALUES (aggtransfn, 'internal, ' || arguments), (aggmtransfn, 'internal, ' || arguments),
                     (aggminvtransfn, 'internal, ' || arguments), (aggfinalfn, 'internal'), (aggmfinalfn, 'internal'),
                     (aggcombinefn, 'internal, internal'), (aggserialfn, 'internal'), (aggdeserialfn, 'bytea, internal')) named (support, wanted)
WHERE aggregate.pronamespace = 'public'::regnamespace AND wanted <> (SELECT oidvectortypes(proargtypes) FROM pg_proc WHERE oid = support)
SQL

$node->safe_psql( 'postgres', 'CREATE ROLE stranger' );
cmp_ok( scalar( () = $planted =~ /CREATE/g ), '>', 100, 'there are overloads to plant' );

for my $install ( q{}, q{VERSION '1.0.0'}, q{VERSION '1.1.0'}, q{VERSION '1.0.0'; ALTER EXTENSION exsketch UPDATE} ) {
    new_shop();
    query("SET ROLE stranger; CREATE EXTENSION exsketch $install");
    is( query("$strangers; $inexact; $check"), q{}, "everything is bound exactly by CREATE EXTENSION $install" );
}

# The script of 1.1.0 as it was first released differs only in the inverses.
my $released = slurp_file('sql/extension/exsketch--1.0.0--1.1.0.sql');
$released =~ s/^CREATE FUNCTION (?!exsketch)\w+_inverse\(.*?\n\n//gms;
$released =~ s/MINVFUNC = \w+/MINVFUNC = exsketch_moving_inverse/g;
is( sha256_hex($released), '02f4322d18e8c802659e75d11074e285b7050dd77b22a4a4584952c6d84b93e1', 'the first script of 1.1.0 is recovered' );

# Its aggregates, with only the planted function that 18.3 prefers to ours.
$planted = q{CREATE FUNCTION exsketch_moving_inverse(anyelement, float8, bigint, integer, boolean) RETURNS anyelement LANGUAGE sql AS 'SELECT $1'};
new_shop();
query( join "\n", q{SET ROLE stranger; CREATE EXTENSION exsketch VERSION '1.1.0'; RESET ROLE;},
    map { s/^CREATE (?:OR REPLACE )?/CREATE OR REPLACE /r } $released =~ /^(CREATE (?:OR REPLACE )?AGGREGATE .*?^\);)/gms );
query(<<'SQL');
SELECT format('ALTER EXTENSION exsketch DROP FUNCTION %s; DROP FUNCTION %1$s', oid::regprocedure)
FROM pg_proc WHERE proname ~ '^[a-z]+_inverse$' AND probin LIKE '%exsketch' \gexec
SQL
is( scalar( split /\n/, query($inexact) ), 67, 'it left every aggregate to a ranking' );
note 'bound to the planted function: ', query($strangers) || 'nothing on this server';

# Where the server has not picked it, it is put in its place.
query(<<'SQL');
UPDATE pg_aggregate SET aggminvtransfn = (SELECT oid FROM pg_proc WHERE proowner = 'stranger'::regrole)
WHERE aggfnoid = 'req_weighted_agg(float8, bigint, integer, boolean)'::regprocedure
SQL
like( query($check), qr/\Areq_weighted_agg\(.*\|stranger\z/, q{the manual's check finds a stranger's function} );
query('SET ROLE stranger; ALTER EXTENSION exsketch UPDATE');
is( query("$strangers; $inexact; $check"), q{}, 'the update binds everything anew' );

done_testing();
