"""Runs the benchmark beside sqlite3, and prints how many times faster Reliquary is."""

import argparse
import statistics
import tempfile
from pathlib import Path

import recovery
import wisconsin
from harness import Bench


def report(bench: Bench, rows: int) -> None:
    print(f"{rows:,} rows; medians of at least {bench.repeats} runs of each whole process\n")
    print(f"{'case':16}{'Reliquary ms':>14}{'SQLite ms':>12}{'ratio':>8}", flush=True)
    ratios = []
    for name, timing in wisconsin.measure(bench, rows):
        ratios.append(timing.ratio)
        times = f"{timing.ours * 1000:14.1f}{timing.peer * 1000:12.1f}"
        print(f"{name:16}{times}{timing.ratio:8.2f}", flush=True)
    print(f"{'geometric mean':42}{statistics.geometric_mean(ratios):8.2f}\n")
    print(f"peak heap of the import: {wisconsin.import_heap(bench) / 1e6:.0f} MB")
    for line in recovery.measure(bench, rows):
        print(line, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, required=True, help="where the commands are")
    parser.add_argument("--work", type=Path, required=True, help="where to put the databases")
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=arguments.work) as work:
        bench = Bench(arguments.bin.resolve(), Path(work).resolve(), arguments.repeats)
        report(bench, arguments.rows)


if __name__ == "__main__":
    main()
