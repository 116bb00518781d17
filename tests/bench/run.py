"""Runs the benchmarks beside sqlite3 and DuckDB, and prints how many times faster Reliquary is."""

import argparse
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

import calls
import ceiling
import growth
import orders
import recovery
import wisconsin
from harness import Bench, Timing


def report(title: str, bench: Bench, timings: Iterator[tuple[str, Timing]]) -> None:
    print(f"{title:16}{'Reliquary ms':>14}{'SQLite ms':>12}{'ratio':>8}", end="")
    print(f"{'DuckDB ms':>12}{'ratio':>8}" if bench.ceiling else "", flush=True)
    ratios = []
    for name, it in timings:
        ratios.append(it.ratio)
        line = f"{name:16}{it.ours * 1000:14.1f}{it.peer * 1000:12.1f}{it.ratio:8.2f}"
        if it.ceiling:
            line += f"{it.ceiling * 1000:12.1f}{it.ceiling / it.ours:8.2f}"
        print(line, flush=True)
    print(f"{'geometric mean':42}{statistics.geometric_mean(ratios):8.2f}")
    ours, peer = bench.packed_sizes("full")
    print(f"size, trimmed and packed: {ours / 1e6:.0f} MB; SQLite {peer / 1e6:.0f} MB\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, required=True, help="where the commands are")
    parser.add_argument("--work", type=Path, required=True, help="where to put the databases")
    parser.add_argument("--duckdb", type=Path, help="where @duckdb/node-api is installed")
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--growth", action="store_true", help="compare with ten times the rows")
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    rows = arguments.rows
    with tempfile.TemporaryDirectory(dir=arguments.work) as work:
        first, second = (
            Bench(arguments.bin.resolve(), Path(work).resolve() / name, arguments.repeats)
            for name in ("first", "second")
        )
        if arguments.growth:
            first.has_peer = second.has_peer = False
            growth.report(first, second, rows)
            return
        print(f"{rows:,} rows; medians of at least {first.repeats} runs of each whole process\n")
        with ceiling.start(arguments.duckdb, first.work / "duckdb") as first.ceiling:
            report("Wisconsin", first, wisconsin.measure(first, rows))
        with ceiling.start(arguments.duckdb, second.work / "duckdb") as second.ceiling:
            report("Orders", second, orders.measure(second, rows))
        first.ceiling = None  # Its process has ended.
        print(f"peak heap of the import: {wisconsin.import_heap(first) / 1e6:.0f} MB")
        for name, it in calls.measure(first, rows):
            times = f"{it.ours * 1000:.0f} ms, SQLite {it.peer * 1000:.0f} ms"
            print(f"{name}: {times}, ratio {it.ratio:.2f}", flush=True)
        for line in recovery.measure(first, rows):
            print(line, flush=True)


if __name__ == "__main__":
    main()
