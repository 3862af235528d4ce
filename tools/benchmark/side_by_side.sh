# Sourced by benchmark.sh: the tables that set graphmill beside an older version and other programs.
# shellcheck shell=bash

# By program and key: the seconds of each run, or "over", and the greatest RSS.
declare -A runs peaks

# once this|older KEY MEASURE...: adds a run. The older graphmill works in its own folder.
once() {
  local graphmill=$graphmill patience=0 repeats=1 entry="$1 $2" home=$PWD
  if [[ $1 == older ]]; then
    [[ -n $older && ${runs[$entry]:-} != over ]] || return 0
    graphmill=$older patience=${older_patience:-0}
    cd older || exit
  fi
  "${@:3}"
  cd "$home" || exit
  runs[$entry]+="$seconds "
  [[ -n $seconds ]] || runs[$entry]=over
  peaks[$entry]=$((mib > ${peaks[$entry]:-0} ? mib : ${peaks[$entry]:-0}))
}

# pair KEY MEASURE...: a run of each, in the order that `pass` gives. If they write KEY.tsv, the bytes must be the same;
# but the last digits of ranks depend on the version.
pair() {
  local order=(this older) program
  ((pass % 2 == 0)) || order=(older this)
  for program in "${order[@]}"; do
    ((pass > 0)) || runs[$program $1]='' peaks[$program $1]=0
    once "$program" "$@"
  done
  [[ ${runs[older $1]} != *' ' || $1 == pagerank || ! -f $1.tsv ]] || cmp "$1.tsv" "older/$1.tsv"
}

# in_passes COMMAND...: times that are compared are taken in turns, so that a slow minute falls on them all.
in_passes() {
  local pass
  for ((pass = 0; pass < repeats; ++pass)); do "$@"; done
}

both() { in_passes pair "$@"; }

# analyse ANALYSIS [OPTION]...: at 64M, without the time to write the rows.
analyse() { both "$1" measure "$but_rows" "$1" graph "${@:2}" -o "$1.tsv" --memory 64M; }

took() { [[ -z ${runs[$1]} ]] || xargs -n 1 <<<"${runs[$1]}" | median; }

# against LABEL KEY ["SECONDS [MIB]"]...: a row, with each other program's time, its ratio to ours and its peak.
against() {
  local ours other theirs peak others=()
  ours=$(took "this $2")
  for other in "$(took "older $2") ${peaks[older $2]}" "${@:3}"; do
    read -r theirs peak <<<"$other"
    case $other in
      '' | ' '*) others+=(-) ;;
      over*) others+=("over $older_patience") ;;
      *) others+=("$(figure "$theirs") ($(ratio "$theirs" "$ours")×)${peak:+, $peak MiB}") ;;
    esac
  done
  row "$1" "$(figure "$ours")" "${peaks[this $2]}" "${others[@]}"
}

# take_graph SHAPE SIZE [OPTION]...: imports it as `graph`, and sets `name`, `text` and `source`.
take_graph() {
  name=$* text=$(text_of "$@") source=5
  [[ $1 != rmat && $1 != uniform ]] || source=$(first_source "$text")
  both import measure_import "$text" graph 64M
  against "import, $name" import '' ''
  sizes+=("$(row "$name" "$("$graphmill" info graph --json | jq -r '"\(.nodes) | \(.edges)"')" \
    "$(figure "$(stat -c %s "$text") / 1e6")" "$(figure "$(jq '.peak_scratch_bytes / 1e6' stats.json)")" \
    "$(figure "$("$graphmill" info graph --json | jq '.bytes / .edges')")")")
  sync
}

round_pairs() {
  pair pagerank measure_round graph 64M
  [[ $1 != rmat ]] || pair direct measure_round graph 64M --direct-io
}

# peers_on rmat|uniform|web
peers_on() {
  take_graph "$1" "$scale"
  in_passes round_pairs "$1"
  analyse bfs --source "$source"
  analyse wcc
  reference "$text" pagerank "$rounds" bfs "$source" wcc 0
  gridgraph_prepare $((1 << scale)) "$1" "$scale"
  against "PageRank round, $name" pagerank "$(gridgraph_seconds pagerank "$rounds")" "$(reference_seconds pagerank)"
  against "BFS, $name" bfs "$(gridgraph_seconds bfs "$source")" "$(reference_seconds bfs)"
  against "WCC, $name" wcc "$(gridgraph_seconds wcc)" "$(reference_seconds wcc)"
}

peers_on_road() {
  # An older version may take hours here.
  local older_patience=40
  take_graph grid "$(side_at "$scale")" --weights --shuffle
  source=$(first_source "$text")
  older='' repeats=1 analyse bfs --source "$source"
  against "the first BFS, which derives a view" bfs '' ''
  analyse bfs --source "$source"
  analyse sssp --source "$source"
  reference "$text" bfs "$source" sssp "$source"
  against "BFS, $name" bfs '' "$(reference_seconds bfs)"
  against "SSSP, $name" sssp '' "$(reference_seconds sssp)"
}

part_peers() {
  local sizes=() name text source
  heading "at 64M" seconds "peak MiB" "older graphmill" GridGraph "reference, in RAM"
  peers_on rmat
  against "PageRank round with \`--direct-io\`, $name" direct '' ''
  peers_on web
  analyse pagerank
  against "PageRank to 1e-8, $name" pagerank '' ''
  analyse scc
  against "SCC, $name" scc '' ''
  peers_on_road
  take_graph groups $((scale - 2))
  analyse kcore
  against "\`kcore\`, $name" kcore '' ''
  take_graph rmat $((scale - 2))
  analyse cdlp
  against "\`cdlp\`, $name" cdlp '' ''
  both export measure "$whole_run" export graph -o edges.zst --memory 64M
  against "\`export\` to \`.zst\`, $name" export '' ''
  rm -rf peer.* {.,older}/{graph,edges.zst,*.tsv}
  heading graph nodes edges "text, MB" "import's scratch, MB" "stored bytes an edge"
  printf '%s\n' "${sizes[@]}"
}

import_pairs() {
  pair plain measure_import "$text" graph 64M
  pair parts measure_import "$text.parts" graph 64M
  pair names measure_import "$text" graph 64M --ids string
  pair dense measure_import "$(text_of uniform "$size")" graph 32M
  pair sparse measure_import "$(text_of uniform "$size" --sparse)" graph 32M
}

part_imports() {
  local size=$((scale - 2)) text
  text=$(text_of rmat "$size")
  if [[ ! -d $text.parts ]]; then
    mkdir "$text.parts"
    # shellcheck disable=SC2016  # the variable is split's
    split -n l/8 --filter 'gzip -1 >"$FILE.gz"' "$text" "$text.parts/"
  fi
  in_passes import_pairs
  heading import seconds "peak MiB" "older graphmill"
  against "rmat $size at 64M" plain
  against "the same in 8 gzip parts" parts
  against "the same as names" names
  against "uniform $size at 32M" dense
  against "the same with sparse 64-bit ids" sparse
  rm -rf {.,older}/graph
}
