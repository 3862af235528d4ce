#!/bin/bash
# tools/fuzz.sh SECONDS [FUZZER]...: builds the fuzzers in build-fuzz/ and runs each for that much CPU time, under
# AddressSanitizer and UndefinedBehaviorSanitizer. A finding ends the run, and its input is saved in build-fuzz/.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

formats=(parquet bvgraph jsonl triples ligra graphml npy delta)
if [[ ! ${1:-} =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 SECONDS [FUZZER]..., each one of: input values store ${formats[*]}" >&2
  exit 2
fi
seconds=$1
shift
(($# > 0)) || set -- input values store "${formats[@]}"
build=$root/build-fuzz

program_of() { if [[ " ${formats[*]} " == *" $1 "* ]]; then echo interchange_fuzzer; else echo "$1_fuzzer"; fi; }

# seed_examples FOLDER PAGE ENDING: each file that a page of the manual shows.
# The line feeds of the ending are where a fuzzer takes its options from.
seed_examples() {
  awk -v stem="$1/example-" -v ending="$3" '/^```/ { if (file) printf "%s", ending >file; file = "" }
                                            file { print >file }
                                            /^```.* file=/ { file = stem NR }' "$root/docs/$2"
}

# seed FUZZER FOLDER
seed() {
  local tool file
  case $1 in
    input)
      seed_examples "$2" formats.md '\n\n\n'
      for tool in gzip bzip2 xz zstd; do
        { printf '1 2\n2 3\n' | "$tool" && printf '\n\n\n'; } >"$2/example-$tool"
      done
      { tar -C "$2" -b 1 -c example-gzip && printf '\n\n\n'; } >"$2/example-tar"
      ;;
    parquet)
      for file in "$root"/tests/data/parquet/[nt]*.parquet; do
        { cat "$file" && echo; } >"$2/${file##*/}"
      done
      ;;
    jsonl | triples | ligra | graphml) seed_examples "$2" interchange.md '\n' ;;
    delta)
      printf '%s\n' '{"metaData":{"configuration":{"delta.columnMapping.mode":"none"}}}' \
        '{"add":{"path":"a%20b.parquet","deletionVector":null}}' '{"remove":{"path":"a%20b.parquet"}}' >"$2/example"
      ;;
    npy) printf "\x93NUMPY\1\0\x38\0{'descr': '|i1', 'fortran_order': False, 'shape': (2,3)}\1\2\3\4\5\6\n" >"$2/example" ;;
  esac
}

# fuzz FUZZER: libFuzzer's own limit goes by the clock, which says little on a busy machine.
fuzz() {
  local pid used=0
  FUZZED_FORMAT=$1 "$build/tests/fuzz/$(program_of "$1")" -timeout=60 -dict="$root/tests/fuzz/words.dict" \
    -artifact_prefix="$build/" -verbosity=0 -print_final_stats=1 "$build/corpus/$1" &
  pid=$!
  while ((used < seconds)) && sleep 1 && used=$(ps -o times= -p "$pid"); do :; done
  kill -USR1 "$pid" 2>/dev/null || true
  wait "$pid"
}

need_packages build library tests fuzz
configure "$build" -DCMAKE_CXX_COMPILER=clang++-16 -DGRAPHMILL_FUZZ=ON -DGRAPHMILL_COMMAND=OFF -DGRAPHMILL_INSTALL=OFF \
  -DGRAPHMILL_SANITIZE=address,undefined -DGRAPHMILL_UNITY=src \
  -DCMAKE_BUILD_TYPE=Sanitized -DCMAKE_CXX_FLAGS_SANITIZED='-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS'

for name in "$@"; do
  compile "$build" "$(program_of "$name")"
  say "Fuzzing for $seconds s of CPU: $name"
  mkdir -p "$build/corpus/$name"
  seed "$name" "$build/corpus/$name"
  fuzz "$name"
done
