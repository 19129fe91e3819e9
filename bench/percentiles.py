"""The types for percentiles beside tdigest: errors, bytes, ties and repeatability."""

import statistics
from pathlib import Path
from typing import NamedTuple

from database import Database, progress
from report import print_table, whole
from workloads import LOG_NORMAL

VALUES = 1_000_000
FEW_VALUES = 2000
TRIALS = 3
RANKS = "'{0.5, 0.75, 0.9, 0.95, 0.99, 0.995, 0.999}'::float8[]"
SMOOTH = {"log-normal": LOG_NORMAL, "Pareto": "1 / (1 - random())"}
TIED = f"ceil(20 * {LOG_NORMAL})"


class Subject(NamedTuple):
    extension: str
    build: str
    read: str


SUBJECTS = [
    *(Subject("exsketch", f"{family}_agg(x)", f"{family}_{reader}")
      for family in ("exphist", "req", "kll") for reader in ("quantiles", "quantiles_cont")),
    Subject("tdigest", "tdigest(x, 100)", "tdigest_percentile"),
]


class Trial(NamedTuple):
    value_errors: list[float]
    rank_errors: list[float]
    size: float


def draw(db: Database, value: str, count: int, trial: int) -> None:
    """The distinct values, each with the ranks that it spans, are indexed to look answers up."""
    db.rows(f"""DROP TABLE IF EXISTS drawn, spans, truths; SELECT setseed({trial} / 1000.0);
        CREATE UNLOGGED TABLE drawn AS SELECT {value} AS x FROM generate_series(1, {count});
        CREATE UNLOGGED TABLE spans AS
        SELECT x, (sum(count(*)) OVER (ORDER BY x) / {count})::float8 AS through
        FROM drawn GROUP BY x;
        CREATE INDEX ON spans (x);
        CREATE UNLOGGED TABLE truths AS
        SELECT percentile_disc({RANKS}) WITHIN GROUP (ORDER BY x) AS exact FROM drawn""")


def measure(db: Database, subject: Subject) -> Trial:
    def rank_of(comparison: str) -> str:
        return f"(SELECT through FROM spans WHERE x {comparison} answer ORDER BY x DESC LIMIT 1)"

    rows = db.rows(f"""
        WITH built (s) AS MATERIALIZED (SELECT {subject.build} FROM drawn)
        SELECT abs(answer / truth - 1), greatest({rank_of("<")} - rank, rank - {rank_of("<=")}, 0),
               pg_column_size(s)
        FROM built, truths, unnest({RANKS}, exact, (SELECT {subject.read}(s, {RANKS}) FROM built))
             asked (rank, truth, answer)""")
    return Trial([float(row[0]) for row in rows], [float(row[1]) for row in rows],
                 float(rows[0][2]))


def is_repeatable(db: Database, subject: Subject) -> bool:
    return db.rows(f"""SELECT (SELECT {subject.build}::text FROM drawn) =
        (SELECT {subject.build}::text FROM (SELECT x FROM drawn ORDER BY x) sorted)""") == [["t"]]


def percent(share: float) -> str:
    return f"{100 * share:.2g}%" if share < 0.1 else f"{share:.0%}"


def choosing(db: Database, _plot_folder: Path) -> None:
    subjects = [subject for subject in SUBJECTS if subject.extension in db.installed]

    def trials(value: str, count: int) -> dict[Subject, list[Trial]]:
        found: dict[Subject, list[Trial]] = {subject: [] for subject in subjects}
        for trial in range(TRIALS):
            draw(db, value, count, trial)
            for subject in subjects:
                found[subject].append(measure(db, subject))
        return found

    for name, value in {**SMOOTH, "tied": TIED}.items():
        progress(f"  {name}")
        few, many = trials(value, FEW_VALUES), trials(value, VALUES)
        rows = []
        for subject in subjects:
            errors = [error for trial in many[subject] for error in trial.value_errors]
            rows.append([
                f"`{subject.read}`", percent(max(errors)), percent(statistics.mean(errors)),
                percent(max(max(trial.rank_errors) for trial in many[subject])),
                f"{errors.count(0)} of {len(errors)}",
                *(whole(statistics.mean(trial.size for trial in each[subject]))
                  for each in (few, many)),
                "yes" if is_repeatable(db, subject) else "no"])
        print_table(f"p50 to p99.9 of {whole(VALUES)} {name} values, in {TRIALS} trials",
                    ["Reader", "Error in value, worst", "Mean", "In rank, worst", "Exact",
                     f"Bytes for {whole(FEW_VALUES)}", "For all", "The same when sorted"], rows)
    db.rows("DROP TABLE drawn, spans, truths")
