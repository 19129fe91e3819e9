#!/usr/bin/perl
# Items across encodings, collations and other extensions' types.
use strict;
use warnings;

use Exsketch qw(start_node has_extension sqlstate_of);
use Test::More;

my $node = start_node('main');

# In UTF-8 the two keys of the object have other lengths, and so another order, than in Latin-1.
my $hashes = <<'SQL';
CREATE TYPE town AS ENUM (U&'Z\00FCrich');
SELECT exsketch_hash(t), exsketch_hash(t::char(9)), exsketch_hash(t::name), exsketch_hash(t::town),
       exsketch_hash(repeat(t, 9999)), exsketch_hash(ROW(ARRAY[t])),
       exsketch_hash(jsonb_build_object(U&'\00FC\00FC', t, 'abc', 1)),
       (SELECT md5(ull_agg(t || i)::text) FROM generate_series(1, 9) i)
FROM (VALUES (U&'Z\00FCrich')) v (t);
SQL
my $in_utf8 = $node->safe_psql( 'postgres', $hashes );
like( $in_utf8, qr/^(?:838883168505079630\|){4}/, 'text is hashed as ExDataSketch hashes it' );

for my $encoding (qw(latin1 win1252 euc_jp)) {
    $node->safe_psql( 'postgres', "CREATE DATABASE $encoding ENCODING $encoding TEMPLATE template0" );
    is( $node->safe_psql( $encoding, "CREATE EXTENSION exsketch; $hashes" ), $in_utf8, "$encoding gives the hashes of UTF-8" );
}

# Windows-1252 leaves the bytes 129 and 141 undefined, and Windows-1250 129.
$node->safe_psql( 'postgres', 'CREATE DATABASE win1250 ENCODING win1250 TEMPLATE template0' );
$node->safe_psql( 'win1250',  'CREATE EXTENSION exsketch' );
is( $node->safe_psql( 'win1252', <<'SQL' ), '5|5|5|2', 'text without a UTF-8 form is an item like any other' );
SELECT ull_count_distinct(t), ull_count_distinct((t, 1)), ull_count_distinct(to_jsonb(t)), cms_estimate(cms_agg(t), chr(129))
FROM unnest(ARRAY[chr(129), chr(129), chr(141), 'a', 'a' || chr(129), repeat(chr(252), 999) || chr(129)]) t;
SQL
my $undefined = $node->safe_psql( 'win1252', 'SELECT exsketch_hash(chr(129))' );
isnt( $node->safe_psql( 'win1250', 'SELECT exsketch_hash(chr(129))' ), $undefined, 'but not one of another encoding' );
is( $node->safe_psql( 'postgres', <<'SQL' ), $undefined, 'its hash is the one that the format gives' );
SELECT exsketch_hash('\x8401' || string_agg(substr(int8send(exsketch_hash(part)), i, 1), '' ORDER BY n, i DESC))
FROM unnest(ARRAY['WIN1252', '\x81']::bytea[]) WITH ORDINALITY parts (part, n), generate_series(1, 8) i;
SQL
is( $node->safe_psql( 'latin1', q{SELECT (chr(160) || kll_new())::kll = kll_new()} ), 't', 'a no-break space in Latin-1 is white space' );

# The array takes 3 MB, and its parts are 200 MB once they are decompressed.
SKIP: {
    skip 'there is no /proc', 1 unless -r "/proc/$$/status";
    $node->safe_psql( 'postgres', <<'SQL' );
CREATE TABLE pages (id int, body text COMPRESSION pglz, bytes bytea, words text[], document jsonb);
ALTER TABLE pages ALTER body SET STORAGE main, ALTER bytes SET STORAGE main, ALTER words SET STORAGE main, ALTER document SET STORAGE main;
INSERT INTO pages SELECT 1, t, t::bytea, ARRAY[t], to_jsonb(t) FROM repeat('x', 100000) t;
SQL
    my ( $before, undef, $after ) = split /\n/, $node->safe_psql( 'postgres', <<'SQL' );
\set peak 'SELECT substring(pg_read_file(''/proc/self/status'') FROM ''VmHWM:\\s*(\\d+)'')'
:peak;
SELECT ull_count(ull_update_many(NULL, rows)), exsketch_hash(rows) FROM (SELECT array_fill(pages, '{500}') AS rows FROM pages) made;
:peak;
SQL
    cmp_ok( $after - $before, '<', 40_000, 'the copy of each part is freed' );
}

SKIP: {
    skip 'citext is not installed', 2 unless has_extension( $node, 'citext' );
    is( $node->safe_psql( 'postgres', <<'SQL' ), '2|2|2', 'citext ignores case' );
CREATE EXTENSION citext;
SELECT ull_count_distinct(t), ull_count_distinct(ARRAY[t]), cms_estimate(cms_agg(t), 'ANN'::citext)
FROM unnest('{Ann,ann,Bob}'::citext[]) t;
SQL
    is( sqlstate_of( $node, q{SELECT cms_estimate(cms_agg('a'::citext), 'a')} ), '22023', 'text is not citext' );
}

SKIP: {
    skip 'the server has no ICU', 2
      if sqlstate_of( $node, q{CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false)} ) eq '0A000';
    is( $node->safe_psql( 'postgres', <<'SQL' ), '2|2|2|2|2|3|4', 'a nondeterministic collation decides what is equal' );
CREATE TABLE names (t text COLLATE loose);
INSERT INTO names VALUES ('Zurich'), ('zurich'), (U&'Z\00FCrich'), ('Bern');
SELECT count(DISTINCT t), ull_count_distinct(t), ull_count_distinct(t::char(9)), ull_count_distinct((t, 1)),
       ull_estimate(ull_update_many(NULL, array_agg(t))), cms_estimate(cms_agg(t), 'ZURICH' COLLATE loose),
       ull_count_distinct(t COLLATE "C")
FROM names;
SQL
    is( sqlstate_of( $node, q{SELECT cms_estimate(s, 'Bern') FROM (SELECT cms_agg(t) AS s FROM names) built} ),
        '22023', 'asking without the collation is an error' );
}

done_testing();
