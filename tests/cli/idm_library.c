/* Uses libreliquary_idm on shop.db: here, or through the server that is its argument. */

#include <reliquary/idm.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(fact)                                                          \
  do {                                                                       \
    if (!(fact)) {                                                           \
      fprintf(stderr, "line %d: %s (%s)\n", __LINE__, #fact, idm_message()); \
      exit(1);                                                               \
    }                                                                        \
  } while (0)

static void values(struct idm* db) {
  struct idm_result* rows = NULL;
  int64_t number = 0;
  double real = 0;
  const char* hostile = "*\") delete item \\";
  CHECK(idm_bind_text(db, "name", hostile) == IDM_OK && idm_bind_integer(db, "id", -7) == IDM_OK);
  CHECK(idm_bind_real(db, "two", 2) == IDM_OK && idm_bind_text(db, "none", NULL) == IDM_OK);
  CHECK(idm_run(db, "append item (id = $id, name = $name) append item (id = 0, name = $none)",
                NULL) == IDM_OK);
  CHECK(idm_run(db,
                "retrieve (item.all, half = item.id / $two) where item.name = $name retrieve "
                "(item.name) where item.id = 0",
                &rows) == IDM_OK);
  CHECK(idm_attributes(rows) == 3 && strcmp(idm_name(rows, 2), "half") == 0 && !idm_name(rows, 3));
  CHECK(idm_integer(rows, 0, &number) == IDM_USAGE && idm_next(rows) == IDM_OK);
  CHECK(idm_integer(rows, 0, &number) == IDM_OK && number == -7);
  CHECK(idm_real(rows, 2, &real) == IDM_OK && real == -3.5);
  CHECK(strcmp(idm_text(rows, 1), hostile) == 0 && idm_integer(rows, 1, &number) == IDM_WRONG_TYPE);
  CHECK(idm_next(rows) == IDM_END && idm_next(rows) == IDM_END && idm_next_result(rows) == IDM_OK);
  CHECK(idm_next(rows) == IDM_OK && !idm_text(rows, 0) && idm_next_result(rows) == IDM_END);
  idm_free(rows);
  CHECK(idm_run(db, "append item (id = 1)", &rows) == IDM_DUPLICATE_KEY && !rows);
  CHECK(idm_run(db, "print nothing", NULL) == IDM_NOT_FOUND && strstr(idm_message(), "nothing"));
  CHECK(idm_run(db, "retrieve (", NULL) == IDM_SYNTAX && idm_run(NULL, "sync", NULL) == IDM_USAGE);
  CHECK(idm_run(db, "delete item where item.id <= 0", NULL) == IDM_OK && idm_count(db) == 2);
}

/* More than is held in memory, with another statement run while it is read. */
static void many(struct idm* db) {
  struct idm_result* rows = NULL;
  int64_t count = 0, id = 0;
  CHECK(idm_run(db, "retrieve (item.id, a = item.name, b = item.name) order by id", &rows) ==
        IDM_OK);
  while (idm_next(rows) == IDM_OK) {
    CHECK(idm_integer(rows, 0, &id) == IDM_OK && id == ++count);
    if (count == 1) CHECK(idm_run(db, "delete item where item.id > 1", NULL) == IDM_OK);
  }
  CHECK(count == 300000);
  idm_free(rows);
}

/* Random writes against an array. */
static void files(struct idm* db) {
  static char model[30000], data[30000];
  size_t size = 0, count = 0;
  int file = 0, reading = 0;
  CHECK(idm_run(db, "create file notes", NULL) == IDM_OK);
  CHECK(idm_open_file(db, "notes", IDM_READ_WRITE, &file) == IDM_OK);
  srand(1);
  for (int step = 0; step < 200; ++step) {
    const size_t offset = (size_t)(step % 3 ? rand() % 20000 : rand() % 9 * 2048);
    const size_t length = (size_t)(step % 5 ? rand() % 5000 : rand() % 3 * 2048);
    const int ends = rand() % 4 == 0;
    for (size_t at = 0; at < length; ++at) model[offset + at] = (char)(rand() % 3);
    CHECK((ends ? idm_write_eof : idm_write)(db, file, (int64_t)offset, model + offset, length) ==
          IDM_OK);
    if (ends || (length > 0 && offset + length > size)) size = offset + length;
    memset(model + size, 0, sizeof model - size);
    CHECK(idm_read(db, file, 0, data, sizeof data, &count) == IDM_OK);
    CHECK(count == size && memcmp(data, model, size) == 0);
  }
  CHECK(idm_open_file(db, "notes", IDM_READ, &reading) == IDM_OK && reading != file);
  CHECK(idm_write(db, reading, 0, "x", 1) == IDM_REFUSED &&
        idm_write(db, file, -1, "x", 1) == IDM_LIMIT);
  CHECK(idm_open_file(db, "item", IDM_READ, &reading) == IDM_WRONG_TYPE);
  CHECK(idm_open_file(db, "notes", 3, &reading) == IDM_BAD_VALUE);
  for (int open = 2; open < 20; ++open)
    CHECK(idm_open_file(db, "notes", IDM_READ, &reading) == IDM_OK);
  CHECK(idm_open_file(db, "notes", IDM_READ, &reading) == IDM_LIMIT);
  CHECK(idm_close_file(db, file) == IDM_OK && idm_close_file(db, file) == IDM_NOT_FOUND);
}

int main(int argc, char** argv) {
  const struct idm_login login = {argc > 1 ? argv[1] : NULL, NULL, NULL, 0};
  struct idm* db = NULL;
  CHECK(idm_open(&db, "none", &login) == IDM_NOT_FOUND && !db);
  CHECK(idm_open(&db, "shop", &login) == IDM_OK);
  values(db);
  many(db);
  files(db);
  CHECK(idm_run(db, "begin transaction delete item", NULL) == IDM_OK);
  CHECK(idm_close(db) == IDM_REFUSED);
  return 0;
}
