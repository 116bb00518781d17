rollforward(1)

# NAME

rollforward - apply archived transactions to a database

# SYNOPSIS

*rollforward* _DB_ _SOURCE_... [*--until* _TIME_ | *--until-txn* _N_] [*--history* _ID_] [*--follow*]

*rollforward* _DB_ [_SOURCE_]... *--promote*

# DESCRIPTION

Applies the transactions that follow the last one in _DB_. Each _SOURCE_ is a log
archive, a directory of archives, or a database that _DB_ is a copy of. They can
come in any order and can overlap; what has been applied is skipped. On a terminal,
or with *--verbose*, it reports the transaction that it reached, and its time with
the zone.

Either all the transactions are applied, or none, so it can be killed and run
again. It refuses a gap, another database's log, a log or a directory of another
history, a transaction made while logging was off, and a target that _DB_ is
already past. If the logs end before the target, or before a directory's newest
full dump, it applies them and warns.

# OPTIONS

*--until* _TIME_
	Stop after the last transaction made at or before _TIME_.

*--until-txn* _N_
	Stop after transaction _N_.

*--history* _ID_
	Take from the sources only the history whose identity starts with _ID_. By
	default a directory gives its current one.

*--follow*
	Make _DB_ a standby, and look for new transactions five times a second until
	it is promoted or reaches the target. A standby can be read and dumped, and
	stays read-only even when nothing is following for it.

*--promote*
	Apply what the sources have, if any are given, and make the standby writable.
	Its follower then ends. It is refused if a directory has a full dump that is
	later than its logs.

# EXAMPLES

```
load shop.tar.zst shop
rollforward shop log-*.tar.zst --until '2026-03-01 09:00'
```

A standby is best given the directory as well as the original, since a log dump
can trim what it has not yet seen:

```
load /var/backups/shop standby
rollforward standby shop /var/backups/shop --follow
```

# SEE ALSO

*audit*(1), *dump*(1), *load*(1), *reliquary*(7)
