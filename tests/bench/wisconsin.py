"""Tables after those of the Wisconsin benchmark (Bitton, DeWitt and Turbyfill, 1983)."""

import itertools
import random
import string
from collections.abc import Iterator
from pathlib import Path

from harness import Bench, Timing
from workload import Query, Update, time_cases, time_import

NUMBERS = (
    "unique1 unique2 two four ten twenty onepercent tenpercent twentypct fiftypct"
    " unique3 evenonepct oddonepct"
).split()
STRINGS = ["stringu1", "stringu2", "string4"]
INDEX_IDL = "create nonclustered index on {0} (unique1)\n"
INDEX_SQL = "CREATE INDEX {0}_unique1 ON {0} (unique1);\n"
EVERYTHING = Query("all of a", "retrieve (a.all)", "SELECT * FROM a;")
LETTERS = ["".join(it) for it in itertools.product(string.ascii_uppercase, repeat=4)]


def letters(number: int) -> str:
    return LETTERS[number // len(LETTERS)][1:] + LETTERS[number % len(LETTERS)] + "x" * 45


def row(unique1: int, unique2: int) -> list[int | str]:
    percent = unique1 % 100
    return [
        unique1,
        unique2,
        *(unique1 % divisor for divisor in (2, 4, 10, 20, 100, 10, 5, 2)),
        unique1,
        percent * 2,
        percent * 2 + 1,
        letters(unique1),
        letters(unique2),
        "AHOV"[unique2 % 4] * 4 + "x" * 48,
    ]


def write_csv(path: Path, rows: int, seed: int) -> None:
    shuffled = list(range(rows))
    random.Random(seed).shuffle(shuffled)
    with open(path, "w") as out:
        print(*NUMBERS, *STRINGS, sep=",", file=out)
        for unique2, unique1 in enumerate(shuffled):
            out.write(",".join(map(str, row(unique1, unique2))) + "\n")


def create(bench: Bench, database: str, table: str, keyed: bool) -> None:
    formats = [f"{name} = i4" for name in NUMBERS] + [f"{name} = c52" for name in STRINGS]
    key = f"create unique clustered index on {table} (unique2)" if keyed else ""
    columns = [f"{name} INTEGER" for name in NUMBERS] + [f"{name} TEXT" for name in STRINGS]
    columns[1] += " PRIMARY KEY" if keyed else ""
    idl = f"create {table} ({', '.join(formats)}) {key}"
    bench.both(database, idl, f"CREATE TABLE {table} ({', '.join(columns)});")


def build(bench: Bench, rows: int, memory: str = "1024 MB") -> None:
    """Makes the databases "empty", "unindexed" (with the rows of a) and "full"."""
    for seed, (table, size) in enumerate([("a", rows), ("b", rows), ("bprime", rows // 10)]):
        write_csv(bench.work / f"{table}.csv", size, seed)
    bench.create("empty", memory)
    for table in ("a", "b", "bprime"):
        create(bench, "empty", table, keyed=table != "bprime")
    bench.copy("empty", "unindexed")
    bench.load("unindexed", "a")
    bench.copy("unindexed", "full")
    bench.load("full", "b", "bprime")
    idl, sql = ("".join(map(form.format, "ab")) for form in (INDEX_IDL, INDEX_SQL))
    bench.both("full", idl, sql + "ANALYZE;")


def select(name: str, tables: str, where: str) -> Query:
    """All the columns of the tables. Conditions are written alike in IDL and SQL."""
    targets = ", ".join(f"{table}.all" for table in tables.split(", "))
    return Query(
        name, f"retrieve ({targets}) where {where}", f"SELECT * FROM {tables} WHERE {where};"
    )


def commits(rows: int, count: int = 200) -> Update:
    idl, sql = [], []
    for number in range(rows, rows + count):
        values = [repr(value) for value in row(number, number)]
        targets = (f"{name} = {value}" for name, value in zip(NUMBERS + STRINGS, values))
        idl.append(f"append to a ({', '.join(targets)});\n")
        sql.append(f"INSERT INTO a VALUES ({', '.join(values)});\n")
    return Update("commits", "".join(idl), "".join(sql), select("", "a", f"a.unique1 >= {rows}"))


def cases(rows: int) -> list[Query | Update]:
    def span(column: str) -> str:
        return f"a.{column} >= {rows // 2} and a.{column} < {rows // 2 + rows // 100}"

    tenth_of_b = f"a.unique1 = b.unique1 and b.unique2 < {rows // 10}"
    index_range = select("index range", "a", span("unique1"))
    hundred = "a.two, a.four, a.ten, a.twenty, a.onepercent"
    return [
        Update("index", INDEX_IDL.format("a"), INDEX_SQL.format("a"), index_range, "unindexed"),
        select("scan 1%", "a", "a.onepercent = 7"),
        select("scan 10%", "a", "a.tenpercent = 3"),
        select("range", "a", span("unique2")),
        index_range,
        select("lookup", "a", f"a.unique1 = {rows // 3}"),
        select("join", "a, bprime", "a.unique3 = bprime.unique3"),
        select("join selected", "a, b", tenth_of_b),
        select("three-way join", "a, b, bprime", f"{tenth_of_b} and a.unique3 = bprime.unique3"),
        Query("distinct", f"retrieve unique ({hundred})", f"SELECT DISTINCT {hundred} FROM a;"),
        Query("minimum", "retrieve (least = min(a.unique3))", "SELECT min(unique3) FROM a;"),
        Query(
            "grouped sum",
            "retrieve (a.onepercent, total = sum(a.unique3 by a.onepercent))",
            "SELECT onepercent, sum(unique3) FROM a GROUP BY onepercent;",
        ),
        Query(
            "sort",
            "retrieve (a.unique3, a.unique2) order by unique3",
            "SELECT unique3, unique2 FROM a ORDER BY unique3;",
            ordered=True,
        ),
        commits(rows),
        Update(
            "bulk replace",
            "replace a (twenty = a.twenty + 1) where a.tenpercent = 3",
            "UPDATE a SET twenty = twenty + 1 WHERE tenpercent = 3;",
            EVERYTHING,
        ),
        Update(
            "bulk delete",
            "delete a where a.onepercent = 7",
            "DELETE FROM a WHERE onepercent = 7;",
            EVERYTHING,
        ),
    ]


def measure(bench: Bench, rows: int) -> Iterator[tuple[str, Timing]]:
    build(bench, rows)
    yield "import", time_import(bench, "a", EVERYTHING)
    yield from time_cases(bench, cases(rows))


def import_heap(bench: Bench) -> int:
    bench.copy("empty", "copy")
    return bench.peak_heap(bench.imports("copy", "a")[0])
