#!/bin/bash
# tools/test.sh [release|address|thread]...: builds and runs the tests.
#   release   all of them, optimised, in build/ (the default)
#   address   those of the library, less the sweeps of faults, under AddressSanitizer and UndefinedBehaviorSanitizer, in build-address/
#   thread    those of the threaded layers under ThreadSanitizer, in build-thread/
# The last two leave out the tests that are tagged [large].
# With CI=true, a warning fails the release build.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

# run_tests FOLDER [CTEST_OPTION...]: ends with each program's count of test cases.
run_tests() {
  local folder=$1
  shift
  ctest --test-dir "$folder" --output-on-failure --no-tests=error --parallel "$(nproc)" "$@"
  awk '/^[0-9]+\/[0-9]+ Test: / { name = $3 }
       /^All tests passed/ { printf "%-10s %s\n", name, $0; cases += $7 }
       END { printf "%d test cases passed, 0 failed\n", cases }' "$folder/Testing/Temporary/LastTest.log"
}

# run_some FOLDER PROGRAM...: those of them that there are.
run_some() {
  local folder=$1 name targets=()
  shift
  for name; do [[ ! -d $root/tests/$name ]] || targets+=("${name}_tests"); done
  compile "$folder" "${targets[@]}"
  run_tests "$folder" -R "^($(IFS='|' && echo "$*"))\$"
}

# configure_sanitized FOLDER SANITIZERS: with Clang and unoptimised, which instruments code in the least time.
configure_sanitized() {
  need_packages sanitizers
  configure "$1" -DCMAKE_CXX_COMPILER=clang++-22 -DGRAPHMILL_TESTS=ON -DGRAPHMILL_SANITIZE="$2" \
    -DCMAKE_BUILD_TYPE=Sanitized -DCMAKE_CXX_FLAGS_SANITIZED="-O0 -gline-tables-only"
}

need_packages build library cluster tests
for kind in "${@:-release}"; do
  say "Building and testing: $kind"
  case $kind in
    release)
      configure "$root/build" -DGRAPHMILL_TESTS=ON -DGRAPHMILL_WERROR="${CI:-OFF}"
      compile "$root/build"
      run_tests "$root/build"
      ;;
    address)
      configure_sanitized "$root/build-address" address,undefined
      run_some "$root/build-address" "${layers[@]}" cluster
      ;;
    thread)
      configure_sanitized "$root/build-thread" thread
      run_some "$root/build-thread" io external import engine analyses cluster
      ;;
    *)
      echo "usage: $0 [release|address|thread]..." >&2
      exit 2
      ;;
  esac
done
