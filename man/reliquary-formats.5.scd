reliquary-formats(5)

# NAME

reliquary-formats - databases and archives, format version 1

# DATABASE

*reliquary.toml*
	The settings, below.

*data.mdb*, *lock.mdb*
	LMDB's data, and its table of readers.

*reliquary.journal*
	256 KiB, for small transactions that are committed but not yet in *data.mdb*.
	It is part of the data: never remove it. Each entry is the low half of the
	epoch and the length of what follows, as two u32; a log record as a string; and
	the record's one part. It is sealed with the epoch times 262,144 plus its
	offset as seed. The first entry that is not sound ends the journal.

*reliquary.lock*
	Byte 0 is locked, shared, by all who have the database open; byte 1 by the
	writer; byte 2 by the next writer; byte 3 while *reliquary.dumps* changes; byte
	4 in place of *reliquary.claims*, until there is one; and byte 4096 plus its
	process id by each user. At offset 0 are the number of commits, the length of
	*data.mdb* after the last, and the bytes of the journal in use, as three sealed
	u64. A database that is behind them has lost a commit, and is refused until this
	file is removed. At offset 64 is the name of the last writer.

*reliquary.dumps*
	Sealed: the database's identity; the last full dump; the last log dump; and a
	list of the directories that log is kept for, each an identity and a dump. A
	dump is a path, a transaction and a time.

*reliquary.claims*
	Openings and run-units, which are not dumped. Byte 0 is locked while it is used.
	It is one string, sealed inside: a flag for the trouble switch; the holder who
	has quiesced the database, and the one waiting to, each after a flag; and a list
	of openings; and the name of whoever has locked it in *dbacp*(1), or an empty
	one. An opening is a holder; a number; a list of claims, each a table's id and
	the sums that it permits and prevents (1 read, 2 add, 4 remove, 8 change); a
	flag and the process that is waiting for them; and a string. For IMAGE, that has
	the open mode and lists of the locks held and awaited: a set and a field, each
	from 1 or else 0, and two keys. For Prime, it is three zero bytes and a
	description. A holder is its context's name, a process, a user's name, and flags
	for being a shell and for lapsing at its death. A process is its id, a hash of
	its start time, and its host's number, which is 0 in a local database.

The settings are these. Any other key is refused.

*format*
	The version of all that is in the directory. An unknown one is refused.

*database*
	A random identity, which restored copies share.

*logging*
	*true*, or *false* to log only that each transaction happened. Such a
	transaction cannot be audited or rolled forward, so take a full dump after.

*memory*
	What one command should keep to, as in *"256 MB"* or *"2 GB"*. The default is 1
	GB. Sorts, joins, groups and work on indexes that need more go to *$TMPDIR*. Below
	about 64 MB, buffers of fixed size count for more.

# FIELDS

Fixed-width integers (u16, u32, u64) are little-endian. A _number_ is seven bits
to a byte, low bits first, with the top bit set on all but the last. A _signed_
is a number in zigzag form, and a _flag_ is the number 0 or 1. A _string_ is its
length as a number, and its bytes. A _list_ is its length and its items. _Notes_
are a list of pairs of strings. A time is a signed count of microseconds since
1970, UTC.

To _seal_ bytes is to append their XXH3-64 as a u64; the seed is 0 unless one is
named. A _digest_ is BLAKE2b-256.

# KEYS

*data.mdb* has LMDB's one unnamed database. Numbers in keys are big-endian.

[[ NUL *reliquary*
:[ Sealed: the number of commits, and the epoch, as u64. The epoch is the number of the last commit that wrote the head.
|  *h*
:  The head.
|  *l*, transaction (8), part (4)
:  The log. Part 0 is the record.
|  *p*, page (8)
:  A page: the catalog, or a block.

Pages and log past those that the head knows of are left-overs, and the next
writer removes them.

# HEAD

Sealed: the database's identity (16 bytes); the last transaction's number, time
and hash; a list of histories, each an identity and its first transaction; a
flag for a restored database that has not been written to; a flag for a standby;
the last transaction
trimmed from the log; the last page; the catalog's page, or 0; a list of
trees; and the highest number that a place in a chain has had.

A tree is the id of its table or index, a flag for an index, its root page or 0,
its levels of branches, its rows, the highest row id used, and a list of the columns
that have unreadable values, each a position and their count.

# CATALOG

Sealed, with its page as seed: a list of tables, notes, the last id used, a list
of definitions, and the access rules.

[[ table
:[ id, name, list of columns, list of indexes, flag: reuses row ids, notes, signed owner, most rows or 0, list of forms, number of links, flag: automatic, flag: has database keys, family or 0, use (none, reading, all: 0 to 2)
|  form
:  kind (text, integer, unsigned, IEEE, HP real, zoned, packed: 0 to 6), offset, size, character set
|  definition
:  a table as its heading, with no columns for a stored command; a string, the body; list of the ids that it uses
|  access
:  list of users (signed id, name, signed group, signed status); list of accounts (signed host, number, user); list of rules; flag: secured; list of submodels; signed user for guests, or 0; salt; list of passwords (signed user, Argon2id key); list of locks; list of keys (name, Argon2id key). A key takes 2 passes over 64 MiB
|  lock
:  table's id, column position plus one or 0, the sum of the operations that it guards, list of the names of keys that open it
|  submodel
:  name; list of parts; list of who may open it; creator; time
|  part
:  name, table's name, flags: may add, may remove; list of members (name, column's name, flags: may read, may change)
|  rule
:  object's id or 0, signed user, right (read, write, execute, create, create index, create database, read tape, write tape: 0 to 7), column position plus one or 0, flag: allows
|  column
:  name, type, flag: required, the paths of its check, encode and decode procedures, a flag and the type when decoded, notes, a flag and a check
|  check
:  its text, flag: excludes, list of ranges (the keys of the least and the greatest value)
|  index
:  id, list of column positions, what is unique (0 nothing, 1 key, 2 row), flag: drops duplicates, flag: primary, notes, flag: a front end needs it, a flag and a link
|  link
:  the owners' table, the position of the column of places, that of the sort column plus one or 0, a flag and a set
|  set
:  number, retention (optional, once joined, always, part of its owner: 0 to 3), rank, flags: goes first, distinct; list of keys (column position, flag: descends); the number of columns in the owner's key, or 0 for a database key; list of other owners' tables
|  type
:  kind, size, signed scale, tail (0 dropped, 1 filled, 2 kept), flag: complex

A submodel's own file is sealed: the line *Reliquary subschema 1*, the database's
path as a string, and the submodel.

The IDM marks a file with the note *idm.file*, and a program with *idm.program*, which in
one of its commands is the program's id. In *system*, *secret.idm.login*, *idm.configure*,
*idm.account*, *idm.monitor* and *idm.devmonitor* are each a block in hexadecimal, and *idm.clock*
is the sixtieths of a second that the clock has been put forward.

MRDS keeps these notes: *mrds.domains* and *mrds.attributes*, as source;
*mrds.created*; *mrds.data_management_file*; *mrds.history.*_N_; and on each column,
*mrds.domain*.

IMAGE keeps *image.schema*, as source; *image.charset*; *image.btreemode1*,
*image.wildcard*, *image.ciupdate* and *image.subsystems*, as DBINFO gives them;
*image.memo*; *secret.image.maintenance*, a salt and a key; and on each table,
*image.set*, its number. Class _N_ is user 100 + _N_.

Prime keeps *prime.schema*, as source; *prime.concurrent*, *prime.logging*,
*prime.before-imaging* and *prime.after-imaging*, *on* or *off*; *prime.administrator.*_USER_;
*prime.compiled*, *prime.allocated*, *prime.subschema.*_NAME_ and *prime.unloaded.*_WHAT_, each a line for
the user, the time and the file, and then any text; and on each table, *prime.part*.

SODA keeps *soda.description*, as source; *soda.ld.*_NAME_, which has a line each for the version, the language code
and any other descripfiles, an empty line, and the source; and on each table, *soda.record*.

A table with forms has one for each column. After its columns, each row has its
_record_, the bytes that they spell, and then a _place_ for each link. A place is up to
256 bytes of the record from the sort column on, if there is one, with the first bit
inverted for an integer; and then a number that rises, in six big-endian bytes.

A member of a set has a place for it too, unless it is sorted by distinct keys. That is one or more words,
each written as in a key.

# STORED TREES

The body of an IDL view or stored command is a list of steps; a view has one
*retrieve*. A choice is its alternative's number, from 0, and then that. What is
optional, marked ?, is a flag and then the thing if it is set. An id is that of
the catalog, and settles what a name means.

[[ step
:[ a choice: *retrieve* (query, flag: unique, list of orders), *append* (object, query), *replace* (query), *delete* (query), *truncate* (list of objects)
|  query
:  list of variables, list of targets, node? that qualifies
|  object
:  name, id
|  variable
:  name, range?
|  range
:  variable's name, object, *dindex*?, *dorder*?; these two as numbers, modulo 2^64
|  target
:  name?, without which it is *all*; node
|  order
:  node, flag: descending
|  node
:  a choice: attribute, literal, operation, function, aggregate
|  attribute
:  position? among the variables, name
|  literal
:  kind (number, string, hexadecimal, plain value, missing, parameter: 0 to 5), text
|  operation
:  operator (+ - \* /, minus, = != < <= > >=, and, or, not: 0 to 13), list of nodes
|  function
:  name, list of nodes
|  aggregate
:  kind (count, any, sum, avg, min, max, once: 0 to 6), flag: unique, and lists of nodes for its operand, *by* and *where*

# VALUES

Each value is a 64-bit word or a string, which sorts as the value does.

[[ *Kind*
:[ *Held as*
|  0 integer
:  a word
|  1 real
:  a word: the double's bits without the sign, negated if it is negative
|  2 decimal
:  up to 18 digits, a word scaled by its power of ten; else a wide number
|  3 floating decimal, 4 fixed binary
:  a wide number
|  5 text, 6 bytes, 7 bits
:  UTF-8; the bytes; the characters 0 and 1
|  8 date, 9 time, 10 timestamp
:  a word: days since 1970; microseconds since midnight; since 1970

A wide number is the byte 2 for zero. Otherwise it is 3, then 32768 plus its
number of digits before the point as two big-endian bytes, then its significant
digits in pairs, each as its value plus one, and then 0. A negative one starts
with 1, and the rest is inverted. A complex value is two wide numbers.

# BLOCKS

A block holds up to 2,048 rows: a u64 checksum of the header, seeded with the
page; the header; a chunk for the row ids and one for each column; and 32 zero
bytes. The header is the rows and the chunks as u16, and for each chunk its end
and the low half of its checksum as u32.

A chunk is an encoding; a flag and, if it is set, packed words that are 1 for
each missing value; and then:

[[ 0
:[ packed words
|  1
:  strings
|  2
:  packed words that number the strings of a dictionary, their count, and them

_Strings_ are a prefix and a suffix that all share, as strings; where each one's
middle ends, as packed words; and the middles.

_Packed words_ are the least as a signed, the range, and a step. If the step is not
0, an offset and a spread follow; otherwise they are 0 and the range. The word of
row _r_ is the least, less the offset, plus _r_ steps, plus its distance. The
distances follow, each in as many bits as the spread needs, or in 64 if that is
over 56, low bits first.

The leaves of a table's tree are its rows in order of id. Those of an index have
one column, the key, and are in order of key and id. A branch has a row for each
child: its first id and key, its page, and its number of rows.

A key is its values in turn. A missing one is the byte 0. A word of _n_
significant bytes is 128 + _n_, or 127 - _n_ if negative, and those bytes,
big-endian. A string is 1, its bytes without trailing padding, with 0 and 1
written as 1 1 and 1 2, and then 0. In an index of unique rows, a 0 follows, and
16 bytes of the digest of the whole row's key.

In the primary key and the links of a table with forms, a string is 1 and the record's
own bytes. A number is as above, and then those bytes unless it is an integer. In a link,
the place follows.

In a set, the owner's key and any columns that are searched by are followed by the
member's rank, as a word; its sort keys; and its place. A key that descends is 1, or 2 if it is
missing, and then its bytes inverted.

# LOG

A record is the transaction's number and time; the previous transaction's hash;
its history; the user and the command; a flag for whether it was logged; a list
of the digests of its parts; and its hash, the digest of all that. The first
record's previous hash is the digest of the database's identity.

A part is a flag for zstd, and then changes, each a code and its fields. A
_heading_ is a table's id and a string, which holds its name, the number of
its columns with the hidden ones, and a list of the others' names and types. _Rows_ are a u32 length and a block of page 0.

[[ 0, 1
:[ create, drop a table: table
|  2, 3
:  create, drop an index: heading, index
|  4
:  set a note: its key, the text before, the text after
|  5, 6
:  insert, delete: heading, rows
|  7
:  update: heading, rows before, list of column positions, rows of their new values
|  8, 9, 10
:  alter a table's name, its most rows or its columns' names and notes, a definition, the access rules: a flag and the thing before, a flag and the thing after

# ARCHIVE

A tar file, perhaps compressed. Its first member is *manifest.toml*:

[[ *format*
:[ The archive's format version.
|  *kind*
:  *full* or *log*.
|  *database*, *histories*
:  As in the head; each history is _identity_*@*_first_.
|  *after_txn*
:  A log archive starts after this transaction.
|  *last_txn*, *last_time*, *last_hash*
:  The last transaction that it holds.
|  *first_unlogged_txn*, *last_unlogged_txn*
:  Those in it made with logging off, or 0.
|  *written*
:  When it was made.
|  *copy*
:  Whether it is from a restored database, which may lag its original.
|  *mode*
:  Who could read the database, as a file mode. *load* allows no more.
|  *bytes*
:  The length of its frames.
|  *label*
:  In hexadecimal, what *dbacp*(1) wrote it for: the schema, what was unloaded, and an id, with slashes between.
|  *checksum*
:  The last line: the XXH3-64 of all before it.

The members *data/00000001*, *data/00000002* and so on each hold the next 1 MiB of
a stream of frames, sealed with their number plus the checksum of the whole
manifest as seed. A frame is a u32 length and its bytes.

A full dump's frames are the settings, the head, and for each page in order its
number as a u64 and its bytes. A log archive's are each record and its parts.

# DIRECTORY OF ARCHIVES

*backups.toml* holds *format*; *directory*, a random identity; *database*; the
*histories* that it follows; *last_full_txn* and *last_logged_txn*, by which the loss
of the newest archive is noticed; *checked_microseconds*, the time since 1970 at
which a log dump last found nothing new; and a *checksum*, as in a manifest. Without it,
the directory follows the history of its newest archive.

In *.lock*, byte 0 is locked by a full dump, 1 by a log dump, and 2 while
*backups.toml* changes. Byte 3 is shared by readers, and held alone to remove files.

# SEE ALSO

*reliquary*(7)
