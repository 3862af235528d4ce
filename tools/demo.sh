#!/bin/bash
# tools/demo.sh [EDGE_LIST]: builds graphmill, then imports and ranks a graph in 32 MiB of memory.
# Without an argument it generates one of 16 million edges. MEMORY=1G sets another cap.
set -euo pipefail
# shellcheck source=tools/common.sh
source "$(dirname "$0")/common.sh"

if (($# > 1)) || [[ $# == 1 && ! -e $1 ]]; then
  echo "usage: $0 [EDGE_LIST], where EDGE_LIST is a file that exists" >&2
  exit 2
fi

say "Building build/graphmill"
build_release graphmill_command

work=$(mktemp -d "${TMPDIR:-$root/build}/demo-XXXXXX")
trap 'rm -rf "$work"' EXIT
memory=${MEMORY:-32M}
graphmill() { "$root/build/graphmill" --memory "$memory" "$@"; }
peak() { awk -F '[:,]' '/"peak_rss_bytes"/ { printf "%.1f MiB", $2 / 2^20 }' "$1"; }

input=${1:-$work/edges.txt}
if (($# == 0)); then
  say "Generating a graph"
  graphmill generate rmat 20 -o "$input"
fi

say "Importing $(du -shL --apparent-size -- "$input" | cut -f 1) of input with --memory $memory"
graphmill import -o "$work/graph" --stats "$work/import.json" -- "$input"
graphmill info "$work/graph" | grep -E '^(nodes|edges|bytes) '

say "The ten highest ranks"
graphmill pagerank "$work/graph" --top 10 --stats "$work/pagerank.json"

say "Peak memory: $(peak "$work/import.json") to import and $(peak "$work/pagerank.json") to rank, under a cap of $memory"
