dbexport(1)

# NAME

dbexport - write a table, or a whole database, as CSV, TSV, JSON, SQL or COBOL records

# SYNOPSIS

*dbexport* _DB_ [_TABLE_] [*--format* _F_] [*-o* _PATH_] [_OPTION_]...

# DESCRIPTION

Writes every row of _TABLE_, or of all the tables, from one snapshot. Several
tables need a directory or an SQL script. Views, stored commands and protection
are not exported: *dump*(1) keeps those.

# OPTIONS

*--format* _F_
	*csv*, *tsv* or *json*, as in *reliquary*(7); *eloquence* or *entries*, as in
	*dbimport*(1); or *sqlite* or *postgresql*. The default is what the suffix of _PATH_ says, or else *csv*.

*-o*, *--output* _PATH_
	Write a file, which appears whole or not at all, and is compressed if it ends
	in *.gz* or *.zst*. It is a directory if it is one already, ends in a slash, or
	is for several tables.

*--encoding* _NAME_
	As for *dbimport*(1). A character that it lacks is an error.

*--array*
	Write JSON as one array.

*--copybook* _FILE_
	Write COBOL records. See *copybook*(5), which also has *--redefines*,
	*--byte-order*, *--binary-size*, *--record-length*, *--records* and *--signs*.

## For CSV and TSV

*--for-spreadsheet*
	Put an apostrophe before text and names that start with *=*, *+*, *-*, *@*, a tab
	or a line end, even after blanks, so that they are not run as formulas.

*--bom*
	Start with a byte-order mark, without which Excel misreads UTF-8.

*--delimiter* _C_
	The character between CSV's fields, or the word *tab*.

*--decimal* *point*|*comma*
	The decimal mark.

*--missing* _TEXT_
	Write this for a missing value. Without it, missing text looks like empty
	text, and there is a warning.

*--no-header*
	Leave out the line of column names.

# DIRECTORIES

A directory gets a file for each table, and *reliquary-schema.json*, which has the
options used and each table's name, file, number of rows, columns and indexes.
Missing text is written as *\\N*. *dbimport* _DB_ _DIRECTORY_ *--create* makes the same
tables from it.

The directory must be new, empty, or that of an earlier export, which stays whole
until the new files are written. If the command is killed while it moves them
into place, the schema file says so, and *dbimport* refuses the directory.

# DATA SETS OF IMAGE

Entries and Eloquence's format have every byte. A directory of the second has
_BASE_._NN_*.exp* for each set that is neither automatic nor empty, and no schema file.

In CSV, TSV and JSON, a set gains the field *\_bytes* if any entry has bytes that are
no value, or an unusual spelling such as an unsigned P item. It has the whole of each
such entry, in hexadecimal. *dbimport* takes that field, and lets a value that has
been edited override it. SQL and *--for-spreadsheet* have it only for bytes that are
no value, and a copybook never has it. A master whose keys are not all distinct
values is described with no key.

To load them elsewhere, first make the database from *dbschema --print*. Entries go
out in the order of their record numbers, so they come back numbered afresh and
chained in that order; *dump*(1) keeps both as they were.

# RECORDS OF PRIME AND SODA

For each set or list whose order the values do not settle, a record gains the field
*\_order\_*_SET_, its position among its owner's members. To load a directory elsewhere,
first make the database from *sodadb --print*, or from *schema --print* and ALLOCATE FILES.

# SQL SCRIPTS

A script is one transaction that creates the tables, their rows, keys and indexes,
with a foreign key for each path or set, except one that closes a cycle or has several types of owner.

[[ *Type*
:[ *SQLite*
:[ *PostgreSQL*
|  integers; whole decimals to 18 digits
:  INTEGER
:  smallint, integer, bigint; numeric
|  other decimals
:  TEXT, as NUMERIC would round
:  numeric
|  floats
:  REAL
:  real, double precision
|  text
:  TEXT
:  varchar, text
|  bytes
:  BLOB
:  bytea
|  bits
:  TEXT
:  bit, bit varying
|  dates and times
:  TEXT
:  date, time, timestamp
|  complex numbers
:  TEXT
:  text

A name that the other system cannot take is changed, with a warning: for SQLite,
one that differs from another only in case or starts with *sqlite\_*; for
PostgreSQL, one of more than 63 bytes or one of its own. Text with a zero byte
is an error for PostgreSQL. An index that only keeps whole rows distinct becomes
a plain one.

# EXAMPLES

```
dbexport shop orders --format json | jq .total
dbexport shop -o shop-files/
dbexport shop --format sqlite | sqlite3 -bail shop.sqlite
dbexport shop --format postgresql | psql -v ON_ERROR_STOP=1
```

# SEE ALSO

*dbimport*(1), *copybook*(5), *dump*(1), *reliquary*(7)
