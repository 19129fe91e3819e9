"""What a sketch adds to a scan."""

from pathlib import Path
from typing import NamedTuple

import workloads
from database import Database, progress
from report import peers, print_table, ratio
from workloads import CMS, KLL, REQ, build_query, table, ull

MEDIAN = "percentile_disc(0.5) WITHIN GROUP (ORDER BY x)"


class Build(NamedTuple):
    label: str
    source: str
    floor: str
    exact: str
    sketches: dict[str, str]
    group_by: str = ""


BUILDS = [
    Build("`kll_agg`, float8", "floats", "sum(x)", MEDIAN, KLL),
    Build("`req_agg`, float8", "floats", "sum(x)", MEDIAN, REQ),
    Build("`exphist_agg`, float8", "floats", "sum(x)", "", {**KLL, "exsketch": "exphist_agg(x)"}),
    Build("`kll_agg`, numeric", "numerics", "sum(x)", "", KLL),
    Build("`ull_agg`, bigint", "bigints", "count(id)", "count(DISTINCT id)",
          ull("id", "bigint")),
    Build("`ull_agg`, short text", "texts", "count(path)", "count(DISTINCT path)",
          ull("path", "text")),
    Build("`cms_agg`, short text", "texts", "count(path)", "", CMS),
    Build("`kll_agg`, 1,000 groups", "grouped", "sum(x)", "", KLL, "g"),
    Build("`req_agg`, 1,000 groups", "grouped", "sum(x)", "", REQ, "g"),
    Build("`ull_agg`, 1,000 groups", "grouped", "sum(x)", "", ull("id", "bigint"), "g"),
]


def time_over_floor(db: Database, _plot_folder: Path) -> None:
    rows = []
    for build in BUILDS:
        progress(f"  {build.label}")
        work = db.available({"floor": build.floor, **build.sketches})
        times = db.race({name: build_query(sql, table(db, build.source), build.group_by)
                         for name, sql in work.items()})
        if build.exact:
            times.update(db.race({"exact": build_query(build.exact, build.source)}, rounds=2))
        over = {name: seconds / times["floor"] for name, seconds in times.items()}
        rows.append([build.label, f"{times['floor'] / workloads.ROWS * 1e9:.0f}",
                     f"**{ratio(over['exsketch'])}**", peers(over, ratio),
                     f"{over['exact']:.1f}" if build.exact else ""])
    print_table("Building: time over the floor",
                ["Work", "Floor, ns a row", "exsketch", "Peers", "Exact SQL"], rows)


def input_orders(db: Database, _plot_folder: Path) -> None:
    aggregates = ["sum(x)", "kll_agg(x)", "req_agg(x)"]
    rows = []
    for label, source in [("log-normal", "floats"), ("sorted", "sorted"),
                          ("reversed", "reversed"), ("nine distinct values", "tied")]:
        times = db.race({sql: build_query(sql, table(db, source)) for sql in aggregates})
        rows.append([label, *(ratio(times[sql] / times["sum(x)"]) for sql in aggregates[1:])])
    print_table("Order of the input: time over the floor",
                ["Input", "`kll_agg`", "`req_agg`"], rows)
