#!/usr/bin/env bats

load common

# Serves shop.db, in which the login clerk, with the password in the file "password", is the DBA.
serve_shop() {
  idm-run -e 'create database shop open shop create log (n = i4) create big (n = i4)
    create employee (name = c20, salary = i4, number = i2)
    append employee (name = "Jones", salary = 5000, number = 7)
    append employee (name = "Small", salary = 999, number = 100)
    append employee (name = "Johnson", salary = 300, number = 101)
    append host_users (hid = -1, huid = 464, uid = 1)
    open system append login (hid = -1, huid = 464, huname = "clerk", password = "secret")'
  { echo n && seq 200000; } | dbimport shop big
  echo secret >password
  start_idmd "$@"
}

scenario() {
  serve_shop "${@:2}"
  python3 -B "$ROOT/tests/cli/idm_scenarios.py" "$1"
  dbverify shop
}

over_tcp() { idm-run --connect "$ADDRESS" --no-header "$@"; }
as_clerk() { over_tcp --user clerk --password-file password "$@"; }

@test "the byte sequences that the manual prints" { scenario printed; }
@test "hosts of each byte order, in ASCII and EBCDIC" { scenario representations; }
@test "packets, acknowledgements, calls and refusals, over a socket" { scenario packets; }
@test "the same over a pseudo-terminal" { scenario serial; }
@test "a host is made to wait, and is called back" { scenario flow; }
@test "CANCEL keeps a transaction; CANCELP and a dead host undo it" { scenario cancel; }
@test "an idle writer is ended, and a stalled reader is not" { scenario idle --idle 1; }
@test "reopen" { scenario reopen; }
@test "files, copy, dump, load and tape volumes as section 7 has them" { scenario transfers; }
@test "malformed tokens get an error, and harm no one" { scenario malformed; }
@test "connections and failed logins are limited" { scenario limits; }
@test "64 hosts, a quarter of them killed, lose no acknowledged commit" { scenario crowd --wait 120; }

@test "a host over TCP needs a login tuple and its password" {
  serve_shop
  echo wrong >other
  [[ $(as_clerk shop --hid 515 -e 'append log (n = 1) retrieve (h = host, u = userid)') == $'515\t1' ]]
  audit shop | grep -q 'clerk@515'
  fails 1 'permission denied' over_tcp shop -e sync
  fails 1 'permission denied' over_tcp nothing --user clerk --password-file other -e sync
  fails 1 'permission denied' over_tcp shop --user stranger --password-file password -e sync
  fails 1 'permission denied' as_clerk shop --hid 1 -e sync
  fails 1 'is not a user of system.db' as_clerk system -e sync
  fails 1 'is not a user of system.db' as_clerk -e 'create database more'
  fails 1 'is not a user of system.db' as_clerk -e 'setdate 1'

  as_clerk shop -e 'new password "wrong"'
  fails 1 'permission denied' as_clerk shop -e sync
  mv other password
  as_clerk shop -e sync
  for type in T N; do
    idm-run system -e "replace login (type = '$type')"
    fails 1 'permission denied' as_clerk shop -e sync
  done
  idm-run system -e 'replace login (type = "A", huname = "guest")'
  as_clerk shop -e sync
  fails 1 'no login tuple of your own' as_clerk -e 'newpassword "mine"'
  idm-run system -e 'replace login (password = "")'
  fails 1 'permission denied' over_tcp shop --user anyone -e sync
}

@test "whoever may create a database through the server is its DBA" {
  serve_shop
  idm-run system -e 'append users (name = "clerk", id = 7)
    append host_users (hid = -1, huid = 464, uid = 7)'
  fails 1 'you may not use create database' as_clerk -e 'create database own'
  fails 1 'you may not use write tape' as_clerk -e 'dump database shop to tape'
  as_clerk -e 'dump database shop to "full"'
  fails 1 'you may not use create database' as_clerk -e 'load database own from "full"'
  idm-run system -e 'permit create database to clerk'
  [[ $(as_clerk -e 'create database own open own create t (a = i4) retrieve (u = userid)') == 1 ]]
  fails 1 'you may not use write tape' as_clerk own -e 'copy out own to tape'
  as_clerk -e 'destroy database own load database own from "full" open own print log'
}

@test "nothing outside the directory is served" {
  mkdir home
  make_shop
  ln -s ../shop.db home/link.db
  RELIQUARY_HOME=home start_idmd
  for idl in 'open "../shop"' 'open link' "open '$PWD/shop'" 'create database "../new"' \
    'dump database link to "full"' 'copy out "../shop" to "copy"' 'destroy database link'; do
    fails 1 'not the name of a database that is served' idm-run --connect "$SOCKET" -e "$idl"
  done
  fails 1 'nor a path' idm-run --connect "$SOCKET" -e 'create database a rollforward a from "../shop"'
  fails 1 'cannot be destroyed' idm-run --connect "$SOCKET" -e 'destroy database system'
  [[ $(count_items) == 3 && ! -e new.db && ! -e full && ! -e copy ]]
}

@test "an unprivileged Unix user reaches only what is permitted" {
  [[ $EUID == 0 ]] || skip 'only root can become another user'
  chmod 700 .
  serve_shop
  install -m 755 "$(command -v idm-run)" "$SERVER"
  stranger() { setpriv --reuid 65534 --regid 65534 --clear-groups "$@"; }
  served() { stranger "$SERVER/idm-run" --connect "$SOCKET" --no-header shop -e "$1"; }
  fails 1 'ermission denied' stranger cat "$PWD/shop.db/data.mdb"
  fails 1 'huid 65534 is not a user' served 'print log'
  idm-run shop -e 'append users (name = "visitor", id = 5)
    append host_users (hid = 1, huid = 65534, uid = 5) permit read of employee (name) to visitor'
  [[ $(served 'retrieve (employee.name)') == $'Jones\nSmall\nJohnson' ]]
  for idl in 'retrieve (employee.salary)' 'delete employee' 'print log' 'create t (a = i4)' \
    'dump database shop to "/dev/null"' 'copy out shop (employee) to "/dev/null"' 'open system' \
    'destroy database shop' 'set 14 open shop print log' 'copy out shop to tape' reconfigure \
    'replace host_users (uid = 1)' 'audit (transact.value)'; do
    echo "$idl"
    fails 1 'permission denied' served "$idl"
  done
}

@test "a Unix user with a login tuple needs its password" {
  serve_shop
  idm-run system -e "append login (type = 'T', hid = 1, huid = $EUID, password = 'secret')"
  fails 1 'permission denied' idm-run --connect "$SOCKET" shop -e sync
  idm-run --connect "$SOCKET" --password-file password shop -e sync
}

@test "account, monitor and the measurement options have real figures" {
  serve_shop
  idm-run --connect "$SOCKET" system -e 'append configure (type = "M", value = 60) reconfigure'
  work='range of a is big range of b is big
    retrieve (n = count(a.n where a.n + b.n < 0 and a.n < 2000))'
  as_clerk shop -e "set cpu, 33 $work" 2>measures
  cpu=$(sed -n 's/.*cpu: //p' measures)
  ((cpu > 0 && $(sed -n 's/.*elapsed: //p' measures) > 0))
  stop_idmd
  ask() { idm-run system --no-header -e "$1"; }
  (($(ask 'retrieve (account.usage) where account.hid = 2 and account.huid = 464') >= cpu))
  [[ $(ask "retrieve (monitor.seqno) where monitor.cpu >= $cpu and monitor.cmnds >= 4
    and monitor.undbin < 256 and monitor.date = getdate") == 1 ]]
  [[ $(ask 'retrieve (devmonitor.type) where devmonitor.d2 > 20 and devmonitor.type != "D"') == P ]]
  ask 'replace account (usage = 0)'
}

@test "SIGTERM undoes what is open, and a host is told" {
  serve_shop
  mkfifo statements
  idm-run --connect "$SOCKET" shop --no-header <statements >answers 2>errors 3>&- &
  host=$!
  exec 8>statements
  send 'begin transaction append log (n = 1)'
  stop_idmd 8>&-
  echo 'end transaction' >&8
  exec 8>&-
  ends_with 1 "$host"
  grep -q 'has been lost' errors
  [[ -z $(idm-run shop --wait 0 --no-header -e 'delete log where log.n = 2 print log') ]]
}

@test "idmd and --connect say what is wrong with where they are to be" {
  fails 2 'give --socket, --listen or --serial' idmd
  fails 2 'is not HOST:PORT' idmd --listen nowhere
  fails 1 'not a serial line' idmd --serial /dev/null
  echo precious >file
  fails 1 'cannot listen on file' idmd --socket file
  [[ $(<file) == precious ]]
  fails 1 'cannot connect to ./none' idm-run --connect ./none -e sync
  start_idmd
  fails 1 'cannot listen' idmd --socket "$SOCKET"
  idm-run --connect "$SOCKET" -e sync
}

@test "--trace shows the stream by name" {
  make_shop 1
  idm-run shop --trace -e 'range of i is item retrieve (i.name) where i.id < 1000' 2>trace
  diff <(sed 's/^idm-run: //' trace | tr '\n' '|') <(printf '%s|' '> RETRIEVE' '> RANGE 5 0 item' \
    '> TLEND' '> VAR 5 0 name' '> RESATTR 4 name' '> VAR 3 0 id' '> INT2 1000' '> LT' '> ROOT 0 0' \
    '> OPTIONS 3 1 2 61' '> ENDOFCOMMAND' '< CHAR 4 name' '< FORMAT 2 CHAR 40' '< TUPLE "item 1"' \
    '< REPORT 17 0 retrieved' '< DONE 0 0 1')
}
