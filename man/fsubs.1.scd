fsubs(1)

# NAME

fsubs - compile a Prime subschema for Fortran, and list its user work area

# SYNOPSIS

*fsubs* [_FILE_] [*--schema* _DB_] [*--check*] [*-q*|*--quiet*] [*--encoding* _NAME_]

# DESCRIPTION

The options, the language and the default types are those of *csubs*(1). Items may also be
declared as Fortran declares them, with their room as dimensions:

```
SUBSCHEMA NAME IS COSTING OF SCHEMA WORKS.
RECORD PART.
  PART-NO, PART-NAME.
RECORD OFFER OVERLAYS PART.
  REAL*8 PRICE.
```

A record that OVERLAYS an earlier one shares its storage, so a GET of either spoils the other.

In the program, a hyphen in a name is an underscore. An item whose name is in two records has
its record's name before it. Each item of a repeating aggregate is an array.

# SEE ALSO

*prime*(7), *csubs*(1), *fdml*(1)
