display_mrds_db_access(1)

# NAME

display_mrds_db_access, dmdba - show what you may do through a data base or submodel

# SYNOPSIS

*display_mrds_db_access* _PATH_ [*-brief* | *-long*] [*-relation* _NAME_...]

# DESCRIPTION

Shows three kinds of access to each relation and attribute. _System_ is *r* or
*rw*, from the modes of the data base's files. _MRDS_ is the same until the data
base is secured, and then what the submodel allows: *a* and *d* for a relation,
*r* and *m* for an attribute, or *n*. _Effective_ is what both allow.

# OPTIONS

*-brief*, *-bf*; *-long*, *-lg*
	Show only the effective access; or all three (the default).

*-relation* _NAME_...
	Show only these.

# EXAMPLE

```
display_mrds_db_access staff.db/secure.submodels/payroll -brief
```

# SEE ALSO

*create_mrds_dsm*(1), *mrds*(7)
