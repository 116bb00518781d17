load(1)

# NAME

load - restore a database from a full dump

# SYNOPSIS

*load* _ARCHIVE_ _DB_ [*--force*] [*--until* _TIME_ | *--until-txn* _N_]

# DESCRIPTION

Builds the database beside _DB_, checking every page, and moves it into place in
one step. If anything is wrong, nothing has changed.

The new database's log is empty. It can be rolled forward until it is first
written to; then it starts a history of its own, and the original's later logs
no longer apply to it.

# OPTIONS

*--force*
	Replace the database if there is one, unless it is open (status 75). Its log
	goes with it, so first save that with *dump --log*.

*--until* _TIME_, *--until-txn* _N_
	Refuse a dump that holds anything later, and warn if it ends earlier.

# EXAMPLE

```
load shop.tar.zst shop
rollforward shop log-*.tar.zst --until '2026-03-01 09:00'
```

# SEE ALSO

*dump*(1), *rollforward*(1), *reliquary*(7)
