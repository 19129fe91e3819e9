"""topk beside DataSketches' frequent items and postgresql-topn: speed, size and error."""

from pathlib import Path
from typing import NamedTuple

from database import Database, progress
from report import print_table, ratio, whole
from workloads import build_query, events

ROUNDS = 3
PARTS = 300


class Contender(NamedTuple):
    label: str
    extension: str
    build: str
    merge: str  # of a column s
    listing: str  # rows (item, count) of a value s


def datasketches(log_table: int) -> Contender:
    return Contender(
        f"DS, {3 << (log_table - 2):,} items", "datasketches",
        f"frequent_strings_sketch_build({log_table}, path::varchar)",
        f"frequent_strings_sketch_merge({log_table}, s)",
        "SELECT str, estimate FROM frequent_strings_sketch_result_no_false_negatives(s, 0)")


CONTENDERS = [
    Contender("`topk`, 1,000 items", "exsketch", "topk_agg(path)", "topk_merge_agg(s)",
              "SELECT item, count FROM topk_items(s, 1000)"),
    datasketches(10),
    datasketches(12),
    Contender("topn, 1,000 items", "topn", "topn_add_agg(path)", "topn_union_agg(s)",
              "SELECT item, frequency FROM topn(s, 1000)"),
]


def contenders(db: Database) -> list[Contender]:
    return [contender for contender in CONTENDERS if contender.extension in db.installed]


def error_of(db: Database, contender: Contender, sketch_query: str) -> str:
    """The mean relative error of the true top 100. One that is not listed counts as 0."""
    error, = db.numbers(f"""
        WITH sketch (s) AS MATERIALIZED ({sketch_query})
        SELECT avg(abs(coalesce(count, 0) - n) / n::float8)
        FROM top_paths LEFT JOIN (sketch CROSS JOIN LATERAL ({contender.listing}) top (item, count))
             ON item = path""")
    return f"{error:.2%}"


def top_items(db: Database, _plot_folder: Path) -> None:
    source = events(db)
    present = contenders(db)
    db.make_table("top_paths", f"SELECT path, count(*) AS n FROM {source}"
                               " GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 100")
    for index, contender in enumerate(present):
        db.make_table(f"top_whole_{index}", f"SELECT {contender.build} AS s FROM {source}")
        db.make_table(f"top_parts_{index}", f"""
            SELECT {contender.build} AS s FROM {source}
            GROUP BY date_bin(interval '3000 minutes' / {PARTS}, at, '2026-01-01 UTC')""")
    progress("  timing")
    builds = db.race({
        "floor": build_query("count(path)", source),
        "exact": f"SELECT path FROM {source} GROUP BY 1 ORDER BY count(*) DESC LIMIT 10",
        **{each.label: build_query(each.build, source) for each in present}}, ROUNDS)
    merges = db.race({each.label: build_query(each.merge, f"top_parts_{index}")
                      for index, each in enumerate(present)}, ROUNDS)
    rows = []
    for index, each in enumerate(present):
        # From a table, where the server has compressed topn's jsonb.
        stored, = db.numbers(f"SELECT pg_column_size(s) FROM top_whole_{index}")
        rows.append([each.label, ratio(builds[each.label] / builds["floor"]),
                     whole(merges[each.label] / PARTS * 1e6), whole(stored),
                     error_of(db, each, f"TABLE top_whole_{index}"),
                     error_of(db, each, f"SELECT {each.merge} FROM top_parts_{index}")])
    rows.append(["Exact SQL", ratio(builds["exact"] / builds["floor"]), "", "", "", ""])
    print_table("The most frequent of the events' paths",
                ["Sketch", "Building, over `count`", "Merging, µs a part", "Bytes on disk",
                 "Error of the top 100", f"Through {PARTS} parts"], rows)
