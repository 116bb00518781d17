"""In a random history with schema changes, a restore to any transaction equals the original."""

import json

from sites import Site, Trial


def statement(trial: Trial) -> str:
    pick = trial.random.choice
    table, other, n = pick("pqr"), pick("pqr"), trial.random.randrange(12)
    column = pick(["k", "v", "s"])
    kind = pick(["unique nonclustered", "nonclustered", "clustered"])
    return pick(
        [
            f"create {table} (k = i4, v = decimal(20,2), s = c{n + 9})",
            f"retrieve into {table} ({other}.all) where {other}.k > {n}",
            f"destroy {table}" if n < 4 else f"append {table} (k = {n}, v = missing)",
            f"create {kind} index on {table} ({column}) with delete_dups",
            f"destroy index on {table} ({column})",
            f"append {table} (k = {n}, v = {n}.25, s = 'row {n}')",
            f"append {table} (k = {other}.k * 13 + {n}, s = string(9, {other}.k))",
            f"replace {table} (v = {table}.v + 1, k = {table}.k + 1) where mod({table}.k, 3) = 0",
            f"delete {table} where mod({table}.k, 5) = {n}",
            f"begin transaction append {table} (k = {n}) delete {other} where {other}.k = 1"
            " end transaction",
        ]
    )


def state_of(site: Site, database: str) -> tuple[int, str, str]:
    """Its last transaction, the time of that, and its schema and rows with their ids."""
    shown = json.loads(site.run("dbshow", database, "--format", "json"))
    indexes = [(each["table"], each["columns"], each["unique"]) for each in shown["indexes"]]
    tables = [each["table"] for each in shown["tables"]]
    rows = site.idl(" ".join(f"retrieve ({name}.tid, {name}.all)" for name in tables), database)
    last = shown["database"]
    return last["last_txn"], last["last_time"], f"{shown['columns']} {indexes} {rows}"


def run(trial: Trial) -> None:
    for _ in trial.rounds(1, 20):
        site = trial.site("history")
        site.run("idm-run", "-e", "create database bank")
        site.run("dump", "bank", "--to", "backups")
        states = [state_of(site, "bank")]
        while len(states) <= len(trial.rounds(30, 60)):
            status, _, errors = site.attempt("idm-run", "bank", "-e", statement(trial))
            assert status in (0, 1), errors
            if status == 0 and (state := state_of(site, "bank"))[0] == len(states):
                states.append(state)
            chore = trial.random.randrange(30)
            if chore < 4:
                site.run("dump", "bank", "--to", "backups", *(["--log"] if chore else []))
            elif chore == 4:
                site.run("dbpack", "bank")
        site.run("dump", "bank", "--log", "--to", "backups")
        for txn, time, contents in states:
            target = trial.random.choice([("--until-txn", str(txn)), ("--until", time)])
            site.run("load", "backups", "restored", "--force", *target)
            site.run("dbverify", "restored")
            assert state_of(site, "restored") == (txn, time, contents), f"transaction {txn}"
            trial.counts["restores to a transaction"] += 1
        trial.counts["histories"] += 1
