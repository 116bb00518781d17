#!/usr/bin/env bash
# Makes the database trade here, and takes one order with a script and another with a C program.
set -euo pipefail
here=$(dirname "$0")
built=$(dirname "$(command -v sodald)")/..

sodadb "$here/trade.toml" trade
sodald "$here/sales.ld" trade --header sales.h
soda-run trade sales "$here/load.soda" <"$here/items.tsv"

printf 'BEAN\t10\nKALE\t2\n' | soda-run trade sales "$here/order.soda" --param no=12 --param order=501

cc -o order "$here/order.c" -I . -I "$built/include" -L "$built/lib" -lreliquary_soda
printf 'LEEK\t1\nBEAN\t25\n' | LD_LIBRARY_PATH=$built/lib ./order 12 502

# The same lines from their other mother; and then a question that no set answers.
soda-run trade sales --param code=BEAN --param least=5 <<'END'
get(items)
newset(big_sales)
while next(big_sales)
  print order, mængde
end
END
idm-run trade -e 'retrieve (line.of_item, sold = sum(line.quantity by line.of_item)) order by of_item'
