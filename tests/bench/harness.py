"""Times whole processes of Reliquary in turn with the same work in sqlite3."""

import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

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


class Bench:
    """The commands, and a directory of databases: NAME.db is ours and NAME.sqlite the peer's."""

    def __init__(self, commands: Path, work: Path, repeats: int) -> None:
        self.commands = commands
        self.work = work
        self.repeats = repeats

    def command(self, name: str, *arguments: str | Path) -> Process:
        return Process([self.commands / name, *arguments])

    def idl(self, database: str, script: str) -> Process:
        path = self.work / f"{database}.db"
        return Process([self.commands / "idm-run", path, "--format", "csv", "--no-header"], script)

    def sql(self, database: str, script: str) -> Process:
        path = self.work / f"{database}.sqlite"
        return Process(["sqlite3", "-init", "/dev/null", "-csv", path], SQLITE_SETUP + script)

    def run(self, process: Process) -> float:
        """Returns the seconds that it took. Its output is left for `rows`."""
        (self.work / "script").write_text(process.script)
        with open(self.work / "script", "rb") as script, open(self.work / "rows", "wb") as rows:
            start = time.perf_counter()
            subprocess.run(process.argv, stdin=script, stdout=rows, check=True)
            return time.perf_counter() - start

    def rows(self, process: Process) -> list[bytes]:
        self.run(process)
        return (self.work / "rows").read_bytes().splitlines()

    def check_same_rows(self, name: str, ours: Process, peer: Process, ordered: bool) -> None:
        mine, theirs = self.rows(ours), self.rows(peer)
        if not mine or (mine != theirs if ordered else sorted(mine) != sorted(theirs)):
            raise SystemExit(f"{name}: the rows differ: {len(mine)} here, {len(theirs)} in SQLite")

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
        with subprocess.Popen(process.argv, stdout=subprocess.DEVNULL) as child:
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
        shutil.copyfile(self.work / f"{source}.sqlite", peer)
        subprocess.run(["sync", peer, *ours.iterdir()], check=True)
