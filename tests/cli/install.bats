#!/usr/bin/env bats

load common

# The build is taken as it is.
make_in_root() { env -u MAKEFLAGS make -s -C "$ROOT" -o all BUILD="$BUILD" "$@"; }

setup_file() {
  BUILD=$(realpath "$(dirname "$(command -v dbimport)")/..")
  ROOT=$BATS_TEST_DIRNAME/../..
  TREE="$BATS_FILE_TMPDIR/staged/opt/old data"
  export BUILD TREE
  make_in_root install PREFIX='/opt/old data' DESTDIR="$BATS_FILE_TMPDIR/staged"
}

# main_job PREFIX: with nothing of the checkout in sight.
main_job() {
  env -i PATH="$1/bin:/usr/bin:/bin" "$1/share/doc/reliquary/examples/lending/demo.sh" >shown
  [[ $(tail -n 1 shown) == 109,4,Station,5 ]]
}

@test "what is installed does the main job" { main_job "$TREE"; }

@test "every link in the installed documents leads somewhere" {
  cd "$TREE/share/doc/reliquary"
  grep -HoP '\]\(\K[^)#]+' README.md docs/*.md >"$BATS_TEST_TMPDIR/links"
  while IFS=: read -r document link; do
    ls -d "$(dirname "$document")/$link"
  done <"$BATS_TEST_TMPDIR/links"
}

@test "every command is installed with its page, and completions for three shells" {
  diff <(ls "$BUILD/bin") <(ls "$TREE/bin")
  for path in "$TREE"/bin/*; do
    name=${path##*/}
    "$path" --version >/dev/null
    [[ -s $TREE/share/man/man1/$name.1 && -s $TREE/share/bash-completion/completions/$name ]]
    [[ -s $TREE/share/fish/vendor_completions.d/$name.fish ]]
    head -n 1 "$TREE/share/zsh/site-functions/_reliquary" | grep -qw -- "$name"
  done
  [[ $(readlink "$TREE/bin/mrc") == mrds_call && -s $TREE/include/reliquary/image.cpy ]]
}

@test "each library has a version, and exports only what its headers declare" {
  for system in idm mrds image prime soda; do
    library=$TREE/lib/libreliquary_$system.so
    objdump -p "$library" | grep -q "SONAME *libreliquary_$system.so.1$"
    nm -D --defined-only "$library" | awk '$2 != "A" { print $3 }' >symbols
    [[ -s symbols ]]
    while IFS=@ read -r name _ version; do
      echo "$name"
      [[ $version == "RELIQUARY_${system^^}_1" ]]
      grep -qw -- "${name%_}" "$TREE/include/reliquary/$system"*.h
    done <symbols
  done
}

@test "pkg-config and CMake find the libraries, wherever the tree is" {
  cp -R "$TREE" moved
  dbschema --quiet "$ROOT/examples/orders/orders.schema"
  dbutil create ORDERS
  dbimport ORDERS PRODUCT <<<$'SKU,TITLE,STOCK\nBEAN,Bean,5'
  read -ra flags < <(PKG_CONFIG_PATH=$PWD/moved/lib/pkgconfig pkg-config --cflags --libs reliquary-image)
  cc -o restock "$ROOT/examples/orders/restock.c" "${flags[@]}"
  LD_LIBRARY_PATH=moved/lib ./restock BEAN 60 >first
  cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.20)
project(restock C)
find_package(Reliquary 0.1 REQUIRED)
add_executable(restock "$ROOT/examples/orders/restock.c")
target_link_libraries(restock Reliquary::image)
END
  cmake -S . -B made -G Ninja -DCMAKE_PREFIX_PATH="$PWD/moved"
  cmake --build made
  made/restock BEAN 70
  [[ $(idm-run ORDERS --no-header -e 'retrieve (PRODUCT.STOCK)') == 70 ]]
}

@test "uninstall removes all that was installed, and nothing else" {
  cp -R "$TREE" usr
  touch usr/bin/theirs
  make_in_root uninstall PREFIX="$PWD/usr"
  [[ $(find usr ! -type d) == usr/bin/theirs && -z $(find usr -iname '*reliquary*') ]]
  fails 2 'is not installed' make_in_root uninstall PREFIX="$PWD/usr"
}

@test "the package has the same files, depends on what they load, and does the main job" {
  command -v dpkg-deb || skip 'this is not Debian'
  [[ -z ${SANITIZED:-} ]] || skip 'no one packages this build, and compressing it takes ten minutes'
  package=$(make_in_root deb)
  dpkg-deb --extract "$package" root
  diff <(cd "$TREE" && find . ! -type d ! -name installed | sed s/site-functions/vendor-completions/ | sort) \
    <(cd root/usr && find . ! -type d | sort)
  depends=$(dpkg-deb --field "$package" Depends)
  objdump -p root/usr/bin/* root/usr/lib/*.so | awk '$1 == "NEEDED" { print $2 }' | sort -u | while read -r name; do
    echo "$name is in $depends"
    [[ $depends == *"$(dpkg-query --search "*/$(cc -print-multiarch)/$name" | sed 's/:.*//; q') ("* ]]
  done
  [[ $(dpkg-deb --field "$package" Recommends) == *libpq5* && ! -e root/usr/sbin && ! -e root/usr/share/man/man8 ]]
  main_job "$PWD/root/usr"
}
