/* The SODA DBMS: see libreliquary_soda(3). A program includes the header that sodald writes. */

#ifndef RELIQUARY_SODA_H
#define RELIQUARY_SODA_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* What an operation returns. */
enum {
  SODA_OK = 0,
  SODA_NO_RECORD = 1,
  SODA_ILLEGAL_SET = 2,
  SODA_NOT_IN_USAGE = 3,
  SODA_NO_CURRENT_RECORD = 4,
  SODA_SPILL = 5,
  SODA_HAS_DAUGHTERS = 7,
  SODA_DUPLICATE = 8,
  SODA_REMOVED = 9,
  SODA_NO_SECONDARY_MOTHER = 10,
  SODA_MOTHER_REMOVED = 11,
  SODA_NO_MOTHER = 12,
  SODA_WRONG_MOTHER = 13,
  SODA_WRONG_TYPE = 14,
  SODA_PAST_END = 15,
  SODA_DAMAGED = 17,
  SODA_FULL = 21,
  SODA_FAILED = 24,
  SODA_SET_CLOSED = 26,
  SODA_NOT_OPEN = 27,
  SODA_BUSY = 28,
  SODA_TRANSACTION = 29
};

/* What soda_open returns is 0, or a sum of these. */
enum { SODA_NO_DESCRIPTION = 1, SODA_WRONG_VERSION = 8, SODA_WRONG_NUMBER = 32 };

enum {
  SODA_GET = 1,
  SODA_PUT = 2, /* To the log procedure, only one that updates. */
  SODA_DELETE = 3,
  SODA_CREATE = 4,
  SODA_NEWSET = 5,
  SODA_NEXT = 6,
  SODA_LOOKUP = 7,
  SODA_INSERT = 8, /* To the log procedure, a PUT after CREATE. */
  SODA_CLOSE_FILE = 9
};

enum { SODA_TYPE_M = 1, SODA_TYPE_B = 2, SODA_TYPE_L = 3, SODA_TYPE_L_SUBSCRIPTED = 4 };
enum { SODA_EMPTY = 0, SODA_DB_CURREC = 1, SODA_NEW_CURREC = 2 };

/* It and its strings last until the procedure that is given it returns, or calls the library. */
struct soda_event {
  int set;
  int operation;
  int set_type;     /* 0 if there is no such set. */
  const char* file; /* The physical one. */
  int record_state;
  int is_open; /* For sequential access. */
  int result;  /* Only for the error procedure. */

  /* The rest is only for the log procedure. */
  int is_before;
  int32_t record_type; /* 0 if there is no record. */
  size_t columns;
  const char* const* names;
  const char* const* values; /* As dbexport writes them. */
};

/* NOLINTNEXTLINE(modernize-use-using) */
typedef void soda_procedure(const struct soda_event* event, void* context);

/* The header that sodald writes has a function that calls this. `variables` must stay where they
 * are until soda_close. A `version` of 0 is any. */
int soda_open(const char* database, const char* name, int number, int version, uint64_t stamp,
              void* variables, size_t size);
int soda_close(void);

int soda_get(int set);
int soda_next(int set);
int soda_lookup(int set);
int soda_put(int set);
int soda_create(int set, int record_type);
int soda_delete(int set);
int soda_newset(int set);
int soda_close_file(int set);

int soda_begin(void);
int soda_commit(void);
int soda_abort(void);

/* Of the record that was last read or put in a set of type L or B. */
int32_t soda_recno(void);
/* Why the last call that did not return 0 did not. It lasts until the next call. */
const char* soda_message(void);
/* Whether the variable, or the element, at this address is within its value spectrum. */
int soda_in_spectrum(const void* variable);

/* A null procedure is none. */
void soda_on_log(soda_procedure* procedure, void* context);
void soda_on_error(soda_procedure* procedure, void* context);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
