"""Calls from C. Those of MRDS use the database "full" of the Wisconsin workload."""

import os
import random
import shutil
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

PRIME_SCHEMA = """SCHEMA NETWORK. AREA EVERYTHING.
RECORD OWNERS LOCATION CALC ACCOUNT DUPLICATES NOT ALLOWED.
2 ACCOUNT INTEGER*4. 2 AMOUNT INTEGER*4. 2 NAME PIC X(40).
RECORD LINES LOCATION VIA CHAIN. 2 AMOUNT INTEGER*4. 2 NOTE PIC X(32).
SET CHAIN ORDER LAST OWNER OWNERS. MEMBER LINES MANDATORY AUTOMATIC."""

SODA_DESCRIPTION = """[[file]]
name = "owners"
kind = "master"
record = [{ number = 1, name = "owners", fields = [
  { number = 1, name = "account", type = "word", ident = true },
  { number = 2, name = "amount", type = "word" }, { number = 3, name = "name", type = "text.40" },
  { number = 4, name = "chain", type = "dref", list = 1 }] }]
[[file]]
name = "lines"
kind = "list"
record = [{ number = 1, name = "lines", fields = [
  { number = 1, name = "account", type = "mref", list = 1 },
  { number = 2, name = "amount", type = "word" },
  { number = 3, name = "note", type = "text.32" }] }]
[[file]]
name = "log"
kind = "sequential"
record = [{ number = 1, name = "log", fields = [{ number = 1, name = "account", type = "word" },
  { number = 2, name = "amount", type = "word" },
  { number = 3, name = "note", type = "text.32" }] }]
"""

SODA_LD = """local data 1/scans : algol;variables:;amount word;note text.40;record sets:
s1: owners = owners;usage: next;fieldspec:;amount < amount;note < name
s2: log = log;usage: next;fieldspec:;amount < amount;note < note
s3: lines (s4) = lines;usage: next;fieldspec:;amount < amount;note < note
s4: mothers = owners;for which account < {mothers};usage: next;dspec:;s3 < chain;end 1"""

CHAIN_LENGTH = 20


def build(bench: Bench, name: str, library: str) -> Path:
    program, root = bench.work / name, bench.commands.parent
    flags = [f"-I{root}/include", f"-L{root}/lib", f"-Wl,-rpath,{root}/lib", f"-l{library}"]
    source = Path(__file__).with_name(f"{name}.c")
    flags += [f"-I{bench.work}", "-lsqlite3"]
    subprocess.run(["cc", "-O2", source, "-o", program, *flags], check=True)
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


def make_network(bench: Bench) -> str:
    """The rows of make_chains, in the same order. Returns the subschema's stamp."""
    path = bench.work / "network.db"
    bench.run(Process([bench.commands / "schema", "--force", "-o", path], PRIME_SCHEMA))
    bench.run(Process([bench.commands / "dbacp"], f'ALLOCATE FILES OF "{path}"'))
    bench.run(bench.command("dbimport", path, "OWNERS", bench.work / "OWNERS.csv"))
    with open(bench.work / "OWNERS.csv") as owners, open(bench.work / "LINES.csv") as lines:
        dbkeys = {line.split(",")[0]: str(at) for at, line in enumerate(owners)}
        dbkeys["ACCOUNT"] = "CHAIN"
        members = "".join(f"{dbkeys[a]},{b}" for a, b in (line.split(",", 1) for line in lines))
    bench.run(Process([bench.commands / "dbimport", path, "LINES"], members))
    fsubs = Process([bench.commands / "fsubs", "--schema", path], "SUBSCHEMA ALL-OF-IT OF NETWORK.")
    bench.run(fsubs)
    return (bench.work / "rows").read_text().splitlines()[0].split()[-1]


def measure_prime(bench: Bench, rows: int) -> Iterator[tuple[str, Timing]]:
    """Its peer is that of measure_image."""
    stamp = make_network(bench)
    network = build(bench, "network", "reliquary_prime")

    def both(mine: str, theirs: str, *figures: str) -> tuple[Process, Process]:
        return (
            Process([network, os.path.relpath(bench.work / f"{mine}.db"), stamp, *figures]),
            Process([bench.work / "chained", "sqlite", bench.work / f"{theirs}.sqlite", *figures]),
        )

    def copy() -> None:
        bench.copy("chains", "copy")
        shutil.rmtree(bench.work / "copy.db")
        shutil.copytree(bench.work / "network.db", bench.work / "copy.db")
        os.sync()

    for name, work, keys in (("CALC", "keys", rows), ("set", "chains", rows // CHAIN_LENGTH)):
        for how in ("alone", "together"):
            ours, peer = both("network", "chains", work, str(keys), str(keys), how)
            bench.check_same_rows(work, bench.rows(ours), bench.rows(peer), True)
            yield f"FIND by {name}, and GET, {how}", bench.compare(ours, peer, lambda: None)
    ours, peer = both("copy", "copy", "puts", "1", str(rows // 4), "together")
    yield f"{rows // 4} STOREs in one set", bench.compare(ours, peer, copy)


def measure_soda(bench: Bench, rows: int) -> Iterator[tuple[str, Timing]]:
    """Its rows and its peer are those of measure_image."""
    path, header = bench.work / "scans.db", bench.work / "scans.h"
    local_data = SODA_LD.format(mothers=rows // CHAIN_LENGTH).replace(";", "\n")
    bench.run(Process([bench.commands / "sodadb", "--force", "-", path], SODA_DESCRIPTION))
    bench.run(Process([bench.commands / "sodald", "-", path, "--header", header], local_data))
    for table, file in (("owners", "OWNERS"), ("lines", "LINES"), ("log", "LINES")):
        bench.run(bench.command("dbimport", path, table, bench.work / f"{file}.csv"))
    scanned = build(bench, "scanned", "reliquary_soda")

    def compare(name: str, number: int) -> tuple[str, Timing]:
        ours = Process([scanned, "soda", path, str(number)])
        peer = Process([scanned, "sqlite", bench.work / "chains.sqlite", str(number)])
        bench.check_same_rows(name, bench.rows(ours), bench.rows(peer), True)
        return f"NEXT over {name}", bench.compare(ours, peer, lambda: None)

    yield compare("a sequential file", 2)
    yield compare("every chain", 3)
    yield compare("a master file loaded at random", 1)
    header_line, *lines = (bench.work / "OWNERS.csv").read_text().splitlines(keepends=True)
    lines.sort(key=lambda line: int(line.split(",")[0]))
    text = header_line + "".join(lines)
    bench.run(Process([bench.commands / "dbimport", path, "owners", "--replace"], text))
    yield compare("a master file loaded in order", 1)


def measure(bench: Bench, rows: int) -> Iterator[tuple[str, Timing]]:
    yield from measure_mrds(bench, rows)
    yield from measure_image(bench, rows)
    yield from measure_prime(bench, rows)
    yield from measure_soda(bench, rows)
