#!/usr/bin/env bats

load common

# What each folder may include, besides itself.
may_include() {
  case $1 in
    base) ;;
    value | store) echo base ;;
    table) echo base value store ;;
    query) echo "$(may_include table)" table ;;
    exchange) echo "$(may_include query)" query ;;
    backup) echo "$(may_include exchange)" exchange ;;
    cli | machine | mrds | image | prime | soda) echo "$(may_include backup)" backup ;;
    idl) echo "$(may_include machine)" machine ;;
    *) return 1 ;;
  esac
}

@test "includes point down the layers" {
  cd "$ROOT"
  for folder in lib/*/ machine/; do
    layer=$(basename "$folder")
    allowed=$(may_include "$layer")
    grep -rhoP '^#include "\K[^/"]*' "$folder" | sort -u | while read -r included; do
      echo "$layer includes $included"
      [[ " $layer $allowed " == *" $included "* ]]
    done
  done
}

@test "only the store knows LMDB" {
  cd "$ROOT"
  [[ $(grep -rlE 'lmdb[a-z_]*\.h|mdb_' cmd lib machine | xargs dirname | sort -u) == lib/store ]]
}

@test "only commands and cli print or exit" {
  cd "$ROOT"
  [[ $(grep -rlE 'std::c(out|err)|\b(f?printf|fmt::print|_?exit|abort)\(|\bstd(out|err)[,)]' lib machine |
    xargs dirname | sort -u) == lib/cli ]]
}
