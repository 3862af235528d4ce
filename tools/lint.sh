#!/bin/bash
# tools/lint.sh [PATTERN]: checks layout, scripts and the direction of includes, then runs clang-tidy.
# clang-tidy reads a folder at a time, which saves parsing the same headers for each file. PATTERN picks among
# the folders and lone files: src_io, tests_, stxxl.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

need_packages build library tests lint

say "clang-format"
git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format-16 --dry-run --Werror

say "shellcheck"
# Scripts in folders below tools/ are sourced, and are checked together with the script that sources them.
shellcheck --external-sources --check-sourced .ci/run tools/*.sh

say "Each folder includes only those before it"
layers=(io sort formats output store import engine results passes analyses report)
for ((i = 0; i + 1 < ${#layers[@]}; i++)); do
  later=$(IFS='|' && echo "${layers[*]:i+1}")
  if grep -rnE "^#include \"($later)/" "src/${layers[i]}"; then exit 1; fi
done

say "clang-tidy"
configure build-lint -DGRAPHMILL_TESTS=ON -DCMAKE_BUILD_TYPE=Debug
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build-lint/compile_commands.json | sort -u | grep -e "${1:-.}" |
  xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy-16 -p build-lint --quiet --extra-arg=-Wno-unknown-warning-option 2>&1 |
  sed '/ warnings\? generated\.$/d'
say "No findings"
