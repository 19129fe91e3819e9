"""Markdown tables."""

from collections.abc import Callable, Mapping, Sequence

PEERS = {"datasketches": "DS", "hll": "hll", "tdigest": "tdigest", "topn": "topn"}


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print(f"\n### {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |", flush=True)


def peers(figures: Mapping[str, float], show: Callable[[float], str]) -> str:
    return ", ".join(f"{label} {show(figures[name])}"
                     for name, label in PEERS.items() if name in figures)


def ratio(value: float) -> str:
    return f"{value:.2f}"


def whole(value: float) -> str:
    return f"{value:,.0f}"
