/* MRDS for C programs: see libreliquary_mrds(3). Link with -lreliquary_mrds.
 *
 * dsl_$open is dsl_open, and so on. Each returns its status code, which is 0 for success; a call
 * that fails changes nothing. A list that a call makes is the caller's to free(). */
#ifndef RELIQUARY_MRDS_H
#define RELIQUARY_MRDS_H

#include <reliquary/mrds_errors.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* As in "mrds_error_$dup_store"; "" for 0 or an unknown code. */
const char* mrds_error_name(int code);
/* What went wrong in this thread's last call that failed, as lines. It lasts until the next. */
const char* mrds_last_error(void);

/* ---- Arguments, each with the descriptor that PL/I would have passed for it */

enum mrds_arg_type {
  MRDS_INT32 = 1,
  MRDS_INT64,
  MRDS_DOUBLE,
  MRDS_STRING,
  MRDS_CHARS,
  MRDS_TEXT,
  MRDS_INTEGER
};

struct mrds_arg {
  int type;
  void* data;
  int64_t size; /* In bytes; for MRDS_INTEGER, the value itself. */
};

static inline struct mrds_arg mrds_describe(int type, void* data, int64_t size) {
  struct mrds_arg arg = {type, data, size};
  return arg;
}
/* Variables, which can be given or retrieved. A string ends in a zero byte, and can hold a value of
 * any type; chars are padded with blanks. */
static inline struct mrds_arg mrds_int32(int32_t* it) { return mrds_describe(MRDS_INT32, it, 4); }
static inline struct mrds_arg mrds_int64(int64_t* it) { return mrds_describe(MRDS_INT64, it, 8); }
static inline struct mrds_arg mrds_double(double* it) { return mrds_describe(MRDS_DOUBLE, it, 8); }
static inline struct mrds_arg mrds_string(char* it, size_t size) {
  return mrds_describe(MRDS_STRING, it, (int64_t)size);
}
static inline struct mrds_arg mrds_chars(char* it, size_t size) {
  return mrds_describe(MRDS_CHARS, it, (int64_t)size);
}
/* Constants, which can only be given. */
static inline struct mrds_arg mrds_text(const char* it) {
  return mrds_describe(MRDS_TEXT, (void*)it, 0);
}
static inline struct mrds_arg mrds_integer(int64_t it) {
  return mrds_describe(MRDS_INTEGER, NULL, it); /* NOLINT(modernize-use-nullptr) */
}

/* These stand for a count and an array. In C++, pass those yourself. */
#define MRDS_LIST(type, ...) \
  sizeof((type[]){__VA_ARGS__}) / sizeof(type), (type[]) { __VA_ARGS__ }
#define MRDS_ARGS(...) MRDS_LIST(struct mrds_arg, __VA_ARGS__)
#define MRDS_SCOPES(...) MRDS_LIST(struct mrds_scope, __VA_ARGS__)
#define MRDS_NO_ARGS 0, NULL

/* ---- dsl_: openings and scopes */

enum mrds_opening_mode {
  MRDS_RETRIEVAL = 1,
  MRDS_UPDATE,
  MRDS_EXCLUSIVE_RETRIEVAL,
  MRDS_EXCLUSIVE_UPDATE
};

enum mrds_scope_mode {
  MRDS_NO_OP = 0,
  MRDS_READ_ATTR = 1,
  MRDS_APPEND_TUPLE = 2,
  MRDS_DELETE_TUPLE = 4,
  MRDS_MODIFY_ATTR = 8,
  MRDS_UPDATE_OPS = 14,
  MRDS_ALL_OPS = 15
};

enum { MRDS_DEFAULT_WAIT = 30, MRDS_NAME_SIZE = 256, MRDS_PATH_SIZE = 4096, MRDS_MODES_SIZE = 8 };

struct mrds_scope {
  const char* relation;
  int permits;
  int prevents;
};

int dsl_open(const char* path, int* db_index, int mode);
/* Opens all of them, or none. */
int dsl_open_all(size_t count, const char* const paths[], int db_indexes[], const int modes[]);
int dsl_close(int db_index);
int dsl_close_all(void);

int dsl_set_scope(int db_index, size_t count, const struct mrds_scope scopes[], int wait_seconds);
int dsl_set_scope_all(int db_index, int permits, int prevents, int wait_seconds);
int dsl_dl_scope(int db_index, size_t count, const struct mrds_scope scopes[]);
int dsl_dl_scope_all(int db_index);
int dsl_get_scope(int db_index, const char* relation, int* permits, int* prevents,
                  int* scope_version);

int dsl_set_temp_dir(const char* path);
int dsl_get_temp_dir(char path[MRDS_PATH_SIZE]);
int dsl_get_opening_temp_dir(int db_index, char path[MRDS_PATH_SIZE]);

/* ---- dsl_: tuples
 *
 * The arguments are in the manual's order: the index, if the selection is "-compiled"; a value for
 * each .V. or .X.; and then those to be retrieved, or the new ones. */

int dsl_retrieve(int db_index, const char* selection, size_t count, const struct mrds_arg args[]);
int dsl_modify(int db_index, const char* selection, size_t count, const struct mrds_arg args[]);
int dsl_delete(int db_index, const char* selection, size_t count, const struct mrds_arg args[]);
int dsl_store(int db_index, const char* relation, size_t count, const struct mrds_arg args[]);
/* In these two, an index of 0 is set to a new one; another is redefined, or if negative, deleted.
 */
int dsl_compile(int db_index, const char* selection, int* se_index, size_t count,
                const struct mrds_arg args[]);
int dsl_define_temp_rel(int db_index, const char* selection, size_t count,
                        const struct mrds_arg args[], int* rel_index);
int dsl_declare(int db_index, const char* function);
/* `relation` is a name, or the index of a temporary relation. */
int dsl_get_population(int db_index, struct mrds_arg relation, int64_t* tuple_count);

/* ---- Descriptions. A name that the caller may not know is "". */

struct mrds_relation {
  char model_name[MRDS_NAME_SIZE];
  char submodel_name[MRDS_NAME_SIZE];
  char system_acl[MRDS_MODES_SIZE];
  char mrds_access[MRDS_MODES_SIZE];
  char effective_access[MRDS_MODES_SIZE];
  int append_access; /* What a submodel says, secured or not. */
  int delete_access;
  int null_access;
};

struct mrds_attribute {
  char model_name[MRDS_NAME_SIZE];
  char submodel_name[MRDS_NAME_SIZE];
  char domain_name[MRDS_NAME_SIZE];
  char user_data_type[64]; /* A PL/I declaration, in full. */
  char system_acl[MRDS_MODES_SIZE];
  char mrds_access[MRDS_MODES_SIZE];
  char effective_access[MRDS_MODES_SIZE];
  int indexed; /* Or first in the key. */
  int read_access;
  int modify_access;
  int null_access;
};

struct mrds_relation_list {
  int access_info_version; /* 5 if the data base is secured, or else 4. */
  int submodel_view;
  size_t count;
  struct mrds_relation* items;
};

struct mrds_attribute_list {
  int access_info_version;
  int submodel_view;
  size_t count;
  struct mrds_attribute* items;
};

struct mrds_opening {
  int index;
  char path[MRDS_PATH_SIZE];
  char mode[24];
  int submodel;
};

struct mrds_opening_list {
  size_t count;
  struct mrds_opening* items;
};

struct mrds_path_info {
  char absolute_path[MRDS_PATH_SIZE];
  char database_path[MRDS_PATH_SIZE];
  int not_mrds;
  int model;
  int submodel;
  int mrds_version;
  char creator_id[MRDS_NAME_SIZE];
  int64_t creation_time; /* In microseconds since 1970, as all times here are. */
  int dmfile_type;       /* These four say how the data base was created. */
  int protection;
  int concurrency;
  int rollback;
};

int dsl_get_relation_list(int db_index, struct mrds_relation_list** list);
int dsl_get_attribute_list(int db_index, const char* relation, struct mrds_attribute_list** list);
int dsl_list_openings(struct mrds_opening_list** list);
int dsl_get_path_info(const char* path, struct mrds_path_info* info);

/* ---- mmi_: models */

enum mrds_create_option { MRDS_LISTING = 1, MRDS_SECURE = 2, MRDS_FORCE = 4 };

/* `db_path` may be null; and so is `dmf_modes`, but for -data_management_file. */
int mmi_create_db(const char* source_path, const char* db_path, int options, const char* dmf_modes);
int mmi_open_model(const char* db_path, const char* opening_name);
int mmi_close_model(const char* opening_name);
int mmi_get_model_info(const char* opening_name, struct mrds_path_info* info);
int mmi_get_model_relations(const char* opening_name, struct mrds_relation_list** list);
int mmi_get_model_attributes(const char* opening_name, const char* relation,
                             struct mrds_attribute_list** list);
int mmi_get_authorization(const char* db_path, int* administrator);
int mmi_get_secured_state(const char* db_path, int* secured);
int mmi_quiesce_db(const char* db_path, int wait_seconds);
int mmi_unquiesce_db(const char* db_path);

/* ---- msmi_: submodels */

int msmi_open_submodel(const char* opening_name, const char* path);
int msmi_close_submodel(const char* opening_name);
int msmi_get_submodel_info(const char* opening_name, struct mrds_path_info* info);
int msmi_get_relation_data(const char* opening_name, struct mrds_relation_list** list);
int msmi_get_attribute_data(const char* opening_name, const char* relation,
                            struct mrds_attribute_list** list);

/* ---- transaction_manager_. A txn_id of 0 means the current one. */

enum { TM_NORMAL_MODE = 1 };

struct txn_info {
  uint64_t txn_id;
  int txn_index;
  int mode;
  int rollback_count;
  int owner_process_id;
  char owner_name[MRDS_NAME_SIZE];
  int64_t date_time_created;
  int dead_process_sw;
  int suspended_sw;
  char bj_path[MRDS_PATH_SIZE];
  uint64_t n_bytes_written; /* Known only of our own. */
};

int transaction_manager_begin_txn(int mode, int bj_opening_id, uint64_t* txn_id);
int transaction_manager_commit_txn(uint64_t txn_id);
int transaction_manager_abort_txn(uint64_t txn_id);
int transaction_manager_abandon_txn(uint64_t txn_id);
int transaction_manager_kill_txn(uint64_t txn_id);
int transaction_manager_rollback_txn(uint64_t txn_id, int checkpoint_number);
int transaction_manager_suspend_txn(void);
int transaction_manager_resume_txn(void);
int transaction_manager_get_current_txn_id(uint64_t* txn_id);
int transaction_manager_get_txn_info(uint64_t txn_id, struct txn_info* info);

/* ---- before_journal_manager_ */

int before_journal_manager_create_bj(const char* dir_name, const char* entry_name,
                                     int n_control_intervals, int control_interval_size);
int before_journal_manager_open_bj(const char* dir_name, const char* entry_name,
                                   int* bj_opening_id);
int before_journal_manager_close_bj(int bj_opening_id);
int before_journal_manager_get_default_bj(int* bj_opening_id);
int before_journal_manager_set_default_bj(int bj_opening_id);
int before_journal_manager_set_transaction_storage_limit(const char* dir_name,
                                                         const char* entry_name,
                                                         int64_t storage_limit);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
