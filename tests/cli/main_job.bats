#!/usr/bin/env bats

load common

@test "the demo works out the takings, and ends with every loan back" {
  run -0 "$ROOT/examples/lending/demo.sh"
  # Market: 3 days at 3.50, 2 at 2.75 and 2 at 6.25.
  [[ $output =~ Market\ +3\ +28\.50 ]]
  [[ $(tail -n 10 <<<"$output") == "$(cat "$ROOT/examples/lending/loans.csv")"$'\n'109,4,Station,5 ]]
}

@test "a lost database comes back to just before a mistake, silently" {
  {
    make_shop 5000
    dump shop -o full.tar.zst
    items 5001 6000 | dbimport shop item
    idm-run shop -e 'delete item where item.id > 10'
    dump shop --log -o log.tar.gz
    rm -r shop.db
    load_dump full.tar.zst shop
  } >said 2>&1
  mistake=$(audit log.tar.gz --format json | jq -s 'map(select(.op == "delete")) | .[0].txn')
  rollforward shop log.tar.gz --until-txn $((mistake - 1)) >>said 2>&1
  diff <(dbexport shop item) <(items 1 6000)
  [[ ! -s said ]]
}

@test "a time that audit prints restores exactly that transaction" {
  make_shop
  dump shop -o full.tar
  idm-run shop -e 'delete item where item.id = 1 delete item where item.id = 2'
  time=$(audit shop --format json | jq -r 'select(.before.id == 1) | .time')
  load_dump full.tar copy
  TZ=Asia/Kolkata rollforward copy shop --until "$(TZ=Asia/Kolkata date -d "$time" '+%F %T.%N')"
  [[ $(count_items copy) == 2 ]]
}

@test "archives go through pipes" {
  make_shop
  dump shop -o - | zstd | load_dump - copy
  idm-run shop -e 'delete item where item.id = 1'
  dump shop --log -o - | rollforward copy -
  [[ $(count_items copy) == 2 ]]
}

@test "a target that the archives cannot meet is an error if too early, a warning if too late" {
  make_shop
  dump shop -o full.tar
  fails 1 'too late for transaction 1' load_dump full.tar copy --until-txn 1
  [[ ! -e copy.db ]]
  fails 0 'warning: the archives end before transaction 9' load_dump full.tar copy --until-txn 9
  fails 2 'cannot go with' rollforward copy shop --until-txn 9 --until 2030-01-01
}

@test "only --trim shortens the log" {
  make_shop
  dump shop --log -o first.tar
  [[ $(audit shop --no-header | wc -l) == 5 ]]
  fails 2 'read back' dump shop --log --trim -o -
  dump shop --log --trim -o second.tar
  [[ -z $(audit shop --no-header) && $(audit second.tar --no-header | wc -l) == 5 ]]
}

@test "audit shows each change with its before and after, and filters them" {
  make_shop 1
  idm-run shop -e 'replace item (name = "new") destroy item'
  audit shop --format json --txn 4 | jq -c 'del(.time)' >found
  cat >expected <<END
{"txn":4,"user":"$(id -un)","command":"idm-run","table":"item","op":"update","before":{"id":1,"name":"item 1"},"after":{"id":1,"name":"new"}}
END
  diff found expected
  [[ $(audit shop --table ITEM --format json | jq -r .op | xargs) == 'schema schema insert update schema delete schema' ]]
  [[ -z $(audit shop --no-header --user nobody)$(audit shop --no-header --until 2001-01-01) ]]
  fails 1 'did you mean "item"?' audit shop --table itme
  fails 1 'holds transactions 1 to 5' audit shop --txn 6
}

@test "load replaces only a database, only with --force, and not while it is open" {
  make_shop
  dump shop -o full.tar
  idm-run shop -e 'delete item'
  fails 1 --force load_dump full.tar shop
  mkdir other.db
  fails 1 'not a database' load_dump full.tar other --force
  start_idm_run shop
  send ''
  fails 75 'in use' load_dump full.tar shop --force
  stop_idm_run
  load_dump full.tar shop --force
  [[ $(count_items) == 3 && -z $(find . -name '.reliquary*') ]]
}

@test "what is written from a private database is private" {
  make_shop
  chmod 700 shop.db
  dump shop -o full.tar
  dbexport shop item -o item.csv
  [[ $(stat -c %a full.tar item.csv | xargs) == '600 600' ]]
  load_dump full.tar copy
  [[ $(stat -c %a copy.db) == 700 ]]
}

@test "a dump or a load never destroys a backup, a stranger's file, or a newer format" {
  make_shop
  dump shop -o full.tar
  fails 1 'is a full dump' dump shop --log -o full.tar
  mkdir shop.db/backups
  fails 1 'inside the database' dump shop -o shop.db/backups/full.tar
  fails 1 'would destroy backups' load_dump full.tar shop --force
  rmdir shop.db/backups
  sed -i 's/^format = 1/format = 2/' shop.db/reliquary.toml
  fails 1 'format version 2' load_dump full.tar shop --force
  rm shop.db/reliquary.toml
  load_dump full.tar shop --force
}
