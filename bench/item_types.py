"""What a distinct count costs for each type of item."""

from pathlib import Path
from typing import NamedTuple

from database import Database, progress
from report import peers, print_table, ratio
from workloads import build_query

ROWS = 2_000_000
ROUNDS = 7
ID = "(random() * 1e9)::int"


class ItemType(NamedTuple):
    label: str
    columns: str
    item: str = "v"


ITEM_TYPES = {
    "uuids": ItemType("uuid", "md5(i::text)::uuid AS v"),
    "instants": ItemType(
        "timestamptz", "timestamptz '2026-01-01' + random() * interval '365 days' AS v"),
    "addresses": ItemType("inet", f"inet '0.0.0.0' + {ID} AS v"),
    "whole_numerics": ItemType("numeric, whole", f"{ID}::numeric AS v"),
    "prices": ItemType("numeric, two decimals", "round(random()::numeric * 1e5, 2) AS v"),
    "pairs": ItemType("a row of two integers", f"{ID} AS a, {ID} % 1000 AS b", "(a, b)"),
}


def time_by_type(db: Database, _plot_folder: Path) -> None:
    rows = []
    for name, kind in ITEM_TYPES.items():
        progress(f"  {kind.label}")
        db.make_table(name, f"SELECT {kind.columns} FROM generate_series(1, {ROWS}) i")
        work = db.available({"floor": f"count({kind.item})", "exsketch": f"ull_agg({kind.item})",
                             "hll": f"hll_add_agg(hll_hash_any({kind.item}), 14, 6)"})
        times = db.race({who: build_query(sql, name) for who, sql in work.items()}, ROUNDS)
        over = {who: seconds / times["floor"] for who, seconds in times.items()}
        rows.append([kind.label, f"{times['floor'] / ROWS * 1e9:.0f}",
                     f"**{ratio(over['exsketch'])}**", peers(over, ratio)])
        db.rows(f"DROP TABLE {name}")
    print_table("`ull_agg` by the item's type: time over `count`",
                ["Item", "`count`, ns a row", "exsketch", "Peers"], rows)
