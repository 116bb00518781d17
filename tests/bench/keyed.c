/* keyed mrds|sqlite DATABASE ROWS TIMES alone|together: retrieves random rows of the Wisconsin
 * table a by their key, each alone or all in one transaction. Prints a sum of what it found. */
#include <inttypes.h>
#include <reliquary/mrds.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "program.h"

static int64_t in_mrds(const struct work* work) {
  int db = 0;
  int compiled = 0;
  int64_t sum = 0;
  int64_t number = 0;
  char text[53];
  expect(dsl_open(work->database, &db, MRDS_EXCLUSIVE_RETRIEVAL), MRDS_OK);
  expect(dsl_compile(db, "-range (a a) -select a.unique1 a.stringu1 -where a.unique2 = .X.",
                     &compiled, MRDS_NO_ARGS),
         MRDS_OK);
  if (work->is_one_transaction)
    expect(transaction_manager_begin_txn(TM_NORMAL_MODE, 0, NULL), MRDS_OK);
  for (uint64_t time = 0; time < work->times; ++time) {
    const struct mrds_arg args[] = {mrds_integer(compiled), mrds_integer(next_key(work)),
                                    mrds_int64(&number), mrds_string(text, sizeof text)};
    expect(dsl_retrieve(db, "-compiled", 4, args), MRDS_OK);
    sum += number + text[6];
  }
  return sum;
}

int main(int argc, char** argv) {
  expect(argc, 6);
  const struct work work = work_of(argv[2], argv + 3);
  const char* peer = "SELECT unique1, stringu1 FROM a WHERE unique2 = ?";
  printf("%" PRId64 "\n",
         strcmp(argv[1], "mrds") == 0 ? in_mrds(&work) : sum_in_sqlite(&work, peer, 6));
  return EXIT_SUCCESS;
}
