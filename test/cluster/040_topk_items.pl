#!/usr/bin/perl
# A topk's items across encodings, dumps, collations and other extensions.
use strict;
use warnings;

use Exsketch qw(start_node has_extension sqlstate_of);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('main');
local $ENV{PGCLIENTENCODING} = 'SQL_ASCII';

sub query {
    my ( $database, $sql ) = @_;
    return $node->safe_psql( $database, $sql );
}

sub error_in {
    my ( $database, $sql ) = @_;
    return ( $node->psql( $database, $sql ) )[2];
}

for my $encoding (qw(latin1 win1252 euc_jp sql_ascii)) {
    query( 'postgres', "CREATE DATABASE $encoding ENCODING $encoding TEMPLATE template0" );
    query( $encoding,  'CREATE EXTENSION exsketch' );
}

# The sketches are kept with a check of their one item's text.
my $town  = q{convert_from('\x5ac3bc72696368', 'UTF8')};
my @items = ( 't', 't::char(9)::text', 't::name', 'ARRAY[t]', 'ROW(t, 1)', 'to_jsonb(t)', 'repeat(t, 20000)' );
my $build = 'SELECT ' . join( q{ || ' ' || }, map { "topk_agg($_)::text" } @items ) . " FROM $town t";
my $built = query( 'postgres', $build );
my $texts = join ', ', map { "($_)::text" } @items;

for my $database (qw(postgres latin1 win1252 euc_jp sql_ascii)) {
    ok( query( $database, $build ) eq $built, "$database builds the bytes that UTF-8 does" );
    is( query( $database, <<"SQL" ), 't', "$database lists the items in its own encoding" );
SELECT ARRAY(SELECT item FROM unnest(string_to_array('$built', ' ')::topk[]) s, topk_items(s)) = ARRAY[$texts]
       AND topk_estimate(split_part('$built', ' ', 1)::topk, t) = 1
       AND topk_from_jsonb(jsonb_build_object(t, 1), 1) = topk_update(NULL, t)
FROM $town t
SQL
}

my $kanji = query( 'postgres', q{SELECT topk_update(topk_update(NULL, 'a', 2), U&'\6771')} );
like( error_in( 'latin1', "SELECT topk_items('$kanji')" ), qr/no equivalent in encoding "LATIN1".*"UTF8"/s,
    'an item that the encoding lacks is an error' );
is( query( 'latin1', "SELECT item, s::text = '$kanji' FROM CAST('$kanji' AS topk) s, topk_items(s, 1)" ),
    'a|t', 'but it is kept, and the others are listed' );

for my $database (qw(win1252 sql_ascii)) {
    my $local = query( $database, q{SELECT topk_agg(E'a\x81'::text) FROM generate_series(1, 3)} );

    is( query( $database, qq{SELECT item = E'a\\x81', topk_estimate('$local', item) FROM topk_items('$local')} ),
        't|3', "text without a UTF-8 form comes back in $database" );
    is( query( $database, <<'SQL' ), '2', 'also as a later row of a table' );
CREATE TABLE words AS SELECT unnest(ARRAY['a', E'a\x81']) AS word;
SELECT count(*) FROM words JOIN topk_items((SELECT topk_agg(word)::text::topk FROM words)) ON item = word;
SQL
    is( query( 'postgres', "SELECT topk_count('$local'::topk || '$kanji')" ), '6', 'it merges elsewhere' );
    like( error_in( 'postgres', "SELECT topk_items('$local')" ), qr/no equivalent in encoding "UTF8".*"\U$database\E"/s,
        'and is never returned as invalid text' );
}

my $folder = PostgreSQL::Test::Utils::tempdir();
my $listed = 'SELECT md5(string_agg(s::text || item || count, chr(10) ORDER BY id, rank)), count(*) FROM kept, topk_items(s)';

query( 'postgres', <<"SQL" );
CREATE TABLE kept (id serial, s topk(20));
INSERT INTO kept (s) SELECT topk_weighted_agg(E'"\\t\\n' || i % n, 5000000000, 20)
FROM generate_series(1, 500) i, unnest('{1,2,5,20,21}'::int[]) n GROUP BY n;
INSERT INTO kept (s) SELECT topk_agg(timestamptz '2026-03-04' + i % 30 * interval '1 day', 20) FROM generate_series(1, 99) i;
INSERT INTO kept (s) VALUES (topk_new(20)), (NULL);
SQL
my $before = query( 'postgres', $listed );

like( $before, qr/\|38$/, 'the table lists its items' );
$node->command_ok( [ 'pg_dump', '--table=kept', '--encoding=UTF8', "--file=$folder/kept.sql", 'postgres' ], 'pg_dump' );
$node->command_ok( [ 'psql', '-Xq', '--set=ON_ERROR_STOP=1', "--file=$folder/kept.sql", 'latin1' ], 'restoring into Latin-1' );
is( query( 'latin1', "SET DateStyle = German; SET TimeZone = 'Asia/Tokyo'; $listed" ), $before, 'a restore gives the same bytes and items' );
is( query( 'postgres', <<"SQL" ), $before, 'so does binary COPY' );
\\copy kept TO '$folder/kept.bin' (FORMAT binary)
TRUNCATE kept;
\\copy kept FROM '$folder/kept.bin' (FORMAT binary)
$listed
SQL

my $ordered = 'SELECT md5(topk_agg(100000 / i + i % 3000, 50)::text) FROM generate_series(1, 100000) i';
is( query( 'postgres', $ordered ), query( 'latin1', $ordered ), 'the same rows give the same bytes over two connections' );

SKIP: {
    skip 'citext is not installed', 1 unless has_extension( $node, 'citext' );
    is( query( 'postgres', <<'SQL' ), "Ann|3|3\nBob|1|1", 'citext keeps its first spelling, and is found by any' );
CREATE EXTENSION citext;
SELECT item, count, topk_estimate(s, upper(item)::citext)
FROM topk_merge(topk_update_many(NULL, '{Ann,ann,Bob}'::citext[]), topk_update(NULL, 'ANN'::citext)) s, topk_items(s);
SQL
}

SKIP: {
    skip 'the server has no ICU', 1
      if sqlstate_of( $node, q{CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false)} ) eq '0A000';
    is( query( 'postgres', <<'SQL' ), "Bern|2|2\nChur|1|1", 'so does text under a nondeterministic collation' );
SELECT item, count, topk_estimate(s, upper(item) COLLATE loose)
FROM (SELECT topk_agg(t COLLATE loose) AS s FROM unnest('{Bern,bern,Chur}'::char(6)[]) t) built, topk_items(s);
SQL
}

query( 'postgres', <<'SQL' );
CREATE TABLE paths AS SELECT '/p/' || 30000 / (i * 7919 % 30000 + 1) + i % 2 * i AS path FROM generate_series(1, 30000) i;
CREATE FUNCTION outside_bounds(s topk) RETURNS bigint LANGUAGE sql AS $$
    SELECT count(*) FROM (SELECT path, count(*) AS n FROM paths GROUP BY 1) exact, topk_bounds(s, path)
    WHERE (n BETWEEN lower AND upper) IS NOT TRUE
$$;
SQL
my %imports = (
    topn         => 'topk_from_jsonb(topn_add_agg(path), count(*))',
    datasketches => 'topk_deserialize_datasketches(frequent_strings_sketch_build(8, path)::bytea)',
);
for my $peer ( sort keys %imports ) {
  SKIP: {
        skip "$peer is not installed", 1 unless has_extension( $node, $peer );
        is( query( 'postgres', <<"SQL" ), '0|30000|pruned', "the bounds hold for a pruned sketch from $peer" );
CREATE EXTENSION $peer;
SELECT outside_bounds(s), topk_count(s), topk_info(s)->>'representation' FROM (SELECT $imports{$peer} AS s FROM paths) imported;
SQL
    }
}

done_testing();
