# What the suites of SODA's commands share.

# Makes trade.db from the example, with the customer 12, three items, and the order 501 of three lines.
make_trade() {
  local example=$ROOT/examples/trade
  sodadb "$example/trade.toml" trade
  sodald "$example/sales.ld" trade
  soda-run trade sales "$example/load.soda" <"$example/items.tsv"
  printf 'KALE\t2\nBEAN\t10\nLEEK\t\n' |
    soda-run trade sales "$example/order.soda" --param no=12 --param order=501 >/dev/null
}

# Runs a script whose lines end in semicolons, with the description $LD (sales) of $DB (trade).
soda() { soda-run "${DB:-trade}" "${LD:-sales}" -e "${1//;/$'\n'}" "${@:2}"; }

# Prints the result of each operation in such a script, on one line.
results() {
  soda "$(sed -E 's/((get|next|lookup|put|create|delete|newset|close_file)\([^)]*\))/print \1/g' <<<"$1")" \
    --keep-going 2>complaints | xargs
}

# Prints the lines of the order 501, in order, on one line.
order_lines() {
  soda 'order := 501;get(2);newset(4);while next(4);print code, mængde;end' | xargs
}

# Makes t.db with one file, of the kind $1, whose record type r has the fields $2. Then compiles the
# description t, whose lines, which end in semicolons, are $3.
make_file() {
  printf '[[file]]\nname = "f"\nkind = "%s"\n[[file.record]]\nnumber = 1\nname = "r"\nfields = [%s]\n' "$1" "$2" |
    sodadb - t
  compile_t "$3"
}

compile_t() {
  DB=t LD=t
  printf 'local data 1/t : algol\n%s\nend 1\n' "${1//;/$'\n'}" | sodald - t "${@:2}"
}
