#!/usr/bin/env bats

load common
load image

@test "a writer waits its turn and then exits 75 naming the holder, while readers go on" {
  make_shop
  start_idm_run shop
  send 'begin transaction delete item'
  fails 75 "idm-run (process $IDM_RUN" idm-run shop --wait 0.1 -e 'delete item'
  [[ $(count_items) == 3 ]]
  dump shop -o during.tar
  send 'end transaction'
  [[ $(count_items) == 0 ]]
  stop_idm_run
}

@test "a writer that is killed leaves nothing, and keeps no one waiting" {
  make_shop
  start_idm_run shop
  send 'begin transaction delete item'
  kill -KILL "$IDM_RUN"
  stop_idm_run || true
  idm-run shop --wait 0 -e 'delete item where item.id = 1'
  [[ $(count_items) == 2 ]]
}

@test "concurrent increments are all kept" {
  make_shop 1
  writers=()
  for _ in 1 2 3 4 5 6; do
    yes 'replace item (id = item.id + 1);' | head -n 40 | idm-run shop 3>&- &
    writers+=($!)
  done
  for writer in "${writers[@]}"; do wait "$writer"; done
  [[ $(dbexport shop --no-header) == '241,item 1' ]]
}

@test "a database works under ulimit -v, even one that was made without it" {
  [[ -z ${SANITIZED:-} ]] || skip "AddressSanitizer needs terabytes of addresses"
  make_shop
  (ulimit -v 400000 && idm-run shop -e 'delete item where item.id = 1')
  [[ $(count_items) == 2 ]]
}

@test "a process follows a file that another has grown past its map" {
  [[ -z ${SANITIZED:-} ]] || skip "AddressSanitizer needs terabytes of addresses"
  make_shop
  ulimit -S -v 260000
  start_idm_run shop
  ulimit -S -v unlimited
  send ''
  head -c 58500000 /dev/urandom | base64 -w 60000 | sed '1i text' | dbimport shop large --create
  send 'retrieve (n = count(large.text))'
  stop_idm_run
  grep -qx 1300 answers
}

@test "a write past a limit on file size fails, and loses nothing" {
  only_in_files
  make_shop
  items 4 200000 >more.csv
  limited() { (ulimit -f 1000 && "$@"); }
  fails 1 'shop.db' limited dbimport shop item more.csv
  [[ $(count_items) == 3 ]]
}

# Runs a command with no power to override permissions, even as root.
unprivileged() {
  if ((EUID == 0)); then setpriv --bounding-set=-dac_override "$@"; else "$@"; fi
}

@test "a read-only database can be read and dumped, but not written" {
  only_in_files
  make_shop
  rm shop.db/*lock*
  chmod -R a-w shop.db
  [[ $(unprivileged dbexport shop item) == "$(items 1 3)" ]]
  unprivileged dump shop -o full.tar
  fails 1 'Permission denied' unprivileged idm-run shop -e 'delete item'
  chmod -R u+w shop.db
}

@test "IMAGE without locks sees a commit that comes between two calls" {
  make_orders
  chmod -R a-w ORDERS.db
  mkfifo calls
  unprivileged dbcall ORDERS <calls >answers 2>&1 3>&- &
  reader=$!
  exec 8>calls
  call 'find SALES 1 ACCOUNT 1001; get SALES 5'
  chmod -R u+w ORDERS.db
  idm-run ORDERS -e 'delete SALES where SALES.QUANTITY = 1'
  call 'repeat get SALES 5'
  exec 8>&-
  wait "$reader"
  [[ $(grep -oP 'record=\K\d+' answers | xargs) == '3 4' ]]
}

@test "a reader without locks stops as busy when a writer overtakes it" {
  only_in_files
  make_shop 200000
  chmod -R a-w shop.db
  mkfifo rows
  unprivileged dbexport shop item >rows 2>said 3>&- &
  reader=$!
  exec 8<rows
  read -r -u 8 _
  chmod -R u+w shop.db
  idm-run shop -e 'replace item (name = "a") replace item (name = "b") replace item (name = "c")'
  cat <&8 >rest
  wait "$reader" || status=$?
  [[ $status == 75 && $(grep -vc ',item ' rest) == 0 ]]
}
