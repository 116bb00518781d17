"""Times whole processes of Reliquary in turn with the same work in sqlite3."""

import csv
import re
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from ceiling import Ceiling

Row = TypeVar("Row", bytes, list[str])

# SQLite at its best with equal durability. The pragmas print their values, which are not wanted.
SQLITE_SETUP = """.bail on
.output /dev/null
PRAGMA journal_mode = WAL;
PRAGMA synchronous = FULL;
PRAGMA mmap_size = 68719476736;
PRAGMA cache_size = -262144;
.output stdout
"""


@dataclass(frozen=True)
class Process:
    """A command line, and what it reads from standard input."""

    argv: Sequence[str | Path]
    script: str = ""


@dataclass(frozen=True)
class Timing:
    ours: float
    peer: float
    ratio: float  # The median of the peer's time over ours, pair by pair.
    ceiling: float | None = None


def plain(line: bytes) -> list[str]:
    """A row, whichever way it is quoted, and with the peer's floats rounded to hundredths."""
    fields = next(csv.reader([line.decode()]))
    return [f"{float(it):.2f}" if re.fullmatch(r"\d+\.\d+", it) else it for it in fields]


class Bench:
    """The commands, and a directory of databases: NAME.db is ours and NAME.sqlite the peer's."""

    def __init__(self, commands: Path, work: Path, repeats: int) -> None:
        self.commands = commands
        self.work = work
        self.repeats = repeats
        self.has_peer = True
        self.ceiling: Ceiling | None = None
        work.mkdir(exist_ok=True)

    def command(self, name: str, *arguments: str | Path) -> Process:
        return Process([self.commands / name, *arguments])

    def idl(self, database: str, script: str) -> Process:
        path = self.work / f"{database}.db"
        return Process([self.commands / "idm-run", path, "--format", "csv", "--no-header"], script)

    def sql(self, database: str, script: str) -> Process:
        path = self.work / f"{database}.sqlite"
        return Process(["sqlite3", "-init", "/dev/null", "-csv", path], SQLITE_SETUP + script)

    def imports(self, database: str, table: str) -> tuple[Process, Process]:
        file = self.work / f"{table}.csv"
        return (
            self.command("dbimport", self.work / database, table, file),
            self.sql(database, f".import --csv --skip 1 '{file}' {table}\n"),
        )

    def create(self, database: str, memory: str = "1024 MB") -> None:
        self.run(self.command("idm-run", "-e", f'create database "{self.work / database}"'))
        settings = self.work / f"{database}.db" / "reliquary.toml"
        settings.write_text(re.sub("memory = .*", f'memory = "{memory}"', settings.read_text()))

    def both(self, database: str, idl: str, sql: str) -> None:
        self.run(self.idl(database, idl))
        if self.has_peer:
            self.run(self.sql(database, sql))

    def load(self, database: str, *tables: str) -> None:
        for table in tables:
            for process in self.imports(database, table)[: 2 if self.has_peer else 1]:
                self.run(process)
            if self.ceiling:
                types = "price: 'DECIMAL(9,2)'" if table == "sale" else ""
                self.ceiling.load(table, self.work / f"{table}.csv", types)

    def run(self, process: Process) -> float:
        """Returns the seconds that it took. Its output is left for `rows`."""
        (self.work / "script").write_text(process.script)
        with open(self.work / "script", "rb") as script, open(self.work / "rows", "wb") as rows:
            start = time.perf_counter()
            subprocess.run(process.argv, stdin=script, stdout=rows, check=True)
            return time.perf_counter() - start

    def last_rows(self) -> list[bytes]:
        return (self.work / "rows").read_bytes().splitlines()

    def rows(self, process: Process) -> list[bytes]:
        self.run(process)
        return self.last_rows()

    def check_same_rows(
        self, name: str, mine: list[bytes], theirs: list[bytes], ordered: bool
    ) -> None:
        def arrange(rows: Iterable[Row]) -> list[Row]:
            return list(rows) if ordered else sorted(rows)

        if mine and arrange(mine) == arrange(theirs):
            return
        if not mine or arrange(map(plain, mine)) != arrange(map(plain, theirs)):
            raise SystemExit(f"{name}: the rows differ: {len(mine)} here, {len(theirs)} there")

    def compare(self, ours: Process, peer: Process, prepare: Callable[[], None]) -> Timing:
        pairs: list[tuple[float, float]] = []
        # Short cases are noisy and cheap, so they are repeated for at least a second.
        while len(pairs) < self.repeats or sum(mine + theirs for mine, theirs in pairs) < 1:
            prepare()
            pairs.append((self.run(ours), self.run(peer)))
        return Timing(
            statistics.median(mine for mine, _ in pairs),
            statistics.median(theirs for _, theirs in pairs),
            statistics.median(theirs / mine for mine, theirs in pairs),
        )

    def peak_heap(self, process: Process) -> int:
        """The most anonymous memory, in bytes, that it held, sampled every millisecond."""
        peak = 0
        (self.work / "script").write_text(process.script)
        with (
            open(self.work / "script", "rb") as script,
            subprocess.Popen(process.argv, stdin=script, stdout=subprocess.DEVNULL) as child,
        ):
            while child.poll() is None:
                for line in Path(f"/proc/{child.pid}/status").read_text().splitlines():
                    if line.startswith("RssAnon:"):
                        peak = max(peak, int(line.split()[1]) * 1024)
                time.sleep(0.001)
        if child.returncode != 0:
            raise SystemExit(f"{process.argv[0]} failed")
        return peak

    def copy(self, source: str, target: str) -> None:
        """Copies both databases, and syncs them, so that no timed run pays for it."""
        ours, peer = self.work / f"{target}.db", self.work / f"{target}.sqlite"
        shutil.rmtree(ours, ignore_errors=True)
        shutil.copytree(self.work / f"{source}.db", ours)
        subprocess.run(["sync", *ours.iterdir()], check=True)
        if self.has_peer:
            shutil.copyfile(self.work / f"{source}.sqlite", peer)
            subprocess.run(["sync", peer], check=True)

    def packed_sizes(self, database: str) -> tuple[int, int]:
        """The bytes of a copy of each database, at its smallest."""
        self.copy(database, "copy")
        ours = self.work / "copy.db"
        self.run(self.command("dump", ours, "--log", "-o", self.work / "trimmed.tar", "--trim"))
        self.run(self.command("dbpack", ours))
        self.run(self.sql("copy", "VACUUM;"))
        peer = self.work / "copy.sqlite"
        return sum(file.stat().st_size for file in ours.iterdir()), peer.stat().st_size
