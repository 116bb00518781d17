"""A kill at any moment loses no acknowledged commit, and leaves no half of a transaction."""

import time

from scenarios import SCENARIOS, Outcomes, prepare
from sites import Trial, make_bank, transfer

ACCOUNTS = 2000
TALLY = "retrieve (n = count(entry.number), total = sum(account.balance));\n"


def kill_writers(trial: Trial) -> None:
    site = trial.site("writers")
    make_bank(site, ACCOUNTS)
    entries = 0
    for _ in trial.rounds(15, 400):
        pick = trial.random.randrange
        script = "".join(transfer(pick(ACCOUNTS), pick(ACCOUNTS), 3) + TALLY for _ in range(100))
        (site.path / "script").write_text(script)
        with site.start("idm-run", "bank", "--no-header", "-f", "script") as writer:
            assert writer.stdout
            acknowledged = [writer.stdout.readline() for _ in range(pick(4))]
            time.sleep(trial.random.uniform(0, 0.01))
            writer.kill()
            acknowledged += writer.stdout.readlines()
        found, total = map(int, site.idl(TALLY).split())
        assert total == 100 * ACCOUNTS
        assert found - entries - len(acknowledged) in (0, 1)
        entries = found
        trial.counts["kills of writers"] += writer.returncode < 0
    site.run("dbverify", "bank")


def kill_beside_reader(trial: Trial) -> None:
    """While someone has the database open, readers see just what the next writer will."""
    site = trial.site("held open")
    make_bank(site, ACCOUNTS)
    (site.path / "script").write_text((transfer(1, 2, 3) + TALLY) * 2000)
    with site.start("idm-run", "bank", "--no-header") as idle:
        assert idle.stdin and idle.stdout
        print(TALLY, file=idle.stdin, flush=True)
        idle.stdout.readline()
        for _ in trial.rounds(25, 400):
            with site.start("idm-run", "bank", "-f", "script") as writer:
                time.sleep(trial.random.uniform(0.01, 0.02))
                writer.kill()
            assert site.idl(TALLY) == site.idl(f"begin transaction {TALLY} abort transaction")
            trial.counts["kills beside a reader"] += 1


def run(trial: Trial) -> None:
    kill_writers(trial)
    kill_beside_reader(trial)
    prepared = prepare(trial)
    for name, scenario in SCENARIOS.items():
        outcomes = Outcomes.of(trial, prepared, scenario)
        site = trial.site("timed", prepared)
        start = time.monotonic()
        site.run(*scenario.argv)
        duration = time.monotonic() - start
        while trial.counts[f"kills of {name}"] < len(trial.rounds(3, 100)):
            site = trial.site("killed", prepared)
            with site.start(*scenario.argv) as process:
                time.sleep(trial.random.uniform(0.2, 1) * duration)
                process.kill()
            if process.returncode == 0:
                duration *= 0.9
            trial.counts[f"kills of {name}"] += process.returncode < 0
            outcomes.check(site, process.returncode == 0, f"{name}, killed")
