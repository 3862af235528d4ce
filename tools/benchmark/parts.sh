# Sourced by benchmark.sh: one function for each table.
# shellcheck shell=bash

declare -A took peak
keep() { took[$1]=$seconds peak[$1]=$mib; }

# against LABEL KERNEL GRIDGRAPH GAP
against() {
  local ours=${took[$2]}
  beside() { if [[ -z $1 ]]; then echo -; else echo "$(figure "$1") ($(ratio "$1" "$ours")×)"; fi; }
  row "$1" "$(figure "$ours")" "${peak[$2]}" "$(beside "$3")" "$(beside "$4")" "$(beside "$(reference_seconds "$2")")"
}

# peers_on_random_graph rmat|uniform
peers_on_random_graph() {
  local graph=$1 source scratch
  generate "$graph" "$scale" >"$graph.txt"
  source=$(first_source "$graph.txt")
  measure_import "$graph" 64M
  keep load
  scratch=$(jq .peak_scratch_bytes stats.json)
  sizes+=("$(row "$graph $scale" "$("$graphmill" info "$graph" --json | jq -r '"\(.nodes) | \(.edges)"')" \
    "$(figure "$(stat -c %s "$graph.txt") / 1e6")" "$(figure "$scratch / 1e6")" \
    "$(figure "$("$graphmill" info "$graph" --json | jq '.bytes / .edges')")")")
  measure_round "$graph" 64M
  keep pagerank
  measure "$all_rounds" bfs "$graph" --source "$source" -o bfs.tsv --memory 64M
  keep bfs
  measure "\$wall - .seconds.write" wcc "$graph" -o wcc.tsv --memory 64M
  keep wcc
  reference "$graph" pagerank "$rounds" bfs "$source" wcc 0
  gridgraph_prepare $((1 << scale)) "$graph" "$scale"
  gap_prepare "$graph"
  rm "$graph.txt"
  against "import, $graph $scale" load '' ''
  against "PageRank round, $graph $scale" pagerank "$(gridgraph_seconds pagerank "$rounds")" "$(gap_seconds pr -i "$rounds" -t 0)"
  against "BFS, $graph $scale" bfs "$(gridgraph_seconds bfs "$source")" "$(gap_seconds bfs -r "$source")"
  against "WCC, $graph $scale" wcc "$(gridgraph_seconds wcc)" "$(gap_seconds cc)"
}

peers_on_grid() {
  local side=$((2000 >> (24 - (scale < 24 ? scale : 24)) / 2))
  generate grid "$side" --weights >grid.txt
  repeats=1 measure_import grid 64M
  measure "$all_rounds" bfs grid --source 0 -o bfs.tsv --memory 64M
  keep bfs
  measure "$all_rounds" sssp grid --source 0 -o sssp.tsv --memory 64M
  keep sssp
  reference grid bfs 0 sssp 0
  gridgraph_prepare $((side * side)) grid "$side"
  gap_prepare grid
  gap_prepare grid -w
  against "BFS, grid $side" bfs "$(repeats=1 gridgraph_seconds bfs 0)" "$(gap_seconds bfs -r 0)"
  against "SSSP, grid $side" sssp '' "$(gap_seconds sssp -r 0 -d 256)"
}

part_peers() {
  local sizes=()
  heading "at 64M" seconds "peak MiB" GridGraph "GAP, in RAM" "reference, in RAM"
  peers_on_random_graph rmat
  peers_on_random_graph uniform
  peers_on_grid
  rm -rf peer.* uniform grid grid.txt
  heading graph nodes edges "text, MB" "import's scratch, MB" "stored bytes an edge"
  printf '%s\n' "${sizes[@]}"
}

part_caps() {
  need rmat rmat "$scale"
  heading "PageRank on rmat $scale" "seconds a round" "peak MiB" "spilled MB a round" "seconds to write the rows"
  : >caps.points
  for way in 32M 64M 128M 256M 512M 1G 2G "64M --threads 1" "64M --direct-io"; do
    # shellcheck disable=SC2086  # a way is several words
    measure_round rmat $way
    [[ -f first.tsv ]] || cp pagerank.tsv first.tsv
    cmp first.tsv pagerank.tsv
    row "\`--memory $way\`" "$(figure "$seconds")" "$mib" "$(figure "$(jq '.rounds[-1].spilled_bytes / 1e6' stats.json)")" \
      "$(figure "$(jq .seconds.write stats.json)")"
    [[ $way == *' '* ]] || echo "$way $seconds" >>caps.points
  done
  rm first.tsv
  [[ -z $plot ]] || awk -v graph="rmat $scale" -f "$root/tools/benchmark/plot.awk" caps.points >"$plot"
}

part_shapes() {
  local links=$((1000000 >> (24 - scale > 0 ? 24 - scale : 0))) small=$((scale - 2))
  shown() { row "$1" "$(figure "$seconds")" "$mib"; }
  heading "whole run" seconds "peak MiB"

  shuf -i "1-$links" --random-source <(generate uniform "$scale" --binary || true) | awk 'NR > 1 { print last, $1 } { last = $1 }' >shape.txt
  repeats=1 measure_import shape 32M
  measure "$whole_run" bfs shape --source "$(first_source shape.txt)" -o bfs.tsv --memory 64M
  shown "bfs along a shuffled chain of $links, at 64M"
  for analysis in wcc scc kcore msf; do
    measure "$whole_run" "$analysis" shape -o result.tsv --memory 64M
    shown "$analysis of that chain"
  done

  seq $((20 * links)) | awk '{ print 0, $1; print $1, 0 }' >shape.txt
  measure_import shape 32M
  shown "import of a star with $((20 * links)) leaves, both ways, at 32M"
  measure "$whole_run" pagerank shape --iterations "$rounds" -o result.tsv --memory 32M
  shown "$rounds rounds of pagerank on it"

  generate uniform "$small" >shape.txt
  measure_import shape 32M
  shown "import of uniform $small at 32M"
  generate uniform "$small" --sparse >shape.txt
  measure_import shape 32M
  shown "the same with sparse 64-bit ids"
  measure_import shape 32M --ids string
  shown "the same as names"

  printf '1 2\n2 3\n3 1\n3 4\n' >shape.txt
  measure "$whole_run" pagerank shape.txt -o result.tsv
  shown "pagerank of a text file of four edges"
  rm -rf shape shape.txt
}

part_analyses() {
  local size=$((scale - 1)) source words peer
  generate uniform "$size" --weights | awk '!/^#/ { print $0 "\t" NR % 1000 }' >timed.txt
  cut -f 1-3 timed.txt >all.txt
  source=$(first_source all.txt)
  repeats=1 measure_import all 32M
  repeats=1 measure_import timed 32M --time-column 4
  gap_prepare all -w
  gap_prepare all
  declare -A gap_took=([bfs]=$(gap_seconds bfs -r "$source") [sssp]=$(gap_seconds sssp -r "$source" -d 32) [wcc]=$(gap_seconds cc))
  gap_prepare all -s
  gap_took[triangles]=$(gap_seconds tc)
  heading "whole run on uniform $size" "seconds at 32M" "peak MiB" "seconds at 2G" "GAP's kernel, in RAM"
  for analysis in "bfs all --source $source" "sssp all --source $source" "pagerank all" "degree all" "wcc all" "scc all" \
    "cdlp all" "kcore all" "triangles all" "lcc all" "msf all" "diameter all --max-searches 8" "reach timed --source $source"; do
    read -ra words <<<"$analysis"
    # The first run derives any view that the analysis needs.
    repeats=1 measure "$whole_run" "${words[@]}" -o roomy.tsv --memory 2G
    repeats=1 measure "$whole_run" "${words[@]}" -o roomy.tsv --memory 2G
    keep roomy
    repeats=1 measure "$whole_run" "${words[@]}" -o result.tsv --memory 32M
    cmp roomy.tsv result.tsv
    peer=${gap_took[${words[0]}]:-}
    row "${words[0]}" "$(figure "$seconds")" "$mib" "$(figure "${took[roomy]}")" "$(figure "$peer")"
  done
  rm -rf all timed ./*.txt peer.*
}

part_growth() {
  local graph memory
  need rmat rmat "$scale"
  need larger rmat $((scale + 2))
  heading "PageRank round" seconds "ns an edge"
  for way in "rmat 64M $scale" "larger 256M $((scale + 2))" "larger 64M $((scale + 2))"; do
    read -r graph memory size <<<"$way"
    measure_round "$graph" "$memory" --top 1
    row "rmat $size at $memory" "$(figure "$seconds")" "$(figure "$seconds * 1e9 / $(jq '.rounds[0].messages' stats.json)")"
  done
  rm -rf larger
}
