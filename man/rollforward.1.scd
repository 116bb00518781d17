rollforward(1)

# NAME

rollforward - apply archived transactions to a database

# SYNOPSIS

*rollforward* _DB_ _SOURCE_... [*--until* _TIME_ | *--until-txn* _N_]

# DESCRIPTION

Applies the transactions that follow the last one in _DB_. Each _SOURCE_ is a log
archive, or a database that _DB_ is a copy of. They can come in any order and can
overlap; what has been applied is skipped.

Either all the transactions are applied, or none. It refuses a gap, another
database's log, a log from another history, a transaction made while logging was
off, and a target that _DB_ is already past. If the sources end before the
target, it applies them and warns.

# OPTIONS

*--until* _TIME_
	Stop after the last transaction made at or before _TIME_.

*--until-txn* _N_
	Stop after transaction _N_.

# EXAMPLE

To undo a mistake that *audit*(1) shows in transaction 812, and all since:

```
dump shop --log -o log.tar.zst
load shop.tar.zst shop --force
rollforward shop log.tar.zst --until-txn 811
```

# SEE ALSO

*audit*(1), *dump*(1), *load*(1), *reliquary*(7)
