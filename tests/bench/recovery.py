"""Dumps and rolling forward, on the database "full" of the Wisconsin workload."""

import shutil
import statistics
from collections.abc import Iterator

from harness import Bench
from wisconsin import EVERYTHING, commits


def time_dump(bench: Bench) -> str:
    archive, copy = bench.work / "full.tar", bench.work / "backup.sqlite"
    dump = bench.command("dump", bench.work / "full", "-o", archive)

    def prepare() -> None:
        archive.unlink(missing_ok=True)
        copy.unlink(missing_ok=True)

    timing = bench.compare(dump, bench.sql("full", f".backup '{copy}'\n"), prepare)
    return (
        f"full dump, uncompressed: {timing.ours * 1000:.0f} ms,"
        f" .backup {timing.peer * 1000:.0f} ms,"
        f" ratio {timing.ratio:.2f}; peak heap {bench.peak_heap(dump) / 1e6:.0f} MB"
    )


def time_rollforward(bench: Bench, name: str, start: str, end: str, rows: int) -> str:
    """From a copy of the database `start` to `end`, which has `rows` changed rows more."""
    log, restored = bench.work / "log.tar.zst", bench.work / "restored.db"
    log.unlink(missing_ok=True)
    bench.run(bench.command("dump", bench.work / end, "--log", "-o", log))
    bench.run(bench.command("dump", bench.work / start, "-o", bench.work / "start.tar"))
    rollforward = bench.command("rollforward", restored, log)

    def load() -> None:
        shutil.rmtree(restored, ignore_errors=True)
        bench.run(bench.command("load", bench.work / "start.tar", restored))

    seconds = []
    for _ in range(bench.repeats):
        load()
        seconds.append(bench.run(rollforward))
    found, wanted = (bench.rows(bench.idl(it, EVERYTHING.idl)) for it in ("restored", end))
    bench.check_same_rows(name, found, wanted, True)
    load()
    return (
        f"rollforward of {name}: {rows / statistics.median(seconds):,.0f} rows a second;"
        f" peak heap {bench.peak_heap(rollforward) / 1e6:.0f} MB"
    )


def measure(bench: Bench, rows: int) -> Iterator[str]:
    yield time_dump(bench)
    yield time_rollforward(bench, "imports and index builds", "empty", "full", rows * 21 // 10)
    bench.run(bench.command("dump", bench.work / "full", "--log", "--trim", "-o", bench.work / "l"))
    bench.copy("full", "copy")
    bulk = "replace a (unique1 = a.unique1 + 1) where a.ten = 3 delete a where a.onepercent = 7"
    bench.run(bench.idl("copy", bulk))
    yield time_rollforward(bench, "a bulk replace and delete", "full", "copy", rows * 11 // 100)
    bench.copy("full", "copy")
    bench.run(bench.idl("copy", commits(rows, 20_000).idl))
    yield time_rollforward(bench, "one-row commits", "full", "copy", 20_000)
