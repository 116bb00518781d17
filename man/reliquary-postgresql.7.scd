reliquary-postgresql(7)

# NAME

reliquary-postgresql - keep a database in PostgreSQL, for several hosts and for failover

# DESCRIPTION

A database is usually its directory. One that is made with *--store* has its data
in a PostgreSQL server, and only its settings in the directory. Any host that has
a copy of the directory then uses the same database, with the same commands and C
libraries.

```
dump shop -o shop.tar
load shop.tar shop --force --store postgresql://app@db1,db2/reliquary
scp -r shop.db other-host:
```

To move it back, dump it and load it with *--force --store local*. That removes it from the
server, for every host; for a private copy, load it under a new name.

*It gives* many hosts, and whatever replication and failover the server has.
Readers still see a snapshot and never wait, and the log is still written in the
same transaction as the data.

*It does not give* more than one writer at a time, among all the hosts; nor more speed,
since every page that is read crosses the network. Nor can SQL read the data, which
is in Reliquary's own pages: for that, see *dbexport*(1).

# CHOOSING

*--store* _URI_ | *local*
	Where a database that the command makes is to be. *load*, *dbimport --create*,
	*dbverify --salvage*, *create_mrds_db*, *dbschema*, *schema*, *sodadb*, *idm-run* and *idmd*
	take it.

Without it, a database that replaces another stays where that was, and any other
goes to *$RELIQUARY_STORE*, or is local.

A _URI_ is libpq's, and can list several hosts; the one that takes writes is used.
Each has 10 seconds to answer, unless the URI or *$PGCONNECT_TIMEOUT* says otherwise.
It may not hold a password. That comes from *~/.pgpass*, *$PGPASSFILE* or *$PGPASSWORD*,
and is in no file of ours. The library *libpq.so.5* is loaded only when it is
needed.

The server must be PostgreSQL 12 or later. The role needs the right to create the schema *reliquary*, and tables in it. Use
the same role on every host. Whoever has it can read and change everything there, as
someone who holds a local directory can. A process has a connection for each
database that it has open, which its first snapshot shares; one for each other snapshot and transaction; up to
two spare; and one if it has locks. They cannot go through a pooler that shares sessions.

# SHARING

A copy of the directory is another name for the same database. *load --force*, *dbpack*
and destroying it act on all the copies, and are refused while any host has it open.
Removing a directory with *rm* leaves the data in the server.

The turn to write, MRDS scopes, IMAGE open modes and locks, Prime's areas, and the
record of where the database is dumped all hold across hosts. When a process ends, or
its host has been silent for about 25 seconds, the others see it as dead, with the same
results as for a local process. So is one that is stopped for as long, while the server is sending to it. A shell's MRDS scopes are kept alive by a *tail*(1) that
waits for the shell.

A host is told from others by its boot, its process namespace and its name, which
*$RELIQUARY_HOST* can give. One host's *dbacp* cannot abort another's run-units, and in
*dbinstat* their process is 0.

*reliquary.toml* is each host's own, so make a change to it on all of them, and copy it again
after loading a different database under the same name. Submodels and other
files beside the directory are not shared.

# FAILURES

If a connection is lost, the command fails and its transaction is undone. A program
that goes on connects again; but if it had locks they are gone, and it must open the
database anew. So must a shell that had an MRDS scope. The server's time-outs for statements and idle
sessions are switched off for our connections.

If it is lost during a commit, the command seeks the primary for 30 seconds, and asks.
It then succeeds with a warning, or fails and says that the transaction was not
committed. Only if no server answers does it say that it may have been.

A commit is as safe as the server makes it, except that *synchronous_commit = off* is
overridden. For failover to lose nothing, the standby must be synchronous. Promoting
it is for your own tools. While a server is up but does not answer, or a commit waits for a standby
that is not there, the command waits, and keeps its turn to write even if it is killed.

# FILES

*reliquary.store*, in the directory, is TOML: *uri*, which you may edit if the server moves, and
*name*. In the server, *reliquary.databases* has a row for each such name, which says which
table *pages\_*_ID_ has its keys and values: those of *reliquary-formats*(5), and the *head* of each value again. *documents* has
what would be *reliquary.claims* and *reliquary.dumps*. *hosts* numbers the hosts that have had
claims, and *receipts* has a token for each commit of the last ten minutes. Advisory locks
whose first key is from 1381059584 to 1381059589 are ours.

A reader keeps 64 MiB of pages in memory, and the rest of those that it has read in *$TMPDIR*.

# SEE ALSO

*reliquary*(7), *load*(1), *dump*(1)
