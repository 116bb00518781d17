"""What a workload is, and how one is measured."""

from collections.abc import Iterator
from dataclasses import dataclass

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
    bench.check_same_rows(query.name, ours, peer, query.ordered)
    return bench.compare(ours, peer, lambda: None)


def check_copy(bench: Bench, name: str, check: Query) -> None:
    ours, peer = bench.idl("copy", check.idl), bench.sql("copy", check.sql)
    bench.check_same_rows(name, ours, peer, check.ordered)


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
