"""Plain SVG plots."""

import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

WIDTH = 720
RIGHT = WIDTH - 50
TOP = 60
COLOURS = {"exsketch": "#0b6e4f", "exsketch, cont": "#3cb371", "datasketches": "#d98324",
           "tdigest": "#9467bd"}


def text(x: float, y: float, content: str, anchor: str = "start", colour: str = "#222") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{content}</text>'


def line(points: Sequence[tuple[float, float]], colour: str, width: int = 1) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def save(path: Path, title: str, height: float, names: set[str], shapes: list[str]) -> None:
    legend = [text(20 + 130 * i, 42, f"■ {name}", colour=COLOURS[name])
              for i, name in enumerate(name for name in COLOURS if name in names)]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height:.0f}"'
        ' font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<g font-size="14" font-weight="bold">{text(20, 22, title)}</g>',
        *legend, *shapes, "</svg>\n"]), encoding="utf-8")


def bars(path: Path, title: str, groups: Mapping[str, Mapping[str, float]]) -> None:
    left = 180
    scale = (RIGHT - left) / max(max(group.values()) for group in groups.values())
    shapes = []
    y = TOP
    for label, group in groups.items():
        shapes.append(text(left - 8, y + 11, label, "end"))
        for name, value in group.items():
            shapes.append(f'<rect x="{left}" y="{y}" width="{value * scale:.1f}" height="13"'
                          f' fill="{COLOURS[name]}"/>')
            shapes.append(text(left + value * scale + 5, y + 11, f"{value:.2f}"))
            y += 15
        y += 10
    shapes.append(line([(left + scale, TOP - 5), (left + scale, y - 5)], "#222"))
    save(path, title, y + 10, {name for group in groups.values() for name in group}, shapes)


def log_axis(values: Sequence[float], start: float,
             end: float) -> tuple[Callable[[float], float], list[float]]:
    """A mapping onto pixels, and ticks at 1, 2 and 5 times the powers of ten."""
    low, high = min(values) / 1.3, max(values) * 1.3
    ticks = [step * 10.0 ** power for power in range(-4, 7) for step in (1, 2, 5)]
    return (lambda value: start + (end - start) * math.log(value / low) / math.log(high / low),
            [tick for tick in ticks if low <= tick <= high])


def log_log(path: Path, title: str, series: Mapping[str, Sequence[tuple[float, float]]]) -> None:
    left, bottom = 70, 380
    points = [point for one in series.values() for point in one]
    to_x, x_ticks = log_axis([x for x, _ in points], left, RIGHT)
    to_y, y_ticks = log_axis([y for _, y in points], bottom, TOP)
    shapes = []
    for tick in x_ticks:
        shapes += [line([(to_x(tick), TOP), (to_x(tick), bottom)], "#ddd"),
                   text(to_x(tick), bottom + 16, f"{tick:,.0f}", "middle")]
    for tick in y_ticks:
        shapes += [line([(left, to_y(tick)), (RIGHT, to_y(tick))], "#ddd"),
                   text(left - 6, to_y(tick) + 4, f"{tick:g}", "end")]
    for name, one in series.items():
        shapes.append(line([(to_x(x), to_y(y)) for x, y in one], COLOURS[name], 2))
        shapes += [f'<circle cx="{to_x(x):.1f}" cy="{to_y(y):.1f}" r="4" fill="{COLOURS[name]}"/>'
                   for x, y in one]
    save(path, title, bottom + 30, set(series), shapes)
