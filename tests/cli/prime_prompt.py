"""Types at dbacp and dml-run, in a directory whose schema T has the key "a" for ALTER."""

import signal
import sys

from terminal import Terminal


def main() -> None:
    signal.alarm(120)
    dml = Terminal(["dml-run", "T"], "dml> ")
    dml.say("OPEN ALL AREAS UPDATE.")
    dml.say("FIND DEPO.", "did you mean")
    dml.type("FOR EACH DEPOT OF YARD\n", "...> ")
    dml.say("DISPLAY TOWN END-FOR.", "York", "Leeds")

    dbacp = Terminal(["dbacp"], "READY ")
    dbacp.prompt = "SCHEMA T READY "
    dbacp.type("CLEAR FILES T\n", "PRIVACY KEY FOR ALTER:")
    dbacp.say("wrong", "permission denied")
    dbacp.type("CLEAR FILES\n", "PRIVACY KEY FOR ALTER:")
    dbacp.type("a\n", "DO YOU WISH TO VERIFY?")
    dbacp.type("yes\n", "3 OCCURRENCES", "DO YOU WISH TO CLEAR THE FILES?")
    dbacp.say("no", "cancelled")
    dbacp.type("DISALLOW\n", f"process {dml.process}", "ABORT THE RUN-UNITS?")
    dbacp.type("no\n", "TO FINISH?")
    dbacp.type("yes\n")
    dml.leave()
    dbacp.type("", "RUN-UNITS: none", "ELAPSED", "READY ")
    dbacp.say("SAVE LISTING said")
    dbacp.leave()
    with open("said") as listing:
        sys.exit("wrong" in listing.read())


main()
