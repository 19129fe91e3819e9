"""Reading a rollup, and the gain from the vector kernels."""

from pathlib import Path
from typing import NamedTuple

from database import Database, progress
from report import peers, print_table, ratio
from workloads import CMS, KLL, LOG_NORMAL, PATH, REQ, USER_ID, build_query, fetch, table, ull

SKETCHES = 1000
KEYS = 1_000_000
ROUNDS = 40
ROLLUPS = {"kll": KLL, "req": REQ, "req_float4": {**REQ, "exsketch": "req_agg(x::real)"},
           "ull": ull("id", "bigint"), "cms": CMS}


class Read(NamedTuple):
    label: str
    family: str
    queries: dict[str, str]


REQ_MERGE = {"exsketch": "req_merge_agg(s)", "datasketches": "req_float_sketch_merge(s)"}
READS = [
    Read("`kll_merge_agg`", "kll", {
        "exsketch": "kll_merge_agg(s)", "datasketches": "kll_double_sketch_merge(s)",
        "tdigest": "tdigest(s)"}),
    Read("`req_merge_agg`, float4 values", "req_float4", REQ_MERGE),
    Read("`req_merge_agg`, float8 values, which DS rounds", "req", REQ_MERGE),
    Read("`ull_merge_agg`", "ull", {
        "exsketch": "ull_merge_agg(s)", "datasketches": "hll_sketch_union(s, 14, 8)",
        "hll": "hll_union_agg(s)"}),
    Read("`kll_quantile` on each row", "kll", {
        "exsketch": "sum(kll_quantile(s, 0.99))",
        "datasketches": "sum(kll_double_sketch_get_quantile(s, 0.99))"}),
    Read("`req_quantile` on each row", "req", {
        "exsketch": "sum(req_quantile(s, 0.99))",
        "datasketches": "sum(req_float_sketch_get_quantile(s, 0.99))"}),
    Read("`ull_estimate` on each row", "ull", {
        "exsketch": "sum(ull_estimate(s))", "datasketches": "sum(hll_sketch_get_estimate(s))",
        "hll": "sum(hll_cardinality(s))"}),
]


def rollup(db: Database, family: str, extension: str = "exsketch") -> str:
    name = f"rollup_{family}_{extension}"
    db.make_table(name, f"""
        SELECT built.s FROM generate_series(1, {SKETCHES}) g, LATERAL (
            SELECT {ROLLUPS[family][extension]} AS s FROM (
                SELECT {LOG_NORMAL} AS x, {USER_ID} AS id, {PATH} AS path
                FROM generate_series(g, g + 9999)) events) built""")
    return name


def micros(seconds: float) -> str:
    return f"{seconds / SKETCHES * 1e6:.1f}"


def read_rollups(db: Database, _plot_folder: Path) -> None:
    rows = []
    for read in READS:
        progress(f"  {read.label}")
        times = db.race({name: build_query(sql, rollup(db, read.family, name))
                         for name, sql in db.available(read.queries).items()}, ROUNDS)
        rows.append([read.label, f"**{micros(times['exsketch'])}**", peers(times, micros)])

    times = db.race({"merge": build_query("cms_merge_agg(s)", rollup(db, "cms")),
                     "fetch": build_query(fetch(db, "cms"), rollup(db, "cms"))}, ROUNDS)
    rows.append(["`cms_merge_agg`", f"**{micros(times['merge'])}**",
                 f"fetching alone {micros(times['fetch'])}"])
    print_table("Reading a rollup: microseconds a stored sketch",
                ["Work", "exsketch", "Peers"], rows)
    look_up_keys(db)


def look_up_keys(db: Database) -> None:
    db.make_table("keys", f"SELECT {PATH} AS path FROM generate_series(1, {KEYS})")
    db.make_table("dense_cms", "SELECT cms_agg(path) AS s FROM keys")
    db.make_table("sparse_cms", "SELECT cms_agg(path) AS s FROM (TABLE keys LIMIT 200) few")
    forms = ["dense", "sparse"]
    times = db.race({"floor": "SELECT count(exsketch_hash(path)) FROM keys",
                     **{form: f"SELECT count(cms_estimate(s, path)) FROM keys, {form}_cms"
                        for form in forms}})
    costs = {form: times[form] / times["floor"] for form in forms}
    print_table("1,000,000 joined keys in one stored CMS: time over `count(exsketch_hash(key))`",
                forms, [[ratio(costs[form]) for form in forms]])


def runnable_kernels(db: Database) -> list[str]:
    db.rows("""CREATE OR REPLACE FUNCTION runs(kernels text) RETURNS boolean LANGUAGE plpgsql AS $$
               BEGIN
                   RETURN set_config('exsketch.kernels', kernels, true) IS NOT NULL;
               EXCEPTION WHEN invalid_parameter_value THEN
                   RETURN false;
               END $$""")
    return [name for name in ("portable", "avx2", "avx512")
            if db.rows(f"SELECT runs('{name}')") == [["t"]]]


def compare_kernels(db: Database, _plot_folder: Path) -> None:
    kernels = runnable_kernels(db)
    work = {f"`{family}_agg`": build_query(f"{family}_agg(x)", table(db, "floats"))
            for family in ("kll", "req")}
    work.update({f"`{family}_merge_agg`": build_query(f"{family}_merge_agg(s)", rollup(db, family))
                 for family in ("kll", "req", "ull", "cms")})
    rows = []
    for label, sql in work.items():
        times = db.race({name: f"SET exsketch.kernels = {name}; {sql}" for name in kernels})
        rows.append([label, *(f"{1000 * times[name]:.1f}" for name in kernels)])
    db.rows("RESET exsketch.kernels")
    print_table("Kernels: milliseconds for the whole query", ["Work", *kernels], rows)
