dbpack(1)

# NAME

dbpack - give a database's free space back

# SYNOPSIS

*dbpack* _DB_

# DESCRIPTION

A database reuses the space that deleted rows and trimmed log leave, but its file
never shrinks. *dbpack* writes a compact copy beside it, which needs that much
free space, and swaps the two in one step. If it fails or is killed, nothing has
changed.

Rows keep their ids, and the log and history stay as they are, so backups go on
as before. To drop the log, trim it first with *dump*(1).

It waits as long as *--wait* for others to close the database. Those who come
meanwhile wait up to 30 seconds, and then exit 75.

# EXAMPLE

```
dump shop --log --to /var/backups/shop && dbpack shop
```

# SEE ALSO

*dbshow*(1), *reliquary*(7)
