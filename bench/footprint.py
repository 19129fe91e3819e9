"""Bytes on disk, and memory in a hash aggregation."""

import json
from pathlib import Path
from typing import NamedTuple

from database import Database, progress
from report import peers, print_table, whole
from workloads import KLL, LOG_NORMAL, REQ, USER_ID, events, table

AGGREGATES = ["kll_agg(x)", "req_agg(x)", "ull_agg(id)", "cms_agg(id)", "topk_agg(id)",
              "theta_agg(id)"]
DELAYS = "(SELECT delay::float8 AS x, departed_at::date AS day, * FROM flights) delays"
GROUPS = 1_000_000


class Size(NamedTuple):
    label: str
    source: str
    group_by: str
    sketches: dict[str, str]


def smallest_ull(column: str, column_type: str) -> dict[str, str]:
    """The peers in their smallest forms: CPC is about as accurate as ours, and hll less so."""
    return {"exsketch": f"ull_agg({column})", "datasketches": f"cpc_sketch_build({column}, 14)",
            "hll": f"hll_add_agg(hll_hash_{column_type}({column}), 14, 5)"}


GENERATED = [
    Size("KLL of 1,000,000 arbitrary doubles", "(TABLE floats LIMIT 1000000) f", "()", KLL),
    Size("REQ of 1,000,000 float4-exact values",
         "(SELECT x::real AS x FROM floats LIMIT 1000000) f", "()", REQ),
    Size("ULL of the events' users", "events", "()", smallest_ull("id", "bigint")),
    Size("ULL of 5,000 items", "generate_series(1::bigint, 5000) id", "()",
         smallest_ull("id", "bigint")),
    Size("ULL of 17,000 items at p=20", "generate_series(1, 17000) id", "()",
         {"exsketch": "ull_agg(id, 20)"}),
    Size("CMS of the events' paths", "events", "()", {"exsketch": "cms_agg(path)"}),
    Size("CMS of `3000000 / i`", "generate_series(1, 3000000) i", "()",
         {"exsketch": "cms_agg(3000000 / i)"}),
]
FLIGHTS = [
    Size("Flight delays by day: KLL", DELAYS, "day", KLL),
    Size("Flight delays by day: REQ", DELAYS, "day", REQ),
    Size("Flight delays by origin and day: KLL", DELAYS, "origin, day", KLL),
    Size("Destinations by origin and day: ULL", DELAYS, "origin, day",
         smallest_ull("destination", "text")),
    Size("Destinations by origin and day: CMS", DELAYS, "origin, day",
         {"exsketch": "cms_agg(destination)"}),
]


def stored_sizes(db: Database, _plot_folder: Path) -> None:
    table(db, "floats")
    events(db)
    if not db.has_table("flights"):
        progress("  FLIGHTS is not set, so the rows on real data are left out")
    rows = []
    for size in GENERATED + (FLIGHTS if db.has_table("flights") else []):
        progress(f"  {size.label}")
        means = {name: db.numbers(f"""SELECT avg(pg_column_size(s)) FROM (
                     SELECT {sql} AS s FROM {size.source} GROUP BY {size.group_by}) built""")[0]
                 for name, sql in db.available(size.sketches).items()}
        rows.append([size.label, f"**{whole(means['exsketch'])}**", peers(means, whole)])
    print_table("Size: mean bytes of a sketch", ["Work", "exsketch", "Peers"], rows)


def sizes_to_expect(db: Database, _plot_folder: Path) -> None:
    columns = {"`kll`": "kll_agg(x)", "`kll`, whole numbers": "kll_agg(round(100 * x))",
               "`req`": "req_agg(x)", "`ull`": "ull_agg(id)", "`theta`": "theta_agg(id)",
               "`topk`": "topk_agg(path)", "`cms`": "cms_agg(path)"}
    sizes = ", ".join(f"pg_column_size({sql})" for sql in columns.values())
    print_table("Bytes of a sketch of so many events", ["Rows", *columns],
                [[whole(rows), *map(whole, db.numbers(
                    f"SELECT {sizes} FROM (TABLE {events(db)} LIMIT {rows}) some_events"))]
                 for rows in (10, 100, 1000, 10_000, 100_000, 3_000_000)])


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
        rows.append([f"`{sql.split('(')[0]}`", f"**{whole(extra)}**",
                     whole(tight.kilobytes / 1024), whole(tight.batches)])
    print_table("Memory for 1,000,000 groups of 3 rows",
                ["Work", "Bytes a group above `sum`", "Peak MB at a work_mem of 64 MB",
                 "Batches"], rows)
