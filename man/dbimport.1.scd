dbimport(1)

# NAME

dbimport - add the rows of a CSV, TSV or JSON file to a table

# SYNOPSIS

*dbimport* _DB_ _TABLE_ [_FILE_] [*--create*] [*--skip-duplicates*] [*--map* _FIELD_=_COLUMN_]... [*--ignore* _FIELD_]...

# DESCRIPTION

Reads _FILE_, or standard input, in one transaction. Its fields go to the columns
of the same names, in any order; a column with no field is left missing. A fault
is reported with its line and column, and nothing is kept.

Nothing is rounded or cut to fit, except that a float takes the nearest value.
An empty number or date is missing. Dates and times are ISO 8601, and bytes are
hexadecimal.

CSV and TSV start with a header. Lines end in LF, CRLF or CR, and empty rows are
skipped. CSV's delimiter is the commonest of comma, tab, semicolon and bar in
the header, or what a first line such as *sep=;* says. If the header has a blank
after every delimiter, one blank there is not part of a value.

TSV is as *reliquary*(7) describes it, with backslash escapes and no quoting.
Spreadsheets save tabs with CSV's quoting, for which give *--format csv*. A field
that could be either stops the import, unless *--format* says which. One column
with no *--format* or suffix is CSV.

JSON is an array of objects, or one object after another. Their values cannot be
objects or arrays.

# OPTIONS

*--create*
	Make the table, which must not exist, and the database if there is none.
	The whole file decides each column's type: an integer, an exact decimal with
	the most places seen (so *1.1* is *1.10*), a date, or text. What would not be written back as the
	same number, such as *00501* or *314e59*, is text; so is a JSON string.

*--skip-duplicates*
	Leave out rows whose key is already in the table, or earlier in the file.

*--map* _FIELD_=_COLUMN_
	Put a field in a column of another name.

*--ignore* _FIELD_
	Leave a field out. Any other field with no column is an error.

*--format* _F_
	*csv*, *tsv* or *json*. The default is what the file's suffix says, or else its
	first line.

*--delimiter* _C_
	The character between CSV's fields, or the word *tab*.

*--encoding* _NAME_
	Any that *iconv -l* lists. The default is UTF-8; UTF-16 and UTF-32 are
	recognized without it.

# EXAMPLES

```
dbimport shop orders orders.csv --create
zcat march.csv.gz | dbimport shop orders --map 'Order no=id' --ignore Notes
```

# SEE ALSO

*dbexport*(1), *reliquary*(7)
