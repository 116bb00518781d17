display_mrds_dm(1)

# NAME

display_mrds_dm, dmdm - show a data base's model, or write it as source

# SYNOPSIS

*display_mrds_dm* _DB_ [_OPTION_]...

# DESCRIPTION

Shows each relation with its attributes, or the parts that the options choose,
in alphabetical order. In a database that another language made, each column is
given a domain of the nearest PL/I type. Only the DBA may see the model of a
secured data base.

# OPTIONS

*-relation*, *-rel* [_NAME_...]; *-attribute*, *-attr* [_NAME_...]; *-domain*, *-dom* [_NAME_...]
	Show these, or all.

*-unreferenced*, *-unref*
	After *-attribute* or *-domain*: only those that no relation uses.

*-index*, *-ix* [_RELATION_...]
	Show the indexed attributes.

*-crossref*, *-xref* [*domain*|*attribute*|*all*]
	Show the attributes of each domain, the relations of each attribute, or both.

*-history*, *-hist*
	Show what *restructure_mrds_db*(1) has done, newest first.

*-header*, *-he*; *-no_header*, *-nhe*
	Show the creator, the totals and the installed submodels; or do not. *-long*
	alone shows them.

*-brief*, *-bf*; *-long*, *-lg*; *-names*, *-nm*
	Leave out the types; show everything, with the lengths that Multics gave
	values; or list bare names, one to a line.

*-cmdb*
	Write source from which *create_mrds_db*(1) makes the same model. With
	*-brief*, declarations leave out their defaults. Restructuring can make two
	things that no source can: a model with no domain, and a domain without the
	attribute of its own name, which compiling puts back.

*-output_file*, *-of* _PATH_; *-no_output_file*, *-nof*
	Write to a file, or to standard output (the default).

*-temp_dir*, *-td* _DIR_
	Use _DIR_ in place of *$TMPDIR*.

# EXAMPLE

```
display_mrds_dm shop -cmdb -output_file shop.cmdb
```

# SEE ALSO

*dbshow*(1), *mrds*(7)
