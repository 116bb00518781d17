"""Times the Wisconsin cases on a database in PostgreSQL, in turn with the same on a local one.

The server is the one that $RELIQUARY_STORE names.
"""

import argparse
import os
import tempfile
from pathlib import Path

import wisconsin
from harness import Bench, Process
from workload import Query


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, required=True, help="where the commands are")
    parser.add_argument("--work", type=Path, required=True, help="where to put the databases")
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    stores = {"there": os.environ.pop("RELIQUARY_STORE"), "here": "local"}
    arguments.work.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=arguments.work) as work:
        bench = Bench(arguments.bin.resolve(), Path(work).resolve(), arguments.repeats)
        bench.has_peer = False
        wisconsin.build(bench, arguments.rows)

        def restore(source: str) -> None:
            archive = bench.work / f"{source}.tar"
            if not archive.exists():
                bench.run(bench.command("dump", bench.work / source, "-o", archive))
            for name, store in stores.items():
                path = bench.work / name
                bench.run(bench.command("load", archive, path, "--force", "--store", store))

        def report(name: str, pair: list[Process], start: str | None = None) -> None:
            it = bench.compare(pair[0], pair[1], lambda: restore(start) if start else None)
            print(f"| {name} | {it.ours * 1000:.0f} | {it.peer * 1000:.0f} | {1 / it.ratio:.1f} |")

        print("| case | PostgreSQL, ms | local, ms | times as long |")
        report("import", [bench.imports(name, "a")[0] for name in stores], "empty")
        restore("full")
        for case in wisconsin.cases(arguments.rows):
            pair = [bench.idl(name, case.idl) for name in stores]
            if isinstance(case, Query):
                bench.check_same_rows(case.name, bench.rows(pair[0]), bench.rows(pair[1]), False)
                report(case.name, pair)
        report("commits", [bench.idl(it, wisconsin.commits(0).idl) for it in stores], "empty")


if __name__ == "__main__":
    main()
