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
