dbverify(1)

# NAME

dbverify - check a database, an archive or a directory of archives

# SYNOPSIS

*dbverify* _DB_ [*--salvage* _NEW_]

*dbverify* _ARCHIVE_|_BACKUPS_ [*--restore*]

# DESCRIPTION

Reads everything, reports each problem, and exits 1 if there is any.

In a database it checks every checksum, each value against its column, each index
against its rows, the uniqueness of keys, that each member of a link has its owner,
and the log's chain of hashes. Writers go on meanwhile.

In an archive it checks every checksum and hash. For a directory it also lists
the spans that its sound archives can restore: the *history*, whether that is the
*current* one, *first_txn* and *last_txn*, and the moments *from* and *until*. It is
a problem if the latest transaction is not in one; an earlier gap is a warning.

# OPTIONS

*--restore*
	Also restore the latest state in *$TMPDIR*, check that as a database, and
	remove it.

*--salvage* _NEW_
	Copy the schema and every readable row to the new database _NEW_, and list
	what was lost, with the rows' ids. Where only one column of some rows is
	damaged, they are kept with it missing. The status is 1 if anything was lost.

	Damaged indexes and log cost nothing. If the catalog or LMDB's own structure
	is damaged, or the file is cut short, there may be nothing to save: restore
	from archives instead. _NEW_ has a new identity, and its rows have new ids.

See *reliquary*(7) for *--format* and *--no-header*.

# EXAMPLE

```
dbverify shop || dbverify shop --salvage rescued >lost.tsv
```

# SEE ALSO

*dbshow*(1), *load*(1), *reliquary*(7)
