#!/usr/bin/env bats

load common

# flip FILE OFFSET BIT
flip() {
  local byte
  byte=$(od -An -tu1 -j "$2" -N 1 "$1")
  printf '%b' "\\$(printf %o $((byte ^ 1 << $3)))" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

@test "an unknown format version is refused, untouched" {
  make_shop
  sed -i 's/^format = 1/format = 99/' shop.db/reliquary.toml
  before=$(cksum shop.db/*)
  fails 1 'format version 99' idm-run shop -e 'delete item'
  [[ $(cksum shop.db/*) == "$before" ]]
}

@test "a misspelt setting is refused at its line" {
  make_shop
  echo 'loging = false' >>shop.db/reliquary.toml
  fails 1 'reliquary.toml:6:1: unknown key "loging"; did you mean "logging"?' dbexport shop item
}

@test "an empty, truncated or absent data file is not taken for a database" {
  make_shop 20000
  truncate -s -8192 shop.db/data.mdb
  fails 1 'cut short' dbexport shop item
  truncate -s 0 shop.db/data.mdb
  fails 1 'cut short' dbexport shop item
  rm shop.db/data.mdb
  fails 1 data.mdb dbexport shop item
  [[ ! -e shop.db/data.mdb ]]
}

@test "a flipped bit gives the right rows or exit 1, never wrong rows or a signal" {
  make_shop 3000
  items 1 3000 >expected
  pages=$(($(stat -c %s shop.db/data.mdb) / 4096))
  RANDOM=1
  refused=0
  for _ in $(seq 300); do
    rm -rf hurt.db
    cp -r shop.db hurt.db
    # Half of them near the start of a page, where LMDB keeps what it trusts.
    flip hurt.db/data.mdb $((RANDOM % pages * 4096 + RANDOM % (RANDOM % 2 ? 160 : 4096))) $((RANDOM % 8))
    status=0
    timeout 60 dbexport hurt item >found || status=$?
    if ((status == 0)); then cmp found expected; else ((status == 1 && ++refused)); fi
  done
  ((refused > 20))
}

@test "what is not the right kind of archive is named for what it is" {
  make_shop
  dump shop -o full.tar
  dump shop --log -o log.tar
  items 1 3 >items.csv
  head -c 2000 full.tar >short.tar
  fails 1 'not a Reliquary archive' load_dump items.csv copy
  fails 1 'short.tar is damaged' load_dump short.tar copy
  fails 1 'is a log archive' load_dump log.tar copy
  fails 1 'is a full dump' rollforward shop full.tar
  fails 1 'cannot open none.tar' audit none.tar
  [[ ! -e copy.db ]]
}
