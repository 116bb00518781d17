#!/usr/bin/env bats
# Each verb and object of DBACP.

load common
load prime

# says COMMANDS TEXT...: with T as the current schema, their output has each text.
says() {
  local text said
  said=$(dbacp -e 'VERIFY SUBSCHEMAS OF T' -e "$1")
  echo "$said"
  for text in "${@:2}"; do [[ $said == *"$text"* ]] || return 1; done
}

@test "FILES are allocated, verified, cleared and deleted" {
  make_fleet
  says 'VERIFY FILES' 'AREA YARD: 2 BLOCKS' 'SET CREW: 1 BLOCK' 'CALC OF RECORD DEPOT: 1 BLOCK' 'LOGGING IS ON'
  fails 1 'allocated already' dbacp -e 'ALLOCATE FILES T'
  says 'CLEAR FILES; VERIFY FILES' 'AREA YARD: 0 BLOCKS' 'HOLDS NO TRANSACTIONS'
  dml 'MOVE 7 TO DEPOT-NO. STORE DEPOT.'
  says 'DELETE FILES; VERIFY FILES' 'AREA YARD <NOT ALLOCATED>'
  fails 1 'not been allocated' dbacp -e 'CLEAR FILES T'
  says 'ALLOCATE FILES; VERIFY AREA YARD' 'RECORD DEPOT: 0 OCCURRENCES'
  dbverify T
}

@test "VERIFY counts what areas, sets and CALCs hold" {
  make_fleet
  says 'VERIFY AREAS' 'RECORD DEPOT: 2 OCCURRENCES' 'RECORD TRUCK: 3 OCCURRENCES' "ALLOCATED BY $(id -un) ON"
  says 'VERIFY SET garaged' 'OWNER DEPOT: 2 OCCURRENCES' 'MEMBER TRUCK: 3 ENTRIES' 'SEARCH TRUCK (PLATE): 3 ENTRIES'
  says 'VERIFY SETS' 'MEMBER DRIVER: 1 ENTRY'
  says 'VERIFY CALC OF RECORD DEPOT' 'TABLE: 2 ENTRIES'
  says 'ver calcs' 'CALC OF RECORD DEPOT'
  fails 1 'not located by CALC' dbacp -e 'VERIFY CALC TRUCK T'
  fails 1 'did you mean "YARD"' dbacp -e 'VERIFY AREA YARDS T'
}

@test "the current schema is the last one named, and a script stops at an error or QUIT" {
  make_fleet
  fails 1 'no current schema' dbacp -e 'VERIFY'
  fails 1 'could be UNLOCK or UNLOAD' dbacp -e 'UNL T'
  fails 1 'the object of PACK is one of AREA, CALC' dbacp -e 'PACK T'
  fails 1 '<stdin>:2' dbacp <<<$'LOCK SCHEMA t\nUNLOCK NONE\nUNLOCK'
  dbacp <<<$'Q\nUNLOCK T'
  says 'VERIFY' 'SCHEMA T, NUMBER' "LOCKED BY $(id -un)" 'CONCURRENT UPDATE IS NOT ALLOWED'
  dbacp -v -e 'UNLOCK OF SCHEMA T' 2>&1 | grep -q 'ELAPSED .* CPU .* DISK'
}

@test "PACK and EXPAND give space back, and leave the schema locked" {
  only_in_files
  make_fleet
  for command in 'PACK AREA YARD' 'PACK CALC OF RECORD DEPOT' 'EXPAND FILES'; do
    dml 'START TRANSACTION. PERFORM 20000 TIMES ADD 1 TO BADGE STORE DRIVER END-PERFORM. END TRANSACTION.'
    idm-run T -e 'delete DRIVER where DRIVER.dbkey > 6'
    before=$(du -sb T.db | cut -f1)
    says "$command" 'LOCKED UNTIL UNLOCK'
    (($(du -sb T.db | cut -f1) < before))
    fails 75 locked dml 'GET.'
    dbacp -e 'UNLOCK T'
    [[ $(plates) == 'A B C' ]]
  done
  dbverify T
}

@test "CLEAR empties the log, but for what a directory of backups lacks" {
  make_fleet
  for object in LOG 'AFTER IMAGING' BEFORE-IMAGING; do
    dml 'STORE DRIVER.'
    says "VERIFY $object; CLEAR $object; VERIFY $object" 'HOLDS TRANSACTION' 'HOLDS NO TRANSACTIONS'
  done
  dump T --to backups
  dml 'STORE DRIVER.'
  dbacp -e 'CLEAR LOGGING T; PACK AREA YARD; UNLOCK' 2>warnings
  [[ $(grep -c 'is kept for' warnings) == 2 ]]
  dump T --log --to backups
  dbverify backups
}

@test "logging and after-imaging control the real log" {
  make_fleet
  badge=40
  for object in LOGGING AFTER-IMAGING; do
    says "STOP $object; VERIFY $object" "$object IS OFF"
    dml 'MOVE 31111 TO BADGE. STORE DRIVER.'
    says "START $object; VERIFY SCHEMA" "$object IS ON"
    dml "MOVE $((++badge)) TO BADGE. STORE DRIVER."
    audit T --table DRIVER >changes
    grep -q "BADGE\":$badge" changes
    run ! grep -q 'BADGE":31111' changes
  done
}

@test "concurrent update and before-imaging need each other" {
  make_fleet
  says 'STOP BEFORE-IMAGING; VERIFY BEFORE IMAGING' 'BEFORE-IMAGING IS OFF'
  fails 1 'START that first' dbacp -e 'ALLOW CONCURRENT UPDATE T'
  says 'START BEFORE; ALLOW CONCURRENT UPDATE; VERIFY' 'UPDATE IS ALLOWED'
  fails 1 'DISALLOW that first' dbacp -e 'STOP BEFORE-IMAGING T'
  says 'DISALLOW CONCURRENT UPDATE; VERIFY' 'UPDATE IS NOT ALLOWED'
}

@test "a variable lock has effect while it has a key" {
  make_schema <<<'SCHEMA S. AREA A PRIVACY IS GATE. RECORD R PRIVACY IS DOOR. 2 N INTEGER.'
  with() { dml-run T -e "PRIVACY KEY '$1'. OPEN A UPDATE. STORE R."; }
  dml 'STORE R.'
  says 'ALLOCATE KEY OF LOCK GATE IS "one two"; VERIFY KEYS' 'GATE IS SET' 'DOOR IS NOT SET'
  fails 1 0910 dml 'STORE R.'
  with 'one two'
  fails 1 'set already' dbacp <<<'ALLOCATE KEY GATE OF T IS hidden'
  run ! grep -q hidden stderr
  dbacp -e 'CHANGE KEY GATE T IS three'
  fails 1 'no such key' with 'one two'
  dbacp -e 'ALLOCATE KEYS OF T ARE DOOR=four'
  fails 1 1210 with three
  dbacp -e 'CHANGE KEYS T ARE GATE=five DOOR=five'
  with five
  says 'DELETE KEY GATE; VERIFY KEY GATE; DELETE KEYS' 'GATE IS NOT SET'
  dml 'STORE R.'
  fails 1 'needs IS' dbacp -e 'CHANGE KEY GATE T'
}

@test "the schema's locks need keys, except from a privileged administrator" {
  printf 'a\nd\nl\n' >keys
  make_fleet 'PRIVACY FOR ALTER IS "a" PRIVACY FOR DISPLAY IS "d" PRIVACY FOR LOCKS IS "l"' --password-file keys
  fails 1 'lock for ALTER' dbacp -e 'CLEAR FILES T'
  fails 1 'lock for DISPLAY' dbacp -e 'VERIFY T'
  fails 1 'lock for DISPLAY' schema --print T
  fails 1 'lock for LOCKS' dbacp -e 'VERIFY KEYS T'
  add="ADD ADMINISTRATOR $(id -un) OF T AS PRIVILEGED"
  fails 1 'lock for DISPLAY' dbacp -e "$add" --password-file <(echo a)
  dbacp -e "$add" --password-file keys
  says 'VERIFY ADMINISTRATORS' "$(id -un), PRIVILEGED"
  dbacp -e "DELETE ADMINISTRATOR $(id -un) T"
  fails 1 'lock for ALTER' dbacp -e 'LOCK T'
}

@test "only an administrator changes a schema" {
  ((EUID == 0)) || skip 'only root can be someone else'
  make_fleet
  shared=$(mktemp -d -p /tmp)
  cp -r T.db "$(command -v dbacp)" "$shared"
  chmod -R a+rwX "$shared"
  as_nobody() { setpriv --reuid nobody --regid nogroup --clear-groups "$shared/dbacp" -e "$1 OF $shared/T"; }
  as_nobody 'VERIFY AREAS'
  fails 1 'nobody is not an administrator' as_nobody LOCK
  dbacp -e "ADD ADMINISTRATOR nobody OF $shared/T"
  as_nobody LOCK
  rm -r "$shared"
}

@test "the listing has the dialogue, but no key" {
  make_schema <<<'SCHEMA S. AREA A PRIVACY IS GATE. RECORD R. 2 N INTEGER.'
  dbacp -e 'VERIFY T; CLEAR LISTING; ALLOCATE KEY GATE IS hidden; VERIFY KEYS; SAVE LISTING said'
  [[ $(<said) == "DBACP LISTING FOR $(id -un)"*'SCHEMA T READY ALLOCATE KEY GATE'*'GATE IS SET'* ]]
  run ! grep -q 'hidden\|NUMBER' said
}

@test "a schema is saved, deleted, restored, renamed and added" {
  make_fleet
  fails 1 'no tape' dbacp -e 'SAVE T'
  dbacp --tape week.tar.zst -e 'SAVE T; DELETE SCHEMA'
  [[ ! -e T.db ]]
  dbverify week.tar.zst
  dbacp --tape week.tar.zst -e 'RESTORE; RENAME TO u'
  [[ ! -e T.db && $(plates U) == 'A B C' ]]
  fails 1 'U already' dbacp --tape week.tar.zst -e 'RESTORE SCHEMA U'
  mkdir home
  RELIQUARY_HOME=home dbacp -e 'ADD SCHEMA ./U.db; ADD SCHEMA ./U.db TO V'
  [[ $(plates home/V) == 'A B C' ]]
  [[ $(RELIQUARY_HOME=home dbacp -e 'VERIFY SCHEMAS' | cut -d, -f1 | xargs) == 'SCHEMA U SCHEMA V' ]]
  fails 1 'File exists' dbacp -e 'RENAME home/U TO V'
  [[ $(plates home/U) == 'A B C' ]]
}

@test "a tape has entries, and none is overwritten that could be the only copy" {
  make_fleet
  make_shop
  says 'CHANGE TAPE t.tar; SAVE; UNLOAD AREA ROAD; VERIFY TAPE' 'END OF TAPE'
  says 'CHANGE TAPE t.tar; VERIFY TAPE; ADVANCE TAPE; ADVANCE TAPE' 'SAVED ON' 'ENTRY 2, IN t.2.tar' 'AREA ROAD UNLOADED ON' 'END OF TAPE'
  fails 1 'would overwrite' dbacp --tape t.2.tar -e 'SAVE T'
  fails 1 'would overwrite' dbacp --tape t.tar -e 'SAVE shop'
  fails 1 'would overwrite' dbacp --tape t.tar -e 'UNLOAD AREA YARD T'
  fails 1 'not a saved schema' dbacp --tape t.2.tar -e 'RESTORE X'
  echo precious >notes
  fails 1 notes dbacp --tape notes -e 'SAVE T'
  [[ $(<notes) == precious ]]
}

@test "an area that is unloaded is out of use, and comes back whole" {
  make_fleet
  before=$(dbexport T TYRE)
  says 'CHANGE TAPE t.tar; UNLOAD AREA ROAD; VERIFY AREA ROAD' 'UNLOADED: 3 RECORDS' 'AREA ROAD: UNLOADED BY'
  dbverify T
  fails 1 'status 0941' dml 'GET.'
  fails 1 unloaded idm-run T -e 'retrieve (TRUCK.all)'
  fails 1 unloaded idm-run T -e 'delete DEPOT'
  fails 1 'status 0241' dml-run T -e 'OPEN YARD UPDATE. FIND LAST DEPOT OF YARD. DELETE.'
  dml-run T -e 'OPEN YARD UPDATE. MOVE 8 TO DEPOT-NO. STORE DEPOT.'
  says 'CHANGE TAPE other.tar; UNLOAD AREA YARD'
  fails 1 'not on this tape' dbacp --tape other.tar -e 'LOAD AREA ROAD T'
  says 'LOAD AREA ROAD; LOAD AREA YARD' 'ROAD LOADED: 3 RECORDS' 'YARD LOADED: 4 RECORDS'
  [[ $(plates) == 'A B C' && $(dbexport T TYRE) == "$before" ]]
  fails 1 'not unloaded' dbacp -e 'LOAD AREA ROAD T'
  dbverify T
}

@test "a set or a CALC that is unloaded cannot be used" {
  make_fleet
  says 'CHANGE TAPE t.tar; UNLOAD SET CREW; UNLOAD CALC OF RECORD DEPOT; VERIFY FILES' 'SET CREW: UNLOADED'
  fails 1 'status 0341' dml 'FIND DEPOT.'
  fails 1 'status 0341' dml 'FIND FIRST TRUCK OF ROAD. FIND FIRST OF CREW.'
  fails 1 unloaded idm-run T -e 'delete DRIVER'
  [[ $(dml 'FIND FIRST DRIVER OF YARD. GET. DISPLAY BADGE.') == 1 ]]
  says 'CHANGE TAPE t.tar; LOAD CALC DEPOT; LOAD SET CREW' 'SET CREW LOADED'
  [[ $(plates) == 'A B C' ]]
}

@test "subschemas are verified and deleted" {
  make_fleet
  for name in A B C; do csubs -q <<<"SUBSCHEMA $name OF SCHEMA T. COPY RECORD DEPOT."; done
  says 'VERIFY SUBSCHEMA B' 'COBOL SUBSCHEMA B' "WORK AREA OF $((640 + 4 + 20)) BYTES"
  [[ $(dbacp -e 'DELETE SUBSCHEMA B T; VERIFY SUBSCHEMAS' | grep -c STAMP) == 2 ]]
  [[ -z $(dbacp -e 'DELETE SUBSCHEMAS T; VERIFY SUBSCHEMAS') ]]
}

@test "a command waits for run-units, or aborts them; LOCK keeps out only new ones" {
  make_fleet
  start_run_unit
  tell 'OPEN ALL AREAS UPDATE.'
  dbacp -e 'LOCK T'
  tell 'FIND FIRST TRUCK OF ROAD. DELETE. START TRANSACTION. FIND FIRST TRUCK OF ROAD. DELETE.'
  dbacp -e 'UNLOCK T'
  run -75 dbacp --wait 0.1 -e 'PACK AREA YARD T'
  [[ $output == *"process $RUN_UNIT"* ]]
  says VERIFY 'NOT LOCKED' "process $RUN_UNIT"
  dbacp --abort-run-units -e 'PACK AREA YARD T; UNLOCK'
  stop_run_unit || true
  [[ $(plates) == 'B C' ]]

  rm statements
  start_run_unit
  tell 'OPEN ALL AREAS.'
  dbacp -e 'CLEAR FILES T' >said 3>&- 8>&- &
  waiter=$!
  eventually grep -q RUN-UNITS said
  tell 'FIND FIRST TRUCK OF ROAD.'
  stop_run_unit
  wait "$waiter"
  says 'VERIFY AREA ROAD' '0 OCCURRENCES'
}

@test "VERIFY, LOCK, SAVE and RESTORE work on other front ends' databases" {
  make_shop
  dbschema -q "$ROOT/examples/orders/orders.schema"
  dbutil create ORDERS
  create_mrds_db "$ROOT/examples/lending/lending.cmdb"
  dbacp -e 'VERIFY shop; VERIFY FILES' | grep -q 'TABLE item: 3 ROWS'
  dbacp -e 'LOCK shop; LOCK ORDERS; LOCK lending'
  fails 75 locked count_items
  fails 75 locked dbimport shop item < <(items 4 4)
  run ! dbcall ORDERS -e 'get CUSTOMER 2'
  [[ $output == *locked* ]]
  run ! mrds_call open lending r
  [[ $output == *locked* ]]
  dbacp --tape t.tar -e 'SAVE shop; UNLOCK; CHANGE TAPE t.tar; RESTORE copy'
  [[ $(count_items) == 3 && $(count_items copy) == 3 ]]
  fails 1 'not a Prime database' dbacp -e 'CLEAR FILES shop'
}

@test "at a terminal it asks for keys, and before it destroys or waits" {
  make_fleet 'PRIVACY FOR ALTER IS "a"' --password-file <(echo a)
  python3 -B "$BATS_TEST_DIRNAME/prime_prompt.py"
  [[ $(plates) == 'A B C' ]]
}

@test "a schema that is locked, or has a lock for ALTER, is not replaced" {
  make_fleet 'PRIVACY LOCK FOR ALTER IS "k" PRIVACY LOCK FOR DISPLAY IS L' --password-file <(echo k)
  local other='SCHEMA T. AREA A. RECORD R. 2 N PIC 9.'
  fails 1 'privacy lock for ALTER' schema --force <<<"$other"
  dbacp --password-file <(echo k) -e 'ALLOCATE KEY OF LOCK L IS x OF SCHEMA T; LOCK'
  fails 75 'has been locked' schema --force --password-file <(echo k) <<<"$other"
  dbacp --password-file <(echo k) --tape t.tar -e 'UNLOCK T; UNLOAD AREA ROAD; SAVE' 2>stderr
  grep -q 'ROAD is unloaded, so its records are only in .*t.tar' stderr
}
