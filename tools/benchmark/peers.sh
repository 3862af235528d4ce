# Sourced by benchmark.sh: times of other programs' kernels. Each function prints nothing if its program was not given.
# shellcheck shell=bash

# reference TEXT KERNEL ARGUMENT...: checks each KERNEL.tsv, and leaves its times for reference_seconds.
reference() {
  local words=("$1")
  shift
  : >reference.times
  [[ -n $with_reference ]] || return 0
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

# gap_prepare TEXT: converts it once, beside the text, for gap_seconds.
gap_prepare() {
  [[ -n $gap ]] || return 0
  local edges=peer.el options=(-b)
  gap_graph=${1%.txt}.sg
  [[ $1 != *--weights* ]] || edges=peer.wel options=(-wb) gap_graph=${1%.txt}.wsg
  [[ ! -f $gap_graph ]] || return 0
  grep -v '^#' "$1" >"$edges"
  "$gap/converter" -f "$edges" "${options[@]}" "$gap_graph" >/dev/null
  if [[ $edges == peer.wel ]]; then
    cut -f 1,2 peer.wel >peer.el
    "$gap/converter" -f peer.el -b "${1%.txt}.sg" >/dev/null
  fi
  rm -f peer.el peer.wel
  sync
}

# gap_seconds PROGRAM [OPTION]...: with -i, those of one round. Then its peak in MiB.
gap_seconds() {
  [[ -n $gap ]] || return 0
  local file=${gap_graph%.*}.sg divisor=1
  [[ $1 != sssp ]] || file=$gap_graph
  [[ ${2:-} != -i ]] || divisor=$3
  env time -f %M -o rss "$gap/$1" -f "$file" -n "$repeats" "${@:2}" >gap.log
  echo "$(awk -v divisor="$divisor" '/^Trial Time/ { print $3 / divisor }' gap.log | median) $(($(<rss) / 1024))"
}
