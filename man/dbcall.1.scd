dbcall(1)

# NAME

dbcall - call TurboIMAGE's intrinsics from a prompt or a script

# SYNOPSIS

*dbcall* [_DB_ [*--mode* _N_]] [*-e* _CALLS_]... [*-f* _FILE_]... [_OPTION_]...

# DESCRIPTION

Makes the calls of *libreliquary_image*(3), and prints a line for each: its
name, its condition, and then the condition's meaning or the call's results.

```
$ dbcall ORDERS -e 'find SALES 1 ACCOUNT 1001; repeat get SALES 5 SKU'
DBFIND 0 count=2 last=1 first=3
DBGET 0 record=3 previous=0 next=1 SKU="BEAN-BRD"
DBGET 0 record=1 previous=3 next=0 SKU="BEAN-RUN"
DBGET 15 (end of chain)
```

A line's end or a semicolon ends a call, and *#* starts a line of comment. A
word with blanks goes in double quotes, which are written twice to be kept.

The conditions of a read that finds nothing (10 to 17) and of a lock that is not
had (20 to 26) are results. Any other is an error, and ends a script. So is a
dynamic transaction that is never ended, which is undone.

# OPTIONS

*--mode* _N_
	Open _DB_ in this mode. The default is 1, in which changes need a lock; or 5
	if you cannot write to it. The password is *;* or that of *--password-file*.

*-e* _CALLS_; *-f* _FILE_
	Calls to make, in the order given. With neither, they come from standard
	input.

*--json*
	Print each line as an object, with *call*, *condition*, and *meaning* or the
	results. An entry's items are in *entry*.

*--keep-going*
	Print an error's condition as a result, and go on. The status is still 1.

# CALLS

Each name may start with *DB*. Sets and items go by name or number.

*open* _DB_ _MODE_ [_PASSWORD_]; *close* [_SET_ _MODE_]
	One database is open at a time.

*find* _SET_ _MODE_ _ITEM_ [_TYPE_] _VALUE_ [_VALUE_]
	Modes 4 and 24 take a type: *=*, *<*, *<=*, *>*, *>=*, *[]*, *PK*, *@* or
	*@*_C_.

*get* _SET_ _MODE_ [_KEY_|_RECORD_] [_LIST_]
	_LIST_ is *@*, the default; *\**; or items with commas between. *repeat get* goes on to the end of the set or chain.

*put*, *update* _SET_ _ITEM_=_VALUE_...; *delete* _SET_
	Sub-items are given one by one, as *SOLD_2=7*.

*lock* _MODE_ [_SET_ | _DESCRIPTOR_...]; *unlock*
	A descriptor is *@*; _SET_ *@*; or _SET_ _ITEM_ _RELATION_ _VALUE_.

*info* _MODE_ [_SET_|_ITEM_]
	It labels each part of the answer.

*control* _MODE_
	Or *13* _FUNCTION_ [_SET_]; *14* _FUNCTION_ [_WILDCARD_]; *15* [_WILDCARD_].

*begin*, *end*, *memo*, *xbegin*, *xend* [_TEXT_]; *xundo*
	Transactions.

*error* _CONDITION_; *help*
	Show a condition's meaning; the calls.

# VALUES

Text is filled with blanks. *:=* and hexadecimal digits stand for a value's
bytes, as in *PRICE:=0000012f*, or *:=0000012f* for an argument. Bytes that are
no value, or are text that cannot be printed, are shown so too; in JSON, as
*{"bytes":"0000012f"}*.

# SEE ALSO

*image*(7), *libreliquary_image*(3)
