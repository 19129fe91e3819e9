"""How wrong the answers are, and how often the bounds hold."""

import math
import statistics
from collections import defaultdict
from pathlib import Path

import plots
from database import Database, progress
from report import peers, print_table, verdict, whole
from workloads import KLL, REQ

VALUES = 1_000_000
TRIALS = 100
ROW_BY_ROW_TRIALS = 10
PLOT_TRIALS = 10
TAIL_TARGETS = {0.5: 0.0053, 0.99: 0.00011, 0.999: 0.0000075}
EVEN_RANKS = "ARRAY(SELECT i / 200.0::float8 FROM generate_series(1, 199) i)"
PARALLEL = "SET max_parallel_workers_per_gather = 1; SET parallel_setup_cost = 0"

QUANTILES = {
    "exsketch": "kll_quantiles({}, {})", "datasketches": "kll_double_sketch_get_quantiles({}, {})",
    "tdigest": "tdigest_percentile({}, {})",
}
SIZED = {"exsketch": "kll_agg(x, {})", "datasketches": "kll_double_sketch_build(x, {})",
         "tdigest": "tdigest(x, {})"}


def shuffle(db: Database, trial: int) -> None:
    """The value of rank r is r * VALUES * pi, so that it takes all of a double's bits."""
    db.rows(f"""DROP TABLE IF EXISTS shuffled; SELECT setseed({trial} / 1000.0);
        CREATE UNLOGGED TABLE shuffled AS
        SELECT (row_number() OVER () / 1000)::int % 1000 AS part, x
        FROM (SELECT i * pi() AS x FROM generate_series(1, {VALUES}) i ORDER BY random()) s""")


def errors(db: Database, quantiles: str, ranks: str) -> list[float]:
    """The rank error of each value in an array, read from the table `sketch`."""
    return [float(error) for error, in db.rows(f"""
        SELECT round(value / pi()) / {VALUES} - rank
        FROM unnest((SELECT {quantiles} FROM sketch), {ranks}) AS answers (value, rank)""")]


def build(db: Database, query: str) -> None:
    db.rows(f"DROP TABLE IF EXISTS sketch; CREATE UNLOGGED TABLE sketch (s) AS {query}; RESET ALL")
    db.rows("SET client_min_messages = warning")


def worst_error(db: Database, extension: str, query: str) -> float:
    build(db, query)
    quantiles = QUANTILES[extension].format("s", EVEN_RANKS)
    return max(abs(error) for error in errors(db, quantiles, EVEN_RANKS))


def rank_coverage(db: Database, family: str) -> float:
    return db.numbers(f"""SELECT avg((rank BETWEEN lower - 1e-12 AND upper + 1e-12)::int)
        FROM sketch, unnest({EVEN_RANKS}) rank,
             {family}_rank_bounds(s, round(rank * {VALUES}) * pi())""")[0]


def percent(value: float) -> str:
    return f"{100 * value:.2g}%"


def kll_trial(db: Database, trial: int, found: dict[str, list[float]]) -> None:
    parts = "(SELECT kll_agg(x) AS s FROM shuffled GROUP BY part) parts"
    for name, sql in db.available(KLL).items():
        found[name].append(worst_error(db, name, f"SELECT {sql} FROM shuffled"))
        if name == "exsketch":
            found["kll coverage"].append(rank_coverage(db, "kll"))
    db.rows(PARALLEL)
    found["parallel"].append(worst_error(db, "exsketch", "SELECT kll_agg(x) FROM shuffled"))
    found["merged"].append(worst_error(db, "exsketch", f"SELECT kll_merge_agg(s) FROM {parts}"))
    found["pairwise"].append(worst_error(db, "exsketch", f"SELECT each_merge(s) FROM {parts}"))
    if trial < ROW_BY_ROW_TRIALS:
        found["updates"].append(
            worst_error(db, "exsketch", "SELECT each_update(x, 1) FROM shuffled"))


def req_trial(db: Database, found: dict[str, list[float]]) -> None:
    ranks = f"ARRAY{list(TAIL_TARGETS)}::float8[]"
    readers = {"exsketch": "req_quantiles", "datasketches": "req_float_sketch_get_quantiles"}
    for name, sql in db.available(REQ).items():
        build(db, f"SELECT {sql} FROM shuffled")
        for rank, error in zip(TAIL_TARGETS, errors(db, f"{readers[name]}(s, {ranks})", ranks)):
            found[f"{name} {rank}"].append(error ** 2)
        if name == "exsketch":
            found["req coverage"].append(rank_coverage(db, "req"))


def quantile_rows(means: dict[str, float], found: dict[str, list[float]]) -> list[list[str]]:
    rows = []
    for key, label, target in [
            ("exsketch", "`kll_agg`", 0.0032), ("parallel", "`kll_agg` in parallel", 0.0032),
            ("merged", "`kll_merge_agg` of 1,000 parts", 0.0032),
            ("pairwise", "1,000 pairwise merges", 0.0064),
            ("updates", "row-by-row updates", 0.0064)]:
        rows.append([f"KLL by {label}: mean worst rank error",
                     f"**{percent(means[key])}** (worst trial {percent(max(found[key]))})",
                     peers(means, percent) if key == "exsketch" else "",
                     verdict(percent(target), means[key] <= target)])
    for rank, target in TAIL_TARGETS.items():
        rms = {name: math.sqrt(means[f"{name} {rank}"])
               for name in REQ if f"{name} {rank}" in means}
        rows.append([f"REQ: RMS rank error at {rank}", f"**{percent(rms['exsketch'])}**",
                     peers(rms, percent), verdict(percent(target), rms["exsketch"] <= target)])
    return rows + [coverage_row(f"{family}_rank_bounds", means[f"{family} coverage"])
                   for family in ("kll", "req")]


def coverage_row(function: str, share: float, chance: float = 0) -> list[str]:
    return [f"`{function}`: share that holds the truth", f"**{100 * share:.1f}%**", "",
            verdict("99%", share >= 0.99 - chance)]


def ull_rows(db: Database) -> list[list[str]]:
    trials = 2000
    rows = []
    covered = []
    for count in (300, 3000, 100_000):
        progress(f"  ULL of {count:,} items")
        items = f"generate_series(trial * 1000000::bigint + 1, trial * 1000000::bigint + {count}) i"
        estimates = db.available({"exsketch": "ull_estimate(ull_agg(i, 10))",
                                  "hll": "hll_cardinality(hll_add_agg(hll_hash_bigint(i), 10, 5))"})
        figures = dict(zip([*estimates, "covered"], db.numbers(f"""
            SELECT {', '.join(f'32 * sqrt(avg(({name} / {count} - 1) ^ 2))' for name in estimates)},
                   avg(({count} BETWEEN (bounds).lower AND (bounds).upper)::int)
            FROM generate_series(1, {trials}) trial, LATERAL (
                SELECT {', '.join(f'{sql} AS {name}' for name, sql in estimates.items())},
                       ull_bounds(ull_agg(i, 10)) AS bounds FROM {items}) sketch""")))
        covered.append(figures["covered"])
        rows.append([f"ULL at p=10, {count:,} items: relative standard error × sqrt(m)",
                     f"**{figures['exsketch']:.2f}**", peers(figures, "{:.2f}".format),
                     verdict("0.78", figures["exsketch"] <= 0.78)])
    wrong = db.numbers("""SELECT count(*) FILTER (WHERE round(estimate) <> i) FROM (
        SELECT i, ull_estimate(ull_agg(i) OVER (ORDER BY i)) AS estimate
        FROM generate_series(1, 1000) i) growing""")[0]
    rows.append(["ULL at p=14: counts from 1 to 1,000 that round wrong", f"**{wrong:.0f}**", "",
                 verdict("0", wrong == 0)])
    return rows + [coverage_row("ull_bounds", statistics.mean(covered), chance=0.003)]


def cms_rows(db: Database) -> list[list[str]]:
    matches, covered = db.numbers(f"""
        WITH heavy AS (SELECT cms_update(cms_new(64, 5), 0, 1000) AS s),
             counts AS (SELECT i, 100000 / i AS n FROM generate_series(1, 100000) i),
             skewed AS (SELECT cms_weighted_agg(i, n) AS s FROM counts)
        SELECT (SELECT count(*) FROM heavy, generate_series(1, {VALUES}) i
                WHERE cms_estimate(s, i) > 0),
               (SELECT avg((n BETWEEN lower AND upper)::int)
                FROM skewed, counts, cms_bounds(s, i))""")
    return [["CMS at width 64: of 1,000,000 absent keys, those that match one heavy key",
             f"**{matches:.0f}**", "", verdict("0", matches == 0)],
            coverage_row("cms_bounds", covered, chance=0.001)]


def accuracy(db: Database, _plot_folder: Path) -> None:
    db.rows("""CREATE OR REPLACE AGGREGATE each_merge(kll) (SFUNC = kll_merge, STYPE = kll);
               CREATE OR REPLACE AGGREGATE each_update(float8, bigint)
                   (SFUNC = kll_update, STYPE = kll)""")
    found: dict[str, list[float]] = defaultdict(list)
    for trial in range(TRIALS):
        if trial < ROW_BY_ROW_TRIALS or trial % 10 == 0:
            progress(f"  quantiles, trial {trial + 1} of {TRIALS}")
        shuffle(db, trial)
        kll_trial(db, trial, found)
        req_trial(db, found)
    means = {key: statistics.mean(values) for key, values in found.items()}
    print_table("Accuracy", ["Work", "exsketch", "Peers", "Target"],
                quantile_rows(means, found) + ull_rows(db) + cms_rows(db))


def error_on_flights(db: Database) -> None:
    """Real values, with ties. An answer errs by how far its true ranks lie from the one asked."""
    db.make_table("delay_counts", "SELECT delay, count(*) AS n FROM flights GROUP BY 1")
    rows = []
    for name, size in [("exsketch", 200), ("datasketches", 200), ("tdigest", 200),
                       ("tdigest", 800)]:
        if name not in db.installed:
            continue
        build(db, f"SELECT {SIZED[name].format(size)} FROM (SELECT delay::float8 x FROM flights) f")
        stored, error = db.numbers(f"""
            SELECT max(pg_column_size(s)), max(greatest(below - rank, rank - up_to, 0))
            FROM sketch, unnest((SELECT {QUANTILES[name].format("s", EVEN_RANKS)} FROM sketch),
                                {EVEN_RANKS}) AS answers (value, rank),
                 LATERAL (SELECT sum(n * (delay < value)::int) / sum(n) AS below,
                                 sum(n * (delay <= value)::int) / sum(n) AS up_to
                          FROM delay_counts) truth""")
        rows.append([f"{name}, {size}", whole(stored), percent(error)])
    print_table("All flight delays in one sketch",
                ["Sketch, and k or compression", "Bytes", "Worst rank error"], rows)


def error_against_bytes(db: Database, plot_folder: Path) -> None:
    sizes = (50, 100, 200, 400, 800)
    found: dict[tuple[str, int], list[tuple[float, float]]] = defaultdict(list)
    for trial in range(PLOT_TRIALS):
        progress(f"  trial {trial + 1} of {PLOT_TRIALS}")
        shuffle(db, trial)
        for name, sql in db.available(SIZED).items():
            for size in sizes:
                error = worst_error(db, name, f"SELECT {sql.format(size)} FROM shuffled")
                stored = db.numbers("SELECT pg_column_size(s) FROM sketch")[0]
                found[name, size].append((stored, 100 * error))
    lines = {name: [(statistics.mean(x for x, _ in found[name, size]),
                     statistics.mean(y for _, y in found[name, size])) for size in sizes]
             for name in db.available(SIZED)}
    print_table("Error against bytes: stored bytes, and mean worst rank error",
                ["k or compression", *lines],
                [[str(size), *(f"{line[i][0]:,.0f}, {line[i][1]:.2g}%" for line in lines.values())]
                 for i, size in enumerate(sizes)])
    plots.log_log(plot_folder / "error-bytes.svg",
                  "Mean worst rank error (%) against stored bytes, on evenly spaced values", lines)
    if db.has_table("flights"):
        error_on_flights(db)
