secure_mrds_db(1)

# NAME

secure_mrds_db, smdb - let others into a data base only through its installed submodels

# SYNOPSIS

*secure_mrds_db* _DB_ [*-set* | *-reset* | *-display*]

# DESCRIPTION

Once a data base is secured, everyone but the DBA must use it through an
installed submodel, whose access then holds in every command. See SECURITY in
*mrds*(7). The change is a transaction, and is logged.

# OPTIONS

*-set*; *-reset*, *-rs*
	Secure it (the default), or unsecure it. Only the DBA may.

*-display*, *-di*
	Only say which it is.

# EXAMPLE

```
create_mrds_dsm payroll staff -install -acl @payroll
secure_mrds_db staff
```

# SEE ALSO

*create_mrds_dsm*(1)
