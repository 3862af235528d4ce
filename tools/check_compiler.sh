#!/bin/bash
# tools/check_compiler.sh: checks that the library and the command compile, without a warning, with conda-forge's current
# GCC and fmt. Nothing is linked or run, so no code is generated, and it takes a fraction of a build's time.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

need_packages build library benchmark
need_conda compiler || exit 0
compiler=$conda/compiler/bin/g++
"$compiler" --version | sed -n 1p

# The other libraries' headers are the system's, and come last.
configure "$root/build-compiler" -DGRAPHMILL_WERROR=ON -DCMAKE_BUILD_TYPE=Debug
# shellcheck disable=SC2016  # jq's own variables
jq -r --arg compiler "$compiler -fsyntax-only -isystem $conda/compiler/include -idirafter /usr/include" \
  '.[].command | sub("^[^ ]+"; $compiler)' "$root/build-compiler/compile_commands.json" |
  xargs -d '\n' -n 1 -P "$(nproc)" sh -c
say "It compiles"
