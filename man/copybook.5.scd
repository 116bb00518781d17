copybook(5)

# NAME

copybook - COBOL records, as dbimport and dbexport read and write them

# DESCRIPTION

With *--copybook* _FILE_, a data file is records of one length, laid out as the
COBOL in _FILE_ says. That is in fixed form if every line allows it, and otherwise
in free form.

```
       01  SALE.
           05  SALE-NO   PIC 9(6).
           05  FILLER    PIC X(2).
           05  AMOUNT    PIC S9(7)V99 COMP-3 OCCURS 2.
```

Each elementary item is a field, here *SALE-NO*, *AMOUNT_1* and *AMOUNT_2*. Two of one
name have their groups' names put before it. FILLER is not read, and is written
as blanks. *VALUE*, *JUSTIFIED*, an *FD*, and levels 66, 78 and 88 have no effect on the layout.
*OCCURS DEPENDING ON*, *COPY* and other usages are refused.

[[ *Item*
:[ *Bytes*
|  *X*, *A*, edited pictures
:  Text. Trailing blanks and zero bytes are padding.
|  *9 S V P*
:  A digit each. The sign is over the last, or as *SIGN* says. In ASCII both *{A-I}J-R* and *p-y* are read.
|  *COMP-3*, *PACKED-DECIMAL*
:  Two digits each, and a sign.
|  *COMP*, *COMP-4*, *BINARY*
:  2, 4 or 8, for up to 4, 9 or 18 digits. A value with more digits than its picture is an error.
|  *COMP-5*
:  The same, with any value.
|  *COMP-1*, *COMP-2*
:  4 and 8: IEEE, or in EBCDIC, IBM's hexadecimal floats, read as the nearest.

*SYNC* aligns a binary item to its size but at most to 4, and a float to its size;
a group that occurs is padded to match.

A decimal item that is all blanks or zero bytes is missing, unless it is *BLANK
WHEN ZERO*. A missing value is written as blanks; or in a binary item as zero, with
a warning. On export each column needs an item, and must fit it exactly.

An error gives the record and the byte, from 1. *--rejects* writes bad records in
hexadecimal.

# OPTIONS

*--encoding* _NAME_
	*ebcdic* (IBM037), *roman-8*, or another that *iconv -l* lists, such as IBM273.
	The default is UTF-8, which includes ASCII.

*--redefines* _ITEM_
	Of items that share their bytes, use this one; it can be repeated. The default
	is the first. Several 01 levels share one record in the same way. For a file
	with several kinds of record, import each to a table of its own.

*--byte-order* *big*|*little*|*mixed*
	The default is *big*. In *mixed*, as GnuCOBOL and Micro Focus write on a PC, only
	COMP-1, COMP-2 and COMP-5 are little-endian. Outside EBCDIC, those three need
	this option.

*--binary-size* *2-4-8*|*1-2-4-8*
	With the second, GnuCOBOL's default, one or two digits take one byte.

*--record-length* _BYTES_
	Records are this long, and what follows the copybook's items is padding.

*--records* *fixed*|*lines*
	With *lines*, a line end follows each record, which may have lost its trailing
	blanks. That is assumed for a file with no binary or packed item, if its first
	line is no longer than a record. Elsewhere in such a file a line end is an
	error, unless *fixed* is given.

*--signs* *ascii*|*ebcdic*
	For *dbexport*, outside EBCDIC: a sign is written as *p-y*, or as *{A-I}J-R*. The
	second is the default for Roman-8.

# SEE ALSO

*dbimport*(1), *dbexport*(1)
