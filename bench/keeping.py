"""What a kept rollup costs its writers and its readers."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from database import Database, progress
from report import print_table, ratio, whole
from writers import (BATCH, BY_DAY_AND_ORIGIN, BY_HOUR, BY_MANY, COLUMNS, FOLDER, ONE_ROW, Cost,
                     Keys, Writes, cost_of, keep, keep_by_hand, new_sink, pgbench, psql, run,
                     wait_for_worker)

ROUNDS = 3
MERGE = ("SELECT sum(n), kll_count(sum(delays)), ull_estimate(sum(places)), topk_count(sum(top)) "
         "FROM {}")


def copy_flights(_: int) -> None:
    psql(f"COPY sink FROM '{FOLDER}/flights.csv' (FORMAT csv)")


def one_row_writes(protocol: str) -> Writes:
    return Writes(f"200,000 transactions of one row, {protocol}", 4, lambda step: run(
        pgbench(ONE_ROW, ["-t", "25000", "-M", protocol], step * 50000, clients=2)))


WRITES = [
    Writes("One COPY of 3,000,000 rows", 1, copy_flights),
    Writes("1,000 transactions of 1,000 rows", 4,
           lambda step: run(pgbench(BATCH, ["-t", "250"], step * 250000))),
    one_row_writes("simple"),
    one_row_writes("prepared"),
]


def has_flights(db: Database) -> bool:
    if not db.has_table("flights"):
        progress("  skipped: it needs FLIGHTS")
        return False
    if not db.has_table("numbered"):
        db.make_table("numbered", f"SELECT row_number() OVER () AS id, {COLUMNS} FROM flights")
        db.rows(f"""CREATE INDEX ON numbered (id);
                    COPY flights TO '{FOLDER}/flights.csv' (FORMAT csv)""")
    return True


def rows_for(db: Database, writes: Writes, all_keys: list[Keys]) -> list[list[str]]:
    """The ways take turns, and each has its best time. The slow one by hand runs once."""
    progress(f"  {writes.label}")
    bare: list[Cost] = []
    kept: dict[Keys, list[Cost]] = {keys: [] for keys in all_keys}
    for _ in range(ROUNDS):
        bare.append(cost_of(db, writes, all_keys[0], None))
        for keys in all_keys:
            kept[keys].append(cost_of(db, writes, keys, keep))

    def over_bare(cost: Cost) -> str:
        return f"{ratio(cost.seconds / min(bare).seconds)}, {ratio(cost.wal / min(bare).wal)}"

    return [[writes.label, keys.label, f"{min(bare).seconds:.1f}", over_bare(min(kept[keys])),
             over_bare(cost_of(db, writes, keys, keep_by_hand))] for keys in all_keys]


def writing(db: Database, _: Path) -> None:
    if has_flights(db):
        rows = [row for writes in WRITES for row in rows_for(
            db, writes, [BY_HOUR, BY_DAY_AND_ORIGIN] + [BY_MANY] * (writes is WRITES[2]))]
        print_table("Keeping a rollup: time and WAL with all folding, over no rollup",
                    ["Writes", "Keys", "No rollup, s", "Kept", "By hand"], rows)


def fill_and_read(db: Database, keys: Keys) -> list[str]:
    best = {"plain": float("inf"), "kept": float("inf")}
    for _ in range(ROUNDS):
        db.rows("DROP TABLE IF EXISTS plain; DROP VIEW IF EXISTS kept")
        seconds = db.race({"plain": f"CREATE TABLE plain AS {keys.query()}",
                           "kept": f"SELECT exsketch_create_rollup('kept', $${keys.query()}$$)"}, 1)
        best = {name: min(best[name], seconds[name]) for name in best}
    db.rows(f"CREATE INDEX ON plain ({keys.names}); VACUUM ANALYZE plain, kept_parts")
    first = keys.names.split(",")[0]
    reads = [db.race({name: f"{MERGE.format(name)} WHERE {first} >= '2001-01-01' "
                            f"AND {first} < '{end}'" for name in best})
             for end in ("2001-01-08", "2001-02-01", "2001-07-01")]
    return [keys.label, ratio(best["kept"] / best["plain"]),
            *(ratio(read["kept"] / read["plain"]) for read in reads)]


def one_statement(db: Database, times: int) -> list[str]:
    """The peak of the process's own memory, without the shared buffers that it touches."""
    new_sink(db)
    db.rows("DROP INDEX sink_departed_at_idx; ALTER TABLE sink SET UNLOGGED")
    keep(db, BY_DAY_AND_ORIGIN)
    writer = Database()
    status = Path(f"/proc/{writer.rows('SELECT pg_backend_pid()')[0][0]}/status")
    peak = 0
    started = time.perf_counter()
    with ThreadPoolExecutor() as pool:
        insert = pool.submit(writer.rows, f"""
            INSERT INTO sink SELECT departed_at + half_year * interval '182 days', delay, distance,
                                    origin, destination
            FROM generate_series(1, {times}) half_year, LATERAL (
                SELECT * FROM flights WHERE half_year > 0 OFFSET 0) again""")
        while status.exists() and not insert.done():
            peak = max([peak] + [int(line.split()[1]) for line in status.read_text().splitlines()
                                 if line.startswith("RssAnon")])
            time.sleep(0.02)
    db.rows("SELECT exsketch_fold_rollup('kept')")
    return [whole(3_000_000 * times), f"{time.perf_counter() - started:.1f}", whole(peak / 1024)]


def filling(db: Database, _: Path) -> None:
    if not has_flights(db):
        return
    new_sink(db)
    copy_flights(0)
    db.rows("VACUUM ANALYZE sink")
    print_table("A kept rollup over a plain table: the first fill, and merging a range",
                ["Keys", "Fill", "A week", "A month", "Six months"],
                [fill_and_read(db, keys) for keys in (BY_HOUR, BY_DAY_AND_ORIGIN)])
    print_table("One statement, by day and origin, and its fold", ["Rows", "Seconds", "Peak MB"],
                [one_statement(db, times) for times in (1, 10)])


def slowest_percent(seconds: int) -> float:
    """In microseconds, of four writers that go as fast as they can."""
    run(pgbench(ONE_ROW, ["-T", str(seconds), "--log", "--log-prefix=latency",
                          "--sampling-rate=0.2"], clients=4))
    logs = list(FOLDER.glob("latency.*"))
    latencies = [int(line.split()[2]) for log in logs for line in log.read_text().splitlines()]
    for log in logs:
        log.unlink()
    return statistics.quantiles(latencies, n=100)[98]


def busy_minutes(db: Database, keys: Keys, minutes: int) -> list[str]:
    new_sink(db)
    keep(db, keys)
    first = keys.names.split(",")[0]
    reads: list[list[float]] = [[] for _ in range(minutes)]
    with ThreadPoolExecutor() as pool:
        writers = pool.submit(slowest_percent, 60 * minutes)
        time.sleep(1)
        (key,), = db.rows(f"SELECT min({first}) FROM kept")
        started = time.monotonic()
        while (minute := int((time.monotonic() - started + 2) / 60)) < minutes:
            sql = f"{MERGE.format('kept')} WHERE {first} = '{key}'"
            reads[minute].append(db.race({"": sql}, 1)[""] * 1000)
            time.sleep(0.17)
    kept_bytes, = db.numbers("SELECT bytes FROM exsketch_rollups()")
    wait_for_worker(db)
    db.rows(f"""DROP TABLE IF EXISTS plain; CREATE TABLE plain AS TABLE kept;
                ALTER TABLE plain ADD PRIMARY KEY ({keys.names})""")
    plain_bytes, = db.numbers("SELECT pg_total_relation_size('plain')")
    return [keys.label, str(minutes), whole(writers.result()),
            f"{whole(kept_bytes / 2**20)}, {whole(plain_bytes / 2**20)}",
            ", ".join(f"{statistics.median(times):.1f}" for times in reads)]


def lasting(db: Database, _: Path) -> None:
    if not has_flights(db):
        return
    new_sink(db)
    rows = [["no rollup", "", whole(slowest_percent(20)), "", ""]]
    rows += [busy_minutes(db, keys, minutes)
             for keys, minutes in ((BY_HOUR, 5), (BY_DAY_AND_ORIGIN, 1), (BY_MANY, 1))]
    print_table("Four writers of single rows, and no call by hand",
                ["Keys", "Minutes", "p99 of an insert, µs", "MB: kept, plain",
                 "Reading a key, ms, by minute"], rows)
