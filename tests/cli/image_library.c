/* Calls the intrinsics on the ORDERS of image.bash, and stops at the first surprise. */
#define _DEFAULT_SOURCE
#include <endian.h>
#include <reliquary/image.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define HALF(number) (&(const int16_t){number})
#define BIG(number) (&(const uint16_t){htobe16(number)})
#define CHECK(test) check(test, __LINE__)
#define GIVES(wanted, call) CHECK(((call) == 0) && status.condition == (wanted))

static char base[] = "  orders.DATA.SHOP ";
static struct image_status status;
static int16_t buffer[64];

static void check(int holds, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: condition %d\n", line, status.condition);
  exit(EXIT_FAILURE);
}

static int starts(const int16_t* wanted, size_t count) {
  return memcmp(buffer, wanted, 2 * count) == 0;
}

static void lists_and_numbers(void) {
  GIVES(0, DBGET(base, HALF(2), HALF(7), &status, (int16_t[]){2, 8, 7}, buffer, "PEA     "));
  CHECK(status.length == 5 && status.record == 1 && starts((int16_t[]){0, 7, 0, 0, 50}, 5));
  GIVES(0, DBGET(base, "PRODUCT ", HALF(2), &status, "*;", buffer, NULL));
  CHECK(buffer[4] == 30);
  GIVES(11, DBGET(base, "PRODUCT;", HALF(2), &status, ";", NULL, NULL));
  CHECK(status.record == 2);
  GIVES(0, DBCLOSE(base, "PRODUCT;", HALF(3), &status));
  GIVES(0, DBGET(base, "PRODUCT;", HALF(2), &status, "@", buffer, NULL));
  CHECK(status.length == 21 && status.record == 1);
  GIVES(0, DBGET(base, "SALES;", HALF(4), &status, "0 ", buffer, &(int32_t){1}));
  CHECK(status.length == 0 && status.previous == 3 && status.next == 4);
}

static void information(void) {
  GIVES(0, DBINFO(base, "SOLD;", HALF(102), &status, buffer));
  CHECK(status.length == 13 && memcmp(buffer, "SOLD            I ", 18) == 0 && buffer[9] == 1 &&
        buffer[10] == 4);
  GIVES(0, DBINFO(base, "DAYS;", HALF(104), &status, buffer));
  CHECK(starts((int16_t[]){1, -9}, 2));
  GIVES(0, DBINFO(base, HALF(4), HALF(202), &status, buffer));
  CHECK(status.length == 17 && buffer[9] == 14 && buffer[13] == 4 && buffer[15] == 5000);
  GIVES(0, DBINFO(base, NULL, HALF(203), &status, buffer));
  CHECK(starts((int16_t[]){4, -1, -2, -3, -4}, 5));
  GIVES(0, DBINFO(base, "SKU;", HALF(204), &status, buffer));
  CHECK(starts((int16_t[]){2, -2, -4}, 3));
  GIVES(0, DBINFO(base, "CUSTOMER;", HALF(301), &status, buffer));
  CHECK(starts((int16_t[]){1, 4, 1, 9}, 4));
  GIVES(0, DBINFO(base, "SALES;", HALF(302), &status, buffer));
  CHECK(starts((int16_t[]){1, 1}, 2));
  GIVES(0, DBINFO(base, NULL, HALF(406), &status, buffer));
  CHECK(memcmp(buffer, "ORDERS ", 7) == 0 && buffer[14] == 1 && memcmp(buffer + 15, "C4", 2) == 0);
  const int16_t lengths[][2] = {{113, 16}, {205, 27}, {208, 32}, {209, 32}, {401, 9},
                                {402, 16}, {403, 26}, {501, 1},  {502, 2},  {901, 1}};
  for (size_t at = 0; at < sizeof lengths / sizeof *lengths; ++at) {
    GIVES(0, DBINFO(base, "DAYS;", &lengths[at][0], &status, buffer));
    CHECK(status.length == lengths[at][1]);
  }
}

static void capacities_and_logs(void) {
  int32_t words[16];
  GIVES(0, DBINFO(base, "SALES;", HALF(208), &status, words));
  CHECK(memcmp(words, (int32_t[16]){0, 5000, 5000, -1, 0, 4, -1}, sizeof words) == 0);
  GIVES(0, DBINFO(base, "CUSTOMER;", HALF(208), &status, words));
  CHECK(memcmp(words, (int32_t[16]){200, 200, 200, -1, 0, 0, -1}, sizeof words) == 0);
  GIVES(0, DBINFO(base, NULL, HALF(402), &status, buffer));
  CHECK(buffer[4] == 0 && memcmp(buffer + 5, "                  ", 18) == 0 && buffer[14] == 0);
  GIVES(0, DBINFO(base, NULL, HALF(403), &status, buffer));
  CHECK(buffer[5] == 1 && memcmp(buffer + 11, "LN\0\0\0\0                        ", 30) == 0);
  for (int16_t mode = 18; mode <= 20; ++mode) GIVES(0, DBCONTROL(base, NULL, &mode, &status));
  GIVES(0, DBCLOSE(base, "SALES;", HALF(3), &status));
  CHECK(status.length == 26);
}

/* A program that deletes serially reads the same record again while this count is not 0. */
static void synonyms_after_deleting(void) {
  GIVES(0, DBLOCK(base, NULL, HALF(1), &status));
  GIVES(0, DBPUT(base, "CUSTOMER;", HALF(1), &status, "ACCOUNT;", &(int32_t){7}));
  GIVES(0, DBGET(base, "CUSTOMER;", HALF(1), &status, ";", NULL, NULL));
  CHECK(status.count == 1);
  GIVES(0, DBDELETE(base, "CUSTOMER;", HALF(1), &status));
  CHECK(status.record == 3 && status.count == 0);
  GIVES(0, DBUNLOCK(base, NULL, HALF(1), &status));
  CHECK(status.length == 1);
}

static void searches(void) {
  const struct {
    struct image_search head;
    int32_t values[2];
  } range = {{"[]", 0, 4, 4}, {-5, 1001}};
  GIVES(0, DBFIND(base, "SALES;", HALF(4), &status, "ACCOUNT;", &range));
  CHECK(status.count == 3 && status.previous == 4 && status.next == 3);
  GIVES(0, DBFIND(base, "SALES;", HALF(4), &status, "SKU;", "@@\0\0\0\2\0\0P@"));
  CHECK(status.count == 3);
  GIVES(-429, DBFIND(base, "SALES;", HALF(4), &status, "SKU;", "@@\1\1\0\2\0\0P@"));
  GIVES(-431, DBFIND(base, "SALES;", HALF(4), &status, "SKU;", "@@\0\0\7\7\0\0P@"));
  GIVES(0, DBCONTROL(base, (char[]){"#"}, HALF(15), &status));
  GIVES(0, DBFIND(base, "DAYS;", HALF(1), &status, HALF(9), "#"));
  CHECK(status.count == 3);
  GIVES(0, DBCONTROL(base, (int16_t[16]){0}, HALF(13), &status));
  GIVES(-425, DBCONTROL(base, (int16_t[16]){2, 1}, HALF(13), &status));
  GIVES(-432, DBCONTROL(base, (int16_t[16]){7, 127}, HALF(14), &status));
}

static void as_on_the_hp_3000(void) {
  char other[] = "  ORDERS;";
  DBOPEN(other, ";", BIG(5), &status);
  CHECK(status.condition == 0 && be16toh((uint16_t)status.length) == 64);
  DBGET(other, BIG(1), BIG(7), &status, "\0\1\0\1", buffer, "\0\0\3\351");
  CHECK(status.condition == 0 && be32toh((uint32_t)status.record) == 2 &&
        memcmp(buffer, "\0\0\3\351", 4) == 0);
  DBDELETE(other, BIG(1), BIG(1), &status);
  CHECK((int16_t)be16toh((uint16_t)status.condition) == -14);
  GIVES(0, DBMEMO(other, "unlogged", BIG(1), &status, BIG(4)));
  GIVES(0, DBINFO(other, NULL, BIG(401), &status, buffer));
  CHECK(buffer[4] != 0 && buffer[5] == 0);
  GIVES(0, DBCLOSE(other, NULL, BIG(1), &status));
  GIVES(-11, DBCLOSE(other, NULL, HALF(1), &status));
}

static void bad_calls(void) {
  char message[72];
  int16_t length = 0;
  GIVES(-1, DBOPEN((char[]){"  NONE;"}, ";", HALF(1), &status));
  GIVES(-11, DBOPEN((char[]){"ORDERS;"}, ";", HALF(1), &status));
  GIVES(-31, DBOPEN((char[]){"  ORDERS;"}, ";", HALF(9), &status));
  GIVES(-32, DBOPEN((char[]){"  ORDERS;"}, ";", HALF(3), &status));
  GIVES(-11, DBGET(NULL, "SALES;", HALF(2), &status, "@;", buffer, NULL));
  GIVES(-21, DBGET(base, NULL, HALF(2), &status, "@;", buffer, NULL));
  GIVES(-21, DBGET(base, HALF(-1), HALF(2), &status, "@;", buffer, NULL));
  GIVES(-31, DBGET(base, "SALES;", NULL, &status, "@;", buffer, NULL));
  GIVES(-31, DBGET(base, "SALES;", HALF(7), &status, "@;", buffer, NULL));
  GIVES(-51, DBGET(base, "SALES;", HALF(2), &status, HALF(300), buffer, NULL));
  GIVES(-52, DBGET(base, "SALES;", HALF(2), &status, "SKU,SKU;", buffer, NULL));
  GIVES(-52, DBGET(base, "SALES;", HALF(2), &status, "SKU,,;", buffer, NULL));
  GIVES(-52, DBGET(base, "SALES;", HALF(2), &status, "@;", NULL, NULL));
  GIVES(-52, DBFIND(base, "SALES;", HALF(1), &status, "QUANTITY;", buffer));
  GIVES(-53, DBPUT(base, "SALES;", HALF(1), &status, "SKU;", buffer));
  GIVES(-24, DBPUT(base, "DAYS;", HALF(1), &status, "@;", buffer));
  GIVES(-12, DBPUT(base, "SALES;", HALF(1), &status, "@;", buffer));
  GIVES(-121, DBLOCK(base, HALF(-1), HALF(5), &status));
  GIVES(-124, DBLOCK(base, (int16_t[]){1, 0}, HALF(5), &status));
  GIVES(-151, DBBEGIN(base, buffer, HALF(1), &status, HALF(300)));
  GIVES(-31, DBBEGIN((int16_t[]){0, 0, 0}, buffer, HALF(3), &status, HALF(0)));
  GIVES(-153, DBEND(base, buffer, HALF(1), &status, HALF(0)));
  GIVES(-223, DBXEND(base, buffer, HALF(1), &status, HALF(0)));
  CHECK(DBGET(base, "SALES;", HALF(2), NULL, "@;", buffer, NULL) == 0);
  GIVES(-21, DBGET(base, "SAELS;", HALF(2), &status, "@;", buffer, NULL));
  DBEXPLAIN(&status);
  DBERROR(&status, message, &length);
  CHECK(length > 0 && message[length - 1] != ' ' && message[71] == ' ');
}

static void unfinished_transaction(void) {
  const struct {
    int16_t count;
    struct image_lock lock;
    int16_t account[2];
  } locks = {1, {20, "SALES;", "ACCOUNT;", ">="}, {1001, 0}};
  GIVES(0, DBLOCK(base, &locks, HALF(6), &status));
  GIVES(0, DBXBEGIN(base, NULL, HALF(1), &status, HALF(0)));
  GIVES(0, DBFIND(base, "SALES;", HALF(1), &status, "ACCOUNT;", &(int32_t){1001}));
  GIVES(0, DBGET(base, "SALES;", HALF(4), &status, ";", NULL, &(int32_t){1}));
  GIVES(0, DBDELETE(base, "SALES;", HALF(1), &status));
  CHECK(status.record == 1 && status.next == 4);
  if (fork() == 0) {
    GIVES(-11, DBXEND(base, NULL, HALF(1), &status, HALF(0)));
    exit(EXIT_SUCCESS);
  }
  int outcome = 1;
  CHECK(wait(&outcome) > 0 && outcome == 0);
}

int main(void) {
  GIVES(0, DBOPEN(base, ";", HALF(1), &status));
  lists_and_numbers();
  information();
  capacities_and_logs();
  synonyms_after_deleting();
  searches();
  as_on_the_hp_3000();
  bad_calls();
  unfinished_transaction();
  return EXIT_SUCCESS;
}
