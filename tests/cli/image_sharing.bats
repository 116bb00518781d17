#!/usr/bin/env bats

load common
load image

awaits_sales() { dbutil show ORDERS locks | grep -q "^Awaited by .*process $1: SALES"; }

@test "an open mode keeps out other processes, until its own dies" {
  make_orders
  start_dbcall ORDERS --mode 4
  call 'xbegin; put CUSTOMER ACCOUNT=7'
  fails 75 'has it open in mode 4' dbcall ORDERS --mode 5 -e ''
  fails 75 'in mode 4' dbutil erase ORDERS
  dbcall ORDERS --mode 6 -e 'get CUSTOMER 7 7' | grep -q '^DBGET 17'
  dbutil show ORDERS users | grep -q "^Mode 4: .*process $DBCALL (dbcall)"
  dump ORDERS -o copy.tar
  kill -KILL "$DBCALL"
  wait "$DBCALL" || true
  dbcall ORDERS --mode 3 -e 'get CUSTOMER 7 7' | grep -q '^DBGET 17'
}

@test "a lock makes others wait, and keeps out the commands that have none" {
  make_orders
  start_dbcall ORDERS
  call 'lock 5 SALES ACCOUNT = 1001'
  [[ $(dbcall ORDERS -e 'lock 6 SALES ACCOUNT = 1002; lock 6 SALES ACCOUNT <= 1001') == $'DBLOCK 0 locks=1\nDBLOCK 25 '* ]]
  fails 75 'or a lock that prevents this use of SALES' idm-run ORDERS -e 'delete SALES'
  idm-run ORDERS -e 'replace PRODUCT (STOCK = 1)'
  dbcall ORDERS -e 'lock 3 SALES; info 202 SALES' >waited 3>&- 8>&- &
  local waiter=$!
  eventually awaits_sales "$waiter"
  call 'put SALES ACCOUNT=1001 SKU=PEA SOLD-ON=1; unlock'
  wait "$waiter"
  grep -q entries=5 waited
  stop_dbcall
}

@test "of two processes that would wait for each other, the second is told" {
  make_orders
  start_dbcall ORDERS
  call 'lock 3 SALES'
  dbcall ORDERS -e 'lock 3 PRODUCT; lock 3 SALES' >waited 3>&- 8>&- &
  local waiter=$!
  eventually awaits_sales "$waiter"
  call 'lock 3 PRODUCT; unlock'
  wait "$waiter"
  grep -q '^DBLOCK 26' answers
  stop_dbcall
}

@test "processes that add to one chain under locks lose nothing" {
  make_orders
  local writers=()
  for writer in 1 2 3 4; do
    yes "lock 3 SALES; put SALES ACCOUNT=1002 SKU=BEAN SOLD-ON=$writer; unlock" | head -n 25 |
      dbcall ORDERS >"said$writer" 3>&- &
    writers+=($!)
  done
  for writer in "${writers[@]}"; do wait "$writer"; done
  [[ $(cat said? | grep -oP 'DBPUT 0 .*count=\K\d+' | sort -n | xargs) == "$(seq 2 101 | xargs)" ]]
  dbverify ORDERS
}
