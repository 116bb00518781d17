"""Calls from C, on the database "full" of the Wisconsin workload."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

from harness import Bench, Process, Timing


def build(bench: Bench, name: str, library: str) -> Path:
    program, root = bench.work / name, bench.commands.parent
    flags = [f"-I{root}/include", f"-L{root}/lib", f"-Wl,-rpath,{root}/lib", f"-l{library}"]
    source = Path(__file__).with_name(f"{name}.c")
    subprocess.run(["cc", "-O2", source, "-o", program, *flags, "-lsqlite3"], check=True)
    return program


def measure(bench: Bench, rows: int) -> Iterator[tuple[str, Timing]]:
    keyed = build(bench, "keyed", "reliquary_mrds")
    for how in ("alone", "together"):
        ours, peer = (
            Process([keyed, system, bench.work / database, str(rows), str(rows), how])
            for system, database in (("mrds", "full.db"), ("sqlite", "full.sqlite"))
        )
        bench.check_same_rows(how, bench.rows(ours), bench.rows(peer), True)
        yield f"MRDS keyed retrieves, {how}", bench.compare(ours, peer, lambda: None)
