/* What only C can do wrong, on the database of the example. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sales.h"

#define EXPECT(condition) expect((condition), #condition)

static struct sales_variables v;
static jmp_buf escape;

static void expect(int holds, const char* what) {
  if (holds) return;
  fprintf(stderr, "not so: %s (%s)\n", what, soda_message());
  exit(EXIT_FAILURE);
}

static void on_log(const struct soda_event* event, void* calls) {
  EXPECT(event->operation == SODA_GET && !event->is_before && event->set_type == SODA_TYPE_M);
  EXPECT(event->record_type == 1 && event->columns == 3 && strcmp(event->file, "customers") == 0);
  EXPECT(strcmp(event->names[2], "balance") == 0 && strcmp(event->values[2], "31.00") == 0);
  EXPECT(soda_get(sales_set_items) == SODA_FAILED);
  ++*(int*)calls;
}

static void on_error(const struct soda_event* event, void* context) {
  EXPECT(context == NULL && event->record_state == SODA_EMPTY);
  EXPECT(soda_lookup(sales_set_items) == SODA_NO_RECORD);
  longjmp(escape, event->result);
}

static void spill(void) {
  v.no = 1 << 23;
  EXPECT(soda_get(sales_set_customers) == SODA_SPILL);
  v.no = 12;
  EXPECT(soda_get(sales_set_customers) == SODA_OK && v.owes == 3100);
  v.owes = INT64_C(1) << 47;
  EXPECT(soda_put(sales_set_customers) == SODA_SPILL);
  v.no = 13;
  memset(v.who, 'x', sizeof v.who);
  EXPECT(soda_create(sales_set_customers, 1) == SODA_OK &&
         soda_put(sales_set_customers) == SODA_SPILL);
  strcpy(v.who, "\xd8rsted");
  EXPECT(soda_create(sales_set_customers, 1) == SODA_OK &&
         soda_put(sales_set_customers) == SODA_SPILL);
}

int main(void) {
  static int calls;
  EXPECT(soda_get(1) == SODA_NOT_OPEN && sales_open_ld("nowhere", &v) == SODA_NO_DESCRIPTION);
  EXPECT(soda_open("trade", "sales", 8, 1, 0, &v, sizeof v) ==
         SODA_WRONG_VERSION + SODA_WRONG_NUMBER);
  EXPECT(sales_open_ld("trade", &v) == 0);
  spill();
  v.mængde = 1000;
  EXPECT(!soda_in_spectrum(&v.mængde) && soda_in_spectrum(&v.no));

  soda_on_log(on_log, &calls);
  v.no = 12;
  EXPECT(soda_get(sales_set_customers) == SODA_OK && calls == 1);
  soda_on_error(on_error, NULL);
  switch (setjmp(escape)) {
    case 0: soda_next(sales_set_customers); return EXIT_FAILURE;
    case SODA_SET_CLOSED: break;
    default: return EXIT_FAILURE;
  }

  EXPECT(soda_commit() == SODA_TRANSACTION && soda_begin() == SODA_OK);
  EXPECT(soda_get(sales_set_customers) == SODA_OK);
  v.owes = 0;
  EXPECT(soda_put(sales_set_customers) == SODA_OK && soda_close() == SODA_TRANSACTION);
  EXPECT(soda_close() == SODA_NOT_OPEN);
  return EXIT_SUCCESS;
}
