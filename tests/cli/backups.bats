#!/usr/bin/env bats

load common

add() { items "$1" "$1" | dbimport "${2:-shop}" item; }
full() { dump shop --to backups "$@"; }
logs() { dump shop --log --to backups "$@"; }
archives() { find backups -name "$1-*" | sort; }
shown() { dbshow "$1" --format json | jq -c "$2"; }

# Transactions 1 to 3 make three items, and each later one adds the item of its own number.
begin() { make_shop && full; }

@test "cron's dumps are silent, never empty, and restore to any transaction" {
  {
    begin
    add 4 && logs && logs
    add 5 && full
    add 6 && logs
  } >said 2>&1
  [[ ! -s said && $(archives log | sed 's/.*Z-//' | xargs) == '1-4.tar.zst 5-6.tar.zst' ]]
  [[ -z $(audit shop --no-header) && $(audit backups --summary --no-header | cut -f 1 | xargs) == '1 2 3 4 5 6' ]]
  fails 0 'has been trimmed' audit shop --since 2020-01-01 --no-header
  for txn in 3 4 5 6; do
    fails 0 "is at transaction $txn, of 20" load_dump backups copy --force --until-txn $txn --verbose
    [[ $(count_items copy) == "$txn" ]]
  done
  fails 1 'it is the oldest dump there' load_dump backups early --until-txn 2
  fails 1 'it is the oldest dump there' load_dump backups early --until 2020-01-01
  fails 0 'warning: the archives end before' load_dump backups late --until 2999-01-01
  [[ $(dbverify backups --restore --no-header | cut -f 2-4) == $'yes\t3\t6' ]]
}

@test "the log is trimmed only as far as every directory holds it, until one is forgotten" {
  begin
  dump shop --to offsite
  add 4 && logs
  [[ $(shown shop .database.log_first_txn) == 4 ]]
  fails 0 'is kept for' dump shop --log --trim -o once.tar
  dump shop --log --to offsite
  add 5 && logs
  [[ $(shown shop .database.log_first_txn) == 5 ]]
  dump shop --forget offsite/
  logs
  [[ $(shown shop .database.log_first_txn) == null ]]
  fails 1 'is not dumped to' dump shop --forget offsite
  fails 1 'cannot restore past transaction 4' dump shop --log --to offsite
  dump shop --to offsite
  dump shop --log --to offsite
}

@test "a missing log archive is loud, even the last, and is written again while it can be" {
  begin
  for item in 4 5 6; do add $item && logs; done
  mv "$(archives log | sed -n 2p)" middle
  fails 1 'transaction 5 is missing between' load_dump backups copy
  run -1 dbverify backups
  fails 1 'take a full dump' logs
  load_dump backups copy --until-txn 4
  mv middle backups/log-middle.tar.zst
  dump shop --to offsite
  add 7 && logs
  rm backups/*-7-7.tar.zst
  fails 1 'transaction 7 is missing from backups' load_dump backups copy --force
  [[ $(count_items copy) == 4 ]]
  logs
  load_dump backups copy --force
  [[ $(count_items copy) == 7 ]]
}

@test "a damaged full dump is passed over for an older one, unless that loses transactions" {
  begin
  add 4 && full
  truncate -s -40 "$(archives full | tail -n 1)"
  fails 1 'no log from transaction 4' load_dump backups copy
  logs
  fails 0 warning load_dump backups copy
  [[ $(count_items copy) == 4 ]]
}

@test "--keep removes only what the kept dumps do not need" {
  begin
  add 4 && logs && add 5 && full && add 6 && logs
  dump shop -o backups/by-hand.txt
  before=$(ls backups)
  [[ $(full --keep 2 --dry-run) == "$(archives full | head -n 1 && archives log | head -n 1)" ]]
  [[ $(ls backups) == "$before" ]]
  add 7 && full --keep 2 && logs
  [[ $(archives '*' | sed 's/-.*Z//' | xargs -n 1 basename | xargs) == \
    'by-hand.txt full-5.tar.zst full-7.tar.zst log-5-6.tar.zst log-7-7.tar.zst' ]]
  load_dump backups copy --until-txn 6
  fails 2 'at least 1' full --keep 0
}

@test "--keep removes nothing while a reader is at the archives" {
  make_shop 20000
  full && logs
  mkfifo trail
  audit backups >trail 3>&- &
  exec 8<trail
  read -r -u 8 _
  fails 0 'is being read' full --keep 1
  [[ $(archives full | wc -l) == 2 && $(wc -l <&8) == 20002 ]]
  wait $!
  full --keep 1
  [[ $(archives '*' | wc -l) == 1 ]]
}

@test "overlapping dumps leave a sound chain" {
  begin
  jobs=()
  for item in 4 5 6 7 8 9; do
    (add $item && logs && full --keep 2) 3>&- &
    jobs+=($!)
  done
  for job in "${jobs[@]}"; do wait "$job"; done
  dbverify backups
  load_dump backups copy
  [[ $(count_items copy) == 9 ]]
}

@test "a directory follows one history, and keeps the old one restorable" {
  begin
  add 4 && add 5 && logs
  old=$(shown shop .database.history | tr -d '"')
  load_dump backups shop --force --until-txn 4
  fails 1 'they go on to 5' full
  add 50
  fails 1 'they part at transaction 5' logs
  logs --new-history
  add 60 && logs
  ids() { dbexport "$1" --no-header | cut -d , -f 1 | xargs; }
  load_dump backups new
  load_dump backups old --history "$old"
  [[ $(ids new) == '1 2 3 4 50 60' && $(ids old) == '1 2 3 4 5' ]]
  fails 1 'another history' rollforward old backups
  [[ $(shown backups '.restorable | map([.current, .last_txn])') == '[["no",5],["yes",6]]' ]]
}

@test "--new-history straight after a restore lasts through the next write" {
  begin
  load_dump backups shop --force
  full --new-history
  add 4 && logs
  load_dump backups copy
  [[ $(count_items copy) == 4 ]]
}

@test "a directory takes no other database, nor a copy that has gone its own way" {
  only_in_files
  begin
  cp -r shop.db twin.db
  add 4 && logs
  add 40 twin
  fails 1 'differ at or before transaction 4' dump twin --log --to backups
  dbimport other t --create <<<$'a\n1'
  fails 1 'another database' dump other --to backups --new-history
  fails 1 'another database' rollforward other backups
}

@test "logging off breaks the chain, loudly, until the next full dump" {
  begin
  sed -i 's/^logging = true/logging = false/' shop.db/reliquary.toml
  add 4
  sed -i 's/^logging = false/logging = true/' shop.db/reliquary.toml
  fails 1 'logging was off' logs
  full && add 5 && logs
  [[ $(shown backups '.restorable | map([.first_txn, .last_txn])') == '[[3,3],[4,5]]' ]]
}

@test "a standby follows, is read-only, and is writable once promoted" {
  begin
  load_dump backups standby
  rollforward standby shop backups --follow 3>&- &
  follower=$!
  has() { [[ $(count_items standby) == "$1" ]]; }
  add 4 && logs && add 5
  eventually has 5
  fails 1 'is a standby' add 6 standby
  [[ $(shown standby '[.database.role, .users[].process]') == "[\"standby\",$follower]" ]]
  rollforward standby --promote
  wait "$follower"
  add 6 standby
  fails 1 'transactions of its own' rollforward standby shop --follow
}

@test "dbpack gives space back, keeps the chain, and waits for others to leave" {
  only_in_files
  make_shop 50000
  full
  idm-run shop -e 'delete item where mod(item.id, 50) != 0'
  logs
  add 50001
  ask() { idm-run shop -e 'retrieve (item.tid, item.all)' && audit shop; }
  ask >before
  start_idm_run shop
  send ''
  fails 75 'in use' dbpack shop --wait 0.1
  stop_idm_run
  size=$(stat -c %s shop.db/data.mdb)
  dbpack shop
  (($(stat -c %s shop.db/data.mdb) < size / 10))
  ask | diff before -
  [[ $(shown shop '.dumped_to | length') == 1 ]]
  logs
  dbverify backups --restore
}

@test "dbshow describes a database and its archives, and draws any name" {
  begin
  # shellcheck disable=SC2016
  idm-run shop -e 'create `<a & "b">\` (n = i4)'
  [[ $(shown shop '[.tables[0].rows, .indexes[0].columns, .last_dumps[0].txn]') == '[3,"(id)",3]' ]]
  [[ $(shown "$(archives full)" '[.archive.kind, .columns[].type]') == '["full","i4","c40"]' ]]
  dbshow shop | grep -qE '^item +name +c40'
  dbshow shop --format dot | dot -Tsvg | grep -qF '&lt;a &amp; &quot;b&quot;&gt;'
}

@test "an archive's members are never written anywhere, and one too many is refused" {
  make_shop
  dump shop -o full.tar
  mkdir inner
  echo stray >stray
  (cd inner && tar -rPf ../full.tar ../stray)
  rm stray
  fails 1 'does not end where its manifest says' load_dump full.tar inner/copy
  [[ ! -e stray && -z $(ls -A inner) ]]
}

time_of() { audit backups --txn "$1" --summary --format json | jq -r .time; }

@test "a transaction stamped before a dump, and committed after it, is restored to its own time" {
  begin
  for item in 4 5 6 7 8 9; do add $item; done &
  full && full && full && logs
  wait
  logs
  for txn in 4 5 6 7 8 9; do
    load_dump backups copy --force --until "$(time_of $txn)"
    [[ $(count_items copy) == "$txn" ]]
  done
}

@test "a log dump that finds nothing new vouches for the time before it" {
  begin
  add 4 && logs
  local quiet
  quiet=$(date -u +%FT%T.%6NZ)
  fails 0 'the archives end before' load_dump backups copy --until "$quiet"
  logs
  [[ -z $(load_dump backups copy --force --until "$quiet" 2>&1) ]]
}

@test "a time zone that is not known is refused" {
  begin
  TZ=America/New_Yrok fails 2 'no time zone' load_dump backups copy --until '2999-01-01 09:00'
  for zone in UTC '' EST5EDT,M3.2.0/2,M11.1.0/2 '<+03>-3' America/New_York :Europe/Oslo; do
    TZ=$zone load_dump backups copy --force --until '2999-01-01 09:00'
  done
}

@test "a database that is loaded over itself still keeps log for every directory" {
  begin
  dump shop --to offsite
  add 4 && logs
  load_dump backups shop --force
  full --new-history
  add 5 && logs
  [[ $(dbshow shop) == *offsite* && $(shown shop .database.log_first_txn) == 4 ]]
}

@test "a directory that has missed some log is no longer taken for whole" {
  begin
  dump shop --to offsite
  dump shop --forget offsite
  add 4 && logs
  fails 1 'cannot restore past transaction 3' dump shop --log --to offsite
  fails 1 'transaction 4 is missing' load_dump offsite copy
  run -1 dbverify offsite
}

@test "a log dump removes nothing while the full dump that would stay is damaged" {
  begin
  items 4 100000 | dbimport shop item
  logs && full
  local newest
  newest=$(archives full | tail -1)
  printf damage | dd of="$newest" bs=1 seek=$(($(stat -c %s "$newest") - 100)) conv=notrunc
  fails 1 damaged logs --keep 1
  load_dump backups copy
  [[ $(count_items copy) == 100000 ]]
}

@test "rollforward heeds a directory's full dumps and its history" {
  begin
  load_dump backups standby
  rollforward standby backups --follow --until-txn 3
  add 4 && full
  fails 0 'no log from transaction 4' rollforward standby backups
  fails 1 'no log from transaction 4' rollforward standby backups --promote
  logs && rollforward standby backups
  load_dump backups shop --force --until-txn 3
  full --new-history
  fails 1 'transaction 4' rollforward standby backups --promote
}

@test "a rehearsal of a new history lists all that it would remove" {
  begin
  add 4 && add 5 && logs
  load_dump backups shop --force --until-txn 4
  local before listed
  before=$(archives '*')
  listed=$(full --new-history --keep 1 --dry-run | sort)
  full --new-history --keep 1
  [[ $listed == "$before" && $(archives '*' | wc -l) == 1 ]]
}

@test "an undo is refused across a gap in the log" {
  begin
  for item in 4 5 6; do add $item && logs; done
  rm "$(archives log | sed -n 2p)"
  fails 1 'transaction 5 is missing' audit backups --undo 4
}

@test "the record of dumps has the database's permissions, whatever the umask" {
  make_shop
  (umask 077 && full)
  [[ $(stat -c %a shop/reliquary.dumps) == "$(stat -c %a shop/data.mdb)" ]]
}

@test "joined archives are refused, but what a tape leaves after one is not" {
  make_shop
  dump shop -o full.tar
  idm-run shop -e 'delete item'
  dump shop --log -o log.tar
  cat full.tar log.tar >joined.tar
  fails 1 'give each by itself' dbverify joined.tar
  { cat full.tar && head -c 5000 /dev/zero && seq 1000; } >tape.tar
  load_dump tape.tar copy
  [[ $(count_items copy) == 3 ]]
}

@test "an archive that cannot be read is not taken for something else" {
  make_shop
  dump shop --log -o - | zstd --long=31 >log.tar.zst
  cp log.tar.zst before
  fails 1 'only copy' dump shop -o log.tar.zst
  cmp before log.tar.zst
  mkfifo pipe
  fails 1 'cannot read <stdin>' python3 -c \
    'import os; os.set_blocking(0, False); os.execvp("load", ["load", "-", "copy"])' <>pipe
}
