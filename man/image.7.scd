image(7)

# NAME

image - HP TurboIMAGE databases: sets, chains, classes and sharing

# DESCRIPTION

*dbschema*(1) compiles a schema, *dbutil*(1) creates and maintains the database,
and programs call the intrinsics of *libreliquary_image*(3), as *dbcall*(1) does
from a shell. _examples/orders_ has a COBOL program and a C program that share
one database.

```
dbschema orders.schema
dbutil create ORDERS
dbimport ORDERS exported/
dbcall ORDERS -e 'find SALES 1 ACCOUNT 1001; repeat get SALES 5'
dump ORDERS --to backups
```

The files of an HP 3000 cannot be read. Bring the data as Eloquence's text, as
whole entries, or as CSV: see *dbimport*(1).

A bare name is looked for as it is, then in upper case, and then without an MPE
group and account, so *orders.data.shop* finds _ORDERS.db_.

# SETS AND CHAINS

A _master_ has one entry for each value of its key. A _detail_ has up to 16
_paths_, each from a search item to a master; its entries with one value are
that master entry's _chain_. A manual master's entry must be there before its
chain, and stay as long. An automatic master's entries come and go with their
chains.

A chain is in the order that its entries came. A sorted one is in the order of
the bytes from its sort item to the end of the entry, up to 256 of them; an I or
J sort item goes by value. An entry moves only when its search item or its sort
item changes.

A new entry takes the lowest record number that is free. Masters are not hashed,
so they have no synonyms, their entries never migrate, and a serial read is in
the order of record numbers.

Capacity and paths hold for every command, and a restored database has the same
chains and record numbers.

# ITEMS

An item is bytes, which are never checked or changed. Keys are equal only byte
for byte: packed +2 and unsigned 2 are different keys. B-tree searches and locks
go by value, and take in both.

To other commands a set is a table, and an item is a column; a compound one is
_NAME_\_1, _NAME_\_2 and so on. IDL can write *SOLD-ON* as *SOLD_ON*, and can
add indexes that are nonclustered and not unique.

[[ *Type*
:[ *Length in*
:[ *As a column*
|  X, U
:  bytes
:  text, in the database's character set
|  I, J; K
:  halfwords
:  an integer; one with no sign
|  E; R
:  halfwords
:  an IEEE float; the HP 3000's, as a floating decimal
|  Z; P
:  bytes; nibbles
:  a whole decimal

A number too long for these is shown as bytes. Binary zeros in an X, U, Z or P
item are a missing value. Other bytes that are no value of their type are shown
as missing too, with a warning that counts them; they stay as they are until
that column is given a value, and *dbexport*(1) keeps them.

# CLASSES

A password gives a class from 1 to 63, the highest that has it. The password *;*
gives class 64, the creator's, to root and to whoever owns the directory.
Anything else gives class 0. Passwords are kept as hashes, and checking one
takes a tenth of a second.

A set or an item has a list of the classes that may read it, and one of those
that may also write it. With no lists, all may read and only the creator may
write.

- A class in a set's write list may do anything to the set, in open modes 1, 3 and
  4. In other modes it counts as being in the read list.
- For a class in the read list, each item's own lists say whether it may be read
  or updated.

Other commands obey the same lists. They are the creator, or class 0, unless
given *--password-file*; there a password that no class has is an error. See
SECURITY in *reliquary*(7) for what this does not guard against.

# OPEN MODES

[[ *Mode*
:[ *May*
:[ *Shares with*
:[ *Other commands may*
|  1
:  modify, under DBLOCK
:  1, 5
:  do anything
|  2
:  update
:  2, 6
:  read and update
|  3
:  modify
:  none
:  do nothing
|  4
:  modify
:  6
:  read
|  5
:  read
:  1, 5
:  do anything
|  6
:  read
:  2, 4, 6, 8
:  do anything
|  7
:  read
:  none
:  do nothing
|  8
:  read
:  6, 8
:  read

No other command may write to a set that has any lock in it. One that is kept
out stops at once with status 75. *dump*(1) is never kept out. Modes and locks
end with their process. Someone who cannot write to the directory can use modes
5 to 8, and heeds others' modes and locks without being seen by them.

# TRANSACTIONS

Outside DBXBEGIN and DBXEND, each DBPUT, DBUPDATE and DBDELETE is on disk when
it returns. Inside, others see none of the changes until DBXEND, and the death
of the process undoes them.

From its first change, a dynamic transaction is the database's one writer. Other
writers wait for it, even for other entries, so keep it short and take its locks
first. It covers one database.

# SEE ALSO

*dbschema*(1), *dbutil*(1), *dbcall*(1), *libreliquary_image*(3), *reliquary*(7)
