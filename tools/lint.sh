#!/bin/bash
# tools/lint.sh [style|PATTERN]: without an argument, all of this. Every finding is shown before it fails.
#   style     clang-format, shellcheck, flake8, and the order of the folders
#   PATTERN   clang-tidy, which reads a folder at a time, on the folders and lone files that match: src_io, tests_, .
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

findings=0

check_folders() {
  local i folder later
  for ((i = 0; i + 1 < ${#layers[@]}; i++)); do
    later=$(IFS='|' && echo "${layers[*]:i+1}")
    if grep -rnE "^#include \"(($later)/|\.\.)" "src/${layers[i]}"; then findings=1; fi
  done
  if grep -rnE '^#include "' include | grep -v '"graphmill/'; then findings=1; fi
  for folder in src/*; do
    [[ " ${layers[*]} " == *" ${folder#src/} "* ]] || { echo "$folder is not among the layers" && findings=1; }
  done
  for folder in tests/*/; do
    folder=$(basename "$folder")
    [[ " ${layers[*]} cluster command consumer data faults fuzz support " == *" $folder "* ]] ||
      { echo "tests/$folder mirrors no folder of src" && findings=1; }
  done
}

# No compiler sees two types of one name in different folders, and the linker gives one the other's functions.
check_type_names() {
  # shellcheck disable=SC2016  # awk's own variables
  git ls-files -z '*.hpp' | xargs -0 awk '
    /^namespace .* \{$/ { space = $2 }
    /^(struct|class) [A-Za-z0-9]+( final)? (: .*)?\{/ {
      name = space "::" $2
      if (name in seen && seen[name] != FILENAME) { print name " is in " seen[name] " and " FILENAME; twice = 1 }
      seen[name] = FILENAME
    }
    END { exit twice }' || findings=1
}

check_style() {
  need_packages style
  say "clang-format"
  git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format-16 --dry-run --Werror || findings=1
  say "shellcheck"
  # Scripts in folders below tools/ are sourced, and are checked together with the script that sources them.
  shellcheck --external-sources --check-sourced .ci/run tools/*.sh || findings=1
  say "flake8"
  git ls-files -z '*.py' '*.pyi' python/scripts | xargs -0 /usr/bin/python3 -m flake8 --max-line-length 120 || findings=1
  say "Each folder of src includes only those before it, and tests mirrors them"
  check_folders
  say "No two types have one name"
  check_type_names
}

# From version 22 on, clang-tidy passes over the system's headers, and takes a third of the time.
check_code() {
  need_packages build library cluster tests python tidy sanitizers benchmark
  say "clang-tidy"
  configure build-lint -DGRAPHMILL_TESTS=ON -DGRAPHMILL_PYTHON=ON -DPython3_EXECUTABLE=/usr/bin/python3 \
    -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_COMPILER=clang++-22
  jq -r '.[] | select(.file | test("cmake_pch")) | "cd \(.directory) && \(.command)"' build-lint/compile_commands.json | sh -e
  sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build-lint/compile_commands.json | sort -u | grep -v cmake_pch | grep -E -e "$1" |
    xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy-22 -p build-lint --quiet --extra-arg=-Wno-unknown-warning-option 2>&1 |
    sed '/ warnings\? generated\.$/d' || findings=1
}

[[ ${1:-style} != style ]] || check_style
[[ ${1:-} == style ]] || check_code "${1:-.}"
((findings == 0))
say "No findings"
