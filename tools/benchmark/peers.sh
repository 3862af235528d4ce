# Sourced by benchmark.sh: times of other programs' kernels. Each function prints nothing if its program was not given.
# shellcheck shell=bash

# reference GRAPH KERNEL ARGUMENT...: checks each KERNEL.tsv, and leaves its times for reference_seconds.
reference() {
  local words=("$1.txt")
  shift
  while (($# > 0)); do
    for ((run = 0; run < repeats; ++run)); do words+=("$1" "$2" "$1.tsv"); done
    shift 2
  done
  "$build/graphmill_reference" "${words[@]}" >reference.times
}
reference_seconds() { awk -v kernel="$1" '$1 == kernel { print $2 }' reference.times | median; }

# gridgraph_prepare IDS ARGUMENT...: 16 partitions of the generated graph.
gridgraph_prepare() {
  [[ -n $gridgraph ]] || return 0
  rm -rf peer.grid
  generate "${@:2}" --binary >peer.bin
  "$gridgraph/bin/preprocess" -i peer.bin -o peer.grid -v "$1" -p 16 -t 0 >/dev/null
  rm peer.bin
  sync
}

# gridgraph_seconds PROGRAM [ARGUMENT]: with a budget of 1 GB.
gridgraph_seconds() {
  [[ -n $gridgraph ]] || return 0
  local divisor=1
  [[ $1 != pagerank ]] || divisor=$rounds
  for ((run = 0; run < repeats; ++run)); do
    "$gridgraph/bin/$1" peer.grid "${@:2}" 1 | awk -v divisor="$divisor" 'END { print $(NF - 1) / divisor }'
  done | median
}

# gap_prepare GRAPH [CONVERTER OPTION]...: writes peer.sg; with -w, peer.wsg.
gap_prepare() {
  [[ -n $gap ]] || return 0
  if [[ ${2:-} == -w ]]; then
    grep -v '^#' "$1.txt" >peer.wel
    "$gap/converter" -f peer.wel -wb peer.wsg >/dev/null
  else
    grep -v '^#' "$1.txt" | cut -f 1,2 >peer.el
    "$gap/converter" -f peer.el "${@:2}" -b peer.sg >/dev/null
  fi
  rm -f peer.el peer.wel
  sync
}

# gap_seconds PROGRAM [OPTION]...
gap_seconds() {
  [[ -n $gap ]] || return 0
  local file=peer.sg divisor=1
  [[ $1 != sssp ]] || file=peer.wsg
  [[ $1 != pr ]] || divisor=$rounds
  "$gap/$1" -f "$file" -n "$repeats" "${@:2}" | awk -v divisor="$divisor" '/^Trial Time/ { print $3 / divisor }' | median
}
