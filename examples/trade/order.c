/* order CUSTOMER ORDER: does what order.soda does, with lines of CODE QUANTITY on standard input.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "sales.h"

/* The transaction ends with the program, so nothing of a bad order is kept. */
static void give_up(const struct soda_event* event, void* context) {
  (void)context;
  fprintf(stderr, "order: result %d in %s: %s\n", event->result, event->file, soda_message());
  exit(EXIT_FAILURE);
}

int main(int argc, char** argv) {
  static struct sales_variables v;
  int32_t quantity = 0;
  if (argc != 3 || sales_open_ld("trade", &v) != 0 || soda_begin() != SODA_OK) {
    fprintf(stderr, "order: %s\n", argc != 3 ? "give a customer and an order" : soda_message());
    return EXIT_FAILURE;
  }
  soda_on_error(give_up, NULL);
  v.no = atoi(argv[1]);
  v.order = atoi(argv[2]);
  soda_create(sales_set_orders, sales_type_order_head);
  soda_put(sales_set_orders);
  soda_get(sales_set_orders);
  soda_newset(sales_set_lines_of_order);
  while (scanf("%8s %" SCNd32, v.code, &quantity) == 2) {
    soda_create(sales_set_lines_of_order, sales_type_line);
    v.mængde = quantity;
    soda_put(sales_set_lines_of_order);
  }

  soda_newset(sales_set_lines_of_order);
  while (soda_next(sales_set_lines_of_order) == SODA_OK) {
    soda_get(sales_set_items);
    const int64_t amount = v.mængde * v.price;
    v.total += amount;
    printf("%s\t%" PRId32 "\t%" PRId64 ".%02d\n", v.code, v.mængde, amount / 100,
           (int)(amount % 100));
  }
  soda_get(sales_set_customers);
  v.owes += v.total;
  soda_put(sales_set_customers);
  if (soda_commit() != SODA_OK) {
    fprintf(stderr, "order: %s\n", soda_message());
    return EXIT_FAILURE;
  }
  printf("%s\t%" PRId64 ".%02d\n", v.who, v.owes / 100, (int)(v.owes % 100));
  return soda_close();
}
