prime(7)

# NAME

prime - Prime DBMS: network databases and their DML

# DESCRIPTION

Prime's DBMS followed the CODASYL report of 1971. Its administrator's guide survives, but not its language
manuals, so the syntax here is ours, in the report's shape.

*schema*(1) compiles a schema and *dbacp*(1) administers it. *csubs*(1) and *fsubs*(1) compile
what a program sees of it, and *cdml*(1) and *fdml*(1) the program. *dml-run*(1) needs neither.
_examples/works_ has a bill of materials, loaded from COBOL and costed from Fortran.

```
schema works.schema
dbacp -e 'ALLOCATE FILES OF WORKS'
dml-run WORKS -e 'OPEN ALL AREAS USAGE-MODE IS UPDATE.
  MOVE "BOLT" TO PART-NO. MOVE "BOUGHT" TO SOURCED. STORE PART.
  FOR EACH PART OF CATALOGUE DISPLAY PART END-FOR.'
```

A schema's name is looked for as it is, and then in upper and in lower case.

# RECORDS, SETS AND CURRENCY

Each record has a _database key_, which the DBMS does not give again once it has been committed. A _set_ ties an owner to its
members, in order. An AUTOMATIC member joins when it is stored, and a MANUAL one by INSERT. A MANDATORY
one can then change owners, but never leave.

A program is a _run-unit_. The record that it last found or stored is the current record of the run-unit,
of its type, of its area, and of each set that it owns or is in. Values pass through the _user work area_,
which has one record of each type. An item that was never given a value is null, and reads as blanks or zero; a CALC key cannot be null. Text
loses its trailing blanks. GET leaves alone any occurrences in the work area that are past their count.

# STATEMENTS

The words RECORD, SET and AREA after a name may be left out.

```
INVOKE DBMS [FOR TEST]        EXIT DBMS        ABORT DBMS
OPEN ALL AREAS | area, ...
     [USAGE-MODE IS [PROTECTED|EXCLUSIVE] RETRIEVAL|UPDATE]
CLOSE ALL AREAS | area, ...
START TRANSACTION [UPDATE|RETRIEVAL]
END TRANSACTION               ABORT TRANSACTION

FIND record                               by its CALC or DIRECT key
FIND NEXT DUPLICATE WITHIN record         with the same CALC key
FIND [record] USING key                   by database key
FIND FIRST|LAST|NEXT|PRIOR|n [record] OF set|area
FIND OWNER OF set [OF CURRENT OF indicator]
FIND CURRENT OF indicator
FIND record VIA [CURRENT OF] set [USING item, ...]
FIND NEXT DUPLICATE WITHIN set USING item, ...

GET [record] [item, ...]
STORE record
MODIFY [record] [item, ...] [INCLUDING|ONLY set, ... MEMBERSHIP]
DELETE [record] [ONLY|SELECTIVE|ALL]
INSERT [record] INTO ALL SETS | set, ...
REMOVE [record] FROM ALL SETS | set, ...

IF set IS [NOT] EMPTY
IF RECORD [NOT] [MEMBER|OWNER] OF ANY SET | set
MOVE CURRENCY STATUS FOR indicator TO variable
MOVE AREA-NAME|RECORD-NAME FOR indicator|key TO variable
SUPPRESS ALL | RECORD, AREA, SET, set, ...        CLEAR SUPPRESS
PRIVACY KEY IS "key"|variable                     CLEAR ERROR

indicator:  RUN-UNIT | record | set | area
```

GET, MODIFY, DELETE, INSERT and REMOVE act on the current record of the run-unit. A negative _n_
counts from the end. FIND, STORE and INSERT can end in a SUPPRESS clause of their own, which keeps those
currencies as they were. MODIFY with MEMBERSHIP selects the owners afresh.

DELETE refuses an owner that has members. With ONLY it deletes the mandatory members and removes the
optional ones; with SELECTIVE it also deletes optional ones that have no other owner; with ALL, all.
The set's currency keeps the place of a member that has gone, so FIND NEXT goes on from there.

# STATUS

A statement that fails changes neither data nor currency. Its status is two digits for the verb and
two for the reason, with the values of IDMS where that had one.

The verbs are 01 CLOSE, 02 DELETE, 03 FIND, 05 GET, 07 INSERT, 08 MODIFY, 09 OPEN, 11 REMOVE, 12 STORE,
14 INVOKE and EXIT, 15 MOVE, 16 IF, 17 START, 18 END, 19 ABORT, and 20 for the rest.

[[ 01
:[ The area is not open.
|  05
:  A duplicate key.
|  06
:  There is no current record.
|  07
:  The end of the set or area.
|  08
:  It is not in the subschema.
|  09
:  The area or the transaction is for retrieval.
|  10
:  A privacy lock.
|  11
:  No space.
|  14, 15
:  INSERT of an automatic, mandatory member; REMOVE of a mandatory one.
|  16, 22
:  It is a member already; it is not a member.
|  19
:  A value does not fit, or fails a check.
|  20
:  The current record is of another type.
|  23
:  The AREA-ID names no area of the record.
|  26
:  There is no such record, or owner.
|  28
:  It is open, or invoked, already.
|  30
:  The record owns members.
|  40
:  Busy.
|  41
:  It is unloaded.
|  42
:  A transaction has, or has not, been started.
|  70
:  The database cannot be used: see DBMS-MESSAGE.
|  77
:  The DBMS has not been invoked.

Any statement can end in clauses of the form *ON ERROR* [_status_|_reason_, ...] *GO TO*|*PERFORM*|*CALL* _name_, or
*CONTINUE*. If an update or END TRANSACTION fails and no clause takes it, the program must next CLEAR
ERROR or ABORT; any other statement aborts the run-unit, with exit status 1. So does an INVOKE or EXIT that fails so, and
a subschema that has changed since the program was built.

# TRANSACTIONS AND SHARING

An update transaction is the database's one writer until it ends. A retrieval transaction reads a
snapshot. ABORT TRANSACTION also puts currency back. A program that stops in a transaction loses it. Outside a transaction, each change is one by itself,
and each statement sees the latest commit.

Until *dbacp*(1) allows concurrent update, a run-unit with an area open for update has the database to itself.
After that, update transactions take turns, and only PROTECTED (no other updates) and EXCLUSIVE (no other use) keep
anyone out of an area. All this binds other commands too.

In test mode a run-unit changes a private copy of a snapshot. It keeps nothing, and makes no one wait.

# OTHER COMMANDS

A record type is a table. Its column *dbkey* has the database key, and for each set that it can be in, a column of
that name has its owner's: 1 for SYSTEM, and missing for none, which can be given as 0. What repeats is a table of its own, with its record's
*dbkey* and the number of the occurrence; DML sees only those within the count. IDL writes a hyphen in a name as *\_*.

```
range of o is OFFER  range of s is SUPPLIER
retrieve (s.FIRM, o.PRICE) where o.OFFERS = s.dbkey
```

Checks, keys, membership and order hold for *idm-run*(1) and *dbimport*(1). A new row with no *dbkey* is given one, and
in a set whose order is NEXT or PRIOR it goes last. *dbexport*(1) keeps each set's order.

Privacy locks bind those three commands as well, even for the owner of the directory: *--password-file* gives keys, one
to a line. They do not bind *dump*(1), *audit*(1) or *dbverify*(1).

# SEE ALSO

*reliquary*(7), *libreliquary_prime*(3)
