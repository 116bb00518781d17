#!/usr/bin/env bash
# Makes the database ORDERS here, and runs a COBOL program and a C program against it.
set -euo pipefail
here=$(dirname "$0")
built=$(dirname "$(command -v dbschema)")/..

dbschema --quiet "$here/orders.schema"
dbutil create ORDERS
dbimport ORDERS CUSTOMER <<'END'
ACCOUNT,CUST-NAME,CREDIT
1001,Hill Farm,50000
1002,Canal Allotments,12000
END
dbimport ORDERS PRODUCT <<'END'
SKU,TITLE,PRICE,STOCK
PEA-SNAP,Sugar snap pea,240,50
BEAN-RUN,Runner bean,315,30
BEAN-BRD,Broad bean,199,100
END

cobc -x -fstatic-call -I "$built/include" -o enter "$here/enter.cob" -L "$built/lib" -lreliquary_image
cc -I "$built/include" -o restock "$here/restock.c" -L "$built/lib" -lreliquary_image
export LD_LIBRARY_PATH=$built/lib

./enter <"$here/orders.txt"
./restock BEAN 60
dbcall ORDERS -e 'find SALES 1 ACCOUNT 1001; repeat get SALES 5 SOLD-ON,SKU,AMOUNT'
idm-run ORDERS -e 'range of s is SALES retrieve (s.SKU, pence = sum(s.AMOUNT by s.SKU)) order by SKU'
