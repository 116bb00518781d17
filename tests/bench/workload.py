"""What a workload is, and how one is measured."""

import statistics
from collections.abc import Iterator
from dataclasses import dataclass, replace

from harness import Bench, Timing


@dataclass(frozen=True)
class Query:
    name: str
    idl: str
    sql: str
    ordered: bool = False


@dataclass(frozen=True)
class Update:
    """It runs on a fresh copy of the database `start`, and `check` then compares the results."""

    name: str
    idl: str
    sql: str
    check: Query
    start: str = "full"


def time_query(bench: Bench, query: Query) -> Timing:
    ours, peer = bench.idl("full", query.idl), bench.sql("full", query.sql)
    mine = bench.rows(ours)
    bench.check_same_rows(query.name, mine, bench.rows(peer), query.ordered)
    timing = bench.compare(ours, peer, lambda: None)
    if not bench.ceiling:
        return timing
    output = bench.work / "rows"
    times = []
    for _ in range(bench.repeats + 1):
        output.unlink()
        times.append(bench.ceiling.query(query.sql, output))
    bench.check_same_rows(f"{query.name} in DuckDB", mine, bench.last_rows(), query.ordered)
    return replace(timing, ceiling=statistics.median(times[1:]))


def check_copy(bench: Bench, name: str, check: Query) -> None:
    ours, peer = bench.idl("copy", check.idl), bench.sql("copy", check.sql)
    bench.check_same_rows(name, bench.rows(ours), bench.rows(peer), check.ordered)


def time_import(bench: Bench, table: str, check: Query) -> Timing:
    timing = bench.compare(*bench.imports("copy", table), lambda: bench.copy("empty", "copy"))
    check_copy(bench, "import", check)
    return timing


def time_update(bench: Bench, update: Update) -> Timing:
    ours, peer = bench.idl("copy", update.idl), bench.sql("copy", update.sql)
    timing = bench.compare(ours, peer, lambda: bench.copy(update.start, "copy"))
    check_copy(bench, update.name, update.check)
    return timing


def time_cases(bench: Bench, cases: list[Query | Update]) -> Iterator[tuple[str, Timing]]:
    for case in cases:
        if isinstance(case, Query):
            yield case.name, time_query(bench, case)
        else:
            yield case.name, time_update(bench, case)
