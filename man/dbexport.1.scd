dbexport(1)

# NAME

dbexport - write a table as CSV, TSV or JSON

# SYNOPSIS

*dbexport* _DB_ [_TABLE_] [*--format* _F_] [*-o* _PATH_]

# DESCRIPTION

Writes every row of _TABLE_, from one snapshot, in a form that *dbimport*(1) reads
back. _TABLE_ may be left out if the database has only one.

# OPTIONS

*--format* _F_
	*csv*, *tsv* or *json*: see *reliquary*(7). The default is what the suffix of
	_PATH_ says, or else *csv*.

*-o*, *--output* _PATH_
	Write a file, which appears whole or not at all.

*--no-header*
	Leave out the line of column names.

# EXAMPLE

```
dbexport shop orders --format json | jq .total
```

# SEE ALSO

*dbimport*(1), *dump*(1), *reliquary*(7)
