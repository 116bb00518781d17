/* network DATABASE STAMP keys|chains|puts KEYS TIMES alone|together: does through Prime's DML what
 * chained.c does. With "together" it is all one transaction. */
#include <inttypes.h>
#include <reliquary/prime.h>
#include <stdio.h>
#include <stdlib.h>

#include "program.h"

enum { kLongest = 4096, kEndOfSet = 307 };

/* As fsubs lists it. */
static struct {
  struct prime_registers registers;
  struct {
    int32_t account;
    int32_t amount;
    char name[40];
  } owner;
  struct {
    int32_t amount;
    char note[32];
  } line;
} area;

static char** arguments;

static const char* prepare(const char* dml) {
  char* text = malloc(kLongest);
  snprintf(text, kLongest, "%s ALL-OF-IT %s %s", arguments[1], arguments[2], dml);
  return text;
}

static int run(const char* statement) {
  prime_dml(&area, statement);
  if (area.registers.status != kEndOfSet) expect(area.registers.status, 0);
  return area.registers.status == 0;
}

int main(int argc, char** argv) {
  expect(argc, 7);
  arguments = argv;
  const struct work work = work_of(argv[1], argv + 4);
  const char kind = argv[3][0];
  const char* find = prepare("FIND OWNERS RECORD");
  const char* next = prepare("FIND NEXT LINES RECORD OF CHAIN SET");
  const char* get = prepare(kind == 'k' ? "GET OWNERS; AMOUNT, NAME" : "GET LINES");
  const char* store = prepare("STORE LINES");
  int64_t sum = 0;
  snprintf(area.line.note, sizeof area.line.note, "the text of a new line");
  run(prepare("INVOKE DBMS"));
  run(prepare(kind == 'p' ? "OPEN ALL AREAS UPDATE" : "OPEN ALL AREAS"));
  if (work.is_one_transaction)
    run(prepare(kind == 'p' ? "START TRANSACTION UPDATE" : "START TRANSACTION RETRIEVAL"));
  for (uint64_t time = 0; time < work.times; ++time) {
    area.owner.account = (int32_t)next_key(&work);
    if (kind != 'p' || time == 0) run(find);
    if (kind == 'p') run(store);
    if (kind == 'k' && run(get)) sum += area.owner.amount + area.owner.name[12];
    while (kind == 'c' && run(next) && run(get)) sum += area.line.amount + area.line.note[12];
  }
  if (work.is_one_transaction) run(prepare("END TRANSACTION"));
  run(prepare("EXIT DBMS"));
  printf("%" PRId64 "\n", sum);
  return EXIT_SUCCESS;
}
