#!/usr/bin/perl
# The Python of docs/drivers.md, as the files of a Django project and of an Alembic one. A block's
# first line names its file. Each ORM is skipped if missing.
use strict;
use warnings;

use Carp     qw(croak);
use Exsketch qw(start_node);
use File::Basename;
use File::Path qw(make_path);
use IPC::Run;
use PostgreSQL::Test::Utils;
use Test::More;

my $node    = start_node('main');
my $project = PostgreSQL::Test::Utils::tempdir();
my $page    = slurp_file('docs/drivers.md');

local $ENV{PGHOST}                 = $node->host;
local $ENV{PGPORT}                 = $node->port;
local $ENV{PYTHONPATH}             = $project;
local $ENV{DJANGO_SETTINGS_MODULE} = 'settings';

sub write_file {
    my ( $name, $text ) = @_;
    make_path( dirname("$project/$name") );
    append_to_file( "$project/$name", $text );
    return;
}

# Copies a block into the project, and returns the output that the page shows for it.
sub copy_from_page {
    my ($name) = @_;
    my ( $code, $output ) = $page =~ /```python\n\#\ \Q$name\E\n (.*?) ```\n (?:\n```text\n (.*?) ```\n)?/sx;

    write_file( $name, $code // croak("the page has no $name") );
    return $output;
}

# All that it prints, and whether it succeeds. Debian's packages are for the system's Python.
sub try_python {
    my @arguments = @_;
    my $output;
    my $succeeded = eval { IPC::Run::run( [ '/usr/bin/python3', @arguments ], '>&', \$output, init => sub { chdir $project } ) };

    return ( $output, $succeeded );
}

sub python {
    my @arguments = @_;
    my ( $output, $succeeded ) = try_python(@arguments);

    diag($output)                    if !$succeeded;
    croak "python @arguments failed" if !$succeeded;
    return $output;
}

sub has_modules {
    my ($modules) = @_;
    return ( try_python( '-c', "import $modules" ) )[1];
}

sub query {
    my ($sql) = @_;
    return $node->safe_psql( $ENV{PGDATABASE}, $sql );
}

# Each latency from 1 to 500 once: the odd ones before the rollup is made, and the even ones after.
sub add_requests {
    my ($first) = @_;
    return query("INSERT INTO requests SELECT timestamptz '2026-03-01' + i * interval '1 minute', i FROM generate_series($first, 500, 2) i");
}

sub create_database {
    $node->safe_psql( 'postgres', "CREATE DATABASE $ENV{PGDATABASE}" );
    query('CREATE TABLE requests (at timestamptz, latency float8)');
    return add_requests(1);
}

sub type_of_visitors {
    return query(q{SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attname = 'visitors'});
}

SKIP: {
    skip 'Django with psycopg2 is not installed', 1 unless has_modules('django, psycopg2');

    local $ENV{PGDATABASE} = 'django';
    create_database();
    write_file( 'settings.py', <<'PYTHON' );
SECRET_KEY = "test"
USE_TZ = True
INSTALLED_APPS = ["stats"]
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATABASES = {"default": {"ENGINE": "django.db.backends.postgresql", "NAME": "django"}}
PYTHON
    write_file( 'stats/__init__.py', q{} );
    python(qw(-m django makemigrations stats --empty));
    copy_from_page($_) for qw(stats/models.py stats/migrations/0002_hourly.py);
    python( qw(-m django), $_ ) for qw(makemigrations migrate);
    add_requests(2);

    my $shown = copy_from_page('django_report.py');
    is( python( '-c', 'import django; django.setup(); import django_report' ), $shown, 'Django reads numbers from a rollup and a column' );
    is( type_of_visitors(),                   'ull(14)',               'the column has its type' );
    is( python(qw(-m django makemigrations)), "No changes detected\n", 'the models match the migrations' );
    python(qw(-m django migrate stats zero));
    is( query(q{SELECT count(*) FROM pg_class WHERE relname ~ 'hourly'}), 0, 'the migrations can be undone' );
}

SKIP: {
    skip 'SQLAlchemy with Alembic and psycopg2 is not installed', 1 unless has_modules('alembic, psycopg2');

    local $ENV{PGDATABASE} = 'sqlalchemy';
    create_database();
    python(qw(-m alembic init alembic));
    unlink "$project/alembic/env.py";
    write_file( 'alembic/script.py.mako', "import tables\n" );
    write_file( 'alembic/env.py',         <<'PYTHON' );
from alembic import context
from sqlalchemy import create_engine
from tables import Base, include_name

with create_engine("postgresql://").begin() as connection:
    context.configure(connection=connection, target_metadata=Base.metadata, include_name=include_name)
    context.run_migrations()
PYTHON
    copy_from_page($_) for qw(tables.py alembic/versions/hourly.py);
    python( qw(-m alembic), split ) for 'upgrade head', 'revision --autogenerate', 'upgrade head';
    add_requests(2);

    my $shown = copy_from_page('sqlalchemy_report.py');
    is( python('sqlalchemy_report.py'), $shown,    'SQLAlchemy reads numbers from a rollup and a column' );
    is( type_of_visitors(),             'ull(14)', 'the column has its type' );
    python(qw(-m alembic downgrade base));
    is( query(q{SELECT count(*) FROM pg_class WHERE relname ~ 'hourly'}), 0, 'the migrations can be undone' );
}

done_testing();
