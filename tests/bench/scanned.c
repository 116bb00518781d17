/* scanned soda|sqlite DATABASE SET: reads every record of a set in order, and prints a sum of what
 * it found. The sets are 1, a master file; 2, a sequential one; and 3, each chain of a list file.
 */
#include <inttypes.h>

#include "program.h"
#include "scans.h"

static int64_t in_soda(const char* database, int set) {
  static struct scans_variables v;
  int64_t sum = 0;
  expect(scans_open_ld(database, &v), 0);
  expect(soda_newset(set == 3 ? 4 : set), SODA_OK);
  do {
    while (soda_next(set) == SODA_OK) sum += v.amount + v.note[12];
  } while (set == 3 && soda_next(4) == SODA_OK && soda_newset(3) == SODA_OK);
  expect(soda_close(), SODA_OK);
  return sum;
}

int main(int argc, char** argv) {
  static const char* const kQueries[] = {"SELECT AMOUNT, NAME FROM OWNERS ORDER BY ACCOUNT",
                                         "SELECT AMOUNT, NOTE FROM LINES ORDER BY rowid",
                                         "SELECT AMOUNT, NOTE FROM LINES ORDER BY ACCOUNT, rowid"};
  expect(argc, 4);
  const int set = argv[3][0] - '0';
  const struct work work = work_of(argv[2], (char*[]){"1", "1", "alone"});
  printf("%" PRId64 "\n", strcmp(argv[1], "soda") == 0
                              ? in_soda(argv[2], set)
                              : sum_in_sqlite(&work, kQueries[set - 1], 12));
  return EXIT_SUCCESS;
}
