clup(1)

# NAME

clup - clean up after Prime run-units that have died

# SYNOPSIS

*clup* [_DB_]...

# DESCRIPTION

Removes the open areas of dead run-units from each database's list, and frees the pages of a
transaction that was never ended. With no _DB_, it does every Prime database in
*$RELIQUARY_HOME*, or the working directory, that you can write to.

It is always safe, and never needed: a dead run-unit keeps no one out, and the next writer frees
those pages.

# SEE ALSO

*prime*(7), *dbacp*(1)
