copy_mrds_data(1)

# NAME

copy_mrds_data, cpmd - copy the tuples of one MRDS data base to another

# SYNOPSIS

*copy_mrds_data* _INPUT_ _OUTPUT_ [_OPTION_]...

# DESCRIPTION

Adds each relation's tuples to the relation of that name in _OUTPUT_, which must
have the same attributes, types, encode procedures, key and indexes. They are
read from one snapshot, and checked by the output's procedures. A duplicate key
ends the copy.

It waits for its scopes as long as *--wait* says.

# OPTIONS

*-relation*, *-rel* _NAME_
	Copy only this one. The rest of the two models may then differ.

*-input_prevent_ops* _OPS_; *-output_prevent_ops* _OPS_
	What others may not do to those relations meanwhile, in the letters of a
	scope. The default is *dms*.

*-transaction_group_size* _N_
	Commit after each _N_ tuples; an error then says how many were copied. With
	0, the default, the copy is one transaction.

# EXAMPLE

```
create_mrds_db shop.cmdb shop_test
copy_mrds_data shop shop_test -relation part
```

# SEE ALSO

*update_mrds_db_version*(1), *mrds*(7)
