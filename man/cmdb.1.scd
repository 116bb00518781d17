cmdb(1)

# NAME

cmdb - create an empty data base from an MRDS data model source

# SYNOPSIS

*cmdb* _SOURCE_ [_DB_] [*-force*] [*-list*]

# DESCRIPTION

This is the short name of *create_mrds_db*(1).
