# Sourced by benchmark.sh: the tables that set graphmill beside an older version and other programs.
# shellcheck shell=bash

declare -A took peak older_took

# both KEY MEASURE...: measures this graphmill, and then the older one in its own folder. If they write KEY.tsv, the
# bytes must be the same; but the last digits of ranks depend on the version.
both() {
  "${@:2}"
  took[$1]=$seconds peak[$1]=$mib older_took[$1]=''
  [[ -n $older ]] || return 0
  cd older || exit
  graphmill=$older patience=${older_patience:-0} "${@:2}"
  cd ..
  older_took[$1]=${seconds:-over}
  [[ -z $seconds || $1 == pagerank || ! -f $1.tsv ]] || cmp "$1.tsv" "older/$1.tsv"
}

# analyse ANALYSIS [OPTION]...: at 64M, without the time to write the rows.
analyse() { both "$1" measure "$but_rows" "$1" graph "${@:2}" -o "$1.tsv" --memory 64M; }

# against LABEL KEY [SECONDS]...: a row, with each other program's time and its ratio to ours.
against() {
  local ours=${took[$2]} theirs others=()
  for theirs in "${older_took[$2]}" "${@:3}"; do
    case $theirs in
      '') others+=(-) ;;
      over) others+=("over $older_patience") ;;
      *) others+=("$(figure "$theirs") ($(ratio "$theirs" "$ours")×)") ;;
    esac
  done
  row "$1" "$(figure "$ours")" "${peak[$2]}" "${others[@]}"
}

# take_graph SHAPE SIZE [OPTION]...: imports it as `graph`, and sets `name`, `text` and `source`.
take_graph() {
  name=$* text=$(text_of "$@") source=5
  [[ $1 != rmat && $1 != uniform ]] || source=$(first_source "$text")
  both import measure_import "$text" graph 64M
  against "import, $name" import '' '' ''
  sizes+=("$(row "$name" "$("$graphmill" info graph --json | jq -r '"\(.nodes) | \(.edges)"')" \
    "$(figure "$(stat -c %s "$text") / 1e6")" "$(figure "$(jq '.peak_scratch_bytes / 1e6' stats.json)")" \
    "$(figure "$("$graphmill" info graph --json | jq '.bytes / .edges')")")")
  sync
}

# peers_on rmat|uniform|web
peers_on() {
  take_graph "$1" "$scale"
  both pagerank measure_round graph 64M
  analyse bfs --source "$source"
  analyse wcc
  reference "$text" pagerank "$rounds" bfs "$source" wcc 0
  gridgraph_prepare $((1 << scale)) "$1" "$scale"
  gap_prepare "$text"
  against "PageRank round, $name" pagerank "$(gap_seconds pr_spmv -i "$rounds" -t 0)" "$(gridgraph_seconds pagerank "$rounds")" \
    "$(reference_seconds pagerank)"
  against "BFS, $name" bfs "$(gap_seconds bfs -r "$source")" "$(gridgraph_seconds bfs "$source")" "$(reference_seconds bfs)"
  against "WCC, $name" wcc "$(gap_seconds cc)" "$(gridgraph_seconds wcc)" "$(reference_seconds wcc)"
}

peers_on_road() {
  # An older version may take hours here.
  local older_patience=40
  take_graph grid "$(side_at "$scale")" --weights --shuffle
  source=$(first_source "$text")
  older='' repeats=1 analyse bfs --source "$source"
  against "the first BFS, which derives a view" bfs '' '' ''
  analyse bfs --source "$source"
  analyse sssp --source "$source"
  reference "$text" bfs "$source" sssp "$source"
  gap_prepare "$text"
  against "BFS, $name" bfs "$(gap_seconds bfs -r "$source")" '' "$(reference_seconds bfs)"
  against "SSSP, $name" sssp "$(gap_seconds sssp -r "$source" -d 256)" '' "$(reference_seconds sssp)"
}

part_peers() {
  local sizes=() name text source
  heading "at 64M" seconds "peak MiB" "older graphmill" "GAP, in RAM" GridGraph "reference, in RAM"
  peers_on rmat
  both pagerank measure_round graph 64M --direct-io
  against "PageRank round with \`--direct-io\`, $name" pagerank '' '' ''
  peers_on web
  analyse pagerank
  against "PageRank to 1e-8, $name" pagerank "$(gap_seconds pr -t 1e-8 -i 200)" '' ''
  analyse scc
  against "SCC, $name" scc '' '' ''
  peers_on_road
  take_graph groups $((scale - 2))
  analyse kcore
  against "\`kcore\`, $name" kcore '' '' ''
  take_graph rmat $((scale - 2))
  analyse cdlp
  against "\`cdlp\`, $name" cdlp '' '' ''
  both export measure "$whole_run" export graph -o edges.zst --memory 64M
  against "\`export\` to \`.zst\`, $name" export '' '' ''
  rm -rf peer.* {.,older}/{graph,edges.zst,*.tsv}
  heading graph nodes edges "text, MB" "import's scratch, MB" "stored bytes an edge"
  printf '%s\n' "${sizes[@]}"
}

part_imports() {
  local size=$((scale - 2)) text
  timed_import() { both import measure_import "$2" graph "${@:3}" && against "$1" import; }
  heading import seconds "peak MiB" "older graphmill"
  text=$(text_of rmat "$size")
  if [[ ! -d $text.parts ]]; then
    mkdir "$text.parts"
    # shellcheck disable=SC2016  # the variable is split's
    split -n l/8 --filter 'gzip -1 >"$FILE.gz"' "$text" "$text.parts/"
  fi
  timed_import "rmat $size at 64M" "$text" 64M
  timed_import "the same in 8 gzip parts" "$text.parts" 64M
  timed_import "the same as names" "$text" 64M --ids string
  timed_import "uniform $size at 32M" "$(text_of uniform "$size")" 32M
  timed_import "the same with sparse 64-bit ids" "$(text_of uniform "$size" --sparse)" 32M
  rm -rf {.,older}/graph
}
