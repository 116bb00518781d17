mrds_call(1)

# NAME

mrds_call, mrc - open, query and change MRDS data bases from the shell

# SYNOPSIS

*mrds_call* [_OPTION_]... _FUNCTION_ [_ARGUMENT_]...

*mrds_call* [_OPTION_]... *-*

# DESCRIPTION

Calls one function of MRDS. Openings, scopes, temporary relations and the place
for *-another* last from one command to the next: see CONTEXTS in *mrds*(7),
which also has the selection expressions.

With *-* it reads requests from standard input, which is much quicker for many,
and lets *transaction*(1) span them. A request is a function and its arguments,
perhaps after *mrc*; a line or a semicolon ends it. An argument with blanks goes
in double quotes, which are written twice to be kept, or in single ones; it may
span lines. A line that starts with *#* is a comment. Except at a terminal, the
first error ends the script, aborts its transaction, and closes what it opened.

Put *--* before a value that could be taken for *-all*, *-segment* or an option.
A retrieve that fails, or a selection that cannot be parsed, leaves no current
tuple.

# FUNCTIONS

_INDEX_ is that of an opening. A _VALUE_ is given for each *.V.* of the
selection. *-segment* _FILE_, or *-sm*, takes the place of _SELECTION_.

*open*, *o* _PATH_ _MODE_ [_PATH_ _MODE_]...
	Open data bases or submodels, all or none, and list the openings. Each takes
	the lowest index that is free. The modes are *r*, *u*, *er* and *eu*, or
	their names in full.

*close*, *c* _INDEX_... | *-all*
	Close them.

*list_dbs*, *ld*
	List the openings.

*set_scope*, *ss* _INDEX_ _RELATION_ _PERMITS_ _PREVENTS_... [_SECONDS_]
	Set the scope, waiting up to 30 seconds or as told.

*set_scope_all*, *ssa* _INDEX_ _PERMITS_ _PREVENTS_ [_SECONDS_]
	The same for every relation.

*dl_scope*, *ds* _INDEX_ _RELATION_ _PERMITS_ _PREVENTS_...; *dl_scope_all*, *dsa* _INDEX_
	Give up some of the scope, or all.

*get_scope*, *gs* _INDEX_ _RELATION_
	Show it.

*store*, *s* _INDEX_ _RELATION_ _VALUE_...
	Add a tuple. After a store, _RELATION_ can be *-another*.

*retrieve*, *r* _COUNT_ _INDEX_ _SELECTION_ [_VALUE_]... [*-all*]
	Print the first tuple that is selected, or all. _COUNT_ is the number of
	attributes selected. Values are printed one to a line, or with *--format* as
	rows. Finding none is a failure, except with *-all*.

*modify*, *m* _INDEX_ _SELECTION_ [_VALUE_]... _NEW_...
	Give the selected attributes new values, in every tuple selected. Key
	attributes cannot be modified.

*delete*, *dl* _INDEX_ _SELECTION_ [_VALUE_]...
	Delete the selected tuples. Like *modify*, it fails if there are none.

*define_temp_rel*, *dtr* _INDEX_ _SELECTION_ [_VALUE_]... _N_
	Make a temporary relation, and print its index. _N_ is 0 for a new one, an
	index to redefine, or minus an index to delete.

*compile*, *cmp* _INDEX_ _SELECTION_ [_VALUE_]... _N_
	The same for a compiled selection expression. To use it, give *-compiled*,
	its index, and a value for each *.X.*.

*get_population*, *gp* _INDEX_ _RELATION_
	Count the tuples. A temporary relation is named by its index.

*declare*, *dcl* _INDEX_ _FUNCTION_
	Make a function of your own known to the opening.

*set_modes*, *sm* _MODE_...
	*short_err* keeps errors to one line, *no_list* silences *open*, and
	*no_retrieve_output* silences *retrieve*. The defaults are *long_err*,
	*list* and *retrieve_output*.

# OPTIONS

These go before the function. *--format*, *--no-header* and *--wait* are as in
*reliquary*(7).

*-keep_going*
	With *-*: report each request that fails, go on, and exit with 1 at the end.
	A loader can so pass over duplicate keys.

# EXAMPLE

```
mrds_call open shop update
mrds_call set_scope_all 1 ru u
mrds_call store 1 part 7 bolt 2.5
mrds_call --format csv retrieve 2 1 \\
  '-range (p part) -select p.name p.weight -where p.weight > .V.' 2 -all
mrds_call close 1
```

# SEE ALSO

*mrds*(7), *libreliquary_mrds*(3)
