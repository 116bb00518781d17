audit(1)

# NAME

audit - show who changed what, and when

# SYNOPSIS

*audit* _SOURCE_... [*--table* _T_] [*--user* _U_] [*--since* _TIME_] [*--until* _TIME_] [*--txn* _N_] [*--summary*] [*--format* _F_]

*audit* _SOURCE_... *--undo* _N_

# DESCRIPTION

Reads a log, and writes a row for each changed row and each change to the schema,
in order. Each _SOURCE_ is a database, a log archive or a directory of archives.
A database holds only what has not been trimmed; give it and its directory to
see everything.

[[ *txn*
:[ The transaction's number.
|  *time*
:  When it was committed, in UTC.
|  *user*, *command*
:  The Unix account, and the command that it ran, with any text that it gave DBBEGIN or DBXBEGIN.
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

*--history* _ID_
	As for *rollforward*(1).

*--summary*
	One row for each transaction: *txn*, *time*, *user*, *command*, *tables*, and how
	many rows it *inserted*, *updated* and *deleted*, and changes it made to the
	*schema*.

*--undo* _N_
	Print the IDL that reverses transaction _N_, and change nothing. It finds rows
	by their *tid*, so run it soon, and once. A deleted row comes back under a new
	one.

	Where a later transaction has changed the same attribute, deleted the row or
	taken its key, the row is left as it is, with a comment and a warning. Only
	later transactions in the sources are seen, and keys only if the database is
	among them. A destroyed table comes back with IDL's formats and indexes, but
	not another system's description of it.

See *reliquary*(7) for *--format* and *--no-header*.

# EXAMPLES

```
audit shop /var/backups/shop --since 2026-03-01 --summary
audit shop --table orders --format json | jq 'select(.op == "delete")'
audit shop /var/backups/shop --undo 812 >undo.idl && idm-run shop -f undo.idl
```

# SEE ALSO

*rollforward*(1), *reliquary*(7)
