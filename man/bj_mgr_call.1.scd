bj_mgr_call(1)

# NAME

bj_mgr_call, bjmc - create, open and choose before journals

# SYNOPSIS

*bj_mgr_call* _OPERATION_ [_PATH_]... [_OPTION_]...

# DESCRIPTION

Every data base has a log, which grows until *dump*(1) trims it, so no journal
need be created. A journal's file, _NAME_*.bj*, holds only settings for the
transactions that are begun while it is the default. Journals stay open as long
as the context does: see *mrds*(7).

# OPERATIONS

*create*, *cr*; *set_attribute*, *sattr*
	Create each journal; or change its storage limit.

*open*, *o*; *close*, *cl*
	Open or close each. One that is opened twice must be closed twice.

*opened*; *closed*
	Print *true* or *false*.

*set_default_path*, *sdp*; *get_default_path*, *gdp*
	Open a journal and make it the default; or print the default. If none is
	set, that is the last one opened, or else *system_default.bj*, which has no
	limit.

# OPTIONS

*-transaction_storage_limit*, *-tsl* _BYTES_
	The most that one transaction may log, or 0 for no limit. A request that
	would pass it fails with *transaction_bj_full*.

*-length*, *-ln* _N_
	For *create*: the number of control intervals, by default 64. It is kept and
	shown, and has no effect.

*-pathname*, *-pn* _PATH_
	A path that starts with a dash.

# EXAMPLE

```
bj_mgr_call create careful -transaction_storage_limit 1000000
bj_mgr_call set_default_path careful
```

# SEE ALSO

*before_journal_status*(1), *transaction*(1)
