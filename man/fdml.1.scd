fdml(1)

# NAME

fdml - turn a Fortran program with Prime's DML into plain Fortran

# SYNOPSIS

*fdml* [_FILE_] [*-o*|*--output* _FILE_] [*--schema* _DB_] [*--encoding* _NAME_]

# DESCRIPTION

The options are those of *cdml*(1). What it writes is good in fixed and in free form.

```
fdml cost.fdml -o cost.f
gfortran cost.f -lreliquary_prime
```

A statement of *prime*(7) starts with *#*, after any label, and ends in a period. Each program
unit that has one names the subschema among its declarations, and all share one work area.

```
#     SUBSCHEMA COSTING OF SCHEMA WORKS.
#     INVOKE DBMS.
#     OPEN ALL AREAS.
   10 # FIND NEXT PART RECORD OF CATALOGUE SET ON ERROR 307 GO TO 90.
#     IF USES SET EMPTY GO TO 10.
#     GET PART.
```

An IF ends in *GO TO* _label_, or in *THEN* to start a block. ON ERROR can GO TO a label or CALL
a subroutine. A DO loop cannot end on DML. The registers are ERROR_STATUS, DBMS_MESSAGE,
DBMS_RECORD_NAME and DBMS_AREA_NAME, and a database key needs an INTEGER\*8.

# SEE ALSO

*prime*(7), *fsubs*(1), _examples/works/cost.fdml_
