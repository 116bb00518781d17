display_mrds_temp_dir(1)

# NAME

display_mrds_temp_dir, dmtd - show where an opening keeps its temporary relations

# SYNOPSIS

*display_mrds_temp_dir* _INDEX_ | *-current*

# DESCRIPTION

Shows the temporary directory of an opening; or with *-current* (*-cur*), that
of the next. Until *set_mrds_temp_dir*(1) is used, it is the context's own
directory.

# EXAMPLE

```
display_mrds_temp_dir -current
```

# SEE ALSO

*mrds*(7)
