display_mrds_db_population(1)

# NAME

display_mrds_db_population, dmdbp - count the tuples in each relation

# SYNOPSIS

*display_mrds_db_population* _PATH_ [*-brief* | *-long*] [*-relation* _NAME_...]

# DESCRIPTION

Counts the tuples of a data base or submodel, in one snapshot. It needs no scope.

# OPTIONS

*-long*, *-lg*; *-brief*, *-bf*
	Also show, for each indexed attribute, how many tuples one value selects on
	average, which takes a scan; or do not (the default).

*-relation* _NAME_...
	Show only these.

# EXAMPLE

```
display_mrds_db_population shop -long
```

# SEE ALSO

*dbshow*(1), *mrds*(7)
