idm-run(1)

# NAME

idm-run - run IDL, the query language of the Britton Lee IDM

# SYNOPSIS

*idm-run* [_DB_] [*-e* _IDL_]... [*-f* _FILE_]... [*--param* _NAME_=_VALUE_]... [*--connect* _WHERE_] [*--format* _F_]

# DESCRIPTION

Opens _DB_, if it is given, and runs the statements of each *-e* and *-f* in
order, or else those on standard input. Range variables, the open database and
an open transaction carry over from one to the next. See *idl*(7).

Each statement runs as soon as it is complete. One that could still go on, as
with a *where*, is complete when *;*, *go*, *\\g*, another statement or the end of
the input follows it. A script stops at its first error. A transaction that is
still open at the end is rolled back, and that is a failure.

Files are UTF-8, UTF-16 or UTF-32, with any line ends.

# AT A TERMINAL

The prompt is *idl>*, or *idl\*>* in a transaction, or *...>* in a statement. An
error ends only its statement; a syntax error also discards the rest of its line.
Each statement reports its count and time. *help* lists the relations,
*help* _RELATION_ describes one, and *print* _RELATION_ shows its tuples.

Lines are edited with Emacs keys, or as *~/.editrc* says. Tab completes keywords
and names, except in a string or in pasted text. Ctrl-C cancels the statement that is
being typed or run, and leaves a transaction open; so does a line that is not UTF-8.
Ctrl-D leaves, and drops an unfinished statement.

A table that is longer than the screen goes to *$PAGER*, or to *less* or *more*; an
empty *$PAGER* turns that off. The last 2,000 lines typed, except those with the
word "password", are kept in *reliquary/idl.history* under *$XDG_STATE_HOME* or
*~/.local/state*.

# OPTIONS

*-e* _IDL_
	Run these statements.

*-f* _FILE_
	Run the statements in a file.

*--param* _NAME_=_VALUE_
	Give *$*_NAME_ a value. It is read as whatever type it is compared with or
	stored as, and is never a pattern or syntax. Use it for all text that comes
	from outside.

*--explain*
	After each statement, show its plans on standard error, with the rows that each
	step was estimated to give and did give.

*--trace*
	Show each command on standard error as the tokens of *idm-tokens*(5), after *>*, and
	its results after *<*. The tokens that only serve messages are left out.

*--connect* _WHERE_
	Run the statements through *idmd*(1). _WHERE_ is a Unix socket, a serial line, or
	_HOST_:_PORT_. Results are the same. Databases are then the server's, by name
	alone, and so are tapes; but a path in quotes is a file here, and cannot be a
	directory, or share a dump with a tape.

*--user* _NAME_
	Log in there by this name, and not by your Unix user id. The password is the first
	line of *--password-file*.

*--hid* _N_
	The id that this host gives itself (2).

See *reliquary*(7) for *--format*, *--no-header*, *--wait* and *--verbose*.

# EXAMPLES

```
idm-run -e 'create database shop'
idm-run shop -e 'create item (id = i4, name = c40, price = decimal(7,2))'
idm-run shop -e 'append to item (id = 1, name = $name)' --param name="$1"
idm-run shop --format csv -e 'retrieve (item.all) order by name'
```

# SEE ALSO

*idl*(7), *idmd*(1), *reliquary*(7)
