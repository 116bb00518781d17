#!/usr/bin/env bash
# Makes the database WORKS here, loads it with a COBOL program, and reports with a Fortran one.
set -euo pipefail
here=$(dirname "$0")
built=$(dirname "$(command -v dbacp)")/..

schema "$here/works.schema"
dbacp -e 'ALLOCATE FILES OF WORKS'
csubs --quiet "$here/loading.csubs"
fsubs --quiet "$here/costing.fsubs"

cdml "$here/load.cdml" -o load.cob
cobc -x load.cob -L "$built/lib" -lreliquary_prime
fdml "$here/cost.fdml" -o cost.f
gfortran -o cost cost.f -L "$built/lib" -lreliquary_prime
export LD_LIBRARY_PATH=$built/lib

./load <"$here/cards.txt"
./cost BICYCLE

# Where bolts are used, with no program at all; and then a question that no set answers.
dml-run WORKS <<'END'
OPEN STORES.
MOVE "BOLT" TO PART-NO. FIND PART RECORD.
FOR EACH COMPONENT OF USED-IN
  FIND OWNER OF USES. GET PART. DISPLAY PART-NO, QUANTITY.
END-FOR.
END
idm-run WORKS -e 'range of s is SUPPLIER range of o is OFFER
  retrieve (s.FIRM, offers = count(o.PRICE by s.FIRM where o.OFFERS = s.dbkey)) order by FIRM'
