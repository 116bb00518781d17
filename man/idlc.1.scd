idlc(1)

# NAME

idlc - turn a C program with embedded IDL into plain C

# SYNOPSIS

*idlc* _FILE_ [*-o* _OUTPUT_] [*--database* _DB_ [*--connect* _WHERE_]]

# DESCRIPTION

Lines of _FILE_ that start with *$* are for *idlc*; all others are copied. The output is
C11 for GCC or Clang, to be linked with *-lreliquary_idm*. It includes some standard
headers first, so give any feature macros to the compiler with *-D*. All errors are
reported, and if there is one, nothing is written or stored.

```
$ range of e is employee

void list(void) {
    $ int least = 1000;
    $ char name[81];
    $ open payroll
    $ retrieve (name = e.name) where e.salary >= least
    $ {
        puts(name);
    $ }
}
```

A *$* line is one of these:

A declaration
	It starts with a word of one of C's types, or a name that ends in *\_t*. Its
	variables can then stand wherever a constant can, with a *$* or without. They are
	passed as values, never as syntax or patterns. They can be integers, *float*,
	*double*, arrays of *char* or pointers to it.

Statements of *idl*(7)
	One can take several lines. Each becomes one statement of C, so an *if* governs only
	the first. A *range* holds for the rest of the file, and makes no
	code. The targets of a *retrieve* are named for variables, and the first tuple is
	put in those.

*{* and *}*, or *begin* and *end*
	After a *retrieve*, the block is run for each tuple. *break*, *continue* and *return*
	work, and so do other statements, which do not alter the tuples still to come.

*program* _NAME_
	See below.

A value that does not fit its variable is an error; allow up to 4 bytes for a
character, and one for the NUL. A missing value is 0, empty text, or a null
pointer. A pointer is set to text that lasts until a variable of that name is next set.

# ERRORS

A statement that fails prints its line and the message, and exits with status 1.
To do something else, redefine the macro *IDM_FAILED()*, which is an expression.
*idm_last()->status* and *idm_last()->count* are the last statement's result, as in
*libreliquary_idm*(3), and its number of tuples.

# WHERE IT RUNS

Statements go to the server in *$RELIQUARY_SERVER*, or if that is not set, run in the
program's own process. To log in with a password, call *idm_open*, and give what it
opens to *idm_use*. Each thread has its own database and transaction.

# PROGRAMS

After *$ program* _NAME_, each *retrieve*, *append*, *replace*, *delete* and *truncate* is stored in
_DB_ with *define program*, and the C only executes it by its number. So users can be
permitted to run the program and nothing else. *permit execute* and *deny execute* are
then run by *idlc*, and make no code.

Your own program of that name is destroyed first, with its permissions, and C that was
made before then stops working. The numbers are those of _DB_, and survive *dump*(1)
and *load*(1).

# OPTIONS

*-o*, *--output* _OUTPUT_
	Write there, and not to standard output.

*--database* _DB_
	The database that is to hold the programs.

*--connect* _WHERE_, *--user* _NAME_, *--hid* _N_
	Reach it through *idmd*(1), as for *idm-run*(1).

# EXAMPLE

In *examples/payroll*:

```
idm-run -f payroll.idl
idlc raise.idc --database payroll -o raise.c
cc raise.c -o raise -lreliquary_idm
./raise 10
```

# SEE ALSO

*libreliquary_idm*(3), *idl*(7)
