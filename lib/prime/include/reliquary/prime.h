/* Prime's DML, for the programs that cdml and fdml write, and for C: see libreliquary_prime(3). */

#ifndef RELIQUARY_PRIME_H
#define RELIQUARY_PRIME_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* The start of every user work area. Text is padded with blanks, and has no zero byte. */
struct prime_registers {
  int64_t number;       /* A statement's operand or result, if that is a number. */
  int32_t status;       /* The verb times 100, plus the reason; or 0. */
  int32_t branch;       /* One of the values below; or the ON ERROR clause that applies, from 1. */
  int32_t size;         /* Of the work area, as the program has it; or 0, if it does not say. */
  char digits[4];       /* The status again. */
  char record_name[64]; /* Of the current record of the run-unit. */
  char area_name[64];
  char text[256];    /* A statement's operand or result, if that is text. */
  char message[232]; /* Why the last statement that failed did. */
};

enum {
  PRIME_GO_ON = 0,
  PRIME_TRUE = -1, /* The condition of an IF holds. */
  PRIME_STOP = -2  /* The run-unit has been aborted. The program must say why, and exit. */
};

/* Runs one statement. `statement` is the schema's name, the subschema's name and its stamp, and
 * then the DML, with blanks between. */
void prime_dml(void* work_area, const char* statement);
/* The same, as gfortran names it. */
void prime_dml_(void* work_area, const char* statement);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
