#!/bin/bash
# tools/check_install.sh [--fetch]: tries what users get, outside the checkout and without touching the system.
# It unpacks the Debian packages, ranks a graph with their command, and links a program by find_package and
# by pkg-config. By FetchContent, from the checkout's last commit, it compiles that program alone.
# --fetch also links and runs it there, which compiles the library again.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

need_packages package
build_release graphmill_command graphmill_documents
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

say "The packages"
cpack --config "$root/build/CPackConfig.cmake" -G DEB -B packages >cpack.log || { cat cpack.log && exit 1; }
for package in packages/*.deb; do
  dpkg-deb --field "$package" Package Depends
  dpkg-deb --extract "$package" unpacked
done
dpkg-deb --field packages/graphmill_*.deb Depends | grep -q libzstd

say "The packaged command"
unpacked/usr/bin/graphmill --version
unpacked/usr/bin/graphmill generate rmat 12 -o edges.txt.gz
unpacked/usr/bin/graphmill import edges.txt.gz -o graph
unpacked/usr/bin/graphmill pagerank graph --top 3 | tee ranks.tsv

say "The manual page, completions and examples"
share=unpacked/usr/share
LC_ALL=C.UTF-8 man --warnings --local-file "$share"/man/man1/graphmill.1* 2>warnings >page.txt
grep -q -e --checkpoint-every page.txt
diff /dev/null warnings
bash -c 'source "$0" && COMP_WORDS=(graphmill pagerank --dam) COMP_CWORD=2 && _graphmill && [[ ${COMPREPLY[*]} == --damping ]]' \
  "$share/bash-completion/completions/graphmill"
zsh -n "$share/zsh/vendor-completions/_graphmill"
test -f "$share/doc/graphmill/examples/nightly.toml"

# try_consumer FOLDER CMAKE_OPTION...
try_consumer() {
  cmake -S consumer -B "$@" --log-level=WARNING
  compile "$1"
  "$1/top_ranks" edges.txt.gz | diff ranks.tsv -
}

cp -r "$root/tests/consumer" .
say "A program that links by find_package"
try_consumer found -DCMAKE_PREFIX_PATH="$work/unpacked/usr"
say "The same by pkg-config"
read -ra flags < <(PKG_CONFIG_PATH=$(dirname "$(find "$work/unpacked" -name graphmill.pc)") pkg-config --cflags --libs graphmill)
c++ -std=c++20 consumer/top_ranks.cpp "${flags[@]}" -o configured
./configured edges.txt.gz | diff ranks.tsv -
say "The same by FetchContent"
fetch=(-DGRAPHMILL_URL="file://$root" -DGRAPHMILL_TAG="$(git -C "$root" rev-parse HEAD)")
if [[ ${1:-} == --fetch ]]; then
  try_consumer fetched "${fetch[@]}" -DCMAKE_BUILD_TYPE=Debug
else
  cmake -S consumer -B fetched -G 'Unix Makefiles' "${fetch[@]}" --log-level=WARNING
  cmake --build fetched --target top_ranks.o
fi
test ! -e fetched/_deps/graphmill-build/tests
say "All of it works"
