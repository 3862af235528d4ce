#!/bin/bash
# tools/check_compiler.sh: checks that the library and the command compile, without a warning, with conda-forge's current
# GCC and fmt. Nothing is linked or run, so no code is generated, and it takes a fraction of a build's time.
# Each file is compiled by itself, so a missing include cannot hide behind a neighbour's, as it can in a unity build.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

need_packages build library benchmark
need_conda compiler || exit $skipped
compiler=$conda/compiler/bin/g++
"$compiler" --version | sed -n 1p

# The other libraries' headers are the system's, and come last.
build=$root/build-compiler
compiler="$compiler -isystem $conda/compiler/include -idirafter /usr/include"
configure "$build" -DGRAPHMILL_WERROR=ON -DCMAKE_BUILD_TYPE=Debug -DGRAPHMILL_UNITY= -DCMAKE_CXX_FLAGS_DEBUG= \
  -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON
cp "$root/cmake/precompiled.hpp" "$build"
# GCC passes over a header that was compiled for other instructions.
mapfile -t instructions < <(grep -Eo ' -m[a-z]+' "$build/compile_commands.json" | tr -d ' ' | sort -u)
$compiler -std=c++20 -fPIC -ffp-contract=off "${instructions[@]}" -DFMT_SHARED -w "$build/precompiled.hpp"
# shellcheck disable=SC2016  # jq's own variables
jq -r --arg compiler "$compiler -fsyntax-only -include $build/precompiled.hpp" \
  '.[].command | sub("^[^ ]+"; $compiler)' "$build/compile_commands.json" | xargs -d '\n' -n 1 -P "$(nproc)" sh -c
say "It compiles"
