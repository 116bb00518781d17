update_mrds_db_version(1)

# NAME

update_mrds_db_version, umdbv - fill a new data base from an old one

# SYNOPSIS

*update_mrds_db_version* _OLD_ _NEW_

# DESCRIPTION

Copies every relation of _OLD_ into _NEW_ in one transaction, and reports how
many tuples each had. _NEW_ must be unpopulated, with the same attributes, types
and keys; its indexes and the names of its domains may differ.

Both are Reliquary's databases. The files of a data base on Multics cannot be
read: export its tuples as text, for *dbimport*(1).

# EXAMPLE

```
create_mrds_db shop_reindexed.cmdb
update_mrds_db_version shop shop_reindexed
```

# SEE ALSO

*copy_mrds_data*(1), *restructure_mrds_db*(1)
