before_journal_status(1)

# NAME

before_journal_status, bjst - show before journals, and the logs that they stand for

# SYNOPSIS

*before_journal_status* [_PATH_]... [*-all*] [*-brief* | *-long*]

# DESCRIPTION

Before images go to the log of the data base that is changed, so the journal
_NAME_*.bj* is a view of the log of _NAME_*.db*. A _PATH_ is a data base, or a
journal that *bj_mgr_call*(1) has created. With none, it shows the journals that
this shell has open, or else the default one.

For each it shows the settings, and how many transactions and control intervals
of 4,096 bytes the log holds. A journal with no data base of its name shows the
logs of those that this shell has open.

# OPTIONS

*-all*
	Also show the journals of the data bases that this shell has open.

*-brief*, *-bf*
	Show only the settings.

*-long*, *-lg*
	Add the last transaction's number and time, and the numbers of users and writers.

# EXAMPLE

```
before_journal_status shop -long
```

# SEE ALSO

*bj_mgr_call*(1), *audit*(1), *dump*(1)
