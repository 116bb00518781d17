"""How time and memory grow: our own times a row, at one size and at ten times that."""

import statistics
from collections.abc import Iterator

import wisconsin
from harness import Bench, Process
from workload import Query, Update

MEMORY = "256 MB"

# Work that holds all its rows, and so must spill at the larger size.
LARGE: list[Query | Update] = [
    Query("sort by text", "retrieve (a.all) order by stringu1", ""),
    Query("many groups", "retrieve (a.stringu1, total = sum(a.unique2 by a.stringu1))", ""),
    Query("count unique", "retrieve (n = count unique(a.stringu1))", ""),
    Query("whole join", "retrieve (a.unique2, b.unique2) where a.stringu1 = b.stringu1", ""),
    Update("replace keys", "replace a (unique2 = a.unique2 + 1)", "", wisconsin.EVERYTHING),
]


def measure(bench: Bench, rows: int) -> Iterator[tuple[str, float, int]]:
    """Each case's seconds and peak heap."""
    wisconsin.build(bench, rows, MEMORY)
    jobs: list[tuple[str, Process, str | None]] = [
        ("import", bench.imports("copy", "a")[0], "empty")
    ]
    for case in wisconsin.cases(rows) + LARGE:
        start = case.start if isinstance(case, Update) else None
        jobs.append((case.name, bench.idl("copy" if start else "full", case.idl), start))
    for name, process, start in jobs:
        times = []
        for _ in range(bench.repeats):
            if start:
                bench.copy(start, "copy")
            times.append(bench.run(process))
        if start:
            bench.copy(start, "copy")
        yield name, statistics.median(times), bench.peak_heap(process)


def report(small: Bench, large: Bench, rows: int) -> None:
    print(f"{rows:,} and {10 * rows:,} rows, with memory = {MEMORY}\n")
    print(f"{'case':16}{'ms':>10}{'ms':>10}{'time a row':>12}{'heap MB':>10}", flush=True)
    before = [seconds for _, seconds, _ in measure(small, rows)]
    for first, (name, seconds, heap) in zip(before, measure(large, 10 * rows)):
        times = f"{first * 1000:10.1f}{seconds * 1000:10.1f}"
        print(f"{name:16}{times}{seconds / first / 10:12.2f}{heap / 1e6:10.0f}", flush=True)
