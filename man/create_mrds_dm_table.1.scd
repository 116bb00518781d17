create_mrds_dm_table(1)

# NAME

create_mrds_dm_table, cmdmt - draw a data base's relations as rows of boxes

# SYNOPSIS

*create_mrds_dm_table* _PATH_ [_OPTION_]...

# DESCRIPTION

Writes a picture of a data base or submodel to _NAME_*.table* in the working
directory. Each attribute is a box, marked *\** if it is in the key and *#* if
it is indexed.

# OPTIONS

*-brief*, *-bf*; *-long*, *-lg*
	Leave out the data types, or show them (the default).

*-line_length*, *-ll* _N_
	The longest line: 64 to 136, which is the default.

*-page_length*, *-pl* _N_
	The lines between form feeds: 30 to 127, by default 59.

*-order* _RELATION_...
	Put these first.

# EXAMPLE

```
create_mrds_dm_table shop -line_length 79
```

# SEE ALSO

*dbshow*(1), *display_mrds_dm*(1)
