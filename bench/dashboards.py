"""Queries that meet the same sketches again and again: joins and sliding windows."""

from pathlib import Path

from database import Database, progress
from report import print_table, ratio, whole
from workloads import LOG_NORMAL, PATH, USER_ID

JOINED_ROWS = 60_000
DAYS = 1500
AGGREGATES = {"kll": "kll_agg(x)", "req": "req_agg(x)", "ull": "ull_agg(id)",
              "cms": "cms_agg(path)", "topk": "topk_agg(path)", "theta": "theta_agg(id)",
              "hll": "hll_add_agg(hll_hash_bigint(id), 14, 6)"}
READERS = ["kll_rank(kll, x)", "req_quantile(req, 0.99)", "ull_estimate(ull)",
           "cms_estimate(cms, path)", "topk_estimate(topk, path)", "theta_estimate(theta)"]


def sketches(db: Database, name: str, count: int, rows: int) -> str:
    columns = ", ".join(f"{sql} AS {family}" for family, sql in db.available(AGGREGATES).items())
    db.make_table(name, f"""
        SELECT g, built.* FROM generate_series(1, {count}) g, LATERAL (
            SELECT {columns} FROM (SELECT {LOG_NORMAL} AS x, {USER_ID} AS id, {PATH} AS path
                                   FROM generate_series(g, g + {rows - 1})) events) built""")
    return name


def joins(db: Database, _plot_folder: Path) -> None:
    db.make_table("joined", f"""SELECT 1 + i % 6 AS g, {LOG_NORMAL} AS x, {PATH} AS path
                                FROM generate_series(1, {JOINED_ROWS}) i""")
    source = f"joined JOIN {sketches(db, 'six', 6, 100_000)} USING (g)"
    times = db.race({sql: f"SELECT count({sql}) FROM {source}" for sql in ["x", *READERS]}, 20)
    print_table(f"A reader in a join of {whole(JOINED_ROWS)} rows to six sketches: "
                "time over the join alone",
                [f"`{sql.split('(')[0]}`" for sql in READERS],
                [[ratio(times[sql] / times["x"]) for sql in READERS]])


def windows(db: Database, _plot_folder: Path) -> None:
    source = sketches(db, "days", DAYS, 5000)
    frames = [7, 30, 360]
    rows = []
    for family in db.available(AGGREGATES):
        progress(f"  {family}")
        merge = "hll_union_agg" if family == "hll" else f"{family}_merge_agg"
        times = db.race({str(frame): f"""SELECT count(s) FROM (
            SELECT {merge}({family}) OVER (ORDER BY g ROWS {frame - 1} PRECEDING) AS s
            FROM {source}) slid""" for frame in frames}, 1 if family == "hll" else 3)
        rows.append([f"`{merge}`", *(whole(times[str(frame)] / DAYS * 1e6) for frame in frames)])
    print_table("A sliding window: microseconds a row",
                ["Aggregate", *(f"{frame} rows" for frame in frames)], rows)
