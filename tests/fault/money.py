"""Many processes moving money at once keep the total, and readers never wait for them."""

from sites import EVERYTHING, Trial, make_bank, transfer

ACCOUNTS = 50
PROCESSES = 32
TOTAL = "retrieve (total = sum(account.balance));\n"


def run(trial: Trial) -> None:
    site = trial.site("money")
    make_bank(site, ACCOUNTS)
    site.run("dump", "bank", "--to", "backups")
    balances = [100] * ACCOUNTS
    for process in range(PROCESSES):
        script = ""
        for _ in trial.rounds(10, 300):
            source, target, amount = (trial.random.randrange(ACCOUNTS) for _ in range(3))
            balances[source] -= amount
            balances[target] += amount
            script += transfer(source, target, amount)
            trial.counts["transfers"] += 1
        (site.path / f"{process}.idl").write_text(script)

    # While one writer holds the turn and all the others queue, a reader that waited would hang.
    with site.start("idm-run", "bank", "--no-header") as holder:
        assert holder.stdin and holder.stdout
        print("begin transaction delete account", TOTAL, file=holder.stdin, flush=True)
        assert holder.stdout.readline() == "0\n"
        writers = [site.start("idm-run", "bank", "-f", f"{n}.idl") for n in range(PROCESSES)]
        assert int(site.idl(TOTAL)) == 100 * ACCOUNTS
        site.run("dump", "bank", "--to", "backups", "--wait", "0")
        holder.communicate("abort transaction")

    while any(writer.poll() is None for writer in writers):
        assert set(site.idl(TOTAL * 20).split()) == {str(100 * ACCOUNTS)}
        site.run("dump", "bank", "--log", "--to", "backups")
        trial.counts["totals read meanwhile"] += 20
    for writer in writers:
        assert writer.wait() == 0, writer.communicate()[1]
        writer.communicate()
    assert list(map(int, site.idl("retrieve (account.balance)").split())) == balances
    assert int(site.idl("retrieve (n = max(entry.number))")) == trial.counts["transfers"]

    site.run("dump", "bank", "--log", "--to", "backups")
    site.run("load", "backups", "restored")
    assert site.idl(EVERYTHING, "restored") == site.idl(EVERYTHING)
