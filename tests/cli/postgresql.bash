# PostgreSQL servers for tests, on loopback. Each is a directory in $CLUSTERS, which has its port.

PG_BIN=$(find /usr/lib/postgresql -maxdepth 2 -name bin | sort -V | tail -n 1)

# It will not run as root.
pg() {
  local as=()
  [[ $EUID != 0 ]] || as=(setpriv --reuid 65534 --regid 65534 --clear-groups)
  (cd / && "${as[@]}" "$PG_BIN/$1" "${@:2}" 3>&-)
}

free_port() { python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'; }

start_cluster() {
  [[ -e $CLUSTERS/$1.port ]] || free_port >"$CLUSTERS/$1.port"
  pg pg_ctl start -s -D "$CLUSTERS/$1" -l "$CLUSTERS/$1/log" \
    -o "-h 127.0.0.1 -p $(<"$CLUSTERS/$1.port") -k '' -c cluster_name=$1 -c max_connections=400"
}

# Starts the cluster "primary", at $STORE. Its password is in the environment.
start_postgresql() {
  CLUSTERS=$(mktemp -d)
  export PGPASSWORD=s3cret-$RANDOM
  echo "$PGPASSWORD" >"$CLUSTERS/password"
  chmod 644 "$CLUSTERS/password"
  [[ $EUID != 0 ]] || chown 65534 "$CLUSTERS"
  pg initdb -D "$CLUSTERS/primary" -U keeper -A scram-sha-256 --pwfile "$CLUSTERS/password" \
    --no-sync --no-locale >/dev/null
  start_cluster primary
  STORE=postgresql://keeper@127.0.0.1:$(<"$CLUSTERS/primary.port")/postgres
  export CLUSTERS STORE
}

stop_postgresql() {
  local cluster
  for cluster in "$CLUSTERS"/*/; do pg pg_ctl stop -s -m immediate -D "$cluster" 2>/dev/null || true; done
  rm -rf "$CLUSTERS"
}

sql() { psql -XAtq "$STORE" -c "$1"; }
