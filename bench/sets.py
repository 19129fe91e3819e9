"""Theta beside DataSketches' theta: building, size, set operations and their error."""

from collections.abc import Mapping
from pathlib import Path

from database import Database, progress
from report import print_table, ratio, whole
from workloads import build_query, events

STORED = 300
ROUNDS = 5
OVERLAP_TRIALS = 100
OVERLAP_ITEMS = 100_000

BUILD = {"exsketch": "theta_agg(id)", "datasketches": "theta_sketch_build(id)"}

# DataSketches keeps up to twice k entries until a union cuts it to k, its smallest and fastest.
SMALLEST = {**BUILD, "datasketches": f"theta_sketch_union({BUILD['datasketches']}, NULL)"}

# Ours and theirs. The pairs of a row differ, so that nothing can be kept from the row before.
OPERATIONS = {
    "Union of two": ("count(a || b)", "count(theta_sketch_union(a, b))"),
    "Intersection of two": ("count(a & b)", "count(theta_sketch_intersection(a, b))"),
    "Difference of two": ("count(a - b)", "count(theta_sketch_a_not_b(a, b))"),
    "Union of all": ("theta_merge_agg(a) IS NULL", "theta_sketch_union(a) IS NULL"),
    "Intersection of all": ("theta_intersect_agg(a) IS NULL",
                            "theta_sketch_intersection(a) IS NULL"),
    "Estimate": ("sum(theta_estimate(a))", "sum(theta_sketch_get_estimate(a))"),
}

# The share of a stored set's items that every other set has too.
SHARED = {"disjoint": 0.0, "half shared": 0.5, "mostly shared": 0.95}


def peer(figures: Mapping[str, str]) -> str:
    return figures.get("datasketches", "")


def over_floor(db: Database, builds: Mapping[str, str], rounds: int) -> list[str]:
    times = db.race({name: build_query(sql, events(db))
                     for name, sql in db.available({"floor": "count(id)", **builds}).items()},
                    rounds)
    over = {name: ratio(seconds / times["floor"]) for name, seconds in times.items()}
    return [f"**{over['exsketch']}**", peer(over)]


def building(db: Database) -> None:
    same_hash = {"exsketch": "theta_datasketches_agg(id)", "datasketches": BUILD["datasketches"]}
    print_table("Building a theta of bigints: time over `count`", ["Work", "exsketch", "DS"],
                [["`theta_agg`", *over_floor(db, BUILD, 2 * ROUNDS)],
                 ["`theta_datasketches_agg`", *over_floor(db, same_hash, ROUNDS)]])


def sizes(db: Database) -> None:
    rows = []
    for label, limit in [("10 ids", 10), ("100 ids", 100), ("1,000 ids", 1000),
                         ("All of the events' ids", 0)]:
        builds = db.available(SMALLEST)
        columns = ", ".join(f"pg_column_size({sql})" for sql in builds.values())
        source = f"generate_series(1::bigint, {limit}) id" if limit else events(db)
        size = dict(zip(builds, map(whole, db.numbers(f"SELECT {columns} FROM {source}"))))
        rows.append([label, f"**{size['exsketch']}**", peer(size)])
    print_table("A theta's size in bytes", ["Set", "exsketch", "DS"], rows)


def stored_pairs(db: Database, extension: str, shared: float) -> str:
    name = f"set_pairs_{extension}_{round(100 * shared)}"
    items = 20_000
    common = round(items * shared)
    db.make_table(name, f"""
        SELECT s AS a, coalesce(lag(s) OVER (ORDER BY part), s) AS b
        FROM generate_series(1, {STORED}) part, LATERAL (
            SELECT {SMALLEST[extension]} AS s FROM (
                SELECT generate_series(1::bigint, {common})
                UNION ALL SELECT part * {items} + generate_series(1, {items - common})
            ) ids (id)) sketches""")
    return name


def operations(db: Database) -> None:
    rows = {label: [label] for label in OPERATIONS}
    for shared in SHARED.values():
        tables = {name: stored_pairs(db, name, shared) for name in db.available(BUILD)}
        for label, spellings in OPERATIONS.items():
            times = db.race({name: f"SELECT {sql} FROM {table}"
                             for (name, table), sql in zip(tables.items(), spellings)}, 2 * ROUNDS)
            micros = {name: f"{seconds / STORED * 1e6:.1f}" for name, seconds in times.items()}
            rows[label].append(f"**{micros['exsketch']}**"
                               + (f", DS {peer(micros)}" if peer(micros) else ""))
    print_table("Stored thetas: microseconds a row", ["Work", *SHARED], list(rows.values()))


def overlap_error(db: Database) -> None:
    shares = [0.5, 0.1, 0.01]
    first = f"FILTER (WHERE i <= {OVERLAP_ITEMS})"
    errors = []
    for share in shares:
        common = round(OVERLAP_ITEMS * share)
        second = f"FILTER (WHERE i > {OVERLAP_ITEMS - common})"
        theta, ull = db.numbers(f"""
            SELECT sqrt(avg((theta / {common} - 1) ^ 2)), sqrt(avg((ull / {common} - 1) ^ 2))
            FROM generate_series(1, {OVERLAP_TRIALS}) seed, LATERAL (
                SELECT theta_estimate(theta_agg(i, 4096, seed) {first}
                                      & theta_agg(i, 4096, seed) {second}) AS theta,
                       (ull_overlap(ull_agg(i, 14, seed) {first},
                                    ull_agg(i, 14, seed) {second})).estimate AS ull
                FROM (SELECT generate_series(1, {2 * OVERLAP_ITEMS - common})) items (i)) trial""")
        errors.append([f"{share:.0%}", f"**{theta:.1%}**", f"{ull:.1%}"])
    print_table(f"RMS error of the overlap of two sets of {OVERLAP_ITEMS:,} items",
                ["Overlap", "theta", "`ull_overlap`"], errors)


def sets(db: Database, _plot_folder: Path) -> None:
    for part in (building, sizes, operations, overlap_error):
        progress(f"  {part.__name__}")
        part(db)
