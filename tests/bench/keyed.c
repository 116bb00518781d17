/* keyed mrds|sqlite DATABASE ROWS TIMES alone|together: retrieves random rows of the Wisconsin
 * table a by their key, each alone or all in one transaction. Prints a sum of what it found. */
#include <inttypes.h>
#include <reliquary/mrds.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct work {
  const char* database;
  uint64_t rows;
  uint64_t times;
  int is_one_transaction;
};

static int64_t next_key(const struct work* work) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (int64_t)((state >> 33) % work->rows);
}

static void expect(int code, int wanted) {
  if (code == wanted) return;
  fprintf(stderr, "keyed: a call returned %d\n", code);
  exit(EXIT_FAILURE);
}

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

static int64_t in_sqlite(const struct work* work) {
  sqlite3* db = NULL;
  sqlite3_stmt* query = NULL;
  int64_t sum = 0;
  expect(sqlite3_open(work->database, &db), SQLITE_OK);
  expect(sqlite3_exec(db, "PRAGMA mmap_size = 68719476736; PRAGMA cache_size = -262144", NULL, NULL,
                      NULL),
         SQLITE_OK);
  expect(
      sqlite3_prepare_v2(db, "SELECT unique1, stringu1 FROM a WHERE unique2 = ?", -1, &query, NULL),
      SQLITE_OK);
  if (work->is_one_transaction) expect(sqlite3_exec(db, "BEGIN", NULL, NULL, NULL), SQLITE_OK);
  for (uint64_t time = 0; time < work->times; ++time) {
    sqlite3_bind_int64(query, 1, next_key(work));
    expect(sqlite3_step(query), SQLITE_ROW);
    sum += sqlite3_column_int64(query, 0) + sqlite3_column_text(query, 1)[6];
    sqlite3_reset(query);
  }
  return sum;
}

int main(int argc, char** argv) {
  expect(argc, 6);
  const struct work work = {argv[2], strtoull(argv[3], NULL, 10), strtoull(argv[4], NULL, 10),
                            strcmp(argv[5], "together") == 0};
  printf("%" PRId64 "\n", strcmp(argv[1], "mrds") == 0 ? in_mrds(&work) : in_sqlite(&work));
  return EXIT_SUCCESS;
}
