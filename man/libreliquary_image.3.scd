libreliquary_image(3)

# NAME

libreliquary_image - TurboIMAGE's intrinsics, for COBOL and C

# SYNOPSIS

```
cobc -x -fstatic-call -I PREFIX/include prog.cob -L PREFIX/lib -lreliquary_image
cc prog.c $(pkg-config --cflags --libs reliquary-image)
```

The header is *<reliquary/image.h>*. *COPY "reliquary/image.cpy"* declares a
status and the modes, for a program that lacks its own. *image*(7) explains
sets, classes, open modes and transactions.

[[ DBOPEN
:[ base, password, mode, status
|  DBCLOSE, DBDELETE, DBUNLOCK
:  base, set, mode, status
|  DBFIND
:  base, set, mode, status, item, argument
|  DBGET
:  base, set, mode, status, list, buffer, argument
|  DBPUT, DBUPDATE
:  base, set, mode, status, list, buffer
|  DBINFO
:  base, qualifier, mode, status, buffer
|  DBLOCK, DBCONTROL
:  base, qualifier, mode, status
|  DBBEGIN, DBEND, DBMEMO, DBXBEGIN, DBXEND, DBXUNDO
:  base, text, mode, status, length
|  DBERROR; DBEXPLAIN
:  status, buffer, length; status

What is marked † could not be checked against HP's reference manual.

# PARAMETERS

All are passed by reference, and each function returns 0. A halfword is 16 bits.

DBOPEN's mode shows whether the program's numbers are big-endian, as GnuCOBOL's
*COMP* is, or native, as C's and *COMP-5* are. That opening then uses the same
order for modes, statuses, lists, and I, J, K, E and R items. What is stored
does not depend on it.

_base_
	Two blanks, which DBOPEN replaces; a name or a path; and *;* or a blank.

_password_
	Up to 8 characters. *;*, a blank or */* ends it.

_set_, _item_
	A name, which *;* or a blank ends unless it has 16 characters; or a
	halfword.

_list_
	*A,B;* or *@;* for all that the class may read, *\*;* for the set's last
	list, *;* or *0* for none; or a count and that many item numbers.

_status_
	Ten halfwords: 1 the condition; 2 the length transferred, in halfwords; 3-4
	the record number; 5-6 a count; 7-8 and 9-10 the previous and next records
	in the chain. DBUPDATE and DBDELETE set only the first two, but after a
	master's entry is deleted the count of its synonyms is 0. A call that fails,
	or has no record, leaves 3-4 alone, and 2 unless it has a figure for it; and
	puts its own number in 6 and its mode in 9, for DBEXPLAIN.

A call that fails changes no data and no position. A null pointer is a bad
parameter. Threads take turns, and a dynamic transaction's changes belong to the
thread that made the first. A process that is forked after the first call cannot
use the library.

# READING

DBGET's modes are 1 again; 2 and 3 serially, forward and back; 4 by a 32-bit
record number; 5 and 6 along the chain; and 7 and 8 by a master's key. After any
read or DBPUT of a detail, modes 5 and 6 follow that entry's chain on the
current path. They see what others have changed meanwhile, so a chain is never
broken. DBCLOSE modes 2 and 3 rewind a set, and mode 1 closes the database.

DBFIND makes its item's path the current one, and gives the chain's count, last
record and first record.

[[ *Mode*
:[ *Argument*
:[ *Finds*
|  1
:  a value
:  its chain; or as mode 21, if BTREEMODE1 is on and the key is indexed text
|  10
:  a value
:  its chain
|  21
:  text
:  the keys that start with what is before the wildcard
|  4, 24
:  structured
:  a range of keys

Modes 4, 21 and 24 need the master to be indexed. On a detail they find a
_super-chain_: the chains of those keys, in order, and a read's previous and
next records are in that. On an indexed master, every mode finds its own
entries, for DBGET modes 5 and 6. If no key qualifies, the condition is 17.
Modes 21 and 24 give 2,147,483,647 in place of the figures, and mode 21 on a key
that is not X or U is an error.

A structured argument is two characters; a halfword 0; the lengths in bytes of
two values, as halfwords; and the values. The characters are *=*, *<* or *>* and
a blank; *<=*; *>=*; *[]* for between the two values; *PK* for keys that start
with the value; or *@* and a wildcard, or a blank for the current one. Short
text is filled with blanks. Text is in the order of its bytes.

# WRITING

DBPUT's list must have the key, or every search and sort item; the items that it
leaves out are binary zeros. It gives the count and the neighbours on the
current path. DBUPDATE and DBDELETE change the current entry, and a chained read
then goes on from where that was. A critical item update gets 41 if a manual master
lacks the new value, or an automatic one has no room for it.

The text of DBBEGIN, DBXBEGIN and DBXEND follows the program's name in the log,
for each change that they enclose. That of DBMEMO and DBEND is logged as the
note *image.memo*, in open modes 1 to 4. DBBEGIN and DBEND undo nothing. _length_ counts halfwords, or
bytes if it is negative, up to 512 bytes. Their mode is 1, or for the two that
end, 2. After a failure of the disk, only DBXUNDO is allowed.

# LOCKING

DBLOCK's modes 1 and 2 lock the database; 3 and 4 a set; and 5 and 6 what
descriptors say. The odd modes wait their turn, and the even ones do not; mode 6
keeps the locks before the one that it could not have. Halfword 2 counts those
taken. A program may call it again before DBUNLOCK, and gets 26 if that would be
a deadlock.

Descriptors follow a count. Each is its own length in halfwords; a set and an
item, in 16 bytes each; *=* and a blank, *<=* or *>=*; and a value. *@* stands
for all sets, or all entries.

In open mode 1, a change needs a lock that covers the entry, before and after.
Adding to a master, or deleting from it, needs the set or the database.

# DBCONTROL

[[ 5, 6
:[ Turn critical item update on; off.
|  13
:  For the set numbered in halfword 2, as halfword 1 says: 0 nothing, 1 add an index, 2 drop it, 3 rebuild it. It needs class 64 and open mode 3. 4, 6 and 7 have no effect.
|  14
:  For later openings, as halfword 1 says: 0 nothing, 7 take the wildcard in halfword 2, 8 and 9 turn BTREEMODE1 on and off. It needs class 64.
|  15, 16
:  For this opening, turn BTREEMODE1 on, with the qualifier's first byte as the wildcard unless that is blank; turn it off.
|  1, 2, 7, 9, 10, 18-20
:  No effect: they tuned buffers, deadlock detection, placement and limits.

# DBINFO

Names take 8 halfwords, and figures marked (2) take two. A number is negative if
the item can be updated, or entries can be added to the set.

[[ *Mode*
:[ *Of*
:[ *Gives*
|  101, 201
:  item, set
:  its number
|  102
:  item
:  name, type, length, sub-items, 0, 0
|  103, 203
:  -
:  a count, and the items; the sets
|  104, 204
:  set, item
:  a count, and its items; the sets that have it
|  113
:  -
:  BTREEMODE1, wildcard, 0, indexed sets, this opening's BTREEMODE1 and wildcard; 16 in all
|  202
:  set
:  name, type, entry length, blocking, 0, 0, entries (2), capacity (2)
|  205
:  set
:  the same, high-water mark (2), capacity (2), initial (2), increment (2), percent, expandable
|  206, 207
:  set
:  0 chunks
|  208
:  set
:  a master's initial capacity, capacity twice, -1, 0, a detail's high-water mark, -1, each (2); 32 in all
|  209
:  set
:  indexed, 1; 32 in all
|  301
:  set
:  a count, and for each path the other set, the search item and the sort item
|  302
:  set
:  the key and 0; or the primary path's search item and master
|  401-404
:  -
:  whether there is logging (401: 5; and 6 in open modes 1 to 4), a static transaction (7), a dynamic one (403: 14)
|  406
:  -
:  name (14 halfwords), open mode, root version; 32 in all
|  501, 502, 901
:  -
:  SUBSYSTEMS; CIUPDATE and whether it is on; the language

# CONDITIONS

DBERROR fills 72 bytes with a condition's meaning. DBEXPLAIN prints it on
standard output, with the cause of this thread's last failure. *dbcall -e
'error* _N_*'* shows any one.

[[ 10, 11; 12, 13; 14, 15
:[ start, end of set; record number too low, too high; start, end of chain
|  16; 17
:  set full; no entry
|  20, 22, 23, 24, 25; 26
:  database, set or entries locked, locked by another item, entry locked; deadlock
|  41; 42; 43; 44
:  critical item; read-only item; duplicate key; the entry heads a chain
|  1nn; 3nn
:  path nn has no master entry; its automatic master is full
|  -1; -3; -5
:  cannot open; the data is damaged; cannot write
|  -11; -12; -13 †; -14
:  bad base; no covering lock; not the creator; not in this open mode
|  -21; -23; -24
:  bad password, set or item; not writable; automatic master
|  -31; -32
:  bad mode; the open mode clashes
|  -51; -52; -53
:  bad list length; bad list or item; search or sort item missing
|  -82; -92
:  critical item update is disallowed; not created
|  -121 to -134
:  bad lock descriptor
|  -151 to -153; -216 to -235
:  a static, a dynamic transaction's calls are out of order
|  -258, -421 to -446 †
:  bad B-tree argument or function

A change that has waited too long for another writer gets 20, and so does a call
that logs its text. Conditions 18 and 2nn never occur.

# ENVIRONMENT

*RELIQUARY_HOME*
	Where databases with bare names are.

*RELIQUARY_WAIT*
	The seconds that a change waits for another writer. The default is 30.

# SEE ALSO

*image*(7), *dbcall*(1)
