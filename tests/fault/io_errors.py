"""Whichever write, sync or rename fails, and whenever the power does, the state is old or new."""

import itertools

from scenarios import SCENARIOS, Outcomes, prepare
from sites import Site, Trial

CUT_STATUS = 99
NAMES = {"error": "I/O errors", "full": "full disks", "cut": "power cuts"}


def strike(trial: Trial, prepared: Site, outcomes: Outcomes, fault: str, at: int) -> bool:
    """Spoils one call. Returns whether the command made that many."""
    site = trial.site("faulty", prepared)
    for leftover in trial.work.glob("faulty.*"):
        leftover.unlink()
    status, _, errors = site.attempt(*outcomes.scenario.argv, **trial.injection(site, fault, at))
    struck = (trial.work / "faulty.struck").exists()
    what = f"{outcomes.scenario.argv}: {fault} at call {at} gave {status}: {errors}"
    assert status in ((CUT_STATUS,) if fault == "cut" else (0, 1)) if struck else status == 0, what
    assert status != 1 or errors, what
    outcomes.check(site, status == 0, what)
    trial.counts[NAMES[fault]] += struck or fault == "cut"
    return struck


def run(trial: Trial) -> None:
    prepared = prepare(trial)
    for scenario in SCENARIOS.values():
        outcomes = Outcomes.of(trial, prepared, scenario)
        for fault in ["error", "full"] + ["cut"] * (4 if trial.soak else 1):
            step = 1 if trial.soak else 6
            for at in itertools.count(trial.random.randrange(step) + 1, step):
                if not strike(trial, prepared, outcomes, fault, at):
                    assert at > 1 or step > 1, "no call was intercepted"
                    break
    assert all(trial.counts[name] > len(SCENARIOS) for name in NAMES.values())
