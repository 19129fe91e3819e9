"""Queries that meet the same sketches again and again: joins, sliding windows and pivots."""

from pathlib import Path

from database import Database, progress
from report import print_table, ratio, whole
from workloads import LOG_NORMAL, PATH, USER_ID

JOINED_ROWS = 60_000
DAYS = 1500
MONTH = 720
PIVOT_COLUMNS = 1000
AGGREGATES = {"kll": "kll_agg(x)", "req": "req_agg(x)", "exphist": "exphist_agg(x)",
              "ull": "ull_agg(id)", "cms": "cms_agg(path)", "topk": "topk_agg(path)",
              "theta": "theta_agg(id)", "hll": "hll_add_agg(hll_hash_bigint(id), 14, 6)"}
READERS = ["kll_rank(kll, x)", "req_quantile(req, 0.99)", "exphist_quantile(exphist, 0.99)",
           "ull_estimate(ull)", "cms_estimate(cms, path)", "topk_estimate(topk, path)",
           "theta_estimate(theta)"]


def sketches(db: Database, name: str, count: int, rows: int) -> str:
    columns = ", ".join(f"{sql} AS {family}" for family, sql in db.available(AGGREGATES).items())
    db.make_table(name, f"""
        SELECT g, built.* FROM generate_series(1, {count}) g, LATERAL (
            SELECT {columns} FROM (SELECT {LOG_NORMAL} AS x, {USER_ID} AS id, {PATH} AS path
                                   FROM generate_series(g, g + {rows - 1})) events) built""")
    return name


def joined(db: Database) -> str:
    db.make_table("joined", f"""SELECT 1 + i % 6 AS g, {LOG_NORMAL} AS x, {PATH} AS path
                                FROM generate_series(1, {JOINED_ROWS}) i""")
    return "joined"


def joins(db: Database, _plot_folder: Path) -> None:
    source = f"{joined(db)} JOIN {sketches(db, 'six', 6, 100_000)} USING (g)"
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


def spilling_frames(db: Database, _plot_folder: Path) -> None:
    """A computed sketch is kept whole, where a stored one takes only its pointer."""
    source = sketches(db, "days", DAYS, 5000)
    rows = []
    for family in (name for name in AGGREGATES if name != "hll"):
        progress(f"  {family}")
        query = f"""SELECT count(s) FROM (
            SELECT sum({family} || {family}) OVER (ORDER BY g ROWS {MONTH - 1} PRECEDING) AS s
            FROM (SELECT g, {family} FROM {source}) narrow) slid"""
        times = db.race({memory: f"SET work_mem = '{memory}'; {query}"
                         for memory in ("1GB", "4MB", "1MB")}, 3)
        rows.append([f"`{family}`", whole(times["1GB"] / DAYS * 1e6),
                     ratio(times["4MB"] / times["1GB"]), ratio(times["1MB"] / times["1GB"])])
    db.rows("RESET work_mem")
    print_table(f"A frame of {MONTH} computed sketches, by `work_mem`",
                ["Type", "At 1 GB, µs a row", "At 4 MB, over that", "At 1 MB"], rows)


def planning(db: Database, _plot_folder: Path) -> None:
    source = joined(db)

    def pivot(call: str) -> str:
        columns = ", ".join(f"{call} FILTER (WHERE g = {i})" for i in range(PIVOT_COLUMNS))
        return f"SET jit = off; EXPLAIN SELECT {columns} FROM {source} GROUP BY path"

    calls = ["sum(x)", "kll_agg(x)", "topk_agg(x)"]
    times = db.race({call: pivot(call) for call in calls})
    db.rows("RESET jit")
    print_table(f"Planning {whole(PIVOT_COLUMNS)} aggregates, each with a `FILTER`: milliseconds",
                [f"`{call}`" for call in calls], [[whole(1000 * times[call]) for call in calls]])
