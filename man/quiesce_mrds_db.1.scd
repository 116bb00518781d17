quiesce_mrds_db(1)

# NAME

quiesce_mrds_db, qmdb - keep all but this shell out of an MRDS data base

# SYNOPSIS

*quiesce_mrds_db* _DB_ [*-wait_time* _SECONDS_ | *-free*]

# DESCRIPTION

Lets the DBA have a data base alone. Once everyone has closed it, only this
context can open it, or use its tuples through any other command. *dump*(1)
needs no quiescing, and is not stopped by it.

It stays quiesced until it is freed, even if the shell ends; and then any shell
of the DBA's can free it.

# OPTIONS

*-quiet*; *-free*
	Quiesce it (the default), or free it.

*-wait_time*, *-wt* _SECONDS_
	How long to wait for its users to close it, by default 0. No one can open it
	meanwhile.

# EXAMPLE

```
quiesce_mrds_db shop -wait_time 60
dbimport shop part parts.csv
quiesce_mrds_db shop -free
```

# SEE ALSO

*display_mrds_db_status*(1), *mrds*(7)
