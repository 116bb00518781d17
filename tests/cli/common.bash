# What the suites share. Each test runs in an empty directory of its own, with the commands on PATH.

bats_require_minimum_version 1.5.0

setup() {
  unset RELIQUARY_HOME RELIQUARY_PROCEDURES
  export MRDS_CONTEXT=$BATS_TEST_TMPDIR
  ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
  export ROOT
  cd "$BATS_TEST_TMPDIR" || return
  [[ -z ${CONNECTED:-} ]] || go_through_idmd
}

teardown() { [[ -z ${IDMD:-} ]] || stop_idmd; }

# start_idmd [OPTION]...: serves this directory at $SOCKET, and on loopback at $ADDRESS.
start_idmd() {
  SERVER=$(mktemp -d)
  chmod 755 "$SERVER"
  SOCKET=$SERVER/socket
  idmd --socket "$SOCKET" --listen :0 "$@" 2>"$SERVER/log" 3>&- &
  IDMD=$!
  eventually grep -q 'serving on 127' "$SERVER/log"
  ADDRESS=$(sed -n 's/.*serving on \(127.*\)/\1/p' "$SERVER/log")
  export SOCKET ADDRESS IDMD
}

stop_idmd() {
  local server=$IDMD status=0
  IDMD=
  kill "$server"
  wait "$server" || status=$?
  cat "$SERVER/log"
  [[ $status == 0 && ! -e $SOCKET ]]
  rm -r "$SERVER"
}

# From now on idm-run means idm-run --connect.
go_through_idmd() {
  start_idmd --idle 600
  mkdir "$SERVER/bin"
  printf '#!/bin/sh\nexec %q --connect %q "$@"\n' "$(command -v idm-run)" "$SOCKET" >"$SERVER/bin/idm-run"
  chmod +x "$SERVER/bin/idm-run"
  PATH=$SERVER/bin:$PATH
}

only_local() { [[ -z ${CONNECTED:-} ]] || skip "$1"; }

# Makes shop.db, whose table item has the key id, and N rows (3).
make_shop() {
  idm-run -e 'create database shop open shop create item (id = i4, name = c40)' \
    -e 'create unique index on item (id)'
  items 1 "${1:-3}" | dbimport shop item
}

# Prints a CSV file of the items from FIRST to LAST.
items() {
  echo id,name
  seq "$1" "$2" | sed 's/.*/&,item &/'
}

count_items() { idm-run "${1:-shop}" --no-header -e 'retrieve (n = count(item.id))'; }

# fails STATUS TEXT COMMAND...: the command exits so, with TEXT on standard error and no results.
fails() {
  local expected=$1 text=$2 status=0
  shift 2
  "$@" >stdout 2>stderr || status=$?
  cat stderr
  [[ $status == "$expected" && $(<stderr) == *"$text"* && ! -s stdout ]]
}

# ends_with STATUS PROCESS: waits for one of ours.
ends_with() {
  local status=0
  wait "$2" || status=$?
  [[ $status == "$1" ]]
}

# Waits until a command succeeds, for at most 30 seconds.
eventually() {
  local tries
  for ((tries = 0; tries < 600; tries++)); do
    "$@" && return
    sleep 0.05
  done
  return 1
}

# Starts an idm-run on a database that reads from descriptor 8 and writes to the file "answers".
start_idm_run() {
  mkfifo statements
  idm-run "$1" --no-header <statements >answers 3>&- &
  IDM_RUN=$!
  # How those who must wait for it are told of it.
  export WRITER="process $IDM_RUN"
  [[ -z ${CONNECTED:-} ]] || WRITER='idmd (process'
  exec 8>statements
}

# Sends it statements, and waits until they have run.
send() {
  local mark=mark$RANDOM$RANDOM
  echo "$1; retrieve (x = '$mark');" >&8
  eventually grep -q "$mark" answers
}

stop_idm_run() {
  exec 8>&-
  wait "$IDM_RUN"
}

# Bats has a function called load.
load_dump() { command load "$@"; }

# compile_c LIBRARY SOURCE PROGRAM [FLAG]...: builds C, with libreliquary_LIBRARY.
compile_c() {
  local build
  build=$(dirname "$(command -v mrds_call)")/..
  cc -std=c11 -Wall -Wextra -Wconversion -Wpedantic -Werror "$2" -o "${@:3}" -I . -I "$build/include" \
    -L "$build/lib" -Wl,-rpath,"$build/lib" -l"reliquary_$1"
}

# For a test of what a local database does with its own files.
only_in_files() { [[ -z ${RELIQUARY_STORE:-} ]] || skip 'the store is not in files'; }

# copy_database FROM TO. A copy of the directory of one in PostgreSQL would be the same database.
copy_database() {
  if [[ -z ${RELIQUARY_STORE:-} ]]; then cp -R "$1" "$2"; else dump "$1" -o - | load_dump - "$2"; fi
}
