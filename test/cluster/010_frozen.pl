#!/usr/bin/perl
# What released versions stored, hashed and declared. Lines are added to test/frozen/, never changed.
use strict;
use warnings;

use Exsketch qw(@FAMILIES start_node);
use Test::More;

my $node = start_node( 'main', settings => ['timezone = UTC'] );

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'postgres', $sql );
}

query(<<'SQL');
CREATE TABLE stored (name text, family text, answers text, value text);
CREATE TABLE hashes (item text, seed_0 bigint, seed_7 bigint);
CREATE TABLE objects (object text);
\copy stored FROM 'test/frozen/values.tsv'
\copy hashes FROM 'test/frozen/hashes.tsv'
\copy objects FROM 'test/frozen/catalog.txt'

CREATE TYPE mood AS ENUM ('sad', 'ok');
CREATE FUNCTION hash_of(item text, seed bigint, OUT hash bigint) LANGUAGE plpgsql
AS $$ BEGIN EXECUTE format('SELECT exsketch_hash(%s, %s)', item, seed) INTO hash; END $$;
SQL

my $quantiles = q{%_count(s), %_quantiles(s, '{0,0.1,0.5,0.99,1}'), round((%_rank_bounds(s, %_quantile(s, 0.5))).upper::numeric, 6)};
my %answers   = (
    kll => $quantiles =~ s/%/kll/gr,
    req => $quantiles =~ s/%/req/gr,
    ull => q{round(ull_estimate(s)), ull_info(s)->'hash', ull_info(s)->'seed', ull_info(s)->'max_only', md5(ull_serialize(s, 1))},
    cms => q{cms_count(s), cms_estimate(s, 1), cms_estimate(s, 2), cms_estimate(s, 0), cms_info(s)->>'kinds'},
);

for my $family ( sort keys %answers ) {
    is( query(<<"SQL"), q{}, "frozen $family values give their answers, merge, and lose nothing on the way out" );
SELECT name FROM (SELECT *, value::$family AS s FROM stored WHERE family = '$family' OFFSET 0) frozen
WHERE (concat_ws(' ', $answers{$family}) = answers AND ${family}_count(s || s) >= ${family}_count(s)
       AND s::text::$family = s AND ${family}_deserialize(${family}_serialize(s)) = s) IS NOT TRUE
SQL
}
is( query(q{SELECT string_agg(DISTINCT substr(value, 5, 2), ' ') FROM stored WHERE value ~ '^.xa1'}),
    '10 11 12 20 21 22 30 31 40 41 42 43 44', 'every family and encoding is among them' );

# From 1.1.0 on, a value's answers are a condition on s. places.tsv freezes the hash values and the order of those
# up to 1.1.0. A later one has its hash value in its condition, and so its content, which decides the order.
query('CREATE TABLE later (LIKE stored); CREATE TABLE places (name text, family text, hash bigint, place int)');
query("\\copy later FROM '$_'") for grep { !/places/ } glob 'test/frozen/*/*.tsv';
query(<<'SQL');
\copy places FROM 'test/frozen/1.1.0/places.tsv'
CREATE FUNCTION holds(claim text, value text, family text, OUT holds boolean) LANGUAGE plpgsql
AS $$ BEGIN EXECUTE format('SELECT %s FROM (SELECT %L::%s AS s) frozen', claim, value, family) INTO holds; END $$;
SQL

# The server's own hash follows the CPU's byte order, and these were frozen on a little-endian one.
my $is_big_endian  = query(q{SELECT hashtext('a') <> 1075015857}) eq 't';
my $frozen_columns = $is_big_endian ? 'name, place' : 'name, hash, place';

query(<<'SQL') if $is_big_endian;
UPDATE later SET answers = regexp_replace(answers, '\w+_hash_value_extended\(s, 0\) = -?\d+', 'true');
DELETE FROM hashes WHERE item ~ '^tid ';
SQL
is( query(q{SELECT name FROM later WHERE holds(answers, value, family) IS NOT TRUE}), q{}, 'later values give their answers' );
is( query(q{SELECT name FROM later WHERE NOT holds(format('s::text = %L', value), value, family)}), q{}, 'and keep their bytes' );
is( query(q{SELECT string_agg(DISTINCT family, ' ') FROM later}), join( q{ }, sort @FAMILIES ), 'every family is among them' );
for my $family ( split /\n/, query('SELECT DISTINCT family FROM places') ) {
    is( query(<<"SQL"), q{}, "frozen $family values keep their hash values and their order" );
SELECT name FROM (
    SELECT name, ${family}_hash_value_extended(value::$family, 0) AS hash, rank() OVER (ORDER BY value::$family) AS place
    FROM (TABLE stored UNION ALL TABLE later) frozen WHERE family = '$family' AND (name, family) IN (SELECT name, family FROM places)) now
FULL JOIN (SELECT * FROM places WHERE family = '$family') frozen USING ($frozen_columns)
WHERE family IS NULL OR now.name IS NULL
SQL
}

is( query('SELECT item FROM hashes WHERE (hash_of(item, 0), hash_of(item, 7)) IS DISTINCT FROM (seed_0, seed_7)'),
    q{}, 'every type of item has its frozen hash' );

query(<<'SQL');
CREATE VIEW declared AS
SELECT CASE classid
    WHEN 'pg_proc'::regclass THEN (
        SELECT format('%s %s(%s) returns %s', CASE prokind WHEN 'a' THEN 'aggregate' ELSE 'function' END, proname,
                      pg_get_function_arguments(oid), pg_get_function_result(oid))
        FROM pg_proc WHERE oid = objid)
    WHEN 'pg_cast'::regclass THEN
        pg_describe_object(classid, objid, 0) || (SELECT ', context ' || castcontext::text FROM pg_cast WHERE oid = objid)
    ELSE pg_describe_object(classid, objid, 0) END AS object
FROM pg_depend
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'exsketch') AND deptype = 'e'
  AND pg_describe_object(classid, objid, 0) NOT LIKE 'type %[]';
SQL
is( query('TABLE objects EXCEPT TABLE declared'), q{}, 'no released object is gone or changed' );
is( query('TABLE declared EXCEPT TABLE objects'), q{}, 'every object is in test/frozen/catalog.txt' );

done_testing();
