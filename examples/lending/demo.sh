#!/usr/bin/env bash
# Creates a database, loses rows by mistake, and gets them back. It works in a temporary directory.
set -euo pipefail
unset RELIQUARY_HOME

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$(dirname "$0")"/*.{cmdb,csv,idl} "$work"
cd "$work"

step() { printf '\n# %s\n' "$1"; }

# Shows a command as it would be typed, and runs it.
show() {
  local word line='$'
  for word in "$@"; do
    if [[ $word == *' '* ]]; then line+=" '$word'"; else line+=" $word"; fi
  done
  echo "$line"
  "$@"
}

step 'Create a database from an MRDS data model, and import its rows'
show create_mrds_db lending.cmdb
show dbimport lending tool tools.csv
show dbimport lending loan loans.csv

step 'Query it in IDL'
show cat takings.idl
show idm-run lending -f takings.idl --format table

step 'Back it up'
show dump lending -o full.tar.zst
since=$(date --utc +%FT%T.%6NZ)

step 'Record one more loan; then, meaning to cancel loan 103, slip'
show idm-run lending -e 'append to loan (loan_no = 109, tool_no = 4, branch = "Station", days = 5)'
show idm-run lending -e 'delete loan where loan.loan_no > 103'
show dbexport lending loan

step 'Find the mistake'
show audit lending --since "$since" --format json
mistake=$(audit lending --table loan | awk -F '\t' '$6 == "delete" && !found++ { print $1 }')

step "Save the log, and restore to just before transaction $mistake"
show dump lending --log -o log.tar.zst
show load full.tar.zst lending --force
show rollforward lending log.tar.zst --until-txn "$((mistake - 1))" --verbose
show dbexport lending loan
