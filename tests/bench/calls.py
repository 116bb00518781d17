"""Calls from C. Those of MRDS use the database "full" of the Wisconsin workload."""

import random
import subprocess
from collections.abc import Iterator
from pathlib import Path

from harness import Bench, Process, Timing

IMAGE_SCHEMA = """BEGIN DATA BASE CHAINS;
ITEMS: ACCOUNT, I2; AMOUNT, I2; NAME, X40; NOTE, X32;
SETS: NAME: OWNERS, MANUAL; ENTRY: ACCOUNT(1), AMOUNT, NAME; CAPACITY: 2000000000;
NAME: LINES, DETAIL; ENTRY: ACCOUNT(OWNERS), AMOUNT, NOTE; CAPACITY: 2000000000; END."""

SQL_SCHEMA = """CREATE TABLE OWNERS (ACCOUNT INTEGER PRIMARY KEY, AMOUNT INTEGER, NAME TEXT);
CREATE TABLE LINES (ACCOUNT INTEGER REFERENCES OWNERS, AMOUNT INTEGER, NOTE TEXT);
CREATE INDEX chain ON LINES (ACCOUNT);"""

CHAIN_LENGTH = 20


def build(bench: Bench, name: str, library: str) -> Path:
    program, root = bench.work / name, bench.commands.parent
    flags = [f"-I{root}/include", f"-L{root}/lib", f"-Wl,-rpath,{root}/lib", f"-l{library}"]
    source = Path(__file__).with_name(f"{name}.c")
    subprocess.run(["cc", "-O2", source, "-o", program, *flags, "-lsqlite3"], check=True)
    return program


def measure_mrds(bench: Bench, rows: int) -> Iterator[tuple[str, Timing]]:
    keyed = build(bench, "keyed", "reliquary_mrds")
    for how in ("alone", "together"):
        ours, peer = (
            Process([keyed, system, bench.work / database, str(rows), str(rows), how])
            for system, database in (("mrds", "full.db"), ("sqlite", "full.sqlite"))
        )
        bench.check_same_rows(how, bench.rows(ours), bench.rows(peer), True)
        yield f"MRDS keyed retrieves, {how}", bench.compare(ours, peer, lambda: None)


def make_chains(bench: Bench, rows: int) -> None:
    """Owners in random order, and as many lines, scattered over the chains of some of them."""
    chance = random.Random(8)
    tables = {
        "OWNERS": ("NAME", chance.sample(range(rows), rows)),
        "LINES": ("NOTE", [chance.randrange(rows // CHAIN_LENGTH) for _ in range(rows)]),
    }
    for table, (text, accounts) in tables.items():
        lines = (f"{it},{chance.randrange(10000)},the text of {it}\n" for it in accounts)
        (bench.work / f"{table}.csv").write_text(f"ACCOUNT,AMOUNT,{text}\n" + "".join(lines))
    path = bench.work / "chains.db"
    bench.run(Process([bench.commands / "dbschema", "--force", "-o", path], IMAGE_SCHEMA))
    bench.run(bench.command("dbutil", "create", path))
    (bench.work / "chains.sqlite").unlink(missing_ok=True)
    bench.run(bench.sql("chains", SQL_SCHEMA))
    bench.load("chains", *tables)


def measure_image(bench: Bench, rows: int) -> Iterator[tuple[str, Timing]]:
    make_chains(bench, rows)
    chained = build(bench, "chained", "reliquary_image")

    def both(database: str, work: str, keys: int, times: int, how: str) -> list[Process]:
        figures = [work, str(keys), str(times), how]
        return [
            Process([chained, system, bench.work / f"{database}.{suffix}", *figures])
            for system, suffix in (("image", "db"), ("sqlite", "sqlite"))
        ]

    for work, keys in (("keys", rows), ("chains", rows // CHAIN_LENGTH)):
        for how in ("alone", "together"):
            ours, peer = both("chains", work, keys, keys, how)
            bench.check_same_rows(work, bench.rows(ours), bench.rows(peer), True)
            yield f"DBGET by {work}, {how}", bench.compare(ours, peer, lambda: None)
    for times in (rows // 4, rows):
        ours, peer = both("copy", "puts", 1, times, "together")
        timing = bench.compare(ours, peer, lambda: bench.copy("chains", "copy"))
        yield f"{times} DBPUTs on one chain", timing


def measure(bench: Bench, rows: int) -> Iterator[tuple[str, Timing]]:
    yield from measure_mrds(bench, rows)
    yield from measure_image(bench, rows)
