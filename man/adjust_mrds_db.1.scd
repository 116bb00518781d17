adjust_mrds_db(1)

# NAME

adjust_mrds_db, amdb - clear the record of who is using an MRDS data base

# SYNOPSIS

*adjust_mrds_db* _DB_ [*-reset* | *-dead_procs*] [*-trouble_switch* *on*|*off*]

# DESCRIPTION

Lets the DBA change the record of a data base's users and their scopes. No tuple
is touched.

# OPTIONS

*-dead_procs*, *-dpr*
	Remove the scopes of those who died with the data base open. Each of their
	transactions is whole or absent, but a job of several may be half done:
	*audit*(1) shows how far it got.

*-reset*, *-rs*
	Forget every user and scope, free a quiesced data base, and turn the trouble
	switch off. This is the default, and also mends a damaged record. If any
	user is alive it asks first, since their scopes would stop protecting them.

*-force*, *-fc*; *-no_force*, *-nfc*
	Do not ask; or ask (the default). Each implies *-reset*.

*-trouble_switch*, *-tsw* *on*|*off*
	While it is on, no one can open the data base, and other commands cannot use
	its tuples. *dump*(1) still can.

# EXAMPLE

```
display_mrds_db_status shop
adjust_mrds_db shop -dead_procs
```

# SEE ALSO

*display_mrds_db_status*(1), *mrds*(7)
