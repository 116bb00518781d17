display_mrds_db_version(1)

# NAME

display_mrds_db_version, dmdv - show the version of a data base or submodel

# SYNOPSIS

*display_mrds_db_version* _PATH_

# DESCRIPTION

Shows the version, and who created it and when. Data bases are of version 4 and
submodels of version 5, as they last were on Multics. Anyone may ask, even of a
secured data base.

# EXAMPLE

```
display_mrds_db_version shop
```

# SEE ALSO

*dbshow*(1), *mrds*(7)
