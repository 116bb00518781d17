#!/usr/bin/env bats
# sodadb, sodald, and the other commands on a database of SODA's.

load common
load soda

# A master file whose two record types share their key, and a list file under both of them.
make_kin() {
  sodadb - t <<'END'
[[file]]
name = "kin"
kind = "master"
fields = [{ number = 1, name = "zone", type = "byte", ident = true }, { number = 2, name = "tag", type = "text.4", ident = true },
          { number = 3, name = "visits", type = "dref", list = 1 }]
record = [{ number = 1, name = "cat" }, { number = 2, name = "dog" }]
[[file]]
name = "visits"
kind = "list"
fields = [{ number = 1, name = "pet", type = "mref", list = 1 }, { number = 2, name = "fee", type = "word" }]
record = [{ number = 1, name = "jab" }, { number = 2, name = "trim" }]
END
  compile_t 'variables:;tag text.4;fee word;record sets:;s1: k = kin;usage: get;ident spec:;1 = zone;tag = tag;dspec:;s2 < visits
    s2: v (s1) = visits;usage: next create put;fieldspec:;fee <-> fee'
}

@test "sodadb reports every error with its line, and creates nothing" {
  sed 's/"text.29"/"txet.29"/; s/ident = true },$/idnet = true },/' "$ROOT/examples/trade/trade.toml" >bad.toml
  fails 1 'bad.toml:11:37: type = "txet.29"' sodadb bad.toml t
  grep -q 'did you mean "ident"' stderr
  grep -q '4 errors; nothing was created' stderr
  refused() { fails 1 "$1" sodadb - t < <(sed "$2" "$ROOT/examples/trade/trade.toml"); }
  refused 'needs a field with ident = true' 's/"word", ident = true/"word"/'
  refused 'no field is the dref of list 3' 's/"mref", list = 2/"mref", list = 3/'
  refused 'is the number of cust_name already' 's/3, name = "balance"/2, name = "balance"/'
  refused 'there is a record type item already' 's/name = "line"/name = "item"/'
  refused 'standard must be a value of the type word' 's/standard = 1/standard = 1.5/'
  refused 'at most 15 digits' 's/standard = 1/standard = 1.0000000000000000001/'
  refused 'mref is only for a list file' 's/kind = "list"/kind = "sequential"/'
  [[ -z $(find . -name '*.db') ]]
  make_trade
  fails 1 trade.db sodadb "$ROOT/examples/trade/trade.toml" trade
  sodadb --print trade | cmp - "$ROOT/examples/trade/trade.toml"
}

@test "sodald stores nothing that has a mistake, and lists it with its mistakes" {
  make_trade
  sed 's/owes <> balance/who <> balance/' "$ROOT/examples/trade/sales.ld" >bad.ld
  fails 1 'bad.ld:20:5: 81: type conflict' sodald bad.ld trade --header bad.h
  [[ ! -e bad.h ]]
  run sodald bad.ld trade --list
  [[ $output == *$'balance\n*****  81: type conflict'* ]]
  sodald --print sales trade | cmp - "$ROOT/examples/trade/sales.ld"
  make_shop
  fails 1 '8: illegal DB description' sodald bad.ld shop
  sodald --remove sales trade
  fails 1 'no local data description "sales"' soda 'get(1)'
}

@test "a short text that stands for a vast description or LD is refused" {
  # 101 record types of 1,000 fields; and then 101 copies of a group of 1,000.
  fields=$(seq 1000 | sed 's/.*/{ number = &, name = "x&", type = "word" }/' | paste -sd,)
  describe() { printf '[[file]]\nname = "f"\nkind = "sequential"\nfields = [%s]\nrecord = [%s]\n' "$1" "$2"; }
  records() { seq "$1" | sed 's/.*/{ number = &, name = "r&" }/' | paste -sd,; }
  fails 1 'at most 100000 fields' sodadb --check - < <(describe "$fields" "$(records 101)")
  grep -q '1 error;' stderr
  copies=$(seq 101 | sed 's/.*/{ copy = "a" }/' | paste -sd,)
  original='{ number = 1, name = "a", fields = [{ number = 1, name = "g", type = "group", fields = ['$fields'] }] }'
  fails 1 'at most 100000 fields' sodadb --check - < <(describe '' "$original, { number = 2, name = 'b', fields = [$copies] }")
  fails 1 'standard = "1e99999999"' sodadb --check - < <(describe '{ number = 1, name = "n", type = "word", standard = "1e99999999" }' "$(records 1)")
  # 5,001 relations for each of 100 record types.
  describe '{ number = 1, name = "n", type = "word" }, { number = 2, name = "t", type = "text.5" }' "$(records 100)" | sodadb - t
  fails 1 '53: too many associations' compile_t "record sets:;s1: a = f;for which $(printf 'n = %d or ' {1..5000}) n = 0;usage: next"
  fails 1 '23: illegal length' compile_t "record sets:;s1: a = f;for which t = '$(printf '%768s' x)';usage: next"
  fails 1 'at most 255 characters' compile_t "variables:;x$(printf '%0255d' 0) word"
}

@test "the listing has the names that numbers stand for, and where each variable is used" {
  make_file master '{ number = 7, name = "nøgle", type = "word", ident = true }' ''
  compile_t 'variables:;v4:år:word w1 <* kept *>;(2) jahr;value spectra:;w1: n 0 to 99;record sets:;s1: a = f;usage: get;ident spec:;v4 = f7' \
    --list --names 2 >listing
  tr -s ' ' <listing | grep -Fxc -e ' 3 v4 :år :word w1 <* kept *>' -e ' 11 v4 = f7 -:- år = nøgle' \
    -e 'år (jahr) v4 word w1 3 s1: =11' -e 'w1 6 3' | grep -qx 4
  fails 2 'spectrum of jahr' soda '' --param år=100
  printf 'local data 2/old : duet\nvariables:\n  *|l word\nend 2\n' | sodald - t --encoding ISO646-DK
  [[ $(soda-run t old -e 'print øl') == 0 ]]
}

@test "the header has what C cannot take under another name" {
  make_file sequential '{ number = 1, name = "n", type = "word" }' ''
  compile_t 'variables:;int word;t text.2(3);x real;b bits.3;errno long' --header t.h
  printf '#include <errno.h>\n#include "t.h"\nint main(void) { static struct t_variables v; v.int_ = v.b[1] + v.t[2][8]; return t_open_ld("t", &v) + (int)v.errno_; }\n' >p.c
  compile_c soda p.c p
  ./p
}

@test "record output and input make their own variables, in any of the descripfiles" {
  sodadb "$ROOT/examples/trade/trade.toml" t
  sodadb - copies <<END
$(<"$ROOT/examples/trade/trade.toml")
[[file]]
name = "extracts"
kind = "sequential"
physical = ["today", "before"]
record = [{ number = 9, name = "extract", fields = [{ number = 1, name = "x_type", type = "word", status = "rectype" },
  { number = 2, name = "x_note", type = "text.9", standard = "none" }, { copy = "order_head" }] }]
END
  fails 1 '130: field name without prefix: buyer' compile_t 'descripfile = 2;record output: today;extracts' --descripfile copies
  sodadb --print copies | sed 's/"buyer"/"o_buyer"/; s/{ copy = "order_head" }/{ copy = "line" }/; s/"quantity"/"l_quantity"/' | sodadb - copies --force
  compile_t 'descripfile = 2;record output: today;extracts;record input: today;extracts (i9)
    descripfile = 1;record sets:;s3: c = customers;usage: next;fieldspec:;quantity < cust_no' --descripfile copies --list >listing
  grep -q 'f2 *x_note *text.9 *note' listing
  dbimport t customer <<<$'cust_no\n4\n5'
  mkdir moved
  mv t.db copies.db moved
  cd moved
  soda "begin;mref2_item_code := 'KALE';newset(3);while next(3);create(1, extract);put(1);end;commit" --param note=
  [[ $(soda 'newset(2);while next(2);print type, note, quantity, mref2_item_code;end' | xargs) == '9 none 4 KALE 9 none 5 KALE' ]]
  [[ $(dbexport copies extract_in_before | xargs) == 'recno,x_note,mref1_order_no,mref2_item_code,l_quantity' ]]
}

@test "keys and lists hold for IDL and dbimport" {
  make_kin
  dbimport t cat <<<$'zone,tag\n1,tom'
  dbimport t dog <<<$'zone,tag\n1,rex'
  fails 1 'cat has zone = 1, tag = "tom" already' dbimport t dog <<<$'zone,tag\n1,tom'
  fails 1 'already' idm-run t -e 'replace dog (tag = "tom")'
  fails 1 'no row for jab.pet_zone = 2, pet_tag = "tom"' dbimport t jab <<<$'pet_zone,pet_tag\n2,tom'
  dbimport t jab <<<$'pet_zone,pet_tag,fee\n1,rex,1\n1,tom,2'
  idm-run t -e 'append to trim (pet_zone = 1, pet_tag = "rex", fee = 3)'
  fails 1 'jab has recno = 1 already' idm-run t -e 'append to trim (recno = 1, pet_zone = 1, pet_tag = "rex")'
  fails 1 'so cat or dog must have that key' idm-run t -e 'delete cat'
  fails 1 'must have that key' idm-run t -e 'replace dog (zone = 2)'
  fails 1 'lasts as long as its database' idm-run t -e 'destroy trim'
  idm-run t -e 'replace jab (pet_tag = "rex") where jab.fee = 2 delete cat'
  [[ $(soda "tag := 'rex';get(1);newset(2);while next(2);print recno, fee;end" | xargs) == '1 1 3 3 2 2' ]]
  dbverify t
}

@test "export and import, and dump and load, keep recnos and the order of every chain" {
  make_trade
  soda "order := 501;get(2);newset(4);next(4);create(4, 4);put(4)"
  show() { order_lines && soda "code := 'KALE';get(3);newset(5);while next(5);print recno;end" | xargs; }
  [[ $(show) == $'KALE 2 KALE 1 BEAN 10 LEEK 1\n4 1' ]]
  dbexport trade -o out/
  sodadb --print trade | sodadb - copy
  sodald --print sales trade | sodald - copy
  dbimport copy out/
  dbimport copy out/ --replace
  dump trade -o trade.tar
  load_dump trade.tar restored
  [[ $(DB=copy show) == "$(show)" && $(DB=restored show) == "$(show)" ]]
  dbexport trade --format sqlite | sqlite3 -bail -cmd 'PRAGMA foreign_keys = ON' trade.sqlite
  [[ $(audit trade --table line --format json | tail -n 1) == *'"command":"soda-run"'*'"after":{"recno":4,"in_order":501,"of_item":"KALE","quantity":1}}' ]]
  [[ $(dbshow trade --format dot | grep -c -- '->') == 2 ]]
}

@test "a mother's key can pass to another record type in one import" {
  make_kin
  dbimport t cat <<<$'zone,tag\n1,tom'
  dbimport t jab <<<$'pet_zone,pet_tag\n1,tom'
  mkdir in
  echo zone,tag | tee in/cat.csv >in/dog.csv
  fails 1 'must have that key' dbimport t in/ --replace
  echo 1,tom >>in/dog.csv
  dbimport t in/ --replace
  dbverify t
}

@test "a name that two sets have stands for neither" {
  make_trade
  sed 's/^s3: items/s3: orders/' "$ROOT/examples/trade/sales.ld" | sodald - trade --header sales.h
  [[ $(grep -o 'sales_set_orders.* = .' sales.h | xargs) == 'sales_set_orders_s2 = 2 sales_set_orders_s3 = 3' ]]
  fails 1 'several sets have this name' soda 'get(orders)'
}
