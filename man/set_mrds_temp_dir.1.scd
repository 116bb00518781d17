set_mrds_temp_dir(1)

# NAME

set_mrds_temp_dir, smtd - choose where openings keep their temporary relations

# SYNOPSIS

*set_mrds_temp_dir* _DIR_

# DESCRIPTION

The openings that this context makes from now on keep their temporary relations
in _DIR_, and use it in place of *$TMPDIR*. What they put there is removed when
they are closed.

# EXAMPLE

```
set_mrds_temp_dir /var/tmp
```

# SEE ALSO

*display_mrds_temp_dir*(1), *mrds*(7)
