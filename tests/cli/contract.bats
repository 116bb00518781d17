#!/usr/bin/env bats

load common

commands() { find "$(dirname "$(command -v idm-run)")" -mindepth 1 -printf '%f\n'; }

@test "every command has help with an example, a version, and a page with each of its options" {
  for name in $(commands); do
    env "$name" --help >help
    grep -q '^Example:' help
    env "$name" --version | grep -q Reliquary
    fails 2 'unknown option --nonsense' env "$name" --nonsense
    page=$ROOT/man/$(sed -n 's/^More: man //p' help).1.scd
    for option in $(sed -n 's/^  \(-[^ ]*\).*/\1/p' help | tr , ' '); do
      echo "$name $option"
      sed 's/\\//g' "$page" "$ROOT/man/reliquary.7.scd" | grep -qE -- "\*-?${option#-}\*"
    done
  done
}

@test "a database is named with or without .db, and a bare name is in RELIQUARY_HOME" {
  mkdir home
  RELIQUARY_HOME=$PWD/home make_shop
  [[ $(count_items home/shop.db/) == 3 && $(RELIQUARY_HOME=home count_items shop) == 3 ]]
  fails 1 'did you mean "shop"?' dbexport home/shpo item
  fails 1 'not a database' dbexport home item
  [[ $(ls) != *.db* ]]
}

@test "results are TSV in a pipe, or as --format says" {
  make_shop 1
  ask() { idm-run shop -e 'retrieve (item.all)' "$@"; }
  [[ $(ask) == $'id\tname\n1\titem 1' ]]
  [[ $(ask --format csv --no-header) == '1,item 1' ]]
  [[ $(ask --format json) == '{"id":1,"name":"item 1"}' ]]
  [[ $(ask --format table) == $'id  name\n--  ------\n 1  item 1' ]]
  fails 2 'must be table, csv, tsv or json' ask --format xml
}

@test "scripts run in the order given, and stop at the first error" {
  make_shop
  echo 'delete i where i.id = 1' >script
  fails 1 'idm-run: -e:1:8: there is no relation "x"' \
    idm-run shop -e 'range of i is item' -f script -e 'delete x' -e 'delete i'
  [[ $(count_items) == 2 ]]
}

@test "a transaction that is never ended is rolled back, and that is a failure" {
  make_shop
  fails 1 'never ended' idm-run shop -e 'begin transaction delete item'
  [[ $(count_items) == 3 ]]
}

@test "a parameter is never syntax or a pattern" {
  make_shop
  # shellcheck disable=SC2016
  for name in '*' '" or "a" = "a' '-v'; do
    idm-run shop -e 'delete item where item.name = $name' --param "name=$name"
  done
  [[ $(count_items) == 3 ]]
}

@test "a closed pipe ends a command quietly" {
  make_shop 100000
  dbexport shop item 2>said | head -n 1
  (trap '' PIPE && dbexport shop item 2>>said | head -n 1)
  [[ ! -s said ]]
}

@test "a full disk under the results is a failure" {
  make_shop
  fails 1 'disk full' dbexport shop item -o /dev/full
  closed() { "$@" >&-; }
  fails 1 'cannot write standard output' closed dbexport shop item
}

@test "an import is refused whole for a duplicate key, unless told to skip it" {
  make_shop
  items 3 5 >more.csv
  fails 1 'more.csv:2:1: duplicate key in item: id = 3' dbimport shop item more.csv
  [[ $(count_items) == 3 ]]
  fails 0 'left out 1 duplicate' dbimport shop item more.csv --skip-duplicates --verbose
  [[ $(count_items) == 5 ]]
}

@test "fields can be renamed, left out and decoded" {
  make_shop 1
  printf 'No;Note;Name\n2;x;caf\xe9\n' >extra
  dbimport shop item extra --map no=id --ignore Note --encoding WINDOWS-1252
  [[ $(dbexport shop --no-header | tail -n 1) == 2,café ]]
  fails 1 'the file has no field "nmae"; did you mean "name"?' dbimport shop item --ignore nmae < <(items 3 3)
}

@test "--create makes the database only if the import succeeds" {
  fails 1 'has 3 fields' dbimport new t --create <<<$'a,b\n1,2,3'
  [[ $(ls -A) == $'stderr\nstdout' ]]
  dbimport new t --create <<<$'a,b\n1,2'
  fails 1 'already exists' dbimport new t --create <<<$'a,b\n1,2'
  dbexport new -o t.json
  [[ $(<t.json) == '{"a":1,"b":2}' ]]
}

@test "create_mrds_db takes Multics options, and makes nothing from a faulty source" {
  cp "$ROOT/examples/lending/lending.cmdb" .
  cmdb lending -list
  grep -q 'Total Relations: *2' lending.list
  fails 1 -force cmdb lending.cmdb -fc -no_force
  dbimport lending tool "$ROOT/examples/lending/tools.csv"
  sed -i 's/fee  *money/fee cash/' lending.cmdb
  fails 1 'lending.cmdb:13:7: there is no domain "cash"' create_mrds_db lending --force -ls
  grep -q 'no domain "cash"' lending.list
  [[ $(dbexport lending tool | wc -l) == 5 ]]
}

@test "at a terminal an error ends only its statement, and Ctrl-D runs nothing" {
  make_shop
  printf '%s\n' 'retrieve (item.nmae)' 'begin transaction;' 'delete item;' 'abort transaction;' 'delete item' |
    script --quiet --command 'idm-run shop' /dev/null >screen
  grep -q '3 tuples deleted' screen
  grep -q 'has not been run' screen
  [[ $(count_items) == 3 ]]
}

@test "an empty value after = is a value, and a name in brackets is a name" {
  make_shop
  items 7 7 >one.csv
  dbimport shop item one.csv --replace --missing= --dry-run
  [[ $(count_items) == 3 ]]
  dump shop --log -o '[a,b]'
  [[ $(audit '[a,b]' --summary) == "$(audit shop --summary)" ]]
}

@test "options may be grouped, and a mistake among them is named" {
  make_shop
  dbexport shop item -vo -x.csv
  [[ -s ./-x.csv ]]
  fails 2 'unknown option -vZ' dbexport shop -vZ
  fails 2 '--missing needs a value' dbexport shop --missing
  fails 2 '--no-header takes no =' dbexport shop --no-header=yes
  fails 2 '--output may be given only once' dbexport shop -o a -o b
  fails 2 ': first was not expected' dbpack shop first second
}
