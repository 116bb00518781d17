dbutil(1)

# NAME

dbutil - create and maintain TurboIMAGE databases

# SYNOPSIS

*dbutil* [*-n*] [_COMMAND_]...

# DESCRIPTION

Runs one command, given as words; or several, each quoted; or those on standard
input, one to a line. Except at a terminal, the first error ends it. Each change
is one transaction, and is refused with status 75 while a program has the
database open. What was done is reported at a terminal, or with *--verbose*.

_BASE_ is a database, and then perhaps */* and its maintenance word. Anyone but
root and the directory's owner needs that word, which *--password-file* can give
too.

# OPTIONS

*-n*, *--dry-run*
	Say what would be done, and change nothing.

# COMMANDS

What is in brackets in a name may be cut short.

*C[REATE]* _BASE_
	Make the sets, or any that IDL has destroyed. A word given here becomes the
	maintenance word.

*ER[ASE]* _BASE_
	Delete every entry. That is logged, and indexes stay.

*P[URGE]* _BASE_
	Remove the database with its log, without asking.

*SH[OW]* _BASE_ [_TOPIC_]
	*ALL*, the default; or *CAPACITY*, *CIUPDATE*, *FLAGS*, *INDEX* (or
	*INDEXES*, *INDICES*), *LANGUAGE*, *LOCKS*, *MAINT*, *PASSWORDS*,
	*SUBSYSTEMS* or *USERS*. Passwords and the maintenance word are only said to
	be there.

*ADDI[NDEX]*, *DROPI[NDEX]*, *REBUILDI[NDEX]* _BASE_ *FOR* *ALL*|_SET_,...
	Allow B-tree searches on masters and their paths; forbid them; or make the
	index again. Sets go by name or number. A master's keys are always kept in
	order, so the first two take no time. The root's version is C4 while any set
	is indexed; otherwise C3 if the schema has *JUMBO* and a set of over 4 GB;
	otherwise C2.

*SET* _BASE_ *BTREEMODE1=ON*|*OFF* [*,*[*WILDCARD=*]_C_]
	Whether a wildcard makes DBFIND mode 1 a B-tree search. At first it is
	*OFF*, and *@*.

*SET* _BASE_ *CAPACITY* _SET_=_N_|*UNLIMITED*
	It cannot go below a record number that is in use.

*SET* _BASE_ *CIUPDATE=ON*|*ALLOWED*|*DISALLOWED*
	Whether DBUPDATE may change a detail's search and sort items: always; after
	DBCONTROL mode 5, as at first; or never. IDL's *replace* always may.

*SET* _BASE_ *MAINT=*[_WORD_]; *SET* _BASE_ *PASSWORD* _CLASS_=[_WORD_]
	Set or remove the maintenance word; a class's password. Only the creator
	may.

*SET* _BASE_ *SUBSYSTEMS=NONE*|*READ*|*RW*
	What DBINFO mode 501 says. It has no other effect.

*R[ELEASE]*, *SE[CURE]* _BASE_
	Let every account read and write the files; or none but their owner. For a
	group, use *chmod*(1).

*H[ELP]* [_COMMAND_], *E[XIT]*
	Show the commands; stop.

HP's commands for logging, shadowing and moving files are absent: see *dump*(1).

# EXAMPLE

```
dbutil create ORDERS/secret
dbutil 'addindex ORDERS for all' 'set ORDERS btreemode1=on,%'
dbutil show ORDERS capacity
```

# SEE ALSO

*dbschema*(1), *image*(7)
