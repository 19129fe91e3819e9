#!/usr/bin/perl
# Moving in from postgresql-hll, and back, against the extension itself.
use strict;
use warnings;

use Exsketch qw(start_node has_extension sqlstate_of);
use Test::More;

my $node = start_node('main');

plan skip_all => 'postgresql-hll is not installed' if !has_extension( $node, 'hll' );

sub query {
    my ($sql) = @_;
    return $node->safe_psql( 'postgres', $sql );
}

query(<<'SQL');
CREATE EXTENSION hll;
CREATE DOMAIN user_id AS bigint;
CREATE TABLE rows AS SELECT i FROM generate_series(0, 2999) i;

-- Whether their sketch and ours, of the same rows, say the same. Only explicit ones keep whole
-- hashes. `registers` is theirs without that form, whose option byte is not compared.
CREATE FUNCTION agree(theirs hll, registers hll, ours ull, seed int) RETURNS boolean LANGUAGE sql AS $$
    SELECT CASE WHEN hll_type(theirs) = 2 THEN import = ours ELSE import || ours = import END
       AND set_byte(ull_serialize_hll(ours, hll_regwidth(theirs)), 2, 0) = set_byte(hll_send(registers), 2, 0)
       AND ull_serialize_hll(import, hll_regwidth(theirs)) = ull_serialize_hll(ours, hll_regwidth(theirs))
    FROM ull_deserialize_hll(hll_send(theirs), seed) import
$$;
SQL

my @items = (
    [ hll_hash_boolean  => 'i % 2 = 0' ],
    [ hll_hash_smallint => '(i - 50)::smallint' ],
    [ hll_hash_integer  => '(i - 50) * 7919' ],
    [ hll_hash_bigint   => '(i - 50) * 10000000019' ],
    [ hll_hash_bigint   => 'i::user_id' ],
    [ hll_hash_text     => q{repeat(chr(200 + i / 40), i % 40)} ],
    [ hll_hash_text     => 'i::varchar' ],
    [ hll_hash_bytea    => 'substr(sha256(int4send(i)), 1, i % 33)' ],
    map { [ hll_hash_any => $_ ] } 'md5(i::text)::uuid', 'left(md5(i::text), 12)::macaddr',
    'i::oid', '(i % 256 - 128)::"char"', '(i / -7.0)::float4', '(i / -7.0)::float8', q{date '1999-12-01' + i},
    map { "$_ + i * interval '1 second'" } q{time '1:00'}, q{timetz '1:00+2'}, q{timestamp '1999-12-31 23:59'},
    q{timestamptz '2026-01-01'}, q{interval '1 month 2 days'},
);

for (@items) {
    my ( $hash, $item ) = @{$_};

    is( query(<<"SQL"), 't', "$hash($item)" );
SELECT bool_and(agreed) FROM (
    SELECT agree(hll_add_agg($hash($item, seed)), hll_add_agg($hash($item, seed), 11, 5, 0),
                 ull_hll_agg($item, 11, seed), seed) AS agreed
    FROM unnest('{100, 400, 3000}'::int[]) n, unnest('{0, 2147483647}'::int[]) seed, rows
    WHERE i < n GROUP BY n, seed) trials
SQL
}

is( query(<<'SQL'), 't|t|t', 'its own hashes are taken as they are, for any type' );
SELECT ull_hll_agg(hll_hash_any(i / 7.0)) = ull_deserialize_hll(hll_send(hll_add_agg(hll_hash_any(i / 7.0)))),
       ull_update(ull_hll_agg(i), hll_hash_integer(-1)) = ull_update(ull_hll_agg(i), -1),
       ull_update_hashed(ull_hll_agg(i), hll_hash_integer(-1)::text::bigint) = ull_update(ull_hll_agg(i), -1)
FROM rows WHERE i < 100
SQL

query(<<'SQL');
CREATE TABLE toasted AS SELECT repeat(i::text, 5000 * i) AS item FROM generate_series(1, 60) i;

-- With the empty string among the items. At under eight bits to a sparse word, it misreads its own padding.
CREATE TABLE shapes AS
SELECT p, width, cutoff, n, theirs, registers, ours
FROM unnest('{4, 7, 11, 17}'::int[]) p, generate_series(1, 7) width, unnest('{1, 5, 200, 3000}'::int[]) n,
     (VALUES (-1, 1), (0, 1), (0, 0), (1024, 1)) options (cutoff, sparse),
     LATERAL (SELECT hll_add_agg(hll_hash_text(item), p, width, cutoff, sparse), hll_add_agg(hll_hash_text(item), p, width, 0),
                     ull_hll_agg(item, p)
              FROM (SELECT ltrim(i::text, '0') AS item FROM rows WHERE i < n) items) built (theirs, registers, ours)
WHERE p + width >= 8 AND (p < 17 OR width = 5);
SQL
is( query('SELECT ull_hll_agg(item) = ull_deserialize_hll(hll_send(hll_add_agg(hll_hash_text(item)))) FROM toasted'),
    't', 'text that is compressed or out of line' );
is( query('SELECT array_agg(DISTINCT get_byte(hll_send(theirs), 0) - 16) FROM shapes'), '{2,3,4}', 'each form is there' );
is( query('SELECT p, width, cutoff, n FROM shapes WHERE agree(theirs, registers, ours, 0) IS NOT TRUE'),
    q{}, 'from the least log2m to the most, at each regwidth and in each form' );
is( query(<<'SQL'), q{}, 'the true count, but for the empty string, is within the bounds of each import' );
SELECT p, width, cutoff, n FROM shapes, ull_bounds(ull_deserialize_hll(hll_send(theirs)), 0.999)
WHERE NOT (lower <= n AND n - 1 <= upper)
SQL
is( query(<<'SQL'), 't|t', 'what goes back is its own value, and joins its unions' );
SELECT ull_serialize_hll(ull_hll_agg(i))::hll = hll_add_agg(hll_hash_integer(i)),
       ull_serialize_hll(ull_hll_agg(i) FILTER (WHERE i < 20))::hll || hll_add_agg(hll_hash_integer(i)) FILTER (WHERE i >= 20)
           = hll_add_agg(hll_hash_integer(i))
FROM rows
SQL
is( query(<<'SQL'), 't', 'also in a column of other parameters' );
SELECT bool_and(ull_serialize_hll(ull_deserialize_hll(hll_send(h)), 4, cutoff, sparse)::hll || h
                = ull_serialize_hll(ull_deserialize_hll(hll_send(h)), 4, cutoff, sparse)::hll
                AND (n <= cutoff OR cutoff < 0 OR ull_serialize_hll(ull_deserialize_hll(hll_send(h)), 4, cutoff, sparse) = hll_send(h)))
FROM unnest('{-1,0,1,128}'::bigint[]) cutoff, generate_series(0, 1) sparse, unnest('{20,3000}'::int[]) n,
     LATERAL (SELECT hll_add_agg(hll_hash_integer(i), 11, 4, cutoff, sparse) AS h FROM rows WHERE i <= n) made
SQL

# Day d has the users from 1000 d to 1000 d + 2999.
query(<<'SQL');
CREATE TABLE visits AS SELECT day, (1000 * day + i)::bigint AS id FROM generate_series(0, 19) day, rows;
CREATE TABLE daily (day int PRIMARY KEY, users hll);
INSERT INTO daily SELECT day, hll_add_agg(hll_hash_bigint(id)) FROM visits WHERE day < 10 GROUP BY day;
INSERT INTO daily VALUES (-1, hll_empty()), (-2, NULL);
ALTER TABLE daily ALTER users TYPE ull(11) USING ull_deserialize_hll(hll_send(users));
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
CREATE TABLE later AS SELECT day, ull_hll_agg(id) FROM visits WHERE day >= 10 GROUP BY day;
INSERT INTO daily TABLE later;
SQL
is( query(<<'SQL'), 't|t', 'a converted column and new rows count each user once' );
SELECT users = (SELECT ull_deserialize_hll(hll_send(hll_add_agg(hll_hash_bigint(id)))) FROM visits),
       22000 BETWEEN lower AND upper
FROM (SELECT ull_merge_agg(users) AS users FROM daily) everyone, ull_bounds(users)
SQL
is( sqlstate_of( $node, 'SELECT users || (SELECT ull_agg(id, 11) FROM visits) FROM daily' ), '22023', 'but not rows of our own hash' );
like( ( $node->psql( 'postgres', 'SELECT ull_agg(hll_empty())' ) )[2], qr/HINT:.*ull_deserialize_hll/, 'an hll is no item' );
like( ( $node->psql( 'postgres', 'SELECT ull_agg(hll_hash_integer(1))' ) )[2], qr/HINT:.*ull_hll_agg/, 'nor is its hash' );

$node->safe_psql( 'postgres', q{CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0} );
is( $node->safe_psql( 'latin', <<'SQL'), 't', 'text is hashed in the encoding of the database, as it does' );
CREATE EXTENSION hll;
CREATE EXTENSION exsketch;
SELECT ull_hll_agg(chr(i)) = ull_deserialize_hll(hll_send(hll_add_agg(hll_hash_text(chr(i))))) FROM generate_series(160, 255) i
SQL

done_testing();
