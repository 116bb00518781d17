/* TurboIMAGE's intrinsics: see libreliquary_image(3). Link with -lreliquary_image.
 *
 * Every parameter is passed by reference. A mode or a length is an int16_t; a status is ten of
 * them, or a struct image_status. A set or an item is a name that ends with ; or a blank, or an
 * int16_t. The result of a call is in its status, and the functions themselves always return 0. */
#ifndef RELIQUARY_IMAGE_H
#define RELIQUARY_IMAGE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

struct image_status {
  int16_t condition;
  int16_t length; /* In halfwords. After DBOPEN, the user class. */
  int32_t record;
  int32_t count;
  int32_t previous;
  int32_t next;
};

/* The conditions that programs wait for. */
enum image_condition {
  IMAGE_OK = 0,
  IMAGE_START_OF_SET = 10,
  IMAGE_END_OF_SET = 11,
  IMAGE_START_OF_CHAIN = 14,
  IMAGE_END_OF_CHAIN = 15,
  IMAGE_SET_FULL = 16,
  IMAGE_NO_ENTRY = 17,
  IMAGE_DUPLICATE_KEY = 43,
  IMAGE_HEADS_CHAIN = 44
};

/* The argument of DBFIND modes 4 and 24 is this, and then its one or two values. */
struct image_search {
  char type[2];
  int16_t version;
  int16_t first_bytes;
  int16_t second_bytes;
};

/* The qualifier of DBLOCK modes 5 and 6 is a count, and then for each lock this and its value. */
struct image_lock {
  int16_t halfwords; /* With the value's. */
  char set[16];
  char item[16];
  char relation[2];
};

int DBOPEN(void* base, const void* password, const void* mode, void* status);
int DBCLOSE(const void* base, const void* set, const void* mode, void* status);

int DBFIND(const void* base, const void* set, const void* mode, void* status, const void* item,
           const void* argument);
int DBGET(const void* base, const void* set, const void* mode, void* status, const void* list,
          void* buffer, const void* argument);

int DBPUT(const void* base, const void* set, const void* mode, void* status, const void* list,
          const void* buffer);
int DBUPDATE(const void* base, const void* set, const void* mode, void* status, const void* list,
             const void* buffer);
int DBDELETE(const void* base, const void* set, const void* mode, void* status);

int DBLOCK(const void* base, const void* qualifier, const void* mode, void* status);
int DBUNLOCK(const void* base, const void* set, const void* mode, void* status);

int DBINFO(const void* base, const void* qualifier, const void* mode, void* status, void* buffer);
int DBCONTROL(const void* base, void* qualifier, const void* mode, void* status);

/* `length` counts halfwords, or if it is negative, bytes. */
int DBBEGIN(const void* base, const void* text, const void* mode, void* status, const void* length);
int DBEND(const void* base, const void* text, const void* mode, void* status, const void* length);
int DBMEMO(const void* base, const void* text, const void* mode, void* status, const void* length);
int DBXBEGIN(const void* base, const void* text, const void* mode, void* status,
             const void* length);
int DBXEND(const void* base, const void* text, const void* mode, void* status, const void* length);
int DBXUNDO(const void* base, const void* text, const void* mode, void* status, const void* length);

/* Fills 72 bytes, and sets `length` to the number before the last blanks. */
int DBERROR(const void* status, void* buffer, void* length);
/* Prints the condition, the call and the cause on standard output. */
int DBEXPLAIN(const void* status);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
