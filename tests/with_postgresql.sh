#!/usr/bin/env bash
# Runs a command with a PostgreSQL of its own, as the store of every database that it makes.
set -euo pipefail
# shellcheck source=tests/cli/postgresql.bash
source "$(dirname "$0")/cli/postgresql.bash"
start_postgresql
trap stop_postgresql EXIT
# A shell's scopes are kept alive for as long as its session, so the command has one of its own.
RELIQUARY_STORE=$STORE setsid --wait "$@"
