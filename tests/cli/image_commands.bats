#!/usr/bin/env bats

load common
load image

@test "the order-entry example runs in COBOL and in C against one database" {
  "$ROOT/examples/orders/run.sh" >said
  # 10 at 3.15, and 20 at 1.99.
  grep -qx '1001 BEAN-RUN 20260412 010     31.50' said
  grep -qx '1001 BEAN-BRD 20260228 020     39.80' said
  grep -q '^1003 .* NO MASTER ENTRY FOR PATH 1$' said
  grep -q '^1001 KALE .* NO ENTRY$' said
  # Of 30 in stock 10 were sold, and the refused order took none.
  grep -qx 'BEAN-RUN order 40' said
  grep -qx '  20260301 Canal Allotments       4' said
  [[ $(dbexport ORDERS PRODUCT | grep BEAN) == $'BEAN-RUN,Runner bean,315,60,0,10,0,0\nBEAN-BRD,Broad bean,199,76,24,0,0,0' ]]
  [[ $(chain ORDERS ACCOUNT 1001) == '3 1' ]]
  audit ORDERS --table SALES --format json | grep -q '"command":"enter: 1002 PEA-SNAP 20260412 006"'
  dbverify ORDERS
}

@test "the C library takes either byte order, and refuses bad calls without crashing" {
  make_orders
  compile_c image "$ROOT/tests/cli/image_library.c" program
  ./program >said
  grep -q 'condition -21 in DBGET mode 2' said
  grep -q 'did you mean "SALES"' said
  [[ $(chain ORDERS ACCOUNT 1001) == '3 1 4' ]]
  dbverify ORDERS
}

@test "dbschema lists a schema without its passwords, and prints it back" {
  dbschema "$ROOT/examples/orders/orders.schema" >listing
  grep -q 'PAGE 1 *Orders for a seed merchant' listing
  # An entry of 2 + 10 + 2 halfwords, and 5 + 6 more for a master with one path.
  grep -qE '^CUSTOMER +Mi +3 +1 +14 +25 +200 +20 +502$' listing
  dbschema --print orders >printed
  dbschema printed -o again --quiet
  grep -v 'has a password' printed | diff - <(dbschema --print again)
  grep -q 'ACCOUNT(!CUSTOMER(SOLD-ON))' printed
  audit ORDERS >log
  run ! grep -r CLERK listing printed log ORDERS.db
  fails 1 exists dbschema printed
}

@test "a faulty schema, or NOROOT, makes nothing" {
  sed 's/X20;/X21;/; s/(DAYS)/(DAY)/' "$ROOT/examples/orders/orders.schema" >bad
  fails 1 '3 errors; nothing was created' dbschema bad
  grep -q '^dbschema: bad:10:16: X21' stderr
  fails 0 'unreferenced items: B' dbschema -q <<<$'$CONTROL NOROOT\nBEGIN DATA BASE X; ITEMS: A, I; B, I; SETS: N: D, D; E: A; C: 1; END.'
  sed 's/seed/s\xc5ed/' "$ROOT/examples/orders/orders.schema" >roman
  fails 1 'roman:1:23: this is not UTF-8' dbschema roman
  dbschema roman --encoding HP-ROMAN8 --check | grep -q 'a séed merchant'
  fails 2 UTF-16 dbschema --charset UTF-16 "$ROOT/examples/orders/orders.schema"
  [[ $(ls) != *.db* ]]
}

@test "a database is of use from CREATE until PURGE, and ERASE starts its record numbers again" {
  sed '/^ *[12]0 [A-Z]*;/d' "$ROOT/examples/orders/orders.schema" | dbschema --quiet
  fails 1 'dbutil create ORDERS' dbcall ORDERS -e ''
  dbutil p ORDERS
  make_orders
  fails 1 'created already' dbutil cre orders
  [[ $(dbutil --dry-run 'erase ORDERS' 'purge ORDERS') == *'#entries = 11'*PURGED* ]]
  [[ $(days) == '20260228 20260301 20260412' ]]
  dbutil <<<$'>>ER ORDERS\nexit\npurge ORDERS'
  dbutil 'erase ORDERS' exit 'purge ORDERS'
  [[ -z $(days) && $(dbcall ORDERS --mode 3 -e 'put CUSTOMER ACCOUNT=7') == *record=1* ]]
  dbutil purge ORDERS
  [[ ! -e ORDERS.db ]]
}

@test "indexes are added, dropped and rebuilt as the chapter shows" {
  make_orders
  dbutil dropi ORDERS for all
  [[ $(dbutil show ORDERS index) == *'root version < "C"4; there are no indexes'* ]]
  [[ $(dbcall ORDERS -e 'info 406') == *'version="C2"' ]]
  fails 1 'condition -426' dbcall ORDERS -e 'find SALES 4 ACCOUNT > 0'
  fails 0 'no master with an index' dbutil rebuildindex ORDERS for all
  fails 0 'Adding index to set# 3 (#entries = 3, capacity = 366)' dbutil -v addindex ORDERS FOR 1,days
  [[ $(wc -l <stderr) == 3 ]]
  fails 1 'SALES is a detail' dbutil addindex ORDERS for PRODUCT,SALES
  dbutil 'rebuildi ORDERS for CUSTOMER' 'show ORDERS indices' >shown
  [[ $(tr -s ' \n' ' ' <shown) == *'CUSTOMER M YES PRODUCT M NO DAYS A YES 2 indexed datasets'* ]]
  dbutil 'SET ORDERS BTREEMODE1 = ON,%' 'show ORDERS all' >shown
  grep -qx 'BTREEMODE1 is on, wildcard = "%"' shown
  grep -qx 'Database has at least one indexed data set.' shown
  [[ $(chain ORDERS SOLD-ON 2026%) == '3 2 1 4' ]]
  dbutil set ORDERS btreemode1=off,wildcard=';'
  [[ $(dbcall ORDERS -e 'info 113') == *'btreemode1=0 wildcard=59'* ]]
  dbverify ORDERS
}

@test "capacity holds for every writer, and can be raised" {
  make_orders
  fails 1 'record number 4' dbutil set ORDERS capacity SALES=3
  dbutil set ORDERS capacity DAYS=3
  fails 1 'condition 303' dbcall ORDERS --mode 3 -e 'put SALES ACCOUNT=1001 SKU=PEA SOLD-ON=1'
  fails 1 'at most 3 rows' dbimport ORDERS SALES <<<$'ACCOUNT,SKU,SOLD-ON\n1001,PEA,1'
  dbutil set ORDERS capacity DAYS=unlimited
  dbimport ORDERS SALES <<<$'ACCOUNT,SKU,SOLD-ON\n1001,PEA,1'
  [[ $(dbcall ORDERS -e 'info 202 DAYS') == *'entries=4 capacity=2147483647' ]]
}

@test "dbutil names HP's absent commands, and offers no other in their place" {
  fails 1 'ENABLE is absent' dbutil enable ORDERS for logging
  fails 1 'found "ERASED"' dbutil erased ORDERS
  [[ $(<stderr) != *'did you mean'* ]]
}

@test "critical items change only as the root and DBCONTROL allow" {
  make_orders
  move() { dbcall ORDERS --mode 3 -e "$1; get SALES 4 2; update SALES ACCOUNT=1001 SOLD-ON=20260412" >/dev/null; }
  fails 1 'condition 41' move 'control 6'
  dbutil set ORDERS ciupdate=disallowed
  fails 1 'condition -82' move 'control 5'
  dbutil set ORDERS ciupdate=on
  fails 1 'condition 41' move 'get SALES 4 2; update SALES ACCOUNT=9'
  grep -q 'no entry with this ACCOUNT' stderr
  move ''
  [[ $(chain ORDERS SOLD-ON 20260412) == '1 4 2' && $(days) == '20260228 20260412' ]]
}

@test "a password is a class for every command" {
  make_orders
  dbutil set ORDERS password 10=Clerk
  echo Clerk >secret
  [[ $(dbcall ORDERS --password-file secret -e 'get CUSTOMER 7 1001') == *'"Hill Farm"' ]]
  fails 1 'may not read CUSTOMER.CREDIT' dbexport ORDERS CUSTOMER --password-file secret
  fails 1 'may not write CUSTOMER' idm-run ORDERS --password-file secret -e 'delete CUSTOMER'
  dbimport ORDERS SALES --password-file secret <<<$'ACCOUNT,SKU,SOLD-ON\n1001,PEA,1'
  [[ $(dbcall -e 'open ORDERS 5 clerk') == 'DBOPEN 0 class=0' ]]
}

@test "someone else needs the maintenance word, and the files released" {
  [[ $EUID == 0 ]] || skip 'only root can be someone else'
  cd "$(mktemp -d)" && chmod 755 .
  cp "$(command -v dbutil)" "$(command -v dbexport)" .
  other() { setpriv --reuid 65534 --regid 65534 --clear-groups "./$1" "${@:2}"; }
  make_orders
  dbutil 'set ORDERS maint=Word' 'release ORDERS'
  fails 1 'without its maintenance word' other dbutil erase ORDERS
  fails 1 'not the maintenance word' other dbutil erase ORDERS/word
  fails 1 'permission denied' other dbexport ORDERS SALES
  other dbutil erase ORDERS/Word
  dbutil secure ORDERS
  [[ -z $(days) && -z $(find ORDERS.db -perm /077) ]]
  rm -r "$PWD"
}

@test "dbcall prints values that it can read back, and JSON" {
  make_orders
  dbcall ORDERS --mode 3 -e 'put PRODUCT SKU=ODD TITLE="Würzig ""x""" PRICE:=12ff0000' \
    -e 'update PRODUCT SOLD_4=-9; update PRODUCT SOLD_1=1' >/dev/null
  [[ $(dbcall ORDERS -e 'get PRODUCT 7 ODD TITLE,PRICE,SOLD') == *' TITLE="Würzig ""x""" PRICE:=12ff0000 SOLD_1=1 SOLD_2=0 SOLD_3=0 SOLD_4=-9' ]]
  dbcall ORDERS --json -e 'get PRODUCT 4 3 PRICE,STOCK; get PRODUCT 2; info 301 SALES' >said
  diff - said <<'END'
{"call":"DBGET","condition":0,"record":3,"previous":0,"next":0,"entry":{"PRICE":{"bytes":"12ff0000"},"STOCK":0}}
{"call":"DBGET","condition":11,"meaning":"end of file"}
{"call":"DBINFO","condition":0,"count":3,"set":[1,2,3],"search_item":[1,4,9],"sort_item":[9,0,0]}
END
  fails 1 STOCK dbcall ORDERS --mode 3 -e 'put PRODUCT SKU=BIG STOCK=40000'
}

@test "a script stops at its first error unless told to go on, and must end its transaction" {
  make_orders
  printf '%s\n' xbegin 'put CUSTOMER ACCOUNT=1' 'put CUSTOMER ACCOUNT=1' xend >script
  run -1 dbcall ORDERS --mode 3 -f script
  [[ $output == *'script:3:1: DBPUT condition 43'* && $(dbexport ORDERS CUSTOMER | wc -l) == 3 ]]
  run -1 dbcall ORDERS --mode 3 -e 'xbegin; put CUSTOMER ACCOUNT=1'
  [[ $output == *'never ended'* && $(dbexport ORDERS CUSTOMER | wc -l) == 3 ]]
  run -1 dbcall ORDERS --mode 3 -f script --keep-going
  [[ $output == *'DBPUT 43 ('* && $(dbexport ORDERS CUSTOMER | wc -l) == 4 ]]
}

@test "a dry run of an import shows a set's items, and warns of bad rows" {
  dbschema --quiet "$ROOT/examples/orders/orders.schema"
  dbutil create ORDERS
  printf '1001;Hill Farm;50000\n1002;Fen Nursery;900\n1003;Mill;lots\n' >customers.txt
  dbimport ORDERS CUSTOMER customers.txt --rejects bad --dry-run >shown 2>said
  [[ $(<shown) == *'Hill Farm'* && $(<shown) != *_bytes* && $(<said) == *'2 good rows and 1 bad'* ]]
}
