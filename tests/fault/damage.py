"""A damaged database or archive gives the right answer or exit 1: never wrong rows or a signal."""

from pathlib import Path

from scenarios import prepare
from sites import EVERYTHING, Site, Trial, transfer

Argv = tuple[str, ...]

DATABASE_STEPS: list[Argv] = [
    ("idm-run", "bank", "-e", EVERYTHING),
    ("idm-run", "bank", "-e", "retrieve (account.all) where account.balance < 100"),
    ("audit", "bank"),
    ("dbverify", "bank"),
    ("dump", "bank", "-o", "again.tar"),
    ("idm-run", "bank", "-e", transfer(1, 2000, 5) + EVERYTHING),
]
ARCHIVE_STEPS: list[Argv] = [
    ("dbverify", "backups"),
    ("load", "backups", "restored"),
    ("idm-run", "restored", "-e", EVERYTHING),
    ("load", "full.tar", "early"),
    ("idm-run", "early", "-e", EVERYTHING),
]


def spoil(trial: Trial, path: Path) -> str:
    data = bytearray(path.read_bytes())
    at = trial.random.randrange(len(data))
    if trial.random.random() < 0.2:
        path.write_bytes(data[:at])
        return f"{path.name} cut at {at}"
    if path.name == "data.mdb" and trial.random.random() < 0.5:
        at = at // 4096 * 4096 + trial.random.randrange(160)  # What LMDB trusts is here.
    data[at] ^= 1 << trial.random.randrange(8)
    path.write_bytes(data)
    return f"{path.name} flipped at {at}"


def is_noticed(site: Site, steps: list[Argv], answers: list[str], what: str) -> bool:
    noticed = False
    for argv, answer in zip(steps, answers):
        status, output, errors = site.attempt(*argv)
        assert status in (0, 1), f"{what}: {argv} gave {status}: {errors}"
        assert status == 1 or output == answer, f"{what}: {argv} gave a wrong answer"
        assert status == 0 or errors, f"{what}: {argv} failed in silence"
        assert argv[0] == "dbverify" or answer.startswith(output), f"{what}: {argv}: wrong rows"
        noticed |= status == 1
    return noticed


def run(trial: Trial) -> None:
    prepared = prepare(trial)
    databases = ["bank.db/data.mdb"] * 12 + ["bank.db/reliquary.*", "bank.db/lock.mdb"]
    archives = ["backups/*.zst"] * 4 + ["backups/*.toml", "full.tar", "full.tar"]
    for kind, steps, patterns in [
        ("databases", DATABASE_STEPS, databases),
        ("archives", ARCHIVE_STEPS, archives),
    ]:
        clean = trial.site("clean", prepared)
        answers = [clean.run(*argv) for argv in steps]
        for _ in trial.rounds(40, 700):
            site = trial.site("damaged", prepared)
            path = trial.random.choice(sorted(site.path.glob(trial.random.choice(patterns))))
            trial.counts[f"damaged {kind}"] += 1
            noticed = is_noticed(site, steps, answers, spoil(trial, path))
            trial.counts[f"damaged {kind} that were refused"] += noticed
        assert trial.counts[f"damaged {kind} that were refused"] > 0
