"""The tables that are scanned, and how each extension spells the same work."""

from database import Database

ROWS = 3_000_000
LOG_NORMAL = "exp(sqrt(-2 * ln(1 - random())) * cos(2 * pi() * random()))"
USER_ID = "(random() * 1e9)::bigint"
PATH = "'/item/' || floor(100000 ^ random())"
EVENT = (f"{LOG_NORMAL} AS x, floor(random() * 2e6)::bigint AS id, "
         "'/p/' || floor(exp(random() * ln(1e6))) AS path")

COLUMNS = {
    "floats": f"{LOG_NORMAL} AS x",
    "sorted": "i * pi() AS x",
    "reversed": "-i * pi() AS x",
    "tied": "floor(10 ^ random()) AS x",
    "numerics": f"round((100 * {LOG_NORMAL})::numeric, 2) AS x",
    "bigints": f"{USER_ID} AS id",
    "texts": f"{PATH} AS path",
    "grouped": f"(random() * 1000)::int % 1000 AS g, {LOG_NORMAL} AS x, {USER_ID} AS id",
}

KLL = {"exsketch": "kll_agg(x)", "datasketches": "kll_double_sketch_build(x)",
       "tdigest": "tdigest(x, 100)"}
REQ = {"exsketch": "req_agg(x)", "datasketches": "req_float_sketch_build(x::real)"}
CMS = {"exsketch": "cms_agg(path)",
       "datasketches": "frequent_strings_sketch_build(10, path::varchar)"}


def ull(column: str, column_type: str) -> dict[str, str]:
    return {"exsketch": f"ull_agg({column})", "datasketches": f"hll_sketch_build({column}, 14, 8)",
            "hll": f"hll_add_agg(hll_hash_{column_type}({column}), 14, 6)"}


def table(db: Database, name: str) -> str:
    db.make_table(name, f"SELECT {COLUMNS[name]} FROM generate_series(1, {ROWS}) i")
    return name


def events(db: Database) -> str:
    """A request log: a thousand rows a minute, from 2,000,000 users, with Zipf paths."""
    db.make_table("events", f"""
        SELECT timestamptz '2026-01-01 UTC' + i * interval '60 ms' AS at, {EVENT}
        FROM generate_series(0, 2999999) i""")
    return "events"


def fetch(db: Database, column_type: str) -> str:
    """An aggregate of a column s. The server has no cheaper way to fetch a value whole."""
    db.rows(f"""CREATE OR REPLACE FUNCTION fetch_whole({column_type}, int) RETURNS int
                LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE AS 'byteaGetByte' """)
    return "sum(fetch_whole(s, 0))"


def build_query(aggregate: str, source: str, group_by: str = "") -> str:
    """Runs the aggregate to its final value, and sends next to nothing back."""
    inner = f"SELECT {aggregate} AS s FROM {source}" + (f" GROUP BY {group_by}" if group_by else "")
    return f"SELECT count(s) FROM ({inner}) built"
