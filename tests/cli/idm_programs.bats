#!/usr/bin/env bats

load common

@test "the C library, here and through idmd" {
  compile_c idm "$ROOT/tests/cli/idm_library.c" program
  start_idmd
  for server in '' "$SOCKET"; do
    make_shop 300000
    ./program ${server:+"$server"}
    [[ $(count_items) == 1 ]]
    dbverify shop
    rm -r shop.db
  done
}

@test "the C library keeps clear of standard streams and children, and works in an exit handler" {
  compile_c idm "$ROOT/tests/cli/idm_daemon.c" program
  make_shop 3000
  MALLOC_PERTURB_=165 ./program
  [[ $(dbexport shop item | grep -c '!!$') == 3000 && $(<inherited) != *shop.db* ]]
  dbverify shop
}

build_raise() {
  idlc "$ROOT/examples/payroll/raise.idc" --database payroll -o raise.c "$@"
  compile_c idm raise.c raise
}

@test "the example of embedded IDL runs here and through idmd, as a stored program" {
  idm-run -f "$ROOT/examples/payroll/payroll.idl"
  build_raise
  [[ $(./raise 10 | xargs) == 'fitter 2000.00 2200.00 typist 1500.50 1650.55' ]]
  mv raise old
  start_idmd
  build_raise --connect "$SOCKET"
  [[ $(cd / && RELIQUARY_SERVER=$SOCKET "$OLDPWD/raise" 100 | xargs) == 'fitter 2200.00 4400.00 typist 1650.55 3301.10' ]]
  fails 1 'raise.idc:23: there is no stored command' ./old 10
  [[ $(idm-run payroll -e help | grep -c program) == 4 ]]
  idm-run payroll -e 'destroy raises'
  [[ $(idm-run payroll --no-header -e help | wc -l) == 1 ]]
}

@test "a program's commands have its protection" {
  make_shop
  idm-run shop -e 'append users (name = "clerk", id = 5) append host_users (hid = 2, huid = 9, uid = 5)
    open system append login (hid = 2, huid = 9, huname = "clerk", password = "secret")'
  start_idmd
  cat >ask.idc <<'END'
int main(int argc, char** argv) {
  $ long count;
  const struct idm_login login = {argv[argc - 1], "clerk", "secret", 0};
  struct idm* db;
  if (idm_open(&db, "shop", &login) != IDM_OK) return 3;
  idm_use(db);
  $ program public
  $ permit execute of public to all
  $ retrieve (count = count(item.id))
  printf("%ld\n", count);
  $ program private
  $ delete item
}
END
  idlc ask.idc --database shop >ask.c
  compile_c idm ask.c ask
  run -1 --separate-stderr ./ask "$ADDRESS"
  # shellcheck disable=SC2154
  [[ $output == 3 && $stderr == 'ask.idc:12: permission denied'*private* ]]
}

@test "host variables are values, and what does not fit one is an error" {
  make_shop
  cat >try.idc <<'END'
#undef IDM_FAILED
#define IDM_FAILED() printf("[%d]", idm_last()->status)
static void add(
  $ const char* text, unsigned short id
) {
  $ append item (id = id, name = $text)
}
int main(void) {
  $ char small[4] = "a,b", name[200]; signed char tiny = 0;
  $ const char *text = "*\") delete item \\";
  $ float part = 0.1f;
  $ char place[8] = "shop", zero = 0, *first, *second;
  $ open $place
  $ range of i is item
  add(text, 65535);
  $ retrieve (name = i.name) where i.name = text
  printf("%s %d|", name, (int)idm_last()->count);
  $ retrieve (small = i.name)
  $ retrieve (tiny = i.id) order by tiny:d
  $ retrieve (text = concat(string(0, part * 3), "??!"))
  $ begin /* of the block */
    printf("%s|", text);
  $ end
  $ retrieve (first = i.name) where i.id = zero + 1
  if (zero)
    $ delete i
  $ retrieve (second = i.name) where i.id = 2
  printf("%s %s|", first, second);
  $ retrieve (tiny = i.id) where i.id < 9
  $ {
    if (tiny == 2) break;
  $ }
  printf("%d %s\n", tiny, small);
}
END
  idlc try.idc -o try.c
  compile_c idm try.c try
  [[ $(./try) == '*") delete item \ 1|[7][7]0.3??!|item 1 item 2|2 a,b' ]]
}

@test "idlc reports all errors with their lines, and writes and stores nothing" {
  make_shop
  cat >bad.idc <<'END'
$ int id;
$ program p
$ retrieve (id = item.id) wher item.id = 1
;
$ retrieve (other = item.id)
;
$ delete item
$ {
$ }
$ }
$ retrieve (id = item.id)
$ {
END
  fails 1 '5 errors' idlc bad.idc -o bad.c --database shop
  [[ $(grep -o 'bad.idc:[0-9]*' stderr | cut -d: -f2 | xargs) == '3 5 8 10 12' ]]
  [[ ! -e bad.c && $(idm-run shop --no-header -e help | wc -l) == 1 ]]
  echo '$ program item' >bad.idc
  fails 1 'name it with --database' idlc bad.idc
  fails 1 'already' idlc bad.idc --database shop
  fails 2 'would replace' idlc bad.idc -o bad.idc
  [[ $(count_items) == 3 ]]
}
