---
name: CI

"on":
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04]
        postgres: [14, 15, 16, 17, 18, 19]
        include:
          - {system: ubuntu-24.04-arm, postgres: 18}
    env:
      PG_CONFIG: /usr/lib/postgresql/${{ matrix.postgres }}/bin/pg_config
    steps:
      - uses: actions/checkout@v4
      - name: Install PostgreSQL
        run: |
          sudo apt-get update
          sudo apt-get install -y postgresql-common
          sudo /usr/share/postgresql-common/pgdg/apt.postgresql.org.sh -y \
            -v ${{ matrix.postgres }}
          sudo apt-get install -y postgresql-${{ matrix.postgres }} \
            postgresql-server-dev-${{ matrix.postgres }}
      - run: make test

  macos:
    runs-on: macos-15
    steps:
      - uses: actions/checkout@v4
      - run: brew install postgresql@17 xxhash
      - run: make test PG_CONFIG="$(brew --prefix postgresql@17)/bin/pg_config"

  image:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        base: ["postgres:18", "postgres:18-alpine"]
    steps:
      - uses: actions/checkout@v4
      - run: docker build --build-arg BASE=${{ matrix.base }} --tag postgres-exsketch .
      - name: Run the demo in it
        run: |
          docker run --detach --name server --env POSTGRES_PASSWORD=test \
            --volume "$PWD/examples:/examples:ro" postgres-exsketch
          # The server that sets up the data folder has no TCP port.
          timeout 60 sh -c 'until docker exec server pg_isready -h localhost; do sleep 1; done'
          docker exec server psql -U postgres -v ON_ERROR_STOP=1 -f /examples/demo.sql

  # The formatter's and linters' verdicts differ by version, so this one is fixed.
  everything:
    runs-on: ubuntu-24.04
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run
