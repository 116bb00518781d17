# What the suites of Prime's commands share.

# Compiles the schema on standard input as T.db, and allocates its files.
make_schema() {
  schema -o T
  dbacp -e 'ALLOCATE FILES OF T' "$@"
}

# Makes T.db, with the depots 7 and 9, three trucks and a driver. $1 is more for its first sentence.
make_fleet() {
  make_schema "${@:2}" <<END
SCHEMA FLEET ${1:-}.
AREA YARD. AREA ROAD.
RECORD DEPOT LOCATION CALC DEPOT-NO DUPLICATES NOT ALLOWED WITHIN YARD.
  02 DEPOT-NO INTEGER*4 CHECK RANGE 1 THRU 99.
  02 TOWN PIC X(20).
RECORD TRUCK LOCATION VIA GARAGED WITHIN ROAD.
  02 PLATE PIC X(8).
  02 TYRE PIC 9(2) OCCURS 2.
RECORD DRIVER WITHIN YARD.
  02 BADGE INTEGER*2.
SET GARAGED ORDER NEXT OWNER DEPOT. MEMBER TRUCK MANDATORY AUTOMATIC
  SEARCH KEY PLATE DUPLICATES NOT ALLOWED.
SET CREW OWNER TRUCK. MEMBER DRIVER OPTIONAL MANUAL.
END
  dml 'MOVE 9 TO DEPOT-NO. MOVE "York" TO TOWN. STORE DEPOT.
    MOVE 7 TO DEPOT-NO. MOVE "Leeds" TO TOWN. STORE DEPOT.
    MOVE "A" TO PLATE. MOVE 11 TO TYRE(2). STORE TRUCK. MOVE "C" TO PLATE. STORE TRUCK.
    FIND FIRST TRUCK OF GARAGED. MOVE "B" TO PLATE. STORE TRUCK.
    MOVE 1 TO BADGE. STORE DRIVER. INSERT DRIVER INTO CREW.'
}

# Runs statements on T with all its areas open for update; more arguments are options.
dml() { dml-run T -e "OPEN ALL AREAS UPDATE. $1" "${@:2}"; }

# Prints the plates of depot 7's trucks, in order, on one line.
plates() {
  dml-run "${1:-T}" -e 'OPEN ALL AREAS. MOVE 7 TO DEPOT-NO. FIND DEPOT.
    FOR EACH TRUCK OF GARAGED DISPLAY PLATE END-FOR.' | xargs
}

# Starts a dml-run on T that reads from descriptor 8 and writes to the file "answers".
start_run_unit() {
  mkfifo statements
  dml-run T "$@" <statements >answers 2>complaints 3>&- &
  RUN_UNIT=$!
  exec 8>statements
}

# Sends it statements, and waits until they have run.
tell() {
  local mark=mark$RANDOM$RANDOM
  echo "$1 DISPLAY '$mark'." >&8
  eventually grep -q "$mark" answers
}

stop_run_unit() {
  exec 8>&-
  wait "$RUN_UNIT"
}

# build cdml|fdml [OPTION]...: makes ./program of the source on standard input.
build() {
  local lib
  lib=$(dirname "$(command -v dbacp)")/../lib
  export LD_RUN_PATH=$lib
  case $* in
    cdml) cdml -o program.cob && cobc -x program.cob -L "$lib" -lreliquary_prime ;;
    cdml*) cdml --free -o program.cob && cobc -x -free program.cob -L "$lib" -lreliquary_prime ;;
    fdml) fdml -o program.f && gfortran -o program program.f -L "$lib" -lreliquary_prime ;;
    *) fdml -o program.f90 && gfortran -O2 -o program program.f90 -L "$lib" -lreliquary_prime ;;
  esac
}
