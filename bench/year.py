"""Reading a year of hourly rows, on a server at its default settings."""

from pathlib import Path
from typing import NamedTuple

from database import Database, progress
from report import print_table, ratio, whole
from workloads import EVENT, fetch

HOURS = 8760
EVENTS_AN_HOUR = 2000
ROUNDS = 7


class Column(NamedTuple):
    label: str
    type: str
    build: str
    merge: str


COLUMNS = [
    *(Column(f"`{family}`", family, f"{family}_agg({column})", f"{family}_merge_agg(s)")
      for family, column in [("kll", "x"), ("req", "x"), ("exphist", "x"), ("ull", "id"),
                             ("theta", "id"), ("cms", "path"), ("topk", "path")]),
    Column("tdigest", "tdigest", "tdigest(x, 100)", "tdigest(s)"),
    Column("hll", "hll", "hll_add_agg(hll_hash_bigint(id), 14, 6)", "hll_union_agg(s)"),
    Column("topn", "jsonb", "topn_add_agg(path)", "topn_union_agg(s)"),
    Column("DS KLL", "kll_double_sketch", "kll_double_sketch_build(x)",
           "kll_double_sketch_merge(s)"),
    Column("DS REQ", "req_float_sketch", "req_float_sketch_build(x::real)",
           "req_float_sketch_merge(s)"),
    Column("DS HLL", "hll_sketch", "hll_sketch_build(id, 14, 8)", "hll_sketch_union(s, 14, 8)"),
    Column("DS theta", "theta_sketch", "theta_sketch_build(id)", "theta_sketch_union(s)"),
    Column("DS frequent strings", "frequent_strings_sketch",
           "frequent_strings_sketch_build(10, path::varchar)",
           "frequent_strings_sketch_merge(10, s)"),
]


def hourly(db: Database, column: Column) -> str:
    """A table for each type, so that none is pushed out of line by another."""
    name = f"year_{column.type}"
    db.make_table(name, f"""
        SELECT hour, hour / 24 AS day, built.s FROM generate_series(0, {HOURS - 1}) hour, LATERAL (
            SELECT {column.build} AS s FROM (
                SELECT {EVENT} FROM generate_series(hour, hour + {EVENTS_AN_HOUR - 1})) events
            ) built""")
    return name


def queries(db: Database, column: Column) -> dict[str, str]:
    """Each ends by fetching its results whole, so that none gains by handing on a pointer."""
    source = hourly(db, column)
    merged = f"SELECT {column.merge} AS s FROM {source}"
    inner = {"fetch": f"TABLE {source}", "all": merged, "day": f"{merged} GROUP BY day",
             "hour": f"{merged} GROUP BY hour"}
    return {name: f"SELECT {fetch(db, column.type)} FROM ({sql}) read"
            for name, sql in inner.items()}


def read_year(db: Database, _plot_folder: Path) -> None:
    rows = []
    for column in COLUMNS:
        if not db.has_function(column.build.split("(")[0]):
            continue
        progress(f"  {column.label}")
        times = db.race(queries(db, column), ROUNDS)
        stored = db.numbers(f"SELECT avg(pg_column_size(s)) FROM {hourly(db, column)}")[0]
        rows.append([column.label, whole(stored),
                     *(f"{1000 * seconds:.1f}" for seconds in times.values()),
                     ratio(times["hour"] / times["fetch"])])
    print_table(f"A year of hourly rows, of {whole(EVENTS_AN_HOUR)} events each: milliseconds",
                ["Type", "Bytes a row", "Fetching alone", "Merging all", "By day", "By hour",
                 "By hour, over the fetch"], rows)
