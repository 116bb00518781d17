"""Runs of small commits go through the journal, and none that was reported is ever lost."""

import itertools
import time

from damage import spoil
from io_errors import CUT_STATUS
from sites import Site, Trial, make_bank

ACCOUNTS = 3000
TALLY = "retrieve (n = count(entry.number), last = max(entry.number))"


def appends(first: int, count: int) -> str:
    numbers = range(first, first + count)
    return "".join(f"append entry (number = {number}, amount = 1);\n" for number in numbers)


def entries(site: Site, database: str = "bank") -> int:
    count, last = map(int, site.idl(TALLY, database).split())
    assert count == last, "a commit is missing from the middle"
    return count


def check_copies(site: Site, count: int) -> None:
    """All that is in the journal is in every kind of copy, and stays once it has been emptied."""
    site.run("dbverify", "bank")
    site.run("dump", "bank", "-o", "full.tar")
    site.run("dump", "bank", "--log", "--to", "backups")
    for source in ("full.tar", "backups"):
        site.run("load", source, "copy", "--force")
        site.run("dbverify", "copy")
        assert entries(site, "copy") == count, source
    assert entries(site) == count


def kill(trial: Trial, site: Site) -> None:
    count = 0
    for _ in trial.rounds(6, 200):
        (site.path / "script").write_text(appends(count + 1, 5000))
        with site.start("idm-run", "bank", "--verbose", "-f", "script") as writer:
            assert writer.stderr
            reported = [writer.stderr.readline() for _ in range(trial.random.randrange(2, 1500))]
            assert entries(site) >= count + len(reported)
            time.sleep(trial.random.uniform(0, 0.002))
            writer.kill()
            reported += writer.stderr.readlines()
        before, count = count, entries(site)
        assert count - before - len(reported) in (0, 1)
        if trial.random.random() < 0.3:
            site.run("dbpack", "bank")
        check_copies(site, count)
        trial.counts["kills"] += writer.returncode < 0


def strike(trial: Trial, prepared: Site) -> None:
    for fault in ["error", "full"] + ["cut"] * (10 if trial.soak else 1):
        for at in itertools.count(1):
            site = trial.site("faulty", prepared)
            struck = trial.work / "faulty.struck"
            struck.unlink(missing_ok=True)
            status, _, said = site.attempt(
                *("idm-run", "bank", "--verbose", "-e", appends(1, 4)),
                **trial.injection(site, fault, at),
            )
            reported = said.count("appended")
            assert status in (0, 1, CUT_STATUS), said
            assert status != 0 or reported == 4
            assert fault != "error" or status == 0 or entries(site) == reported, said
            assert entries(site) - reported in (0, 1), f"{fault} at call {at}: {said}"
            site.run("dbverify", "bank")
            if not struck.exists():
                break
            trial.counts["I/O errors, full disks and power cuts"] += 1


def used(site: Site) -> int:
    """The bytes of the journal that count, as the lock file has them."""
    return int.from_bytes((site.path / "bank.db/reliquary.lock").read_bytes()[16:24], "little")


def damage(trial: Trial, prepared: Site) -> None:
    with prepared.start("idm-run", "bank", "--verbose") as writer:
        assert writer.stdin and writer.stderr
        print(appends(1, 40), file=writer.stdin, flush=True)
        assert all("appended" in writer.stderr.readline() for _ in range(40))
        writer.kill()
    journal = prepared.path / "bank.db/reliquary.journal"
    journal.write_bytes(journal.read_bytes()[: used(prepared)])
    for _ in trial.rounds(10, 200):
        site = trial.site("damaged", prepared)
        what = spoil(trial, site.path / "bank.db/reliquary.journal")
        status, _, said = site.attempt("idm-run", "bank", "-e", TALLY)
        assert status == 1 and "reliquary.journal has lost" in said, what
        trial.counts["damaged journals, all refused"] += 1


def run(trial: Trial) -> None:
    prepared = trial.site("prepared")
    make_bank(prepared, ACCOUNTS)
    prepared.run("dump", "bank", "--to", "backups")
    strike(trial, prepared)
    damage(trial, trial.site("abandoned", prepared))
    kill(trial, prepared)
