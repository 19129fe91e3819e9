"""Writes of flights into a table, with no rollup, with one kept by hand, and with a kept one."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from database import Database

FOLDER = Path(os.environ.get("PGHOST", "."))
COLUMNS = "departed_at, delay, distance, origin, destination"
AGGREGATES = ("count(*) AS n, kll_agg(delay) AS delays, ull_agg(destination) AS places, "
              "topk_agg(destination) AS top")


class Keys(NamedTuple):
    label: str
    select: str
    names: str

    def query(self, source: str = "sink") -> str:
        return f"SELECT {self.select}, {AGGREGATES} FROM {source} GROUP BY {self.names}"


BY_HOUR = Keys("hour", "date_trunc('hour', departed_at) AS hour", "hour")
BY_DAY_AND_ORIGIN = Keys("day, origin", "departed_at::date AS day, origin", "day, origin")
BY_MANY = Keys("100,000 live ones", "distance", "distance")

# pgbench can't read a file, so this is a flight every 5 seconds, among 229 skewed airports.
ONE_ROW = """\\set i :i + :clients
\\set delay random_exponential(-20, 400, 12)
\\set distance random(1, 100000)
\\set origin random_exponential(100, 328, 6)
\\set destination random_exponential(100, 328, 6)
INSERT INTO sink VALUES (timestamp '2001-01-01' + :i * interval '5 s', :delay, :distance,
                         :origin, :destination);
"""
BATCH = f"""\\set i :i + 1000
INSERT INTO sink SELECT {COLUMNS} FROM numbered WHERE id > :i - 1000 AND id <= :i;
"""


def pgbench(script: str, options: Sequence[str], first: int = 0, clients: int = 1) -> list[str]:
    path = FOLDER / "script.sql"
    path.write_text(script)
    return ["pgbench", "-n", "-f", str(path), "-c", str(clients), "-D", f"i={first}",
            "-D", f"clients={clients}", *options]


def run(command: Sequence[str]) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, cwd=FOLDER,
                   env={**os.environ, "PGOPTIONS": "-c synchronous_commit=off"})


def psql(sql: str) -> None:
    run(["psql", "-Xq", "--set", "ON_ERROR_STOP=1", "-c", sql])


def new_sink(db: Database) -> None:
    db.rows("""DROP TABLE IF EXISTS sink, by_hand, queue CASCADE;
               CREATE TABLE sink (LIKE flights); CREATE INDEX ON sink (departed_at)""")


def keep(db: Database, keys: Keys) -> str:
    db.rows(f"SELECT exsketch_create_rollup('kept', $${keys.query()}$$)")
    return "SELECT exsketch_fold_rollup('kept')"


def keep_by_hand(db: Database, keys: Keys) -> str:
    """The recipe of 1.1.0: a trigger fills a queue, which is merged into one row for each key."""
    db.rows(f"""
        CREATE TABLE by_hand AS {keys.query()}; ALTER TABLE by_hand ADD PRIMARY KEY ({keys.names});
        CREATE TABLE queue (LIKE sink);
        CREATE OR REPLACE FUNCTION enqueue() RETURNS trigger LANGUAGE plpgsql
        AS $$ BEGIN INSERT INTO queue TABLE inserted; RETURN NULL; END $$;
        CREATE TRIGGER enqueue AFTER INSERT ON sink REFERENCING NEW TABLE AS inserted
        EXECUTE FUNCTION enqueue()""")
    return f"""
        WITH batch AS (DELETE FROM queue RETURNING *) INSERT INTO by_hand AS h {keys.query('batch')}
        ON CONFLICT ({keys.names}) DO UPDATE SET n = h.n + excluded.n,
            delays = h.delays || excluded.delays, places = h.places || excluded.places,
            top = h.top || excluded.top"""


def wait_for_worker(db: Database) -> None:
    while db.rows("SELECT 1 FROM pg_stat_activity WHERE backend_type = 'exsketch fold'"):
        time.sleep(0.1)


@contextmanager
def one_core(db: Database) -> Iterator[None]:
    """New sessions and workers share a core, so that the writers' clock counts the folding."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    postmaster = int(db.rows("SELECT pg_read_file('postmaster.pid', 0, 20)")[0][0])
    cores = os.sched_getaffinity(postmaster)
    os.sched_setaffinity(postmaster, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(postmaster, cores)


class Writes(NamedTuple):
    label: str
    steps: int  # a rollup that is kept by hand is brought up to date after each
    write: Callable[[int], None]


class Cost(NamedTuple):
    seconds: float
    wal: float


def cost_of(db: Database, writes: Writes, keys: Keys,
            way: Callable[[Database, Keys], str] | None) -> Cost:
    new_sink(db)
    upkeep = way(db, keys) if way else "SELECT"
    db.rows("CHECKPOINT")
    (before,), = db.rows("SELECT pg_current_wal_insert_lsn()")
    with one_core(db):
        started = time.perf_counter()
        for step in range(writes.steps):
            writes.write(step)
            if way is keep_by_hand or step == writes.steps - 1:
                psql(upkeep)
        seconds = time.perf_counter() - started
        wait_for_worker(db)
    return Cost(seconds, db.numbers(f"SELECT pg_current_wal_insert_lsn() - '{before}'")[0])
