"""Commands that must leave the old state or the new, however they are stopped."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass

from sites import EVERYTHING, Site, Trial, make_bank, transfer


@dataclass(frozen=True)
class Scenario:
    argv: tuple[str, ...]
    observe: Callable[[Site], str]  # It also checks that what it looks at is sound.
    rerun: bool = True  # Whether running it again must reach the new state from either.


def contents(site: Site, database: str, query: str = EVERYTHING) -> str:
    if not (site.path / f"{database}.db").exists():
        return "no database"
    site.run("dbverify", database)
    return site.idl(query, database)


def restored(site: Site, source: str) -> str:
    site.run("dbverify", source)
    site.run("load", source, "restored")
    state = contents(site, "restored")
    shutil.rmtree(site.path / "restored.db")
    return state


def backed_up(site: Site) -> str:
    return contents(site, "bank") + restored(site, "backups")


def with_log(site: Site) -> str:
    return contents(site, "bank") + site.run("audit", "bank", "--summary")


SCENARIOS = {
    "commit": Scenario(
        ("idm-run", "bank", "-e", transfer(1, 2000, 5)), lambda s: contents(s, "bank"), False
    ),
    "create": Scenario(
        ("dbimport", "new", "t", "rows.csv", "--create"),
        lambda site: contents(site, "new", "retrieve (t.all)"),
        False,
    ),
    "dump -o": Scenario(("dump", "bank", "-o", "full.tar"), lambda s: restored(s, "full.tar")),
    "dump --to": Scenario(("dump", "bank", "--to", "backups", "--keep", "1"), backed_up),
    "dump --log --to": Scenario(("dump", "bank", "--log", "--to", "backups"), backed_up),
    "load": Scenario(("load", "backups", "copy", "--force"), lambda s: contents(s, "copy")),
    "rollforward": Scenario(
        ("rollforward", "copy", "backups", "bank"), lambda site: contents(site, "copy")
    ),
    "dbpack": Scenario(("dbpack", "bank"), with_log),
}


def prepare(trial: Trial) -> Site:
    """bank.db is ahead of backups, which is ahead of full.tar and copy.db."""
    site = trial.site("prepared")
    make_bank(site, 3000)
    site.run("dump", "bank", "-o", "full.tar")
    site.run("dump", "bank", "--to", "backups")
    site.run("load", "full.tar", "copy")
    site.idl(transfer(5, 6, 7) + "replace account (name = 'renamed') where account.id < 900")
    site.run("dump", "bank", "--log", "--to", "backups")
    site.idl(transfer(8, 2999, 10) + "delete account where account.id > 2500")
    (site.path / "rows.csv").write_text(site.run("dbexport", "bank", "account"))
    return site


@dataclass
class Outcomes:
    """The two states that a scenario may leave."""

    scenario: Scenario
    old: str
    new: str

    @staticmethod
    def of(trial: Trial, prepared: Site, scenario: Scenario) -> "Outcomes":
        site = trial.site("clean", prepared)
        old = scenario.observe(site)
        site.run(*scenario.argv)
        return Outcomes(scenario, old, scenario.observe(site))

    def check(self, site: Site, succeeded: bool, what: str) -> None:
        state = self.scenario.observe(site)
        assert state == self.new or (state == self.old and not succeeded), what
        if state == self.old or self.scenario.rerun:
            site.run(*self.scenario.argv)
            assert self.scenario.observe(site) == self.new, f"{what}, and run again"
