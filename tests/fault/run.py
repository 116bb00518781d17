"""Runs the fault suites, and prints what each of them counted."""

import argparse
import random
import tempfile
from pathlib import Path

import damage
import histories
import io_errors
import journal
import kills
import money
from sites import Trial

SUITES = {suite.__name__: suite for suite in (kills, io_errors, damage, journal, histories, money)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"some of {', '.join(SUITES)} (all)")
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--soak", action="store_true", help="the long run")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    for name in arguments.suites or SUITES:
        with tempfile.TemporaryDirectory() as work:
            seeded = random.Random(arguments.seed)
            trial = Trial(arguments.build.resolve(), Path(work).resolve(), arguments.soak, seeded)
            SUITES[name].run(trial)
        for what, count in trial.counts.items():
            print(f"{name}: {count} {what}", flush=True)


if __name__ == "__main__":
    main()
