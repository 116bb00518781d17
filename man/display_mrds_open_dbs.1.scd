display_mrds_open_dbs(1)

# NAME

display_mrds_open_dbs, dmod - list the data bases that this shell has open

# SYNOPSIS

*display_mrds_open_dbs*

# DESCRIPTION

Shows the index, path and mode of each opening that *mrds_call*(1) has made in
this context.

# EXAMPLE

```
mrds_call open shop update
display_mrds_open_dbs
```

# SEE ALSO

*display_mrds_db_status*(1), *mrds*(7)
