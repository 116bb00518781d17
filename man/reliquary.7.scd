reliquary(7)

# NAME

reliquary - old database systems' languages on one engine, with no server

# DESCRIPTION

A Reliquary database is a directory, _NAME_.db. Whichever language created it,
it can be queried in IDL, imported to, exported, dumped, audited and rolled
forward, and its own rules hold whichever command writes to it.

*idm-run*(1), *idl*(7)
	Run IDL, the query language of the Britton Lee IDM.

*idmd*(1), *idlc*(1), *libreliquary_idm*(3), *idm-tokens*(5)
	Serve it to other users and hosts, and use it from C.

*mrds*(7)
	The commands and the C library of Multics MRDS.

*image*(7)
	The schemas, utility and intrinsics of HP TurboIMAGE.

*prime*(7)
	The schemas, DML and DBACP of Prime's CODASYL DBMS.

*soda*(7)
	The local data descriptions and the DBMS of Regnecentralen's SODA.

*dbimport*(1), *dbexport*(1)
	Move rows in and out, as CSV, TSV, JSON, SQL or the records of a
	*copybook*(5).

*dump*(1), *load*(1), *rollforward*(1)
	Back up, and restore to any transaction or moment.

*audit*(1)
	Show who changed what, and undo it.

*dbshow*(1), *dbverify*(1), *dbpack*(1)
	Describe, check and compact a database.

*reliquary-postgresql*(7)
	Keep a database in PostgreSQL, for several hosts and for failover.

*reliquary-formats*(5)
	The files, byte by byte, and a database's settings.

_PREFIX_*/share/doc/reliquary* has examples of each system. Its *docs* has guides to rescuing a
database and to backups, and says how each system differs from the original.

A C library is found by *pkg-config reliquary-*_SYSTEM_, or in CMake by *find_package(Reliquary)* as
*Reliquary::*_SYSTEM_. That is *idm*, *mrds*, *image*, *prime* or *soda*.

# CONVENTIONS

_DB_ is a path whose *.db* may be left off. A bare name, with no slash, is in
*$RELIQUARY_HOME* if that is set, and otherwise in the working directory. The path of
an MRDS submodel, ending in *.dsm*, can stand for _DB_. A file named *-* is standard
input or output.

A table or column is named exactly, or else ignoring case and with *\_*, *-* and
a blank counting as the same, if only one fits.

_TIME_ is ISO 8601, with a *T* or a blank: *2026-01-31 09:05*. It is local unless
it ends in *Z* or an offset such as *+01:00*. It names an instant, to the
microsecond: *09:05:00* is before *09:05:00.3*, and a date alone is the midnight
that starts it. A local time that the clocks skip or repeat is refused.

Results go to standard output. Errors and warnings go to standard error, and so
do counts, but only at a terminal or with *--verbose*. Long work shows its
progress there at a terminal. Under cron, success is silent.

# OPTIONS

*-h*, *--help*
	Show the options and an example.

*--version*
	Show the version.

*--complete* _WORD_...
	As the first argument, for the shells' completions: list what the last word could become.

*-v*, *--verbose*
	Report counts even when standard error is not a terminal.

*--password-file* _FILE_
	Use the database as the class of *image*(7) that has the password on the first
	line of _FILE_; or with the privacy keys of *prime*(7) on its first 100 lines.

*--wait* _SECONDS_
	For commands that write: how long to wait for another writer. The default
	is 30.

*--format* _F_
	How to write results: see below. The default is *table* at a terminal, and
	otherwise *tsv*.

*--no-header*
	Leave out the line of column names.

# RESULTS

*table*
	Aligned columns, for people. Control characters are shown as escapes.

*csv*
	RFC 4180, with LF line ends.

*tsv*
	Tab, newline, carriage return and backslash are written as *\\t*, *\\n*, *\\r*
	and *\\\\*. Quotes are plain text.

*json*
	One object a line. Numbers are numbers, with all their digits. If two
	columns have one name, the second gets the suffix *\_2*.

All are UTF-8. Text has no trailing padding, bytes are in hexadecimal, and dates
and times are ISO 8601. A missing value is empty, or *null* in JSON; so only
JSON, or *dbexport --missing*, tells missing text from empty text. A row that is empty in every column
starts with *""*, so that it is not taken for a blank line. In TSV, a row that
holds only the text *""* then starts with a backslash.

# TRANSACTIONS

One process writes at a time, so transactions are serializable. Readers see a
snapshot, and neither wait nor make anyone wait. A statement that fails changes
nothing, and a transaction that has returned is on disk.

Each transaction that changes something takes the next number, and is written to
the database's log with its time, user, command and the rows before and after.
The log grows until *dump*(1) trims it.

A command that is kept out by a scope or quiescing of *mrds*(7), by an open mode
or lock of *image*(7), or by an open area or locked schema of *prime*(7), stops at once with status 75.

A database in a directory that you cannot write to is read without locks. If
someone else commits meanwhile, the command stops with status 75, having printed
only rows that were sound.

Keep a database on a local file system. LMDB's locks do not work between hosts,
or between containers that do not share their process ids.
To share one, make it with *--store*: see *reliquary-postgresql*(7).

# SECURITY

Whoever can read a database's directory can read its data and its log, and
whoever can write there can change them. Every command obeys the protection of
each front end, and only the DBA can dump, audit, verify or roll forward; but that guards
against mistakes, not against someone who reads the files. For that, close the directory and let
users in through *idmd*(1). Archives, exported files and restored
databases are created no more readable than the database. Nothing in a database or an archive makes a
command load code, except from the libraries that *$RELIQUARY_PROCEDURES* lists.

# LIMITS

Most limits of the old machines are lifted. These are ours, and what goes past
one is refused. Those of Prime are in *schema*(1), and SODA's in *sodadb*(1) and *sodald*(1).

[[ *What*
:[ *Most*
|  Columns in a table
:  2,000
|  A table's or column's name
:  255 bytes
|  Text; bytes; bits
:  65,535 characters; bytes; bits
|  An exact decimal
:  59 digits
|  A floating decimal's exponent
:  -1023 to 1023
|  Years
:  0000 to 9999
|  A line of any source or script
:  16 MiB
|  Nesting, or a chain of arithmetic, in IDL
:  500
|  Aggregates nested in *by* lists
:  4
|  Variables in one IDL statement
:  100
|  Views within views; variables, counting theirs
:  32; 1,000
|  Parts of an expression, counting its views'
:  100,000
|  Variables in an MRDS range; nesting or a chain of operators
:  100; 200
|  Openings in an MRDS context; temporary relations in each
:  500; 1,000
|  Openings of IMAGE in a process; for schemas, see *dbschema*(1)
:  4,096
|  A record of an imported file
:  64 MiB and 16,384 fields
|  Dots on a line of TOML
:  1,000
|  Readers of one database at once
:  1,020
|  Growth of a database in one command
:  512 GiB, or half of what *ulimit -v* leaves

Sorts, joins and groups are limited only by the room in *$TMPDIR*. A command uses up
to 8 of the cores that it may run on: see *taskset*(1).

# EXIT STATUS

[[ 0
:[ Done.
|  1
:  Failed.
|  2
:  Bad usage.
|  75
:  Busy: try again later.

A command whose output pipe is closed ends quietly, as if by SIGPIPE.

# ENVIRONMENT

*RELIQUARY_HOME*
	Where databases with bare names are.

*RELIQUARY_PROCEDURES*, *MRDS_CONTEXT*
	See *mrds*(7).

*RELIQUARY_WAIT*
	The seconds that the C libraries of the IDM, IMAGE, Prime and SODA wait for a writer.

*RELIQUARY_STORE*, *RELIQUARY_HOST*
	See *reliquary-postgresql*(7).

*RELIQUARY_SERVER*
	See *idlc*(1).

*TMPDIR*
	Where large work is kept when it does not fit in memory, and input from a
	pipe when it must be read twice.

*TZ*
	The zone of local times.
