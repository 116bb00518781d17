/* Calls each entry of libreliquary_mrds on works.db, whose structures works.h declares. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "works.h"

static int failures;

static void expect(int holds, int line) {
  if (holds) return;
  fprintf(stderr, "line %d fails; the last error was: %s\n", line, mrds_last_error());
  ++failures;
}

#define CHECK(condition) expect(condition, __LINE__)
#define OK(call) CHECK((call) == MRDS_OK)
#define SAME(a, b) CHECK(strcmp(a, b) == 0)

static const char* const by_key = "-range (p part) -select p -where p.part_no = .V.";

static int64_t parts(int db) {
  int64_t count = -1;
  OK(dsl_get_population(db, mrds_text("part"), &count));
  return count;
}

static void tuples(int db) {
  struct part it = {4, "pin", "grey", "0.25"};
  OK(dsl_store(db, "part", MRDS_ARGS(part_ATTRIBUTES(&it))));
  CHECK(dsl_store(db, "-another", MRDS_ARGS(part_ATTRIBUTES(&it))) == mrds_error_dup_key);
  OK(dsl_retrieve(db, by_key, MRDS_ARGS(mrds_integer(4), part_ATTRIBUTES(&it))));
  SAME(it.weight, "0.2");
  CHECK(dsl_retrieve(db, "-another", MRDS_ARGS(mrds_integer(4), part_ATTRIBUTES(&it))) ==
        mrds_error_tuple_not_found);

  double weight = 1.75;
  int64_t whole = 0;
  char name[6];
  OK(dsl_modify(db, "-range (p part) -select p.weight -where p.name = .V.",
                MRDS_ARGS(mrds_chars((char[]){'p', 'i', 'n', ' '}, 4), mrds_double(&weight))));
  OK(dsl_retrieve(db, "-range (p part) -select p.weight p.weight p.name -where p.color = \"grey\"",
                  MRDS_ARGS(mrds_double(&weight), mrds_int64(&whole), mrds_chars(name, 6))));
  CHECK(weight == 1.7 && whole == 1 && memcmp(name, "pin   ", 6) == 0);
  CHECK(dsl_retrieve(db, "-current p.name", MRDS_ARGS(mrds_string(name, 3))) ==
        mrds_error_size_condition);

  int compiled = 0;
  OK(dsl_compile(db, "-range (p part) -select p -where p.part_no = .X.", &compiled, MRDS_NO_ARGS));
  OK(dsl_delete(db, "-compiled", MRDS_ARGS(mrds_int32(&compiled), mrds_integer(4))));
  OK(dsl_compile(db, "", &(int){-compiled}, MRDS_NO_ARGS));
  CHECK(dsl_delete(db, "-compiled", MRDS_ARGS(mrds_integer(compiled), mrds_integer(1))) ==
        mrds_error_inval_comp_expr);
  CHECK(parts(db) == 3);
}

static void bad_calls(int db) {
  CHECK(dsl_retrieve(db, NULL, MRDS_NO_ARGS) == error_table_badcall);
  CHECK(dsl_store(db, "part", 4, NULL) == error_table_badcall);
  CHECK(dsl_store(db, "part", MRDS_ARGS({99, NULL, 0})) == mrds_error_unsup_type);
  CHECK(dsl_retrieve(db, "-range (p part) -select p.name", MRDS_ARGS(mrds_text(""))) ==
        mrds_error_bad_select_value);
  CHECK(dsl_open("works", &(int){0}, 5) == mrds_error_invalid_opening_mode);
  CHECK(dsl_declare(db, "absent") == mrds_error_cant_ref_fun);
  SAME(mrds_error_name(dsl_close(99)), "mrds_error_$invalid_db_index");
  CHECK(strstr(mrds_last_error(), "index 99") != NULL);
}

static void transactions(int db) {
  static const char* const all = "-range (p part) -select p";
  uint64_t id = 0;
  uint64_t current = 0;
  struct txn_info info;
  CHECK(transaction_manager_commit_txn(0) == dm_error_no_current_transaction);
  OK(transaction_manager_begin_txn(TM_NORMAL_MODE, 0, &id));
  CHECK(transaction_manager_begin_txn(TM_NORMAL_MODE, 0, NULL) == dm_error_transaction_in_progress);
  OK(transaction_manager_get_current_txn_id(&current));
  OK(dsl_delete(db, all, MRDS_NO_ARGS));
  CHECK(current == id && parts(db) == 0);
  OK(transaction_manager_rollback_txn(id, 0));
  CHECK(parts(db) == 3);
  OK(transaction_manager_suspend_txn());
  CHECK(dsl_delete(db, all, MRDS_NO_ARGS) == dm_error_transaction_suspended);
  OK(transaction_manager_get_txn_info(id, &info));
  CHECK(info.rollback_count == 1 && info.suspended_sw);
  OK(transaction_manager_resume_txn());
  OK(transaction_manager_commit_txn(id));

  int (*const endings[])(uint64_t) = {transaction_manager_abort_txn, transaction_manager_kill_txn,
                                      transaction_manager_abandon_txn};
  for (int at = 0; at < 3; ++at) {
    OK(transaction_manager_begin_txn(TM_NORMAL_MODE, 0, &id));
    OK(dsl_delete(db, all, MRDS_NO_ARGS));
    OK(endings[at](id));
    CHECK(parts(db) == 3);
  }

  int journal = 0;
  int chosen = 0;
  OK(before_journal_manager_create_bj(".", "small.bj", 8, 4096));
  OK(before_journal_manager_set_transaction_storage_limit(".", "small.bj", 10));
  OK(before_journal_manager_open_bj(".", "small.bj", &journal));
  OK(before_journal_manager_set_default_bj(journal));
  OK(before_journal_manager_get_default_bj(&chosen));
  OK(transaction_manager_begin_txn(TM_NORMAL_MODE, 0, &id));
  CHECK(chosen == journal && dsl_delete(db, all, MRDS_NO_ARGS) == dm_error_transaction_bj_full);
  OK(transaction_manager_commit_txn(id));
  OK(before_journal_manager_close_bj(journal));
  CHECK(parts(db) == 3);
}

static void openings(void) {
  int db[2];
  int permits = 0;
  int prevents = 0;
  char path[MRDS_PATH_SIZE];
  char own[MRDS_PATH_SIZE];
  struct mrds_opening_list* list = NULL;
  OK(dsl_set_temp_dir("."));
  CHECK(dsl_open_all(2, (const char*[]){"works", "none"}, db, (int[]){4, 1}) ==
        mrds_error_no_model_submodel);
  OK(dsl_open_all(2, (const char*[]){"works", "clerk"}, db, (int[]){3, 2}));
  OK(dsl_get_temp_dir(path));
  OK(dsl_get_opening_temp_dir(db[1], own));
  SAME(path, own);
  OK(dsl_list_openings(&list));
  CHECK(list->count == 2 && list->items[1].submodel && list->items[1].index == 2);
  SAME(list->items[0].mode, "exclusive_retrieval");
  free(list);

  CHECK(dsl_set_scope_all(db[1], MRDS_MODIFY_ATTR, 0, 0) == mrds_error_db_busy);
  OK(dsl_set_scope(db[1], MRDS_SCOPES({"item", 1, 14}), 0));
  OK(dsl_get_scope(db[1], "item", &permits, &prevents, NULL));
  CHECK(permits == 1 && prevents == 14);
  OK(dsl_dl_scope_all(db[1]));

  struct mrds_relation_list* relations = NULL;
  struct mrds_attribute_list* attributes = NULL;
  OK(dsl_get_relation_list(db[1], &relations));
  SAME(relations->items[0].model_name, "part");
  OK(dsl_get_attribute_list(db[1], "item", &attributes));
  SAME(attributes->items[2].user_data_type, "real fixed decimal (5,1) unaligned");
  CHECK(attributes->count == 3 && attributes->items[1].indexed && !attributes->items[2].indexed);
  free(relations);
  free(attributes);
  CHECK(mmi_quiesce_db("works", 0) == mrds_error_db_busy);
  OK(dsl_close_all());
  OK(mmi_quiesce_db("works", 0));
  OK(mmi_unquiesce_db("works"));
}

static void models(void) {
  struct mrds_path_info info;
  struct mrds_relation_list* relations = NULL;
  struct mrds_attribute_list* attributes = NULL;
  int is_so = 0;
  OK(mmi_create_db("works", "made", MRDS_SECURE, "^rollback"));
  OK(mmi_get_secured_state("made", &is_so));
  CHECK(is_so && mmi_get_authorization("made", &is_so) == MRDS_OK && is_so);
  OK(mmi_open_model("made", "m"));
  CHECK(mmi_open_model("works", "m") == mrds_error_open_name_already_known);
  OK(mmi_get_model_info("m", &info));
  CHECK(info.model && info.mrds_version == 4 && info.dmfile_type && !info.rollback);
  OK(mmi_get_model_relations("m", &relations));
  OK(mmi_get_model_attributes("m", "stock", &attributes));
  CHECK(relations->count == 2 && attributes->count == 2);
  SAME(attributes->items[1].domain_name, "number");
  free(relations);
  free(attributes);
  OK(mmi_close_model("m"));
  CHECK(mmi_close_model("m") == mrds_error_open_name_not_known);

  OK(dsl_get_path_info("clerk", &info));
  CHECK(info.submodel && strstr(info.absolute_path, "/clerk.dsm") != NULL);
  OK(msmi_open_submodel("s", "clerk"));
  OK(msmi_get_submodel_info("s", &info));
  CHECK(info.mrds_version == 5 && strstr(info.database_path, "/works.db") != NULL);
  OK(msmi_get_relation_data("s", &relations));
  OK(msmi_get_attribute_data("s", "item", &attributes));
  CHECK(relations->items[0].null_access && relations->items[1].append_access);
  CHECK(attributes->items[1].modify_access && attributes->items[2].null_access);
  free(relations);
  free(attributes);
  OK(msmi_close_submodel("s"));
}

int main(void) {
  int db = 0;
  OK(dsl_open("works", &db, MRDS_EXCLUSIVE_UPDATE));
  tuples(db);
  bad_calls(db);
  transactions(db);
  OK(dsl_close(db));
  openings();
  models();

  /* Neither this transaction nor this opening is to outlast the program. */
  OK(dsl_open("works", &db, MRDS_EXCLUSIVE_UPDATE));
  OK(transaction_manager_begin_txn(TM_NORMAL_MODE, 0, NULL));
  OK(dsl_delete(db, "-range (p part) -select p", MRDS_NO_ARGS));
  return failures != 0;
}
