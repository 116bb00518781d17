dbshow(1)

# NAME

dbshow - describe a database, an archive or a directory of archives

# SYNOPSIS

*dbshow* _DB_|_ARCHIVE_|_BACKUPS_ [*--format* *table*|*json*|*dot*]

# DESCRIPTION

Writes these sections, as far as they apply. Times are in UTC.

*database*
	Its identity, size, history and last transaction; where its log starts; and
	its *role*: *primary*, *restored* (and not written to since) or *standby*.

*tables*, *columns*, *indexes*, *links*, *notes*
	The schema, with row counts and sizes. Notes hold what a language said that
	has no effect here, such as a *fillfactor*. For a directory, these are from
	its newest full dump.

*last_dumps*, *dumped_to*
	The last full dump and log dump, and the directories that log is kept for.

*users*
	The other processes that have the database open, and which is writing.

*archive*
	What an archive's manifest says.

*backups*, *restorable*, *archives*
	A directory's current history, the spans that it can restore, and its files.
	This goes by their manifests; *dbverify*(1) reads them through.

# OPTIONS

*--format* _F_
	*table*, the default; *json*, one object with a member for each section; or
	*dot*, the schema for Graphviz, with an arrow from each owner to its members.

*--no-header*
	Leave out the lines of column names.

# EXAMPLES

```
dbshow shop --format json | jq .database.last_txn
dbshow shop --format dot | dot -Tsvg >shop.svg
```

# SEE ALSO

*dbverify*(1), *reliquary*(7)
