load(1)

# NAME

load - restore a database from its archives

# SYNOPSIS

*load* _BACKUPS_|_ARCHIVE_ _DB_ [*--force*] [*--until* _TIME_ | *--until-txn* _N_] [*--history* _ID_]

# DESCRIPTION

From a directory of archives, it takes the latest full dump that is not past the
target, and applies the logs after it. If that dump is damaged, it warns and
tries the one before. From a single _ARCHIVE_, it restores that full dump.

The database is built beside _DB_, with every page checked, and moved into place
in one step. If anything is wrong, nothing has changed. A missing log archive is
an error, even the newest, and the message says how far can be restored. A target
before the oldest dump is an error; one past the end of the archives is a
warning.

The new database can be rolled forward until it is first written to. Then it
starts a history of its own, and the original's later logs no longer apply.

# OPTIONS

*--force*
	Replace the database if there is one, keeping its owner and permissions. It
	is refused if the database is open (status 75), is of an unknown format
	version, or has others' files in its directory. The log goes with it, so
	first save that with *dump --log*. If it is the same database, log is still
	kept for the directories that it was dumped to.

*--until* _TIME_
	Go no further than the last transaction made at or before _TIME_.

*--until-txn* _N_
	Go no further than transaction _N_.

*--history* _ID_
	Follow the history whose identity starts with _ID_, rather than the
	directory's current one. *dbshow*(1) lists them.

# EXAMPLE

To go back to before a mistake that *audit*(1) shows in transaction 812:

```
dump shop --log --to /var/backups/shop
load /var/backups/shop shop --force --until-txn 811
dump shop --to /var/backups/shop --new-history
```

That gives up all that came after. To keep it, see *audit --undo*.

# SEE ALSO

*audit*(1), *dump*(1), *rollforward*(1), *reliquary*(7)
