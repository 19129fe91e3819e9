"""Bytes on disk, memory in a hash aggregation, and how both time and memory grow."""

import json
from pathlib import Path
from typing import NamedTuple

from database import Database, progress
from report import peers, print_table, verdict, whole
from workloads import KLL, LOG_NORMAL, REQ, USER_ID, build_query, table, ull

AGGREGATES = ["kll_agg(x)", "req_agg(x)", "ull_agg(id)", "cms_agg(id)"]
DELAYS = "(SELECT delay::float8 AS x, departed_at::date AS day, * FROM flights) delays"
GROUPS = 1_000_000


class Size(NamedTuple):
    label: str
    source: str
    group_by: str
    sketches: dict[str, str]
    target: int


GENERATED = [
    Size("KLL of 1,000,000 arbitrary doubles", "(TABLE floats LIMIT 1000000) f", "()", KLL, 5000),
    Size("REQ of 1,000,000 float4-exact values",
         "(SELECT x::real AS x FROM floats LIMIT 1000000) f", "()", REQ, 8148),
]
FLIGHTS = [
    Size("Flight delays by day: KLL", DELAYS, "day", KLL, 840),
    Size("Flight delays by day: REQ", DELAYS, "day", REQ, 1200),
    Size("Flight delays by origin and day: KLL", DELAYS, "origin, day", KLL, 150),
    Size("Destinations by origin and day: ULL", DELAYS, "origin, day",
         ull("destination", "text"), 68),
    Size("Destinations by origin and day: CMS", DELAYS, "origin, day",
         {"exsketch": "cms_agg(destination)"}, 300),
]


def stored_sizes(db: Database, _plot_folder: Path) -> None:
    table(db, "floats")
    if not db.has_table("flights"):
        progress("  FLIGHTS is not set, so the rows on real data are left out")
    rows = []
    for size in GENERATED + (FLIGHTS if db.has_table("flights") else []):
        progress(f"  {size.label}")
        means = {name: db.numbers(f"""SELECT avg(pg_column_size(s)) FROM (
                     SELECT {sql} AS s FROM {size.source} GROUP BY {size.group_by}) built""")[0]
                 for name, sql in db.available(size.sketches).items()}
        rows.append([size.label, f"**{whole(means['exsketch'])}**", peers(means, whole),
                     verdict(whole(size.target), means["exsketch"] <= size.target)])
    print_table("Size: mean bytes of a sketch", ["Work", "exsketch", "Peers", "Target"], rows)


class Hashing(NamedTuple):
    kilobytes: float
    batches: int


def hash_aggregate(db: Database, aggregate: str, source: str, key: str, work_mem: str) -> Hashing:
    lines = db.rows(f"""
        SET work_mem = '{work_mem}'; SET hash_mem_multiplier = 1; SET enable_sort = off;
        EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) SELECT {aggregate} FROM {source} GROUP BY {key};
        RESET work_mem; RESET hash_mem_multiplier; RESET enable_sort""")
    plan = json.loads("".join("|".join(line) for line in lines))[0]["Plan"]
    return Hashing(plan["Peak Memory Usage"], plan["HashAgg Batches"])


def memory(db: Database, _plot_folder: Path) -> None:
    db.make_table("triples", f"""SELECT i % {GROUPS} AS g, {LOG_NORMAL} AS x, {USER_ID} AS id
                                 FROM generate_series(1, {3 * GROUPS}) i""")
    floor = hash_aggregate(db, "sum(x)", "triples", "g", "64GB").kilobytes
    rows = []
    for sql in AGGREGATES:
        progress(f"  {sql}")
        extra = (hash_aggregate(db, sql, "triples", "g", "64GB").kilobytes - floor) * 1024 / GROUPS
        tight = hash_aggregate(db, sql, "triples", "g", "64MB")
        rows.append([f"`{sql[:7]}`", f"**{whole(extra)}**", verdict("400", extra <= 400),
                     whole(tight.kilobytes / 1024), whole(tight.batches)])
    print_table("Memory for 1,000,000 groups of 3 rows",
                ["Work", "Bytes a group above `sum`", "Target", "Peak MB at a work_mem of 64 MB",
                 "Batches"], rows)


def growth(db: Database, _plot_folder: Path) -> None:
    cases = {"2,000,000 rows, 1,000 groups": ("few_rows", 2_000_000, 1000),
             "10 × the rows": ("many_rows", 20_000_000, 1000),
             "10 × the groups": ("many_groups", 2_000_000, 10_000)}
    cells: dict[str, list[str]] = {sql: [] for sql in ["sum(x)", *AGGREGATES]}
    for name, count, groups in cases.values():
        db.make_table(name, f"""SELECT (random() * {groups})::int % {groups} AS g,
                                       {LOG_NORMAL} AS x, {USER_ID} AS id
                                FROM generate_series(1, {count})""")
        times = db.race({sql: "SET work_mem = '1GB'; " + build_query(sql, name, "g")
                         for sql in cells}, rounds=5)
        for sql, row in cells.items():
            megabytes = hash_aggregate(db, sql, name, "g", "1GB").kilobytes / 1024
            row.append(f"{whole(1000 * times[sql])} ms, {megabytes:.1f} MB")
        db.rows(f"DROP TABLE {name}")
    print_table("Growth: time and peak memory", ["Work", *cases],
                [[f"`{sql.split('(')[0]}`", *row] for sql, row in cells.items()])
