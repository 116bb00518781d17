libreliquary_prime(3)

# NAME

libreliquary_prime - Prime's DML, for COBOL, Fortran and C

# SYNOPSIS

```
#include <reliquary/prime.h>

void prime_dml(void *work_area, const char *statement);
```

Link with *-lreliquary_prime*.

# DESCRIPTION

This is what *cdml*(1) and *fdml*(1) call. C can call it too, with a structure that matches the listing of
*fsubs*(1), and starts with a *struct prime_registers*.

_statement_ is the schema's name, the subschema's name and its stamp, and then one statement of
*prime*(7), with single blanks between. It is parsed the first time that it is seen. Values never go in it: they are
in the work area.

```
memcpy(area.part.part_no, "BOLT    ", 8);
prime_dml(&area, "WORKS COSTING 5F0C41D2A7B39E86 FIND PART RECORD");
if (area.registers.status == 326) ...
```

# REGISTERS

*status*, *digits*, *message*
	The status, as a number and as four characters; and why the last statement that failed did.

*branch*
	PRIME_GO_ON; PRIME_TRUE if an IF holds; the ON ERROR clause that applies, from 1; or
	PRIME_STOP if the run-unit has been aborted, when the program must print *message* and exit.

*number*, *text*
	Where a statement names a variable of the program, its value or its result.

*record_name*, *area_name*
	Of the current record of the run-unit.

*size*
	The size of the work area, for INVOKE to check; or 0.

# NOTES

A process uses one subschema, from one thread. A child that it forks after INVOKE cannot use the DBMS. A statement
waits for a writer or an area for *$RELIQUARY_WAIT* seconds, or else 30.

# SEE ALSO

*prime*(7)
