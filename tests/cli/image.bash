# What the suites of IMAGE share.

# Makes ORDERS.db, with two customers, two products and four sales.
make_orders() {
  sed '/^ *[12]0 [A-Z]*;/d' "$ROOT/examples/orders/orders.schema" | dbschema --quiet
  dbutil create ORDERS
  dbcall ORDERS --mode 3 >/dev/null <<'END'
put CUSTOMER ACCOUNT=1002 CUST-NAME="Canal Allotments" CREDIT=12000
put CUSTOMER ACCOUNT=1001 CUST-NAME="Hill Farm" CREDIT=50000
put PRODUCT SKU=PEA TITLE=Pea PRICE=240 STOCK=50 SOLD_2=7
put PRODUCT SKU=BEAN TITLE=Bean PRICE=315 STOCK=30
put SALES ACCOUNT=1001 SKU=PEA SOLD-ON=20260412 QUANTITY=1 AMOUNT=240
put SALES ACCOUNT=1002 SKU=PEA SOLD-ON=20260301 QUANTITY=2 AMOUNT=480
put SALES ACCOUNT=1001 SKU=BEAN SOLD-ON=20260228 QUANTITY=3 AMOUNT=945
put SALES ACCOUNT=1001 SKU=PEA SOLD-ON=20260412 QUANTITY=4 AMOUNT=960
END
}

# chain DB ITEM VALUE: prints the record numbers of a chain of SALES, on one line.
chain() {
  dbcall "$1" --mode 5 -e "find SALES 1 $2 $3; repeat get SALES 5" | grep -oP 'record=\K\d+' | xargs
}

# Prints every entry of a database with its record number, and every chain.
contents() {
  for set in CUSTOMER PRODUCT DAYS SALES; do dbcall "$1" -e "repeat get $set 2"; done
  for search in 'ACCOUNT >= 0' 'SKU @ @' 'SOLD-ON @ @'; do
    dbcall "$1" -e "find SALES 4 $search; repeat get SALES 5"
  done
}

days() { dbexport ORDERS DAYS --no-header | sort | xargs; }

# Starts a dbcall that reads from descriptor 8 and writes to the file "answers".
start_dbcall() {
  mkfifo calls
  dbcall "$@" <calls >answers 2>&1 3>&- &
  DBCALL=$!
  exec 8>calls
}

# Sends it calls, and waits until they have returned.
call() {
  local mark=$((1000 + RANDOM % 30000))
  echo "$1; error $mark" >&8
  eventually grep -q "^DBERROR $mark" answers
}

stop_dbcall() {
  exec 8>&-
  wait "$DBCALL"
}
