"""Random tables of every type, through each format and into SQLite and PostgreSQL.

The expected values are those that were drawn, compared as Python's exact types.
"""

import json
import random
import sqlite3
import struct
import subprocess
import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path

PIECES = [*"\"',;|\t\n\r\\ -=é😀\x1a", "\\N", "\\.", "NULL", "\ngo\n", "');--", ":x", "$$", "1", ""]
NAMES = ["select", 'a"b', "x'); DROP TABLE t;--", "two\nlines", "é", "a,b;c", " pad", ":v", "\\d"]


def run(*argv, **options):
    return subprocess.run(argv, check=True, stdout=subprocess.PIPE, **options).stdout


def real(rng, form):
    while True:
        size = struct.calcsize(form)
        bits = rng.choice([rng.randbytes(size), struct.pack(form, rng.randrange(10**6) / 1000)])
        value = struct.unpack(form, bits)[0]
        if value - value == 0 and value != 0:
            return value


def exact(rng, digits, scale):
    size = 10 ** rng.randint(1, digits)
    return Decimal(f"{rng.randrange(1 - size, size)}e{-scale}")


def moment(rng):
    return datetime.min + timedelta(microseconds=rng.randrange(315537897599 * 10**6))


def text(rng):
    return "".join(rng.choices(PIECES, k=rng.randrange(4)))


def single(value):
    return struct.unpack("f", struct.pack("f", float(value)))[0]


def from_hex(value):
    return value if isinstance(value, bytes) else bytes.fromhex(value.removeprefix("\\x"))


# For each type: how to draw a value, and how to read one from what a program gives back.
TYPES = {
    "i1": (lambda r: r.randint(-128, 127), int),
    "i8": (lambda r: r.choice([-(2**63), 2**63 - 1, r.randrange(10**9)]), int),
    "f4": (lambda r: real(r, "f"), single),
    "f8": (lambda r: real(r, "d"), float),
    "decimal(9,3)": (lambda r: exact(r, 9, 3), Decimal),
    "decimal(59,20)": (lambda r: exact(r, 59, 20), Decimal),
    "decimal(5,-2)": (lambda r: exact(r, 5, -2), Decimal),
    "bcd18": (lambda r: exact(r, 18, 0), Decimal),
    "bcdflt31": (lambda r: exact(r, 31, r.randint(-900, 900)), Decimal),
    "fixed bin(20,4)": (lambda r: Decimal(r.randrange(-(2**20), 2**20)) / 16, Decimal),
    "complex decimal(5,1)": (lambda r: f"{r.randrange(99)}.5-{r.randrange(99)}.5i", str),
    "c40": (lambda r: text(r).rstrip(" "), str),
    "vc40": (text, str),
    "bin9": (lambda r: r.randbytes(r.randrange(4)).rstrip(b"\0"), from_hex),
    "ubin3": (lambda r: r.randbytes(3), from_hex),
    "bit(5)": (lambda r: f"{r.randrange(32):05b}", str),
    "bit(5) varying": (lambda r: "01101"[: r.randrange(6)], str),
    "date": (lambda r: moment(r).date(), date.fromisoformat),
    "time": (lambda r: moment(r).time(), time.fromisoformat),
    "timestamp": (moment, datetime.fromisoformat),
}


def make_tables(rng):
    """Creates first.db, and returns each table's columns and rows."""
    tables = {}
    for number, name in enumerate(NAMES):
        kinds = rng.sample(list(TYPES), [len(TYPES), 1, 2, 5][number % 4])
        columns = {f"{rng.choice(NAMES)}{at}": kind for at, kind in enumerate(kinds)}
        rows = [
            [None if rng.random() < 0.15 else TYPES[kind][0](rng) for kind in kinds]
            for _ in range(rng.choice([1, 300]))
        ]
        objects = [dict(zip(columns, row)) for row in rows]
        given = json.dumps(objects, default=lambda v: v.hex() if type(v) is bytes else str(v))
        types = [f"--type={column}={kind}" for column, kind in columns.items()]
        run("dbimport", "first", name, "--create", *types, input=given.encode())
        tables[name] = columns, rows
    return tables


def check(tables, fetch, what):
    for name, (columns, rows) in tables.items():
        found = fetch(name)
        assert len(found) == len(rows), (what, name, len(found))
        for row, got in zip(rows, found):
            assert list(got) == list(columns), (what, name, got)
            for want, (column, kind) in zip(row, columns.items()):
                value = None if got[column] is None else TYPES[kind][1](got[column])
                assert value == want, (what, name, kind, want, got[column])


def parse(lines):
    return [json.loads(line, parse_float=Decimal) for line in lines.split(b"\n") if line]


def quoted(name):
    return '"' + name.replace('"', '""') + '"'


def through_directories(tables):
    for number, options in enumerate(
        [
            "",
            "--format tsv",
            "--format json",
            "--format json --array",
            "--delimiter ; --decimal comma --encoding UTF-16",
            "--no-header --missing NULL --bom",
        ]
    ):
        run("dbexport", "first", "-o", f"out{number}", *options.split())
        run("dbimport", f"copy{number}", f"out{number}", "--create")
        export = ("dbexport", f"copy{number}", "--format", "json")
        check(tables, lambda name: parse(run(*export, name)), options)


def into_sqlite(tables):
    run("sqlite3", "-bail", "peer.sqlite", input=run("dbexport", "first", "--format", "sqlite"))
    peer = sqlite3.connect("peer.sqlite")
    peer.row_factory = sqlite3.Row
    query = "SELECT * FROM {} ORDER BY rowid"
    check(tables, lambda name: [*map(dict, peer.execute(query.format(quoted(name))))], "SQLite")


def into_postgresql(tables):
    psql = ("psql", "-XqAt", "-v", "ON_ERROR_STOP=1")
    Path("peer.sql").write_bytes(run("dbexport", "first", "--format", "postgresql"))
    run(*psql, "-f", "peer.sql")
    query = "SELECT row_to_json(t) FROM {} t ORDER BY ctid"
    check(tables, lambda name: parse(run(*psql, "-c", query.format(quoted(name)))), "PostgreSQL")


if __name__ == "__main__":
    globals()[sys.argv[1]](make_tables(random.Random(int(sys.argv[2]))))
