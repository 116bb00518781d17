#!/usr/bin/env bash
# The MRDS tutorial, from a shell; tutorial.c does the same from C. It works in a temporary directory.
set -euo pipefail
unset RELIQUARY_HOME

work=$(mktemp -d)
trap 'mrds_call close -all; rm -rf "$work"' EXIT
cp "$(dirname "$0")"/*.cmd* "$work"
cd "$work"

# The openings of this script are kept apart from those of the shell that runs it.
export MRDS_CONTEXT=tutorial.$$
mrds_call set_modes no_list

# show TITLE COUNT INDEX SELECTION [VALUE]...: prints all that is selected.
show() {
  echo "# $1"
  mrds_call --format tsv --no-header retrieve "${@:2}" -all
}

# Steps 1 and 2: create the data base, and a submodel of it.
create_mrds_db fleet.cmdb
create_mrds_dsm register.cmdsm fleet

# Step 3: load it, as one transaction.
mrds_call open fleet exclusive_update
transaction execute <<'END'
store 1 vessel Heron 10227 Oban
store 1 -another Merlin 10350 Wick
store 1 -another Wigeon 11189 Leith
store 1 -another Shag 21603 Oban
store 1 -another Noddy 22464 Wick
store 1 -another Avocet 27111 Wick
store 1 flagship Wick 10350
store 1 -another Oban 21603
END
mrds_call close 1

# Step 4: use it. A shared opening needs a scope.
mrds_call open fleet update register retrieval
mrds_call set_scope 1 vessel ru u flagship r u 120
mrds_call set_scope_all 2 r n

show 'One tuple' 3 1 '-range (v vessel) -select v -where v.name = "Shag"'
show 'Several' 1 1 '-range (v vessel) -select v.name -where (v.port = "Oban") | (v.port = "Leith")'
show "The flagship of Heron's port" 2 1 '
  -range (v vessel) (f flagship) (w vessel)
  -select w.name w.hull_no
  -where (v.name = .V.) & (v.port = f.port) & (f.hull_no = w.hull_no)' Heron
show 'A port with no flagship' 1 1 '
  (-range (v vessel) -select v.port) -differ (-range (f flagship) -select f.port)'

mrds_call compile 1 '-range (v vessel) -select v.name -where v.port = .X.' 0 >/dev/null
show 'A compiled selection' 1 1 -compiled 1 Wick

mrds_call define_temp_rel 1 '
  -range (v vessel) (f flagship) (w vessel)
  -select v.hull_no* w.name
  -where (v.port = f.port) & (f.hull_no = w.hull_no)' 0 >/dev/null
show 'A temporary relation' 1 1 '-range (t .V.) -select t.name -where t.hull_no = .V.' 1 27111
mrds_call get_population 1 1

mrds_call modify 1 '-range (v vessel) -select v.port -where v.hull_no = "10227"' Wick
mrds_call delete 1 '-range (v vessel) -select v -where (v.hull_no > "20000") & (v.port = "Wick")'
mrds_call delete 1 '-range (v vessel) -select v -where [substr (v.name 1 1)] >= "S"'
show 'What is left' 3 1 '-range (v vessel) -select v'
show 'The same, through the submodel' 2 2 '-range (s ship) -select s'

echo '# A store after its scope has been deleted'
mrds_call dl_scope 1 vessel u n
{ mrds_call store 1 vessel Tern 30001 Oban 2>&1 || true; } | grep -o 'mrds_error_[^)]*'
