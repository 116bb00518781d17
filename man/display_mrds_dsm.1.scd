display_mrds_dsm(1)

# NAME

display_mrds_dsm, dmdsm - show a submodel, or write it as source

# SYNOPSIS

*display_mrds_dsm* _SUBMODEL_ [_OPTION_]...

# DESCRIPTION

Shows a submodel's relations and attributes, and its access to them. If the data
base is secured, only the DBA sees their names in the model.

# OPTIONS

*-brief*, *-bf*; *-long*, *-lg*; *-rel_names*, *-rn*, *-relation_names*
	Show the names (the default); all that is known; or only the relations.

*-cmdsm*
	Write source from which *create_mrds_dsm*(1) makes the same submodel.

*-access*, *-acc*; *-no_access*, *-nacc*
	Show the access (the default), or leave it out.

*-relation* _NAME_...
	Show only these. If one is unknown the rest are shown, and the command fails.

*-output_file*, *-of* _PATH_; *-no_output_file*, *-nof*
	Write to a file, or to standard output (the default).

# EXAMPLE

```
display_mrds_dsm payroll -long
```

# SEE ALSO

*display_mrds_db_access*(1), *mrds*(7)
