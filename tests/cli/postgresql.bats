#!/usr/bin/env bats

# What only a database in PostgreSQL does. Another host is a copy of its directory, used by commands
# that have another $RELIQUARY_HOST.

load common
load image
load postgresql

setup_file() { start_postgresql; }
teardown_file() { stop_postgresql; }

share_shop() {
  RELIQUARY_STORE=$STORE make_shop "$@"
  mkdir far
  cp -r shop.db far
}

far() { (cd far && RELIQUARY_HOST=far "$@"); }
far_count() { far count_items; }
tables() { sql "SELECT count(*) FROM pg_tables WHERE tablename LIKE 'pages\_%'"; }

@test "dump and load move a database either way, and its directory holds only settings" {
  make_shop 20000
  dump shop -o full
  load_dump full moved --store "$STORE"
  [[ $(cd moved.db && echo *) == 'reliquary.store reliquary.toml' ]]
  run ! grep -r "$PGPASSWORD" moved.db
  idm-run moved -e 'delete item where item.id > 15000'
  dbverify moved
  dump moved -o back
  before=$(tables)
  load_dump back moved --force --store local
  [[ -e moved.db/data.mdb && ! -e moved.db/reliquary.store && $(tables) == $((before - 1)) ]]
  diff <(items 1 15000) <(dbexport moved item)
}

@test "every copy of the directory follows a load, a pack and a destroy" {
  before=$(tables)
  share_shop
  dump shop -o full
  far idm-run shop -e 'delete item where item.id = 1'
  [[ $(count_items) == 2 ]]
  dbpack shop
  [[ $(far_count) == 2 ]]
  load_dump full shop --force --store "$STORE?connect_timeout=5"
  [[ $(far_count) == 3 && $(tables) == $((before + 1)) ]]
  idm-run -e 'destroy database shop'
  fails 1 'no longer in its store' far_count
  [[ $(tables) == "$before" ]]
}

@test "a database that fails to be made leaves nothing in the server" {
  share_shop
  before=$(tables)
  dump shop -o full
  head -c -1500 full >short
  run -1 load_dump short new --store "$STORE"
  mkfifo rows
  dbimport new item rows --create --store "$STORE" 3>&- &
  exec 8>rows
  items 1 100000 >&8
  kill -9 $!
  exec 8>&-
  wait $! || true
  idm-run -e 'create database other'
  [[ $(tables) == "$before" && -z $(find . -name '.reliquary-draft*') ]]
}

@test "a password is never taken from a URI or shown, and a server that is not there is named" {
  fails 2 'may not hold a password' idm-run --store 'postgresql://a:hush@localhost/b' -e sync
  run ! grep hush stderr
  fails 2 'a store is local, or a URI' idm-run --store 'postgresql://a:hush@[' -e sync
  run ! grep hush stderr
  for uri in postgresql://a:hush@localhost/b 'postgres://localhost/b?password=hush' \
    "postgresql://a:hush$(printf %0200d 0)@localhost"; do
    fails 2 'not expected' dbpack shop "$uri"
    run ! grep hush stderr
    fails 1 'there is no database postgres' dbpack "$uri"
    run ! grep hush stderr
  done
  PGPASSWORD=wrong fails 1 'password authentication failed' idm-run --store "$STORE" -e 'create database a'
  fails 1 'cannot reach the store of a.db' idm-run --store "postgresql://127.0.0.1:$(free_port)" -e 'create database a'
  [[ $(ls -A) != *.db* && $(ls -A) != *draft* ]]
}

@test "the failure at each host is told" {
  fails 1 "$PWD/second" idm-run --store "postgresql:///x?host=$PWD/first,$PWD/second" -e 'create database a'
  grep -q "$PWD/first" stderr
}

@test "no function in the schema public is called" {
  sql 'CREATE DATABASE shared'
  local uri=${STORE%/*}/shared
  psql -Xq "$uri" -c "CREATE FUNCTION public.unnest(text[]) RETURNS SETOF text LANGUAGE plpgsql AS 'BEGIN RAISE division_by_zero; END'"
  items 1 3 | dbimport shop item --create --store "$uri"
  [[ $(count_items) == 3 ]]
}

@test "--store is refused for a database that is already somewhere else" {
  make_shop
  fails 1 'is already there, and is local' dbimport shop more --create --store "$STORE" < <(items 1 1)
  items 1 1 | dbimport moved first --create --store "$STORE"
  items 1 1 | dbimport moved second --create --store "$STORE"
  fails 1 "and is in $STORE" dbimport moved third --create --store local < <(items 1 1)
}

@test "libpq is not loaded for a local database" {
  make_shop
  LD_DEBUG=files idm-run shop -e 'print item' 2>loaded
  grep -q libc.so loaded
  run ! grep libpq loaded
}

@test "one host writes at a time, readers do not wait, and a host that dies lets go" {
  share_shop
  start_idm_run shop
  send 'begin transaction delete item'
  fails 75 "idm-run (process $IDM_RUN," far idm-run shop --wait 0.1 -e 'delete item'
  fails 75 'in use' far dbpack shop --wait 0.1
  fails 75 'open in another process' far idm-run -e 'destroy database shop'
  [[ $(far_count) == 3 ]]
  kill -9 "$IDM_RUN"
  far idm-run shop -e 'delete item where item.id = 1'
  [[ $(count_items) == 2 ]]
}

@test "increments from two hosts are all kept" {
  share_shop 1
  yes 'replace item (id = item.id + 1);' | head -n 100 >work
  far idm-run shop <work 3>&- &
  idm-run shop <work
  wait $!
  [[ $(idm-run shop --no-header -e 'retrieve (item.id)') == 201 ]]
}

@test "the log is kept for a directory that another host dumps to" {
  share_shop
  far dump shop --to backups
  idm-run shop -e 'delete item where item.id = 1'
  dump shop --log --trim -o log
  far dump shop --log --to backups
  load_dump far/backups restored
  [[ $(count_items restored) == 2 ]]
}

@test "an IMAGE open mode and DBLOCK hold across hosts, until their process dies" {
  dbschema --store "$STORE" - >/dev/null <<'END'
BEGIN DATA BASE LOCKS; PASSWORDS: ITEMS: K, I2; SETS: NAME: KEYS, MANUAL; ENTRY: K(0); CAPACITY: 10; END.
END
  dbutil create LOCKS
  mkdir far
  cp -r LOCKS.db far
  start_dbcall LOCKS --mode 1
  call 'lock 3 KEYS'
  fails 75 'of another host' far idm-run LOCKS -e 'append KEYS (K = 1)'
  fails 75 'has it open in mode 1' far dbcall LOCKS --mode 3 -e ''
  [[ $(far dbcall LOCKS --mode 1 -e 'lock 4 KEYS') == 'DBLOCK 2'* ]]
  kill -9 "$DBCALL"
  eventually far idm-run LOCKS -e 'append KEYS (K = 1)'
}

@test "a shell's MRDS scope holds across hosts for as long as the shell lives" {
  echo 'domain: k fixed bin; relation: r (k*);' >m.cmdb
  create_mrds_db m.cmdb --store "$STORE"
  mkdir far
  cp -r m.db far
  mkfifo commands
  setsid bash -e <commands >answers 3>&- &
  exec 8>commands
  echo 'mrds_call open m exclusive_retrieval; echo opened' >&8
  eventually grep -q opened answers
  fails 75 'of another host' far idm-run m -e 'append r (k = 1)'
  exec 8>&-
  eventually far idm-run m -e 'append r (k = 1)'
}

@test "a shell whose scope other hosts have seen go is refused too" {
  echo 'domain: k fixed bin; relation: r (k*);' >m.cmdb
  create_mrds_db m.cmdb --store "$STORE"
  export -f fails sql
  setsid --wait bash -e <<'END'
mrds_call open m exclusive_update
mrds_call store 1 r 1
sql "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name LIKE 'reliquary %'"
fails 1 'has been lost with a connection' mrds_call store 1 r 2
mrds_call close 1
mrds_call open m exclusive_update
mrds_call close -all
END
  [[ $(idm-run m --no-header -e 'print r') == 1 ]]
}

@test "a pack that has lost its lock replaces nothing" {
  share_shop
  # It is held up by a lock on the table of databases, just as it begins its copy.
  mkfifo hold
  psql -XAtq "$STORE" <hold >held 3>&- &
  exec 8>hold
  echo 'BEGIN; LOCK reliquary.databases IN SHARE MODE; SELECT 1;' >&8
  eventually test -s held
  dbpack shop 3>&- 8>&- &
  end_lock() {
    [[ $(sql "SELECT pg_terminate_backend(pid, 5000) FROM pg_locks WHERE locktype = 'advisory'
      AND mode = 'ExclusiveLock' AND EXISTS (SELECT FROM pg_locks WHERE NOT granted)") == t ]]
  }
  eventually end_lock
  exec 8>&-
  ends_with 1 $!
  [[ $(far_count) == 3 ]]
}

@test "a connection that is lost in a transaction leaves nothing of it" {
  share_shop
  mkfifo statements
  idm-run shop <statements >answers 2>errors 3>&- &
  exec 8>statements
  send 'begin transaction delete item'
  sql "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name LIKE 'idm-run %'"
  echo 'end transaction' >&8
  exec 8>&-
  ends_with 1 $!
  grep -q 'connection to the store of shop.db has been lost' errors
  [[ $(count_items) == 3 ]]
}

# through_cut WHEN: far's connections go through a relay that cuts the first commit.
through_cut() {
  python3 "$BATS_TEST_DIRNAME/cut_commit.py" "$(<"$CLUSTERS/primary.port")" "$1" >"$1.port" 3>&- &
  RELAY=$!
  eventually test -s "$1.port"
  sed -i "s|:[0-9]*/postgres|:$(<"$1.port")/postgres|" far/shop.db/reliquary.store
}

@test "a commit whose connection is lost is found out about" {
  share_shop
  through_cut before
  run -1 far idm-run shop -e 'delete item where item.id = 1'
  kill "$RELAY"
  [[ $output == *'has been lost'*'was not committed'* && $(count_items) == 3 ]]
  through_cut after
  run -0 far idm-run shop -e 'delete item where item.id = 1'
  kill "$RELAY"
  [[ $output == *'has been lost, but the transaction was committed'* && $(count_items) == 2 ]]

  idm-run -e 'create database other open other create item (id = i4)'
  dump other -o other.tar
  mv after.port loading
  through_cut after
  run -0 far load_dump ../other.tar shop --force
  [[ $output == *'but the database was replaced'* && $(far_count) == 0 ]]
  kill "$RELAY"
}

has_lines() { [[ -e $2 ]] && (($(wc -l <"$2") >= $1)); }
is_synchronous() { [[ $(sql 'SELECT sync_state FROM pg_stat_replication') == sync ]]; }

# Appends pairs of rows from FIRST on, and notes those that are acknowledged.
keep_writing() {
  local id
  for ((id = $1; id < $1 + 100000; id += 2)); do
    [[ ! -e stop ]] || break
    if idm-run shop -e "begin transaction append item (id = $id) append item (id = $id + 1) end transaction"; then
      echo "$id" >>acknowledged
    fi
  done
}

# It comes last, since it leaves the standby as the only server.
@test "a primary is killed under load, and its promoted standby has every acknowledged commit" {
  pg pg_basebackup -d "$STORE" -D "$CLUSTERS/standby" -R --no-sync -c fast
  start_cluster standby
  sql "ALTER SYSTEM SET synchronous_standby_names = 'standby'"
  sql 'SELECT pg_reload_conf()'
  eventually is_synchronous
  both=${STORE%/postgres},127.0.0.1:$(<"$CLUSTERS/standby.port")/postgres
  RELIQUARY_STORE=$both make_shop 0
  local first writers=()
  for first in 100000 200000 300000 400000; do
    keep_writing "$first" 3>&- &
    writers+=($!)
  done
  eventually has_lines 40 acknowledged
  postmaster=$(head -n 1 "$CLUSTERS/primary/postmaster.pid")
  kill -STOP "$postmaster"
  mapfile -t backends < <(pgrep -P "$postmaster")
  kill -9 "$postmaster" "${backends[@]}" || true
  pg pg_ctl promote -s -D "$CLUSTERS/standby"
  eventually has_lines $(($(wc -l <acknowledged) + 20)) acknowledged
  touch stop
  wait "${writers[@]}"
  diff <(awk '{ print; print $1 + 1 }' acknowledged | sort -n) \
    <(idm-run shop --no-header -e 'retrieve (item.id) order by id')
  dbverify shop
}
