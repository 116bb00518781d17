"""A directory to run commands in, and what the suites share."""

import os
import random
import shutil
import subprocess
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

TIMEOUT = 120


@dataclass
class Trial:
    """One suite's run: where it works, how long it is, and what it has counted."""

    build: Path
    work: Path
    soak: bool
    random: random.Random
    counts: Counter[str] = field(default_factory=Counter)

    def rounds(self, short: int, long: int) -> range:
        return range(long if self.soak else short)

    def injection(self, site: "Site", fault: str, at: int) -> dict[str, str]:
        """The variables that make a command's call number `at` fail."""
        return {
            "LD_PRELOAD": str(self.build / "tests/fault/libinject.so"),
            "FAULT": fault,
            "FAULT_ROOT": str(site.path),
            "FAULT_AT": str(at),
            "FAULT_SEED": str(self.random.getrandbits(32)),
        }

    def site(self, name: str, copy_of: "Site | None" = None) -> "Site":
        path = self.work / name
        shutil.rmtree(path, ignore_errors=True)
        if copy_of:
            shutil.copytree(copy_of.path, path)
        else:
            path.mkdir()
        return Site(path, self.build)


@dataclass
class Site:
    path: Path
    build: Path

    def start(self, *argv: str, **variables: str) -> "subprocess.Popen[str]":
        environment = {k: v for k, v in os.environ.items() if k != "RELIQUARY_HOME"} | variables
        pipe = subprocess.PIPE
        return subprocess.Popen(
            [self.build / "bin" / argv[0], *argv[1:]],
            cwd=self.path,
            env=environment,
            stdin=pipe,
            stdout=pipe,
            stderr=pipe,
            text=True,
            errors="replace",
        )

    def attempt(self, *argv: str, script: str = "", **variables: str) -> tuple[int, str, str]:
        """Returns its exit status, output and errors. A hang is a failure of the test."""
        with self.start(*argv, **variables) as process:
            try:
                output, errors = process.communicate(script, TIMEOUT)
            finally:
                process.kill()
        return process.returncode, output, errors

    def run(self, *argv: str, script: str = "") -> str:
        status, output, errors = self.attempt(*argv, script=script)
        assert status == 0, f"{argv} gave {status}: {errors}"
        return output

    def idl(self, script: str, database: str = "bank") -> str:
        return self.run("idm-run", database, "--no-header", script=script)


def transfer(source: int, target: int, amount: int) -> str:
    """One transaction over two tables, which keeps the total of the balances."""
    return f"""begin transaction
        replace account (balance = account.balance - {amount}) where account.id = {source}
        append to entry (number = max(entry.number) + 1, amount = {amount})
        replace account (balance = account.balance + {amount}) where account.id = {target}
        end transaction
    """


def make_bank(site: Site, accounts: int) -> None:
    """Makes bank.db, in which each account has 100."""
    site.run(
        "idm-run",
        script="""create database bank open bank
            create account (id = i4, balance = i4, name = c30) create unique index on account (id)
            create nonclustered index on account (balance)
            create entry (number = i4, amount = i4) create unique index on entry (number)""",
    )
    rows = "".join(f"{number},100,account {number**3}\n" for number in range(accounts))
    site.run("dbimport", "bank", "account", script="id,balance,name\n" + rows)


EVERYTHING = "retrieve (account.all) retrieve (entry.all)"
