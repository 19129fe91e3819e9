"""Grouped rollups on a server at its default settings, with the plan that each gets."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import plots
from database import Database, progress
from report import PEERS, print_table, ratio, whole
from workloads import events

ROUNDS = 5
FOUR = ["kll", "req", "ull", "cms"]


class Rollup(NamedTuple):
    label: str
    source: str
    group_by: str
    value: str = "delay"
    item: str = "destination"
    with_peers: bool = False


ROLLUPS = [
    Rollup("Flights by hour", "flights", "date_trunc('hour', departed_at)", with_peers=True),
    Rollup("Flights by origin and day", "flights", "origin, departed_at::date", with_peers=True),
    Rollup("Flights by route", "flights", "origin, destination", with_peers=True),
    Rollup("Flights by origin", "flights", "origin"),
    Rollup("Flights by minute", "flights", "departed_at"),
    Rollup("Shuffled flights by hour", "shuffled_flights", "date_trunc('hour', departed_at)"),
    Rollup("Events by hour", "events", "date_trunc('hour', at)", "x", "path", with_peers=True),
    Rollup("Events by minute", "events", "date_trunc('minute', at)", "x", "path"),
]


def queries(db: Database, rollup: Rollup) -> dict[str, str]:
    value, item = rollup.value, rollup.item
    calls = {"sum": [f"sum({value})"],
             **{name: [f"{name}_agg({value})"] for name in ("kll", "req", "exphist")},
             **{name: [f"{name}_agg({item})"] for name in ("ull", "cms", "topk", "theta")}}
    calls["four"] = [calls[name][0] for name in FOUR]
    if rollup.with_peers:
        calls.update(datasketches=[f"kll_double_sketch_build({value})"],
                     tdigest=[f"tdigest({value}, 100)"],
                     hll=[f"hll_add_agg(hll_hash_text({item}))"])

    def query(aggregates: list[str]) -> str:
        names = [f"s{i}" for i in range(len(aggregates))]
        return (f"SELECT {', '.join(f'count({name})' for name in names)} FROM ("
                f"SELECT {', '.join(aggregates)} FROM {rollup.source} GROUP BY {rollup.group_by}"
                f") built ({', '.join(names)})")

    return db.available({name: query(aggregates) for name, aggregates in calls.items()})


def nodes(plan: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield plan
    for child in plan.get("Plans", []):
        yield from nodes(child)


def describe_plan(db: Database, sql: str) -> str:
    """How the rows are grouped, and the most that a process keeps in its hash table."""
    lines = db.rows(f"EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) {sql}")
    steps = list(nodes(json.loads("".join("|".join(line) for line in lines))[0]["Plan"]))
    first = [step for step in steps if step["Node Type"] == "Aggregate"][-1]
    serial = "" if any("Workers Planned" in step for step in steps) else ", serial"
    if first["Strategy"] != "Hashed":
        return f"sorts{serial}"
    processes = [first, *first.get("Workers", [])]
    megabytes = max(process.get("Peak Memory Usage", 0) for process in processes) / 1024
    spills = any(process.get("HashAgg Batches", 1) > 1 for process in processes)
    return f"{megabytes:.0f}{', spills' if spills else ''}{serial}"


def stock_rollups(db: Database, plot_folder: Path) -> None:
    events(db)
    if db.has_table("flights"):
        db.make_table("shuffled_flights", "SELECT * FROM flights ORDER BY random()")
    else:
        progress("  FLIGHTS is not set, so the rows on real data are left out")

    columns = {**{name: name for name in FOUR}, "four": "All four", "topk": "topk",
               "theta": "theta", "exphist": "exphist", "datasketches": "DS KLL",
               "tdigest": "tdigest", "hll": "hll"}
    times, plans, bars = [], [], {}
    for rollup in ROLLUPS:
        if not db.has_table(rollup.source):
            continue
        progress(f"  {rollup.label}")
        work = queries(db, rollup)
        best = db.race(work, ROUNDS)
        over = {name: seconds / best["sum"] for name, seconds in best.items()}
        groups = db.numbers(work["sum"])[0]
        times.append([rollup.label, whole(groups), whole(1000 * best["sum"]),
                      *(ratio(over[name]) if name in over else "" for name in columns)])
        plans.append([rollup.label, *(describe_plan(db, work[name]) if name in work else ""
                                      for name in ["sum", *columns])])
        if rollup.with_peers:
            bars[rollup.label] = {"exsketch": over["kll"], **{
                name: over[name] for name in PEERS if name in over and name != "hll"}}
    print_table("Rollups: time over the same query with `sum`",
                ["Rollup", "Groups", "`sum`, ms", *columns.values()], times)
    print_table("Their plans: parallel and hashed, with the peak MB of a process, unless noted",
                ["Rollup", "`sum`", *columns.values()], plans)
    plots.bars(plot_folder / "rollup-time.svg",
               "A rollup of quantiles at default settings (1 is a plain sum)", bars)
