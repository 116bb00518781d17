/* Uses libreliquary_idm on shop.db as a daemon might: with its standard streams closed, children,
   and work left for an exit handler. Its exit status is the line of any check that fails. */

#include <reliquary/idm.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(fact) ((fact) ? (void)0 : _exit(__LINE__))

static struct idm* db;

static void work(void) {
  CHECK(idm_run(db, "replace item (name = concat(item.name, \"!\"))", NULL) == IDM_OK);
  CHECK(idm_run(db, "print nothing_of_this_name", NULL) == IDM_NOT_FOUND);
  CHECK(strstr(idm_message(), "nothing_of_this_name"));
}

int main(void) {
  CHECK(atexit(work) == 0);
  for (int descriptor = 0; descriptor <= 2; ++descriptor) close(descriptor);
  CHECK(idm_open(&db, "shop", NULL) == IDM_OK);
  work();
  for (int descriptor = 0; descriptor <= 2; ++descriptor) CHECK(write(descriptor, "x", 1) < 0);
  CHECK(system("ls -l /proc/self/fd/ >inherited") == 0);
  int status = 0;
  if (fork() == 0) _exit(idm_open(&db, "shop", NULL));
  CHECK(wait(&status) > 0 && WIFEXITED(status) && WEXITSTATUS(status) == IDM_REFUSED);
  return 0;
}
