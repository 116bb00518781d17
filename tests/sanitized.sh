#!/usr/bin/env bash
# usage: sanitized.sh COMMAND...
# Runs tests of a build that has the sanitizers. Any report fails them, even one from a command that
# a test expected to fail.
set -euo pipefail
place=$(mktemp -d)
trap 'rm -rf "$place"' EXIT
chmod 755 "$place"
mkdir -m 1777 "$place/reports"

# A program that uses our libraries must start the sanitizers' own first.
for compiler in cc gfortran; do
  printf '#!/bin/sh\nexec %q -fsanitize=address,undefined "$@"\n' "$(command -v "$compiler")" >"$place/$compiler"
  chmod 755 "$place/$compiler"
done
export PATH=$place:$PATH COB_CC=$place/cc SANITIZED=1
# tests/fault preloads a library before them.
export ASAN_OPTIONS=verify_asan_link_order=0:log_path=$place/reports/asan
# libarchive leaks when a write is abandoned, and libedit the names of added functions. A
# transaction that another thread began cannot be ended, and is left for the end of the process.
printf 'leak:%s\n' libarchive.so wcsdup mrds::Transactions::join >"$place/leaks"
export LSAN_OPTIONS=suppressions=$place/leaks:print_suppressions=0
export UBSAN_OPTIONS=print_stacktrace=1:log_path=$place/reports/ubsan

ulimit -S -s 32768 # Frames are several times their usual size.

status=0
"$@" || status=$?
for report in "$place"/reports/*; do
  [[ ! -e $report ]] || { head -n 40 "$report" && status=1; }
done
exit "$status"
