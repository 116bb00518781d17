display_mrds_db_status(1)

# NAME

display_mrds_db_status, dmdbs - show who has an MRDS data base open

# SYNOPSIS

*display_mrds_db_status* _PATH_ [_OPTION_]...

# DESCRIPTION

Counts the openings of a data base, and shows those that have a scope, are
waiting for one, or are dead. It also says if the data base is quiesced, or its
trouble switch is on. Through a submodel, only that view's relations are named.

# OPTIONS

*-brief*, *-bf*
	Show only the counts.

*-long*, *-lg*
	Show all that is known of every opening.

*-user*, *-person* _NAME_; *-proc_id*, *-pid* _N_
	The same for one Unix user, or one process. A shell's process is the leader
	of its POSIX session.

# EXAMPLE

```
display_mrds_db_status shop -long
```

# SEE ALSO

*adjust_mrds_db*(1), *display_mrds_scope_settings*(1), *mrds*(7)
