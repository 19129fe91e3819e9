"""Runs the parts of the benchmark against the server that psql's environment names."""

import argparse
from pathlib import Path

import accuracy
import building
import footprint
import reading
from database import Database, progress

PARTS = {
    "build": building.time_over_floor,
    "order": building.input_orders,
    "parallel": building.parallel_gain,
    "read": reading.read_rollups,
    "kernels": reading.compare_kernels,
    "size": footprint.stored_sizes,
    "memory": footprint.memory,
    "growth": footprint.growth,
    "accuracy": accuracy.accuracy,
    "tradeoff": accuracy.error_against_bytes,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bench")
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--plots", type=Path, default=Path("."))
    parser.add_argument("--check", action="store_true", help="only check the names of the parts")
    arguments = parser.parse_args()
    for part in arguments.parts:
        if part not in PARTS:
            raise SystemExit(f"There is no part {part}. ONLY takes: {' '.join(PARTS)}")
    if arguments.check:
        return

    db = Database()
    versions = db.rows("""SELECT extname || ' ' || extversion FROM pg_extension
                          WHERE extname <> 'plpgsql' ORDER BY 1""")
    print(f"PostgreSQL {db.rows('SHOW server_version')[0][0]}; {', '.join(v for v, in versions)}")
    for part in arguments.parts or PARTS:
        progress(part)
        PARTS[part](db, arguments.plots)


if __name__ == "__main__":
    main()
