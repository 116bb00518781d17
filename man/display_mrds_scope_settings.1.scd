display_mrds_scope_settings(1)

# NAME

display_mrds_scope_settings, dmss - show the scope of each of this shell's openings

# SYNOPSIS

*display_mrds_scope_settings*

# DESCRIPTION

Shows each opening of this context, with what it permits and prevents on each
relation: *r* to read, *a* to append, *m* to modify, *d* to delete, or *n* for
nothing.

# EXAMPLE

```
mrds_call set_scope_all 1 r u
display_mrds_scope_settings
```

# SEE ALSO

*mrds_call*(1), *display_mrds_db_status*(1), *mrds*(7)
