"""What a sketch adds to a scan."""

from pathlib import Path
from typing import NamedTuple

import plots
import workloads
from database import Database, progress
from report import PEERS, peers, print_table, ratio, verdict
from workloads import CMS, KLL, REQ, build_query, table, ull

MEDIAN = "percentile_disc(0.5) WITHIN GROUP (ORDER BY x)"


class Build(NamedTuple):
    label: str
    source: str
    floor: str
    exact: str
    sketches: dict[str, str]
    target: float
    group_by: str = ""


BUILDS = [
    Build("`kll_agg`, float8", "floats", "sum(x)", MEDIAN, KLL, 1.20),
    Build("`req_agg`, float8", "floats", "sum(x)", MEDIAN, REQ, 1.35),
    Build("`ull_agg`, bigint", "bigints", "count(id)", "count(DISTINCT id)",
          ull("id", "bigint"), 1.15),
    Build("`ull_agg`, short text", "texts", "count(path)", "count(DISTINCT path)",
          ull("path", "text"), 1.25),
    Build("`cms_agg`, short text", "texts", "count(path)", "", CMS, 1.40),
    Build("`kll_agg`, 1,000 groups", "grouped", "sum(x)", "", KLL, 1.25, "g"),
    Build("`req_agg`, 1,000 groups", "grouped", "sum(x)", "", REQ, 1.35, "g"),
    Build("`ull_agg`, 1,000 groups", "grouped", "sum(x)", "", ull("id", "bigint"), 1.60, "g"),
]


def time_over_floor(db: Database, plot_folder: Path) -> None:
    rows = []
    bars = {}
    for build in BUILDS:
        progress(f"  {build.label}")
        work = db.available({"floor": build.floor, **build.sketches})
        if build.exact:
            work["exact"] = build.exact
        times = db.race({name: build_query(sql, table(db, build.source), build.group_by)
                         for name, sql in work.items()})
        over = {name: seconds / times["floor"] for name, seconds in times.items()}
        rows.append([build.label, f"{times['floor'] / workloads.ROWS * 1e9:.0f}",
                     f"**{ratio(over['exsketch'])}**", peers(over, ratio),
                     f"{over['exact']:.1f}" if build.exact else "",
                     verdict(ratio(build.target), over["exsketch"] <= build.target)])
        bars[build.label.replace("`", "")] = {
            name: over[name] for name in ["exsketch", *PEERS] if name in over}
    print_table("Building: time over the floor",
                ["Work", "Floor, ns a row", "exsketch", "Peers", "Exact SQL", "Target"], rows)
    plots.bars(plot_folder / "build-time.svg",
               "Time over the floor (1 is a plain sum or count)", bars)


def input_orders(db: Database, _plot_folder: Path) -> None:
    aggregates = ["sum(x)", "kll_agg(x)", "req_agg(x)"]
    rows = []
    for label, source in [("log-normal", "floats"), ("sorted", "sorted"),
                          ("reversed", "reversed"), ("nine distinct values", "tied")]:
        times = db.race({sql: build_query(sql, table(db, source)) for sql in aggregates})
        rows.append([label, *(ratio(times[sql] / times["sum(x)"]) for sql in aggregates[1:])])
    print_table("Order of the input: time over the floor",
                ["Input", "`kll_agg`", "`req_agg`"], rows)


def parallel_gain(db: Database, _plot_folder: Path) -> None:
    rows = []
    for build in BUILDS[:5]:
        times = db.race({
            f"{name} {workers}": f"SET max_parallel_workers_per_gather = {workers}; "
                                 + build_query(sql, table(db, build.source))
            for name, sql in [("floor", build.floor), ("sketch", build.sketches["exsketch"])]
            for workers in (0, 1)})
        rows.append([build.label, *(ratio(times[f"{name} 0"] / times[f"{name} 1"])
                                    for name in ("sketch", "floor"))])
    db.rows("RESET max_parallel_workers_per_gather")
    print_table("Speed-up from one worker beside the leader", ["Work", "exsketch", "Floor"], rows)
