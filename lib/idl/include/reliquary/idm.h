/* IDL from C, here or through idmd: see libreliquary_idm(3). */

#ifndef RELIQUARY_IDM_H
#define RELIQUARY_IDM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

enum {
  IDM_OK,
  IDM_SYNTAX,
  IDM_USAGE,
  IDM_REFUSED,
  IDM_EXISTS,
  IDM_WRONG_TYPE,
  IDM_NOT_FOUND,
  IDM_BAD_VALUE,
  IDM_DUPLICATE_KEY,
  IDM_LIMIT,
  IDM_BUSY,
  IDM_DAMAGED,
  IDM_IO,
  IDM_END = 100 /* There are no more tuples, or no more results. */
};

enum { IDM_READ, IDM_WRITE, IDM_READ_WRITE };

struct idm;
struct idm_result;

struct idm_login {
  const char* server; /* A socket, HOST:PORT or a serial line. */
  const char* user;
  const char* password;
  int hid; /* 0 for the usual one. */
};

/* Either of `database` and `login` may be null. */
int idm_open(struct idm** handle, const char* database, const struct idm_login* login);
int idm_close(struct idm* handle);
/* Of this thread's last failure. */
const char* idm_message(void);

/* These give $name a value, until it is given another. Null text is a missing value. */
int idm_bind_text(struct idm* handle, const char* name, const char* value);
int idm_bind_integer(struct idm* handle, const char* name, int64_t value);
int idm_bind_real(struct idm* handle, const char* name, double value);

/* Runs statements, up to the first that fails. `result` may be null. */
int idm_run(struct idm* handle, const char* idl, struct idm_result** result);
/* The tuples that the last statement dealt with, or the number that `define program` gave. */
int64_t idm_count(const struct idm* handle);

int idm_next(struct idm_result* result);
int idm_next_result(struct idm_result* result);
void idm_free(struct idm_result* result);
/* Attributes are numbered from 0. Text lasts until the next tuple, and is null if it is missing. */
int idm_attributes(const struct idm_result* result);
const char* idm_name(const struct idm_result* result, int attribute);
const char* idm_text(struct idm_result* result, int attribute);
int idm_integer(struct idm_result* result, int attribute, int64_t* value);
int idm_real(struct idm_result* result, int attribute, double* value);

/* Random-access files. */
int idm_open_file(struct idm* handle, const char* name, int mode, int* file);
int idm_close_file(struct idm* handle, int file);
int idm_read(struct idm* handle, int file, int64_t offset, void* data, size_t size, size_t* count);
int idm_write(struct idm* handle, int file, int64_t offset, const void* data, size_t size);
int idm_write_eof(struct idm* handle, int file, int64_t offset, const void* data, size_t size);

/* For programs that idlc has made. */

struct idm_done {
  int status;
  int64_t count;
};
/* Of this thread's last embedded statement. */
const struct idm_done* idm_last(void);
/* Makes this thread's embedded statements use `handle`; or if that is null, one of their own. */
void idm_use(struct idm* handle);

/* The rest is only for the code that idlc writes. */

enum { IDM_SIGNED, IDM_UNSIGNED, IDM_FLOAT, IDM_ARRAY, IDM_POINTER };
struct idm_variable {
  const char* name;
  int kind;
  const void* address;
  size_t size;
};
/* Each list ends with a null name. It is true for each tuple, and runs `idl` the first time. */
int idm_step(struct idm_result** result, const char* idl, const struct idm_variable* in,
             const struct idm_variable* out);
void idm_release(struct idm_result** result);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
