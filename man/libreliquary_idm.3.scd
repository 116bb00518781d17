libreliquary_idm(3)

# NAME

libreliquary_idm - run IDL from C, here or through idmd

# SYNOPSIS

```
#include <reliquary/idm.h>      /* and link with -lreliquary_idm */

int idm_open(struct idm **idm, const char *database, const struct idm_login *login);
int idm_close(struct idm *idm);
const char *idm_message(void);

int idm_bind_text(struct idm *idm, const char *name, const char *value);
int idm_bind_integer(struct idm *idm, const char *name, int64_t value);
int idm_bind_real(struct idm *idm, const char *name, double value);
int idm_run(struct idm *idm, const char *idl, struct idm_result **result);
int64_t idm_count(const struct idm *idm);

int idm_next(struct idm_result *result);
int idm_next_result(struct idm_result *result);
int idm_attributes(const struct idm_result *result);
const char *idm_name(const struct idm_result *result, int attribute);
const char *idm_text(struct idm_result *result, int attribute);
int idm_integer(struct idm_result *result, int attribute, int64_t *value);
int idm_real(struct idm_result *result, int attribute, double *value);
void idm_free(struct idm_result *result);

int idm_open_file(struct idm *idm, const char *name, int mode, int *file);
int idm_read(struct idm *idm, int file, int64_t offset, void *data, size_t size, size_t *count);
int idm_write(struct idm *idm, int file, int64_t offset, const void *data, size_t size);
int idm_write_eof(struct idm *idm, int file, int64_t offset, const void *data, size_t size);
int idm_close_file(struct idm *idm, int file);
```

# DESCRIPTION

*idm_open* opens _database_, unless that is null. If _login_ is null, or its *server*
is, databases are opened by this process. Otherwise *server*, *user*, *password* and
*hid* are as the options of *idm-run*(1), with null or 0 for one that is not given.
*idm_close* undoes a transaction that is still open, and then returns *IDM_REFUSED*.

*idm_run* runs the statements of *idl*(7) in _idl_, and stops at the first that fails.
Ranges, options and a transaction last from one call to the next. *idm_count* is the
number of tuples that the last statement dealt with.

The *bind* functions give *$*_name_ a value, which is never a pattern or syntax. Text is
UTF-8, and is read as whatever type it meets; null is the missing value.

## Results

Unless _result_ is null, it is given all the tuples of the statements, so other
statements can run while they are read. Past 8 MiB they are kept in *$TMPDIR*.
*idm_next* moves to the first tuple, or the next, and *idm_next_result* to the next
*retrieve*; each returns *IDM_END* if there is none.

Attributes count from 0. *idm_text* gives any value as *dbexport*(1) writes it, which
keeps every digit, or null if it is missing; it lasts until the next tuple.
*idm_integer* drops a fraction. For it and *idm_real*, a missing value is 0.

## Files

A file is made with *create file*, and opened with the _mode_ *IDM_READ*, *IDM_WRITE* or
*IDM_READ_WRITE*; 20 can be open at once. *idm_read* gives fewer bytes than were asked for at
the end of the file. What has never been written reads as zeros. *idm_write_eof* also
makes the file end where the write does. A call moves at most 16 MiB, within the first
2 GiB. Each write is a transaction, or part of the one that is open.

## Threads

One thread uses a *struct idm* at a time, and only the thread that began a transaction
can go on with it. The child of a *fork* cannot use it, or open a database that
was open at the time. It may be used in an exit handler.

# RETURN VALUE

0, *IDM_OK*, or one of these. *idm_message* then says why, in that thread.

[[ 1 *IDM_SYNTAX*
:[ 5 *IDM_WRONG_TYPE*
:[ 9 *IDM_LIMIT*
|  2 *IDM_USAGE*
:  6 *IDM_NOT_FOUND*
:  10 *IDM_BUSY*
|  3 *IDM_REFUSED*
:  7 *IDM_BAD_VALUE*
:  11 *IDM_DAMAGED*
|  4 *IDM_EXISTS*
:  8 *IDM_DUPLICATE_KEY*
:  12 *IDM_IO*

If the connection is lost during a commit, it is *IDM_IO*, and the commit may have happened.

# EXAMPLE

```
struct idm *db;
struct idm_result *rows;
if (idm_open(&db, "shop", NULL) || idm_bind_integer(db, "most", 10) ||
    idm_run(db, "retrieve (item.name) where item.id <= $most", &rows))
    errx(1, "%s", idm_message());
while (idm_next(rows) == IDM_OK)
    puts(idm_text(rows, 0));
idm_free(rows);
idm_close(db);
```

# SEE ALSO

*idlc*(1), *idl*(7), *idmd*(1)
