dbschema(1)

# NAME

dbschema - compile a TurboIMAGE schema into a database's root, or print one back

# SYNOPSIS

*dbschema* [_FILE_] [_OPTION_]...++
*dbschema* *--print* _DB_

# DESCRIPTION

Reads a schema from _FILE_ or standard input, and makes _NAME_.db, which *dbutil
create* then makes usable. It prints a listing, with the passwords masked, and a
table of the sets. If there are errors it reports them all, and makes nothing.
An item that no set has is a warning.

# OPTIONS

*-o*, *--output* _DB_
	Make this database, whatever the schema names.

*--charset* _NAME_
	The character set of X and U items, for other commands: any of one byte to a
	character that has ASCII, as *iconv -l* names it. The default is HP-ROMAN8.

*--encoding* _NAME_
	That of _FILE_, unless it is Unicode.

*--force*
	Replace the database, and all its data, if there is one.

*--check*
	Make nothing.

*-q*, *--quiet*
	Print no listing and no table.

*--print* _DB_
	Print a database's schema, with its present capacities and indexes. It
	compiles to the same root, but for the passwords, which cannot be shown.

# SCHEMAS

```
BEGIN DATA BASE name [, LANGUAGE: language];
PASSWORDS: class [password]; ...
ITEMS: name, [count] type [length] [(readers/writers)]; ...
SETS:
  NAME: name, MANUAL|AUTOMATIC [/INDEXED] [(readers/writers)] [, device];
  ENTRY: item, ..., key(paths), ...;
  CAPACITY: most [(blocking)] [, initial [, increment [%]]];

  NAME: name, DETAIL [(readers/writers)] [, device];
  ENTRY: item, ..., item([!]master[(sort-item)]), ...;
  CAPACITY: ...;
END.
```

The format is free, and case counts only in passwords. A comment is between *<<*
and *>>*. Eight digits in columns 73 to 80 are a sequence number. *NAME*,
*ENTRY*, *CAPACITY* and the kinds of set may be cut to their first letters.

A name is a letter and up to 15 more letters, digits and *+ - \* / ? ' # % & @
\_*. A password is up to 8 ASCII characters, with no blank, *;* or */*. The
types, classes and paths are in *image*(7).

A master comes before its details, and its key gives the number of their paths.
A search item has the type and length of the key. The primary path is the one
with *!*, or else the first that is not sorted.

Blocking factors, initial capacities, increments, devices and the language are
kept and shown, and have no effect.

## Commands

A line that starts with *$* is a command, which *&* at its end continues.

*$CONTROL* _OPTION_,...
	*LIST* or *NOLIST* lines from here on; *TABLE* or *NOTABLE*; *ROOT* or
	*NOROOT*; *LINES=*_N_ to a page; stop after more than *ERRORS=*_N_, or
	at 100. *ODDPALLOWED* allows P sub-items of odd length, and such an item is
	one column. *BLOCKMAX=*_N_, *JUMBO* and *NOJUMBO* change only the figures
	shown.

*$TITLE* ["_TEXT_"]; *$PAGE* ["_TEXT_"]
	Set the title of later pages; start a page.

## Limits

1,200 items and 240 sets; 255 items, 1,999 sub-items and 2,378 halfwords in an
entry; 255 sub-items and 2,047 halfwords in an item, which must fill whole
halfwords; 64 paths to a master, and 16 from a detail; 2,147,483,647 entries in
a set.

# THE TABLE

For each set it has the type, with *i* if it is indexed; the numbers of items
and of paths; the entry's length in halfwords; and the capacity. *MED REC*, *BLK
FAC* and *BLK LGTH* are the entry with MPE's pointers, the most that fit in a
block, and that block's length.

# EXAMPLE

```
dbschema orders.schema >orders.list && dbutil create ORDERS
```

# SEE ALSO

*dbutil*(1), *image*(7)
