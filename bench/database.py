"""One connection to the benchmark's server, and timing over it."""

import subprocess
import sys
import time
from collections.abc import Mapping

from report import PEERS

END = "-- end of result"
ROUNDS = 9
STARTED = time.monotonic()


def progress(message: str) -> None:
    print(f"[{time.monotonic() - STARTED:3.0f}s] {message}", file=sys.stderr, flush=True)


class Database:
    def __init__(self) -> None:
        self._psql = subprocess.Popen(
            ["psql", "-XAtq", "--set", "ON_ERROR_STOP=1"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
        )
        self.rows("SET client_min_messages = warning")
        self.installed = {
            name for name, in self.rows("SELECT name FROM pg_available_extensions")
            if name == "exsketch" or name in PEERS
        }
        for name in sorted(self.installed):
            self.rows(f"CREATE EXTENSION IF NOT EXISTS {name}")

    def rows(self, sql: str) -> list[list[str]]:
        assert self._psql.stdin and self._psql.stdout
        self._psql.stdin.write(f"{sql};\n\\echo {END}\n")
        self._psql.stdin.flush()
        rows: list[list[str]] = []
        for line in self._psql.stdout:
            if line.rstrip("\n") == END:
                return rows
            rows.append(line.rstrip("\n").split("|"))
        raise SystemExit(f"The benchmark stopped at: {sql}")

    def numbers(self, sql: str) -> list[float]:
        return [float(field) for field in self.rows(sql)[0]]

    def has_table(self, name: str) -> bool:
        return self.rows(f"SELECT to_regclass('{name}') IS NOT NULL") == [["t"]]

    def has_function(self, name: str) -> bool:
        return bool(self.rows(f"SELECT 1 FROM pg_proc WHERE proname = '{name}'"))

    def make_table(self, name: str, query: str) -> None:
        """Fills it by INSERT, which unlike CREATE TABLE AS leaves it in shared buffers."""
        if self.has_table(name):
            return
        progress(f"  making table {name}")
        self.rows(f"CREATE UNLOGGED TABLE {name} AS {query} WITH NO DATA; SELECT setseed(0.5)")
        self.rows(f"INSERT INTO {name} {query}; VACUUM (FREEZE, ANALYZE) {name}")

    def race(self, queries: Mapping[str, str], rounds: int = ROUNDS) -> dict[str, float]:
        """Each query's best time in seconds. They take turns, so that drift hits all alike."""
        best = dict.fromkeys(queries, float("inf"))
        for _ in range(rounds):
            for name, sql in queries.items():
                started = time.perf_counter()
                self.rows(sql)
                best[name] = min(best[name], time.perf_counter() - started)
        return best

    def available(self, by_extension: Mapping[str, str]) -> dict[str, str]:
        """Drops the entries of peers that are not installed."""
        return {name: sql for name, sql in by_extension.items()
                if name in self.installed or name not in PEERS}
