dump(1)

# NAME

dump - copy a database, or its log, to an archive

# SYNOPSIS

*dump* _DB_ [*--log* [*--trim*]] *-o* _ARCHIVE_

# DESCRIPTION

A full dump holds a database's schema, rows, indexes and settings as of one
transaction, and none of its log. A log archive holds all the transactions that
are in the database's log. *load*(1) restores the first, and *rollforward*(1)
applies the second to that.

Writers go on while a dump is taken. Everything is checked as it is copied, so a
damaged database makes the dump fail. The file appears whole and on disk, or not
at all.

# OPTIONS

*-o*, *--output* _ARCHIVE_
	The tar file to write, or *-*. It is compressed if its name ends in *.zst*,
	*.tzst*, *.gz*, *.tgz*, *.xz*, *.bz2* or *.lz4*. It replaces an existing file, but
	never a log archive with transactions that the new one lacks.

*--log*
	Archive the log, rather than the data.

*--trim*
	Read the log archive back, and then remove its transactions from the
	database's log. Without this, the log is left alone.

# EXAMPLES

```
dump shop -o shop.tar.zst
dump shop --log --trim -o "log-$(date +%F-%H%M).tar.zst"
```

# SEE ALSO

*load*(1), *rollforward*(1), *reliquary*(7), *reliquary-formats*(5)
