dbacp(1)

# NAME

dbacp - Prime's Database Administrator Command Processor

# SYNOPSIS

*dbacp* [*-e* _COMMANDS_]... [*--tape* _FILE_] [*--abort-run-units*]

# DESCRIPTION

A command is _VERB_ [_OBJECT_ [_name_]] [*OF SCHEMA* _name_]. The schema that was last named is
the current one, and the object is SCHEMA if none is given. A word can be cut to three letters, or as many
as tell it from others, and *Q* quits. A line's end or a semicolon ends a command.

```
dbacp -e 'ALLOCATE FILES OF WORKS; ALLOW; VERIFY AREAS'
dbacp --tape week.tar.zst -e 'SAVE WORKS'
```

At a terminal it asks for what is missing, and before it destroys anything. Otherwise it asks
nothing, and stops at the first error. Each command's timings go to the listing, and to standard error at
a terminal.

# OPTIONS

*-e* _COMMANDS_
	Run these, in place of standard input.

*--tape* _FILE_
	The tape to start with.

*--abort-run-units*
	Where a command needs the schema to itself, end the run-units (SIGTERM, and SIGKILL 3 seconds
	later). The default is to wait for them, for *--wait* seconds.

# COMMANDS

Those marked † also work on a database of any other front end.

*VERIFY* SCHEMA† | SCHEMAS | FILES† | AREA[S] | CALC[S] | SET[S] | SUBSCHEMA[S]
	Show it, with figures measured from the database. To check it, use *dbverify*(1).

*ALLOCATE*, *CLEAR*, *DELETE* FILES
	Make the tables; empty them; remove them. The last two clear the log.

*EXPAND* FILES; *PACK* AREA _name_ | CALC _record_
	Clear the log, compact the whole database, and leave it locked. Files grow by themselves.

*LOCK*†, *UNLOCK*† SCHEMA
	While it is locked, no new run-unit or other command can start, but *dump*(1) can.

*ALLOW*, *DISALLOW* [CONCURRENT UPDATE]
	See *prime*(7). It starts disallowed.

*RENAME* SCHEMA _name_ *TO* _name_; *DELETE* SCHEMA | SUBSCHEMA _name_ | SUBSCHEMAS
	Programs find a schema by its name, so build them again after RENAME.

*ADD* SCHEMA _path_ [*TO* _name_]
	Copy a database from elsewhere to where bare names are.

*SAVE*†, *RESTORE*† SCHEMA
	Write a full dump to the tape; make a database, which must not exist, from it.

*UNLOAD*, *LOAD* AREA _name_ | SET _name_ | CALC _record_
	UNLOAD writes a full dump to the tape. An area's records are then deleted, and their types cannot
	be used. A set or CALC is only put out of use, and its records cannot be changed. LOAD
	undoes that, from the tape that it went to unless there is another, by way of *$TMPDIR*.

*START*, *STOP*, *CLEAR*, *VERIFY*† LOGGING | AFTER-IMAGING | BEFORE-IMAGING
	There is one log, which is kept while logging and after-imaging are both on. Transactions can
	always be undone; before-imaging is only what ALLOW needs. Clearing keeps, with a warning,
	whatever a directory of backups still lacks.

*ALLOCATE*, *CHANGE* KEY _lock_ [*IS* _key_] | KEYS [*ARE* _lock_=_key_...]
	Give variable locks their keys, of up to 256 bytes. The listing never shows one.

*DELETE*, *VERIFY* KEY _lock_ | KEYS
	Open the locks; say whether each has a key, since only its hash is kept.

*ADD* ADMINISTRATOR _user_ [*AS PRIVILEGED*]; *DELETE* ADMINISTRATOR _user_; *VERIFY* ADMINISTRATORS
	Only administrators can change a schema, and the owner of its directory is one. They need the keys of its
	ALTER, DISPLAY and LOCKS locks unless they are privileged; and all three to change this list.

*CHANGE* TAPE _file_; *ADVANCE*, *VERIFY* TAPE
	A tape is a series of archives: _week.tar.zst_, _week.2.tar.zst_ and so on. Each can be given to
	*load*(1). Only a save can overwrite one, and only a save of the same database.

*SAVE* LISTING _file_; *CLEAR* LISTING
	The listing is all that has been typed and shown.

# SEE ALSO

*prime*(7), *dump*(1), *clup*(1)
