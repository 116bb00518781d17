dump(1)

# NAME

dump - copy a database, or its log, to an archive

# SYNOPSIS

*dump* _DB_ [*--log*] *--to* _BACKUPS_ [*--keep* _N_ [*--dry-run*]] [*--new-history*]

*dump* _DB_ [*--log* [*--trim*]] *-o* _ARCHIVE_

*dump* _DB_ *--forget* _BACKUPS_

# DESCRIPTION

A full dump holds a database's schema, rows, indexes and settings as of one
transaction, and none of its log. A log archive holds a run of transactions.
From a full dump and the logs after it, *load*(1) restores any moment.

Writers go on while a dump is taken. Everything is checked as it is copied, so a
damaged database makes the dump fail. A file appears whole and on disk, or not
at all.

# A DIRECTORY OF ARCHIVES

*--to* adds an archive to _BACKUPS_, making the directory if need be, and reads it
back from the disk. Archives are named *full-*_TIME_*-*_TXN_*.tar.zst* and
*log-*_TIME_*-*_FIRST_*-*_LAST_*.tar.zst*, with the time in UTC, so they sort.
Each database needs a directory of its own.

With *--log* it archives the log that the directory lacks, if there is any. Then
it trims the database's log, as far as every directory that the database is
dumped to holds it; or, if a writer is busy, leaves that for next time. It warns
of a directory that has held the log back for a week. It fails, once the new log
is safe, if the directory cannot restore the latest transaction, because an
archive is missing or logging was off. A full dump mends that. To mend a damaged
log archive, remove it: it is written again if the database still has that log.

An account that cannot write to _DB_ can take full dumps. Its log dumps warn,
since the database can then neither keep log for the directory nor be trimmed.

A full dump and a log dump can run at once. Two of a kind take turns, and the
second gives up with status 75 after *--wait*.

A directory follows one history. Once a database has been restored and written
to, or put back to an earlier state, its dumps are refused until one is given
*--new-history*. The old history's archives stay, for *load --history*, until
*--keep* removes its last full dump.

# OPTIONS

*--log*
	Archive the log, rather than the data.

*--to* _BACKUPS_
	See above.

*--keep* _N_
	Afterwards, remove all but the _N_ newest full dumps, and the log archives
	that none of those can be rolled forward with. Files that *--to* did not name
	stay, and so does everything while a restore is reading the directory. Nothing
	is removed until the newest full dump has been read through.

*--dry-run*
	Change nothing, and list the files that *--keep* would remove.

*--new-history*
	Make the directory follow this database's history. If it has been restored
	and not yet written to, that history is begun now, with an empty transaction.

*--forget* _BACKUPS_
	Stop keeping log for a directory that is no longer used. It need not exist.
	*dbshow*(1) lists those that a database is dumped to.

*-o*, *--output* _ARCHIVE_
	Write one tar file, or *-*. It is compressed if its name ends in *.zst*, *.tzst*,
	*.gz*, *.tgz*, *.xz*, *.bz2* or *.lz4*. With *--log*, it holds all the log that is
	left. It replaces an existing file, but never a log archive with transactions
	that it lacks, and a log archive never replaces a full dump.

*--trim*
	With *--log* and *-o*: read the archive back, and then remove its transactions
	from the database's log, except those that a directory still lacks.

# EXAMPLES

A crontab that keeps two weeks, loses at most five minutes, and tries a restore
each Sunday. Cron sends mail only when something is wrong.

```
RELIQUARY_HOME=/srv/data
30 2 * * *   dump shop --to /var/backups/shop --keep 14
*/5 * * * *  dump shop --log --to /var/backups/shop
30 4 * * 0   dbverify /var/backups/shop --restore >/dev/null
```

A copy for somewhere else, which leaves that chain alone:

```
dump shop -o - | zstd | ssh elsewhere 'cat >shop.tar.zst'
```

# SEE ALSO

*load*(1), *rollforward*(1), *dbverify*(1), *reliquary*(7), *reliquary-formats*(5)
