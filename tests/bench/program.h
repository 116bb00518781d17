/* What the benchmark's C programs share, and their peer. */
#pragma once

#include <sqlite3.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct work {
  const char* database;
  uint64_t rows;
  uint64_t times;
  int is_one_transaction;
};

/* From the arguments ROWS TIMES alone|together. */
static struct work work_of(const char* database, char** words) {
  const struct work work = {database, strtoull(words[0], NULL, 10), strtoull(words[1], NULL, 10),
                            strcmp(words[2], "together") == 0};
  return work;
}

static int64_t next_key(const struct work* work) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (int64_t)((state >> 33) % work->rows);
}

static void expect(int code, int wanted) {
  if (code == wanted) return;
  fprintf(stderr, "a call returned %d\n", code);
  exit(EXIT_FAILURE);
}

/* Runs a statement for each key, and adds up each row's number and one byte of its text. */
static int64_t sum_in_sqlite(const struct work* work, const char* statement, int byte) {
  sqlite3* db = NULL;
  sqlite3_stmt* query = NULL;
  int64_t sum = 0;
  expect(sqlite3_open(work->database, &db), SQLITE_OK);
  expect(
      sqlite3_exec(
          db,
          "PRAGMA mmap_size = 68719476736; PRAGMA cache_size = -262144; PRAGMA foreign_keys = ON",
          NULL, NULL, NULL),
      SQLITE_OK);
  expect(sqlite3_prepare_v2(db, statement, -1, &query, NULL), SQLITE_OK);
  if (work->is_one_transaction) expect(sqlite3_exec(db, "BEGIN", NULL, NULL, NULL), SQLITE_OK);
  for (uint64_t time = 0; time < work->times; ++time) {
    sqlite3_bind_int64(query, 1, next_key(work));
    while (sqlite3_step(query) == SQLITE_ROW)
      sum += sqlite3_column_int64(query, 0) + sqlite3_column_text(query, 1)[byte];
    expect(sqlite3_reset(query), SQLITE_OK);
  }
  if (work->is_one_transaction) expect(sqlite3_exec(db, "COMMIT", NULL, NULL, NULL), SQLITE_OK);
  return sum;
}
