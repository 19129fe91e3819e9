#!/usr/bin/perl
# The copies of the version agree, and released install scripts stay as they are.
use strict;
use warnings;

use Digest::SHA qw(sha256_hex);
use JSON::PP;
use PostgreSQL::Test::Utils;
use Test::More;

my %released = (
    'exsketch--1.0.0.sql'        => 'ffb0ce36eed764fe1e1a4c8a5213b7aaf8baae28aae990594c282d4bb7e5a46d',
    'exsketch--1.0.0--1.1.0.sql' => '7edae4a75d2484b3f8997d50b46ba02cda52cc26c8f39b4fb9efe5db94be086d',
);

my ($version) = slurp_file('exsketch.control') =~ /^default_version = '(.*)'/m;
my $meta = decode_json( slurp_file('META.json') );

is( $meta->{version}, $version, 'META.json' );
is( $meta->{provides}{exsketch}{version}, $version, 'what META.json provides' );
ok( -f $meta->{provides}{exsketch}{$_}, "META.json names a $_ that exists" ) for qw(file docfile);
like( slurp_file('debian/changelog'), qr/\Aexsketch \(\Q$version\E[-)]/, 'debian/changelog' );
ok( scalar( grep { /--\Q$version\E[.]sql$/ } glob 'sql/extension/*.sql' ), 'a script leads to the version' );
is( sha256_hex( slurp_file("sql/extension/$_") ), $released{$_}, "$_ is as it was released" ) for sort keys %released;

done_testing();
