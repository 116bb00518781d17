"""Sales as users have them: skewed text keys, text of ragged length, dates and decimals."""

import csv
import itertools
import random
from collections.abc import Iterator
from datetime import date, timedelta

from harness import Bench, Timing
from workload import Query, Update, time_cases, time_import

TABLES = {
    "sale": {
        "id": ("i8", "INTEGER PRIMARY KEY"),
        "customer": ("c60", "TEXT"),
        "product": ("c40", "TEXT"),
        "region": ("c20", "TEXT"),
        "day": ("date", "TEXT"),
        "quantity": ("i4", "INTEGER"),
        "price": ("decimal(9,2)", "REAL"),
        "remark": ("vc400", "TEXT"),
    },
    "customer": {"name": ("c60", "TEXT"), "city": ("c40", "TEXT"), "credit": ("i4", "INTEGER")},
}
INDEX_IDL = "create nonclustered index on sale (customer)\n"
INDEX_SQL = "CREATE INDEX sale_customer ON sale (customer);\n"
EVERYTHING = Query("all sales", "retrieve (sale.all)", "SELECT * FROM sale;")
RARE = "zq rare customer"


def phrases(rng: random.Random, count: int, words: int) -> list[str]:
    """Distinct made-up phrases, of one word up to so many."""
    syllables = [a + b for a in "bcdfghklmnprstvw" for b in ("a", "e", "i", "o", "u", "é", "ar")]
    found: dict[str, None] = {}
    while len(found) < count:
        lengths = [rng.randint(1, 4) for _ in range(rng.randint(1, words))]
        found[" ".join("".join(rng.choices(syllables, k=length)) for length in lengths)] = None
    return list(found)


def skewed(rng: random.Random, values: list[str], count: int) -> list[str]:
    """By Zipf's law: the nth value is drawn 1/n as often as the first."""
    weights = itertools.accumulate(1 / rank for rank in range(1, len(values) + 1))
    return rng.choices(values, cum_weights=list(weights), k=count)


def write_files(bench: Bench, rows: int) -> None:
    rng = random.Random(1)
    names = phrases(rng, rows // 10, 3)
    prose = " ".join(skewed(rng, phrases(rng, 20000, 1), 400000)).replace("ar ", "ar, ", 3000)
    days = [date(2020, 1, 1) + timedelta(day) for day in range(2000)]
    buyers = skewed(rng, names, rows)
    buyers[rows // 3] = RARE
    products = skewed(rng, phrases(rng, 5000, 2), rows)
    regions = skewed(rng, phrases(rng, 12, 1), rows)
    with open(bench.work / "sale.csv", "w", encoding="utf-8", newline="") as file:
        out = csv.writer(file, lineterminator="\n")
        out.writerow(TABLES["sale"])
        for at in range(rows):
            start = rng.randrange(len(prose))
            end = start + min(int(rng.expovariate(1 / 40)), 400)
            day = days[min(at * len(days) // rows + rng.randrange(30), len(days) - 1)]
            price = f"{rng.lognormvariate(3, 1):.2f}"
            keys = [at + 1, buyers[at], products[at], regions[at]]
            out.writerow([*keys, day, rng.randint(1, 20), price, prose[start:end].strip()])
    with open(bench.work / "customer.csv", "w", encoding="utf-8", newline="") as file:
        out = csv.writer(file, lineterminator="\n")
        out.writerow(TABLES["customer"])
        cities = skewed(rng, phrases(rng, 800, 2), len(names))
        out.writerows([name, city, rng.randrange(10000)] for name, city in zip(names, cities))


def build(bench: Bench, rows: int) -> None:
    """Makes the databases "empty", "unindexed" and "full"."""
    write_files(bench, rows)
    bench.create("empty")
    for table, columns in TABLES.items():
        formats = ", ".join(f"{name} = {ours}" for name, (ours, _) in columns.items())
        types = ", ".join(f"{name} {peer}" for name, (_, peer) in columns.items())
        bench.both("empty", f"create {table} ({formats})", f"CREATE TABLE {table} ({types});")
    bench.both("empty", "create unique index on sale (id)", "")
    bench.copy("empty", "unindexed")
    bench.load("unindexed", *TABLES)
    bench.copy("unindexed", "full")
    bench.both(
        "full",
        INDEX_IDL + "create unique nonclustered index on customer (name)",
        INDEX_SQL + "CREATE UNIQUE INDEX customer_name ON customer (name); ANALYZE;",
    )


def total(name: str, key: str, aggregate: str, sql: str) -> Query:
    return Query(
        name,
        f"retrieve (sale.{key}, total = {aggregate} by sale.{key}))",
        f"SELECT {key}, {sql} FROM sale GROUP BY {key};",
    )


def matching(name: str, column: str, pattern: str) -> Query:
    return Query(
        name,
        f'retrieve (sale.all) where sale.{column} = "{pattern}"',
        f"SELECT * FROM sale WHERE {column} GLOB '{pattern}';",
    )


def ordered(name: str, key: str) -> Query:
    return Query(
        name,
        f"retrieve (sale.{key}, sale.id) order by {key}, id",
        f"SELECT {key}, id FROM sale ORDER BY {key}, id;",
        ordered=True,
    )


def cases(_rows: int) -> list[Query | Update]:
    quarter = "sale.day >= '2022-01-01' and sale.day < '2022-04-01' and sale.price > 50"
    prefix = matching("key prefix", "customer", "ka*")
    return [
        Update("index", INDEX_IDL, INDEX_SQL, prefix, "unindexed"),
        matching("key lookup", "customer", RARE),
        prefix,
        matching("text search", "remark", "*kato*"),
        matching("pattern", "product", "[b-d]?*o *a"),
        Query(
            "dear in quarter",
            f"retrieve (sale.all) where {quarter}",
            f"SELECT * FROM sale WHERE {quarter};",
        ),
        total("revenue", "region", "sum(sale.price * sale.quantity", "sum(price * quantity)"),
        total("skewed group", "customer", "sum(sale.price", "sum(price)"),
        Query(
            "count unique",
            "retrieve (buyers = count unique(sale.customer))",
            "SELECT count(DISTINCT customer) FROM sale;",
        ),
        total("unique by key", "region", "count unique(sale.product", "count(DISTINCT product)"),
        Query(
            "text join",
            "retrieve (sale.id, customer.city) where sale.customer = customer.name"
            " and customer.credit < 2000",
            "SELECT id, city FROM sale JOIN customer ON sale.customer = name WHERE credit < 2000;",
        ),
        ordered("sort by key", "product"),
        ordered("sort by text", "remark"),
        Update(
            "reprice",
            "replace sale (price = sale.price + 0.25) where sale.quantity > 18",
            "UPDATE sale SET price = price + 0.25 WHERE quantity > 18;",
            EVERYTHING,
        ),
    ]


def measure(bench: Bench, rows: int) -> Iterator[tuple[str, Timing]]:
    build(bench, rows)
    yield "import", time_import(bench, "sale", EVERYTHING)
    yield from time_cases(bench, cases(rows))
