#!/usr/bin/env bats

load common

round_trip() { python3 "$BATS_TEST_DIRNAME/round_trip.py" "$@"; }

# The rows that ledger.cob works out.
ledger_rows() {
  python3 -c '
from decimal import Decimal
for n in range(-40, 41):
    figures = [n * Decimal("1234.56"), n * (10**21 + 1), n, n * 100003, n * 7, "%g" % (n / 4)]
    print("Paid in", n, n, n, *figures, n + 40, 40 - n, n + 100, sep=",")'
}

# check_ledger 'FLAGS OF COBC' SIGNS FLAG...: reads what the program writes, and writes the same.
check_ledger() {
  local compiler=$1 signs=$2
  shift 2
  # shellcheck disable=SC2086
  cobc -x $compiler -I "$BATS_TEST_DIRNAME" "$BATS_TEST_DIRNAME/ledger.cob"
  ./ledger
  set -- --copybook "$BATS_TEST_DIRNAME/ledger.cpy" --redefines branch "$@"
  dbimport books ledger ledger.dat --create --replace "$@"
  diff <(dbexport books --no-header) <(ledger_rows)
  dbexport books ledger --signs "$signs" "$@" | cmp - ledger.dat
}

@test "random tables of every type come back whole from each format" {
  round_trip through_directories 1
}

@test "SQLite loads the script to the same values" {
  round_trip into_sqlite 2
}

@test "PostgreSQL loads the script to the same values" {
  RELIQUARY_STORE='' pg_virtualenv -t -c '--encoding=UTF8 --locale=C.UTF-8' \
    python3 "$BATS_TEST_DIRNAME/round_trip.py" into_postgresql 3 3>&-
}

@test "a script has keys and indexes, and renames what the peer cannot name" {
  make_shop
  idm-run shop -e 'create sqlite_x (a = i4, A = i4) create nonclustered index on item (name)'
  dbexport shop --format sqlite 2>said | sqlite3 peer
  [[ $(<said) == *'so it is _sqlite_x'*'so it is A_2'* ]]
  [[ $(sqlite3 peer 'select name, "unique" from pragma_index_list("item") order by 1' | xargs) == \
    'item_index|1 item_index_2|0' ]]
}

@test "the records of a GnuCOBOL program are read, and written back byte for byte" {
  check_ledger '' ascii --binary-size 1-2-4-8 --byte-order mixed
  check_ledger '-fsign=EBCDIC -fbinary-size=2-4-8 -fbinary-byteorder=native' ebcdic \
    --byte-order little
}

@test "compressed files and pipes are read, and a cut one is refused" {
  make_shop 1
  items 2 50000 | gzip >more.csv.gz
  head -c 50000 more.csv.gz >cut.gz
  fails 1 'cut short' dbimport shop item cut.gz
  items 2 3 | zstd --long=31 >long.zst
  fails 1 'zstd -dc --long=31' dbimport shop item long.zst
  head -c 300000 /dev/zero >>more.csv.gz
  dbimport shop item more.csv.gz
  { items 50001 50002 | zstd && echo 50003,item 50003 | zstd; } | dbimport shop item
  fails 2 'UTF-8' dbexport shop -o files/ --missing $'\xe9'
  dbexport shop -o all.csv.zst
  dbexport shop -o all.csv.gz
  cmp <(zstd -dc all.csv.zst) <(items 1 50003)
  cmp <(zcat all.csv.gz) <(items 1 50003)
}

@test "code pages go both ways, and are never guessed" {
  make_shop 1
  printf 'id,name\r\n2,caf\xe9 \x80\r\n' >old.csv
  fails 1 'WINDOWS-1252 for "café €"' dbimport shop item old.csv
  dbimport shop item old.csv --encoding WINDOWS-1252
  printf 'id,name\n3,æ\n' | iconv -f UTF-8 -t IBM037 | tr '\045' '\025' | dbimport shop item --encoding ebcdic
  printf 'id\tname\n4,ł\n' | tr , '\t' | iconv -f UTF-8 -t UTF-16 | dbimport shop item
  [[ $(dbexport shop --no-header --encoding UTF-16BE | iconv -f UTF-16BE -t UTF-8 | xargs) == \
    '1,item 1 2,café € 3,æ 4,ł' ]]
  fails 1 'has no character "ł"' dbexport shop --encoding WINDOWS-1252 -o out.csv
  fails 1 'has no character "é"' dbexport shop --encoding IBM939 -o out.csv
  [[ ! -e out.csv ]]
}

@test "a pipe is read again when a later row settles its dates" {
  idm-run -e 'create database d open d create t (day = date)'
  { echo day && yes 01/02/2025 | head -n 9000 && echo 25/12/2025; } | dbimport d t
  [[ $(idm-run d --no-header -e 'retrieve (first = min(t.day))') == 2025-02-01 ]]
}

@test "a dry run shows its guesses and rows, and changes nothing" {
  printf 'Prices\n\nname;price\nnail;0,05\n' >prices.csv
  run -0 dbimport shop price prices.csv --create --dry-run
  [[ $output == *'2 lines left out'*--skip*';'*--delimiter*comma*--decimal*'decimal(18,2)'*0.05* ]]
  [[ ! -e shop.db ]]
}

@test "a directory loads in one transaction, or not at all" {
  mkdir in
  items 1 2 >in/item.csv
  echo '{"id":3,"name":"item 3"}' | gzip >in/item.jsonl.gz
  printf 'a,b\n1,2\n3\n' >in/pair.csv
  fails 1 'in/pair.csv:3:2' dbimport shop in/ --create
  [[ ! -e shop.db ]]
  fails 0 'set aside 1 bad row' dbimport shop in/ --create --rejects bad
  [[ $(tail -n 1 bad/pair.csv) == '"line 3: '*'",3' && $(dbexport shop item) == "$(items 1 3)" ]]
  [[ $(audit shop --format json | jq .txn | sort -u) == 1 ]]
}

@test "an exported directory keeps keys, and is never mixed with other files" {
  make_shop
  idm-run shop -e 'create empty (a = i4)'
  fails 2 '-o DIRECTORY' dbexport shop
  fails 1 'has other files in it' dbexport shop -o .
  dbexport shop -o out
  dbexport shop -o out --format json
  dbimport copy out --create
  fails 1 'duplicate key' dbimport copy out
  sed -i 1d out/item.json
  fails 0 'has 2 rows, and was exported with 3' dbimport copy out --replace
  sed -i 's/"rows": 3/"rows": -1/' out/reliquary-schema.json
  fails 1 'rows must be a whole number' dbimport copy out --replace
  echo '{"version":1,"unfinished":true}' >out/reliquary-schema.json
  fails 1 'never finished' dbimport copy out --replace
}

@test "an endless line is refused" {
  make_shop
  fails 1 'longer than 67108864 bytes' dbimport shop item < <(echo id,name && tr '\0' x </dev/zero)
  fails 1 'at most 16384 fields' dbimport shop item < <(echo id,name && tr '\0' , </dev/zero)
}
