#!/bin/bash
# tools/fuzz.sh SECONDS [input|values|store]...: builds the fuzzers in build-fuzz/ and runs each for that long, under
# AddressSanitizer and UndefinedBehaviorSanitizer. A finding ends the run, and its input is saved in build-fuzz/.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

if [[ ! ${1:-} =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 SECONDS [input|values|store]..." >&2
  exit 2
fi
seconds=$1
shift
(($# > 0)) || set -- input values store
build=$root/build-fuzz

# seed_inputs FOLDER: the manual's example of each format, and one of them in each compression.
# The two line feeds at the end of each are where the fuzzer takes its options from.
seed_inputs() {
  local tool
  awk -v folder="$1" '/^```/ { if (file) printf "\n\n" >file; file = "" }
                      file { print >file }
                      /^```.* file=/ { file = folder "/example-" NR }' "$root/docs/formats.md"
  for tool in gzip bzip2 xz zstd; do
    { printf '1 2\n2 3\n' | "$tool" && printf '\n\n'; } >"$1/example-$tool"
  done
  { tar -C "$1" -b 1 -c example-gzip && printf '\n\n'; } >"$1/example-tar"
}

need_packages build library tests fuzz
configure "$build" -DCMAKE_CXX_COMPILER=clang++-16 -DGRAPHMILL_FUZZ=ON -DGRAPHMILL_COMMAND=OFF -DGRAPHMILL_INSTALL=OFF \
  -DGRAPHMILL_SANITIZE=address,undefined -DGRAPHMILL_UNITY=src \
  -DCMAKE_BUILD_TYPE=Sanitized -DCMAKE_CXX_FLAGS_SANITIZED='-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS'
compile "$build" "${@/%/_fuzzer}"

for name in "$@"; do
  say "Fuzzing for $seconds s: $name"
  mkdir -p "$build/corpus/$name"
  [[ $name != input ]] || seed_inputs "$build/corpus/$name"
  "$build/tests/fuzz/${name}_fuzzer" -max_total_time="$seconds" -timeout=20 -dict="$root/tests/fuzz/words.dict" \
    -artifact_prefix="$build/" -verbosity=0 -print_final_stats=1 "$build/corpus/$name"
done
