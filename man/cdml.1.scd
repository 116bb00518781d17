cdml(1)

# NAME

cdml - turn a COBOL program with Prime's DML into plain COBOL

# SYNOPSIS

*cdml* [_FILE_] [*-o* _FILE_] [*--free*] [*--schema* _DB_] [*--encoding* _NAME_]

# DESCRIPTION

The result is for GnuCOBOL, and calls *libreliquary_prime*(3). Every error is reported
with its line, and then nothing is written.

```
cdml load.cdml -o load.cob
cobc -x load.cob -lreliquary_prime
```

In WORKING-STORAGE, a sentence names the subschema, and becomes the user work area. A
statement of *prime*(7) can then stand wherever one of COBOL's can, with or without a *#* before
it. A period after it is still COBOL's, and a DML IF is COBOL's IF.

```
WORKING-STORAGE SECTION.
    SUBSCHEMA LOADING OF SCHEMA WORKS.
PROCEDURE DIVISION.
    INVOKE DBMS.
    OPEN ALL AREAS USAGE-MODE IS UPDATE ON ERROR GO TO GIVE-UP.
    MOVE "BOLT" TO PART-NO.
    FIND PART RECORD ON ERROR 326 PERFORM NO-SUCH-PART.
    IF USES SET IS EMPTY DISPLAY "BOUGHT IN".
```

The registers are ERROR-STATUS, DBMS-MESSAGE, DBMS-RECORD-NAME and DBMS-AREA-NAME. INVOKE fills the
records with blanks and zeros. A database key needs PIC 9(18); one that does not fit its variable stops the program.

# OPTIONS

*-o*, *--output* _FILE_
	Where to write the program. The default is standard output.

*--free*
	_FILE_ is in free format. A *>>SOURCE* directive is obeyed too.

*--schema* _DB_
	The database, if it is not where the schema's name leads. The program itself
	looks for it by that name, in *$RELIQUARY_HOME* or its working directory.

*--encoding* _NAME_
	The character set of _FILE_. The default is UTF-8.

# SEE ALSO

*prime*(7), *csubs*(1), _examples/works/load.cdml_
