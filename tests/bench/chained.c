/* chained image|sqlite DATABASE keys|chains|puts KEYS TIMES alone|together: reads random owners by
 * their key, or reads their chains, or adds to them. Prints a sum of what it found. With
 * "together", SQLite has one transaction, and IMAGE an open mode that keeps out other writers. */
#include <inttypes.h>
#include <reliquary/image.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "program.h"

#define MODE(number) (&(const int16_t){number})

static int64_t in_image(const struct work* work, char kind) {
  char base[4096];
  struct image_status status;
  struct {
    int32_t account;
    int32_t amount;
    char text[40];
  } entry = {0, 0, "the text of a new line"};
  int64_t sum = 0;
  snprintf(base, sizeof base, "  %s;", work->database);
  DBOPEN(base, ";", MODE(kind == 'p' ? 3 : work->is_one_transaction ? 8 : 5), &status);
  expect(status.condition, IMAGE_OK);
  DBXBEGIN(base, "", MODE(1), &status, MODE(0));
  for (uint64_t time = 0; time < work->times; ++time) {
    entry.account = (int32_t)next_key(work);
    if (kind == 'k') {
      DBGET(base, "OWNERS;", MODE(7), &status, time > 0 ? "*;" : "AMOUNT,NAME;", &entry.amount,
            &entry.account);
      sum += entry.amount + entry.text[12];
    } else if (kind == 'p') {
      DBPUT(base, "LINES;", MODE(1), &status, "@;", &entry);
    } else {
      DBFIND(base, "LINES;", MODE(1), &status, "ACCOUNT;", &entry.account);
      for (int32_t left = status.count; left > 0; --left) {
        DBGET(base, "LINES;", MODE(5), &status, sum > 0 ? "*;" : "AMOUNT,NOTE;", &entry.amount,
              NULL);
        sum += entry.amount + entry.text[12];
      }
    }
    expect(status.condition, IMAGE_OK);
  }
  DBXEND(base, "", MODE(1), &status, MODE(0));
  expect(status.condition, IMAGE_OK);
  return sum;
}

static int64_t in_sqlite(const struct work* work, char kind) {
  const char* text = kind == 'k'   ? "SELECT AMOUNT, NAME FROM OWNERS WHERE ACCOUNT = ?"
                     : kind == 'c' ? "SELECT AMOUNT, NOTE FROM LINES WHERE ACCOUNT = ?"
                                   : "INSERT INTO LINES VALUES (?, 0, 'the text of a new line')";
  return sum_in_sqlite(work, text, 12);
}

int main(int argc, char** argv) {
  expect(argc, 7);
  const struct work work = work_of(argv[2], argv + 4);
  printf("%" PRId64 "\n", strcmp(argv[1], "image") == 0 ? in_image(&work, argv[3][0])
                                                        : in_sqlite(&work, argv[3][0]));
  return EXIT_SUCCESS;
}
