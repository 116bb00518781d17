"""DuckDB, as the ceiling for queries: two threads, warm, and timed inside its own process."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class Ceiling:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self.process = process

    def run(self, sql: str) -> float:
        """Returns the seconds that it took."""
        assert self.process.stdin and self.process.stdout
        print(sql, file=self.process.stdin, flush=True)
        return float(self.process.stdout.readline())

    def load(self, table: str, file: Path, types: str = "") -> None:
        options = f", types = {{{types}}}" if types else ""
        self.run(f"CREATE TABLE {table} AS FROM read_csv('{file}', nullstr = '\\N'{options})")
        self.run("CHECKPOINT")

    def query(self, sql: str, output: Path) -> float:
        return self.run(f"COPY ({sql.rstrip(';')}) TO '{output}' (HEADER false)")


@contextmanager
def start(modules: Path | None, file: Path) -> Iterator[Ceiling | None]:
    """Nothing if DuckDB has not been installed under `modules`."""
    if modules is None or not (modules / "node_modules/@duckdb/node-api").exists():
        yield None
        return
    argv: list[str | Path] = ["node", Path(__file__).with_suffix(".mjs"), modules.resolve(), file]
    with subprocess.Popen(argv, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as node:
        yield Ceiling(node)
