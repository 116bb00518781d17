audit(1)

# NAME

audit - show who changed what, and when

# SYNOPSIS

*audit* _SOURCE_ [*--table* _T_] [*--user* _U_] [*--since* _TIME_] [*--until* _TIME_] [*--txn* _N_] [*--format* _F_]

# DESCRIPTION

Reads the log of _SOURCE_, a database or a log archive, and writes a row for each
changed row and each change to the schema, in order.

[[ *txn*
:[ The transaction's number.
|  *time*
:  When it was committed, in UTC.
|  *user*, *command*
:  The Unix account, and the command that it ran.
|  *table*
:  Missing for a change to the database as a whole.
|  *op*
:  *insert*, *update*, *delete* or *schema*.
|  *before*, *after*
:  The row, or the part of the schema, as a JSON object; or missing.

The rows of a table that is destroyed are shown as deleted.

# OPTIONS

*--table* _T_, *--user* _U_, *--txn* _N_
	Only that table's, user's or transaction's changes.

*--since* _TIME_, *--until* _TIME_
	Only changes at or after, or at or before, _TIME_.

See *reliquary*(7) for *--format* and *--no-header*.

# EXAMPLE

```
audit shop --table orders --format json | jq 'select(.op == "delete")'
```

# SEE ALSO

*rollforward*(1), *reliquary*(7)
