"""How wrong the answers are, and how often the bounds hold."""

import math
import statistics
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import plots
from database import Database, progress
from report import peers, print_table, whole
from workloads import REQ

VALUES = 1_000_000
TRIALS = 6
TAIL_RANKS = (0.5, 0.99, 0.999)
EVEN_RANKS = "ARRAY(SELECT i / 200.0::float8 FROM generate_series(1, 199) i)"

# Just past each doubling of a KLL's budget, where compacting by halves is at its worst.
COUNTS = sorted([575 * 2 ** j + 1 for j in range(14)] + [100_000, VALUES, 5_000_000])

# The position in sorted order of row i of n, for each order but the shuffled one.
ORDERS = {"sorted": "i", "reversed": "{n} + 1 - i",
          "periodic": "(i - 1)::bigint * 7919 % {n} + 1"}


class Subject(NamedTuple):
    extension: str
    build: str
    read: str


def subjects(size: int) -> dict[str, Subject]:
    """With that k or compression."""
    return {
        "`kll_quantile`": Subject("exsketch", f"kll_agg(x, {size})", "kll_quantiles"),
        "`kll_quantile_cont` of float4":
            Subject("exsketch", f"kll_agg(x::real, {size})", "kll_quantiles_cont"),
        "DS": Subject("datasketches", f"kll_double_sketch_build(x, {size})",
                      "kll_double_sketch_get_quantiles"),
        "tdigest": Subject("tdigest", f"tdigest(x, {size})", "tdigest_percentile"),
    }


def installed(db: Database, size: int = 200) -> dict[str, Subject]:
    return {name: it for name, it in subjects(size).items() if it.extension in db.installed}


def value_at(position: str, count: int) -> str:
    """A log-logistic distribution: smooth and skewed as latencies are, and easy to invert."""
    return f"sqrt(({position})::float8 / ({count} + 1 - ({position})))"


def position_of(value: str, count: int) -> str:
    return f"(({count} + 1) / (1 + 1 / ({value})::float8 ^ 2))"


def shuffle(db: Database, count: int, trial: int) -> None:
    db.rows(f"""DROP TABLE IF EXISTS sample; SELECT setseed({trial} / 1000.0);
        CREATE UNLOGGED TABLE sample AS
        SELECT (row_number() OVER () * 1000 / ({count} + 1))::int AS part,
               {value_at("i", count)} AS x
        FROM (SELECT i FROM generate_series(1, {count}) i ORDER BY random()) shuffled""")


def measure(db: Database, query: str, read: str, count: int) -> tuple[float, float]:
    """The worst of 199 rank errors, and the bytes. An item covers one count-th of the ranks."""
    position = position_of("value", count)
    error, size = db.numbers(f"""
        WITH sketch (s) AS MATERIALIZED ({query})
        SELECT max(greatest(rank - {position} / {count}, ({position} - 1) / {count} - rank, 0)),
               max(pg_column_size(s))
        FROM sketch, unnest((SELECT {read}(s, {EVEN_RANKS}) FROM sketch),
                            {EVEN_RANKS}) AS answers (value, rank)""")
    return error, size


def percent(value: float) -> str:
    return f"{100 * value:.2g}%"


def means(trials: list[tuple[float, float]]) -> tuple[float, float]:
    return statistics.mean(error for error, _ in trials), statistics.mean(n for _, n in trials)


def error_and_bytes(trials: list[tuple[float, float]]) -> str:
    error, size = means(trials)
    return f"{percent(error)}, {whole(size)}"


def sweep(db: Database) -> None:
    rows = []
    for count in COUNTS:
        progress(f"  {count:,} values")
        found = defaultdict(list)
        for trial in range(max(1, min(20, 1_300_000 // count))):
            shuffle(db, count, trial)
            for name, it in installed(db).items():
                found[name].append(measure(db, f"SELECT {it.build} FROM sample", it.read, count))
        ordered = [measure(db, f"""SELECT kll_agg({value_at(position.format(n=count), count)})
                                   FROM (SELECT generate_series(1, {count}) AS i) series""",
                           "kll_quantiles", count)[0] for position in ORDERS.values()]
        rows.append([whole(count), *map(error_and_bytes, found.values()), percent(max(ordered))])
    print_table("Mean worst rank error and stored bytes, at a k or compression of 200",
                ["Shuffled values", *installed(db),
                 f"`kll_quantile`, worst of {', '.join(ORDERS)}"], rows)


def history_rows(db: Database) -> list[list[str]]:
    parts = "(SELECT kll_agg(x) AS s FROM sample GROUP BY part ORDER BY part) parts"
    queries = {
        "`kll_agg` in parallel": "SELECT s FROM in_parallel",
        "`kll_merge_agg` of 1,000 parts": f"SELECT kll_merge_agg(s) FROM {parts}",
        "a chain of 1,000 merges": f"SELECT each_merge(s) FROM {parts}",
    }
    readers = {"exsketch": "req_quantiles", "datasketches": "req_float_sketch_get_quantiles"}
    ranks = f"ARRAY{list(TAIL_RANKS)}::float8[]"
    worst = defaultdict(list)
    squares: dict[float, dict[str, float]] = {rank: defaultdict(float) for rank in TAIL_RANKS}
    for trial in range(TRIALS):
        progress(f"  merges and tails, trial {trial + 1} of {TRIALS}")
        shuffle(db, VALUES, trial)
        db.rows("""SET max_parallel_workers_per_gather = 1; SET parallel_setup_cost = 0;
            DROP TABLE IF EXISTS in_parallel;
            CREATE UNLOGGED TABLE in_parallel AS SELECT kll_agg(x) AS s FROM sample;
            RESET max_parallel_workers_per_gather; RESET parallel_setup_cost""")
        for label, query in queries.items():
            worst[label].append(measure(db, query, "kll_quantiles", VALUES))
        for name, sql in db.available(REQ).items():
            answers = db.rows(f"""SELECT {position_of("value", VALUES)} / {VALUES}
                FROM unnest((SELECT {readers[name]}({sql}, {ranks}) FROM sample)) value""")
            for rank, (found,) in zip(TAIL_RANKS, answers):
                squares[rank][name] += (float(found) - rank) ** 2 / TRIALS
    rows = [[f"KLL of {VALUES:,} values by {label}: mean worst rank error",
             f"**{percent(means(found)[0])}**", ""] for label, found in worst.items()]
    for rank, by_name in squares.items():
        rms = {name: math.sqrt(square) for name, square in by_name.items()}
        rows.append([f"REQ of {VALUES:,} values: RMS rank error at {rank}",
                     f"**{percent(rms['exsketch'])}**", peers(rms, percent)])
    return rows


def tie_rows(db: Database) -> list[list[str]]:
    rows = []
    for family, distinct in (("kll", 575), ("req", 71)):
        exact = db.rows(f"""
            WITH tied AS (SELECT part, floor(x * 1000)::int % {distinct} AS x FROM sample),
                 parts AS (SELECT {family}_agg(x) AS s FROM tied GROUP BY part)
            SELECT {family}_quantiles(each_merge(s), {EVEN_RANKS})
                   = (SELECT percentile_disc({EVEN_RANKS}) WITHIN GROUP (ORDER BY x::float8)
                      FROM tied)
            FROM parts""") == [["t"]]
        rows.append([f"{family.upper()} of {distinct} distinct values, through 1,000 merges",
                     "**exact**" if exact else "**not exact**", ""])
    return rows


def bounds_rows(db: Database) -> list[list[str]]:
    progress("  bounds")
    width = db.numbers("""
        SELECT (upper - lower) / 3000
        FROM (SELECT each_merge(s ORDER BY part) AS s
              FROM (SELECT (i - 1) / 100 AS part, req_agg(300001 - i) AS s
                    FROM generate_series(1, 300000) i GROUP BY 1) parts) chained,
             req_quantile_bounds(s, 0.99)""")[0]
    rows = [["Width of REQ's p99 bounds after 3,000 merges of falling values, over the tail",
             f"**{percent(width)}**", ""]]
    db.make_table("shuffles", """SELECT kll, req FROM generate_series(1, 300) trial, LATERAL (
        SELECT kll_agg(x) AS kll, req_agg(x) AS req
        FROM (SELECT x FROM generate_series(1, 20000) x
              ORDER BY hashint4extended(x, trial)) shuffled) built""")
    for family in ("kll", "req"):
        shares = [db.numbers(f"""SELECT min(share) FROM (
            SELECT avg((r / 200.0 BETWEEN lower - 1e-12 AND upper + 1e-12)::int) AS share
            FROM shuffles, generate_series(1, 199) r,
                 {family}_rank_bounds({family}, r * 100, {confidence})
            GROUP BY r) ranks""")[0] for confidence in (0.8, 0.9, 0.99)]
        rows.append([f"`{family}_rank_bounds` at 80%, 90% and 99%: coverage at the worst rank",
                     ", ".join(f"**{100 * share:.0f}%**" for share in shares), ""])
    return rows


def coverage_row(function: str, share: float) -> list[str]:
    return [f"`{function}` at 99%: share that holds the truth", f"**{100 * share:.1f}%**", ""]


def ull_rows(db: Database) -> list[list[str]]:
    rows = []
    covered = []
    for count, trials in ((300, 2000), (3000, 2000), (100_000, 600)):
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
                     f"**{figures['exsketch']:.2f}**", peers(figures, "{:.2f}".format)])
    wrong = db.numbers("""SELECT count(*) FILTER (WHERE round(estimate) <> i) FROM (
        SELECT i, ull_estimate(ull_agg(i) OVER (ORDER BY i)) AS estimate
        FROM generate_series(1, 1000) i) growing""")[0]
    rows.append(["ULL at p=14: counts from 1 to 1,000 that round wrong", f"**{wrong:.0f}**", ""])
    return rows + [coverage_row("ull_bounds", statistics.mean(covered))]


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
             f"**{matches:.0f}**", ""],
            coverage_row("cms_bounds", covered)]


def accuracy(db: Database, _plot_folder: Path) -> None:
    db.rows("""CREATE OR REPLACE AGGREGATE each_merge(kll) (SFUNC = kll_merge, STYPE = kll);
               CREATE OR REPLACE AGGREGATE each_merge(req) (SFUNC = req_merge, STYPE = req)""")
    sweep(db)
    print_table("Accuracy", ["Work", "exsketch", "Peers"],
                history_rows(db) + tie_rows(db) + bounds_rows(db) + ull_rows(db) + cms_rows(db))


def error_on_flights(db: Database) -> None:
    """Real values, with ties. An answer errs by how far its true ranks lie from the one asked."""
    db.make_table("delay_counts", "SELECT delay, count(*) AS n FROM flights GROUP BY 1")
    rows = []
    for name, size in [("`kll_quantile`", 200), ("DS", 200), ("tdigest", 200), ("tdigest", 800)]:
        it = subjects(size)[name]
        if it.extension not in db.installed:
            continue
        stored, error = db.numbers(f"""
            WITH sketch (s) AS MATERIALIZED (
                SELECT {it.build} FROM (SELECT delay::float8 AS x FROM flights) delays)
            SELECT max(pg_column_size(s)), max(greatest(below - rank, rank - up_to, 0))
            FROM sketch, unnest((SELECT {it.read}(s, {EVEN_RANKS}) FROM sketch),
                                {EVEN_RANKS}) AS answers (value, rank),
                 LATERAL (SELECT sum(n * (delay < value)::int) / sum(n) AS below,
                                 sum(n * (delay <= value)::int) / sum(n) AS up_to
                          FROM delay_counts) truth""")
        rows.append([f"{name}, {size}", whole(stored), percent(error)])
    print_table("All flight delays in one sketch",
                ["Sketch, and k or compression", "Bytes", "Worst rank error"], rows)


def error_against_bytes(db: Database, plot_folder: Path) -> None:
    sizes = (50, 100, 200, 400, 800)
    found = defaultdict(list)
    for trial in range(TRIALS // 2):
        progress(f"  trial {trial + 1} of {TRIALS // 2}")
        shuffle(db, VALUES, trial)
        for size in sizes:
            for name, it in installed(db, size).items():
                found[name, size].append(
                    measure(db, f"SELECT {it.build} FROM sample", it.read, VALUES))
    print_table(f"Mean worst rank error and stored bytes, for {VALUES:,} values",
                ["k or compression", *installed(db)],
                [[str(size), *(error_and_bytes(found[name, size]) for name in installed(db))]
                 for size in sizes])
    plots.log_log(plot_folder / "error-bytes.svg",
                  "Mean worst rank error (%) against stored bytes, on smooth and skewed values",
                  {it.extension + ", cont" * it.read.endswith("cont"):
                   [(stored, 100 * error)
                    for error, stored in (means(found[name, size]) for size in sizes)]
                   for name, it in installed(db).items()})
    if db.has_table("flights"):
        error_on_flights(db)
