/* restock PATTERN COUNT: lists the sales of each product whose SKU starts as PATTERN does, and
 * brings its stock up to COUNT. */
#include <reliquary/image.h>
#include <stdio.h>
#include <stdlib.h>

static char base[] = "  ORDERS;";
static struct image_status status;

#define MODE(number) (&(const int16_t){number})

/* Whether the last call succeeded. Any condition but `expected` is the end. */
static int succeeded(int expected) {
  if (status.condition != IMAGE_OK && status.condition != expected) {
    DBEXPLAIN(&status);
    exit(EXIT_FAILURE);
  }
  return status.condition == IMAGE_OK;
}

static void list_sales(const char* sku) {
  struct {
    int32_t account;
    char day[8];
    int16_t quantity;
  } sale;
  char name[20];

  DBFIND(base, "SALES;", MODE(1), &status, "SKU;", sku);
  succeeded(IMAGE_OK);
  for (int left = status.count; left > 0; --left) {
    DBGET(base, "SALES;", MODE(5), &status, "ACCOUNT,SOLD-ON,QUANTITY;", &sale, NULL);
    succeeded(IMAGE_OK);
    DBGET(base, "CUSTOMER;", MODE(7), &status, "CUST-NAME;", name, &sale.account);
    succeeded(IMAGE_OK);
    printf("  %.8s %.20s %3d\n", sale.day, name, sale.quantity);
  }
}

int main(int argc, char** argv) {
  struct {
    char sku[8];
    int16_t stock;
  } product;
  char pattern[9];

  if (argc != 3) return EXIT_FAILURE;
  const int16_t wanted = (int16_t)atoi(argv[2]);
  snprintf(pattern, sizeof pattern, "%.7s@", argv[1]);
  DBOPEN(base, "MANAGER;", MODE(1), &status);
  succeeded(IMAGE_OK);
  DBLOCK(base, "PRODUCT;", MODE(3), &status);
  succeeded(IMAGE_OK);
  DBFIND(base, "PRODUCT;", MODE(21), &status, "SKU;", pattern);
  for (int more = succeeded(IMAGE_NO_ENTRY); more;) {
    DBGET(base, "PRODUCT;", MODE(5), &status, "SKU,STOCK;", &product, NULL);
    if (!succeeded(IMAGE_END_OF_CHAIN)) break;
    printf("%.8s order %d\n", product.sku, product.stock < wanted ? wanted - product.stock : 0);
    list_sales(product.sku);
    if (product.stock < wanted) product.stock = wanted;
    DBUPDATE(base, "PRODUCT;", MODE(1), &status, "*;", &product);
    succeeded(IMAGE_OK);
  }
  DBCLOSE(base, ";", MODE(1), &status);
  return EXIT_SUCCESS;
}
