dbimport(1)

# NAME

dbimport - add the rows of CSV, TSV, JSON or COBOL files to tables

# SYNOPSIS

*dbimport* _DB_ _TABLE_ [_FILE_] [_OPTION_]...++
*dbimport* _DB_ _DIRECTORY_ [_OPTION_]...

# DESCRIPTION

Reads _FILE_, or standard input, in one transaction. It may be compressed with
gzip or zstd. A bad row is reported with its line, column and value, and nothing
is kept.

Fields go to the columns of the same names, in any order; a column with no field
is left missing. If no name fits exactly, case, blanks and the marks *\_ - . :*
do not count. Nothing is rounded or cut to fit, except that a float takes the
nearest value. An empty number or date is missing, and bytes are hexadecimal.

How a file is written is worked out from the file. Where it could be read in two
ways, the import stops and names the option that settles it; a guess that only
you can confirm brings a warning. *--dry-run* shows them all.

# FILES

*CSV*
	Lines end in LF, CRLF or CR, and empty rows are skipped. The delimiter is a
	comma, tab, semicolon or bar, or what a first line such as *sep=;* says. A
	title above the header is left out. A first row that suits the table's types
	and names none of its columns is data. If the header has a blank after every
	delimiter, one blank there is not part of a value.

*TSV*
	As *reliquary*(7) describes it, with backslash escapes and no quoting.
	Spreadsheets save tabs with CSV's quoting and no escapes, for which give
	*--format csv*. Quotes that could be either stop the import, as does a
	backslash that is no escape or is in a *.txt* file. One column with no *--format* or
	suffix is CSV.

*JSON*
	An array of objects, or one object after another. A value that is an object
	or an array is kept as its JSON text.

*COBOL records*
	See *copybook*(5), which also has the options *--copybook*, *--redefines*,
	*--byte-order*, *--binary-size*, *--record-length* and *--records*.

*Eloquence's text*
	For a data set of *image*(7), in a file that ends in *.exp*. A line is an entry,
	with commas between its items; blank lines and those that start with *#* are
	skipped, and items missing at the end are blank or zero. In quotes, a backslash
	keeps the next character, or gives a byte in up to three octal digits. Text is in
	the database's character set, unless the file is marked as Unicode or has
	*--encoding*. A P or Z number is unsigned unless it has *+* or *-*, and any number
	may be given as its bytes, in quotes; these two rules are ours.

*Entries*
	For a data set too: its entries end to end, as an HP 3000 held them. Every byte
	is kept, which a copybook does not do. Rejects are written as CSV.

*A directory*
	Each file whose suffix names a format goes to the table of its name; or if the
	directory is given as _FILE_, all go to _TABLE_. One that *dbexport*(1) wrote
	brings its own types, keys and indexes. Write a slash in or after the name, so
	that it is not taken for a table's. _BASE_._NN_*.exp* goes to data set _NN_.
	Masters are loaded before their details, and automatic ones make themselves.
	Records of *prime*(7) and *soda*(7) keep their database keys and recnos, and may name owners that come in a
	later file. A field *\_order\_*_SET_ gives their order, after any members that are there.

# NUMBERS AND DATES

The decimal mark is a point or a comma. Thousands may be set off by the other, a
blank or an apostrophe. A negative number may be *(12.50)* or *12.50-*.

Dates may be *2025-04-03*, *20250403*, *3 Apr 2025*, *April 3, 2025*, *03.04.2025* or
*03/04/2025*, and times *21:05* or *9:05:00 PM*. A time zone is refused.

*1,234* and *03/04/2025* are settled by the other values of their column, anywhere in
the file, or else by the other columns. *1.234* has a decimal point, unless the file
has semicolons or decimal commas. With nothing to say otherwise, a date with dots
has its day first. To look ahead, a pipe is copied to *$TMPDIR*; if the need first
arises after 8 MiB, the import stops and names the option.

# OPTIONS

*--create*
	Make the table, and the database if there is none. The table may be there
	already only with *--replace* or *--upsert*. The whole input decides each
	column's type: an integer, an exact decimal with the most places seen, a date,
	a time, a timestamp, or text. Each has room for larger values. What only looks
	like a number stays text: *00501*, *314e59*, *+44*, a column with both *1.1* and
	*1.10* among its first 4,096 fractions, and any JSON string.

*--type* _NAME_=_TYPE_
	Give a new column a type: *text*, *integer*, or any that *idl*(7) or *dbshow*(1)
	names.

*--dry-run*
	Show what is guessed, the columns, and the first ten rows. It checks every
	value, but not the table's keys and rules, and writes nothing.

*--rejects* _FILE_
	Import the good rows, and write the bad ones to _FILE_ as they were, in UTF-8,
	with a first field *\_reason*. Mend that file and import it: the field is
	ignored. For a directory, _FILE_ is a directory too. The status is 0, with a
	warning. What is ambiguous, a wrong encoding, a quote that is never closed
	and a table that is full still stop the import.

*--skip-duplicates*
	Leave out rows whose key is already in the table, or earlier in the file.

*--upsert*
	Let such a row change the one that is there, in just the fields that it has.

*--key* _COLUMN_,...
	The unique index that *--upsert* goes by, if the table has several. A new
	table is given one on these columns.

*--replace*
	First delete all the table's rows, in the same transaction. It fails if every
	row is rejected, or JSON has none.

*--map* _FIELD_=_COLUMN_
	Put a field in a column of another name.

*--ignore* _FIELD_
	Leave a field out. Any other field with no column is an error.

## In place of a guess

*--format* _F_
	*csv*, *tsv*, *json*, *eloquence* or *entries*. The default is what the file's suffix says,
	or else its start.

*--encoding* _NAME_
	Any that *iconv -l* lists, or *ebcdic* for IBM037. UTF-8, UTF-16 and UTF-32 need
	none. A code page is never guessed: the error shows how the text reads in the
	likely ones.

*--delimiter* _C_
	The character between CSV's fields, or the word *tab*.

*--skip* _LINES_
	Leave out just so many lines at the start.

*--header*, *--no-header*
	Whether the first line names the fields. If not, they are the table's columns
	in order, or for a new table *column1*, *column2* and so on.

*--columns* _NAME_,...
	Name the fields of a file with no header; or with *--header*, rename them.

*--decimal* *point*|*comma*
	The decimal mark.

*--date-order* *dmy*|*mdy*|*ymd*
	The order of a date's numbers.

*--first-year* _YEAR_
	Years of two digits are from _YEAR_ to 99 years later. They need this.

*--missing* _TEXT_
	A field that is just _TEXT_, with no quotes, is missing. It can be repeated.

# EXAMPLES

```
dbimport shop orders orders.csv --create --dry-run
dbimport shop orders march.csv.gz --map 'Order no=id' --upsert --rejects bad.csv
dbimport shop ledger LEDGER.DAT --create --copybook ledger.cpy --encoding ebcdic
dbexport shop -o out/ && dbimport copy out/ --create
```

# SEE ALSO

*dbexport*(1), *copybook*(5), *reliquary*(7)
