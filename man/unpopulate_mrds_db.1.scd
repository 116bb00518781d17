unpopulate_mrds_db(1)

# NAME

unpopulate_mrds_db, umdb - delete every tuple of an MRDS data base

# SYNOPSIS

*unpopulate_mrds_db* _DB_ [*-force*]

# DESCRIPTION

Deletes all the tuples in one transaction, which is logged like any other. Only
the DBA may. It waits, as long as *--wait* says, until no one has a scope.

# OPTIONS

*-force*, *-fc*; *-no_force*, *-nfc*
	Do not ask first; or ask (the default).

# EXAMPLE

```
unpopulate_mrds_db shop_test -force
```

# SEE ALSO

*audit*(1), *mrds*(7)
