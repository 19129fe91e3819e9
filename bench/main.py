"""Runs the parts of the benchmark against the server that psql's environment names."""

import argparse
from pathlib import Path

import accuracy
import building
import dashboards
import footprint
import item_types
import keeping
import percentiles
import reading
import rollups
import sets
import top_items
import year
from database import Database, progress

# By the server that they need. scripts/bench has the settings of each.
PARTS = {
    "stock": {
        "rollups": rollups.stock_rollups,
        "keeping": keeping.writing,
        "filling": keeping.filling,
        "lasting": keeping.lasting,
        "year": year.read_year,
        "joins": dashboards.joins,
        "windows": dashboards.windows,
        "spills": dashboards.spilling_frames,
        "planning": dashboards.planning,
    },
    "serial": {
        "build": building.time_over_floor,
        "items": item_types.time_by_type,
        "order": building.input_orders,
        "read": reading.read_rollups,
        "topk": top_items.top_items,
        "theta": sets.sets,
        "kernels": reading.compare_kernels,
        "size": footprint.stored_sizes,
        "growth": footprint.sizes_to_expect,
        "memory": footprint.memory,
        "accuracy": accuracy.accuracy,
        "percentiles": percentiles.choosing,
        "tradeoff": accuracy.error_against_bytes,
    },
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bench")
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--plots", type=Path, default=Path("."))
    parser.add_argument("--server", choices=PARTS, help="without it, only the names are checked")
    arguments = parser.parse_args()
    names = [name for parts in PARTS.values() for name in parts]
    for name in arguments.parts:
        if name not in names:
            raise SystemExit(f"There is no part {name}. ONLY takes: {' '.join(names)}")
    chosen = {name: part for name, part in PARTS.get(arguments.server, {}).items()
              if name in (arguments.parts or names)}
    if not chosen:
        return

    db = Database()
    versions = db.rows("""SELECT extname || ' ' || extversion FROM pg_extension
                          WHERE extname <> 'plpgsql' ORDER BY 1""")
    print(f"\n## The {arguments.server} server\n")
    print(f"PostgreSQL {db.rows('SHOW server_version')[0][0]}; {', '.join(v for v, in versions)}")
    for name, part in chosen.items():
        progress(name)
        part(db, arguments.plots)


if __name__ == "__main__":
    main()
