# Sourced by benchmark.sh: one function for each table of graphmill alone.
# shellcheck shell=bash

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
  need uniform uniform $((scale - 2))
  [[ -z $older ]] || (cd older && graphmill=$older need uniform uniform $((scale - 2)))
  spilled() { [[ ! -d $1/uniform ]] || jq '.rounds[-1].spilled_bytes / 1e6' "$1/stats.json"; }
  heading "PageRank on uniform $((scale - 2)) at 256M" "spilled MB a round" "older graphmill"
  for threads in 1 4 16 64; do
    repeats=1 both pagerank measure_round uniform 256M --threads "$threads" --top 1
    row "\`--threads $threads\`" "$(figure "$(spilled .)")" "$(figure "$(spilled older)")"
  done
  [[ -z $plot ]] || awk -v graph="rmat $scale" -f "$root/tools/benchmark/plot.awk" caps.points >"$plot"
}

part_shapes() {
  local links=$((1000000 >> (24 - scale > 0 ? 24 - scale : 0)))
  shown() { row "$1" "$(figure "$seconds")" "$mib"; }
  heading "whole run" seconds "peak MiB"

  shuf -i "1-$links" --random-source <(generate uniform "$scale" --binary || true) | awk 'NR > 1 { print last, $1 } { last = $1 }' >shape.txt
  repeats=1 measure_import shape.txt shape 32M
  measure "$whole_run" bfs shape --source "$(first_source shape.txt)" -o bfs.tsv --memory 64M
  shown "bfs along a shuffled chain of $links, at 64M"
  for analysis in wcc scc kcore msf; do
    measure "$whole_run" "$analysis" shape -o result.tsv --memory 64M
    shown "$analysis of that chain"
  done

  seq $((20 * links)) | awk '{ print 0, $1; print $1, 0 }' >shape.txt
  measure_import shape.txt shape 32M
  shown "import of a star with $((20 * links)) leaves, both ways, at 32M"
  measure "$whole_run" pagerank shape --iterations "$rounds" -o result.tsv --memory 32M
  shown "$rounds rounds of pagerank on it"

  printf '1 2\n2 3\n3 1\n3 4\n' >shape.txt
  measure "$whole_run" pagerank shape.txt -o result.tsv
  shown "pagerank of a text file of four edges"
  rm -rf shape shape.txt
}

# cliff ANALYSIS [OPTION]...: sets `cell` to the seconds at 32M, and their ratio to those at 2G.
cliff() {
  local roomy
  repeats=1 measure "$but_views" "$@" -o roomy.tsv --memory 2G
  roomy=$seconds
  repeats=1 measure "$but_views" "$@" -o result.tsv --memory 32M
  cmp roomy.tsv result.tsv
  cell="$(figure "$seconds") ($(ratio "$seconds" "$roomy")×)"
}

# cliffs_at SIZE ANALYSIS...: a table of these analyses on each shape. The grids are of `grid_size`, if that is set.
cliffs_at() {
  local size=$1 analyses=("${@:2}") side source target words cell shape analysis
  local -A cells
  side=$(side_at "${grid_size:-$size}")
  local shapes=("rmat $size" "uniform $size" "web $size" "web $size --shuffle" "groups $size" "grid $side" "grid $side --shuffle")
  for shape in "${shapes[@]}"; do
    # shellcheck disable=SC2086  # a shape is several words
    generate $shape --weights | awk '!/^#/ { print $0 "\t" $3 }' |
      "$graphmill" import - -o shape --force --time-column 4 --quiet ${bipartite:+--bipartite}
    if [[ ${analyses[*]} == *--source* ]]; then
      source=$("$graphmill" degree shape --top 1 --quiet | awk 'END { print $1 }')
      target=$("$graphmill" bfs shape --source "$source" --top 1 --quiet | awk 'END { print $1 }')
    fi
    for analysis in "${analyses[@]}"; do
      read -ra words <<<"$analysis"
      [[ $analysis != *--target ]] || words+=("$target" --source)
      [[ ${words[-1]} != --source ]] || words+=("$source")
      cliff "${words[0]}" shape "${words[@]:1}"
      cells[$analysis]+="$cell | "
    done
  done
  heading "seconds at 32M (and against 2G)" "${shapes[@]}"
  for analysis in "${analyses[@]}"; do echo "| \`${analysis% --source}\` | ${cells[$analysis]% }"; done
  rm -rf shape
}

# The caps between, where part of a graph fits, for the searches that depend most on that.
caps_between() {
  local caps=(32M 64M 96M 128M 192M 256M 2G) analysis memory figures
  need scattered grid "$(side_at $((scale - 2)))" --weights --shuffle
  heading "seconds on the shuffled grid" "${caps[@]}"
  for analysis in bfs sssp; do
    figures=()
    for memory in "${caps[@]}"; do
      measure "$but_views" "$analysis" scattered --source 0 -o result.tsv --memory "$memory"
      figures+=("$(figure "$seconds")")
    done
    row "\`$analysis\`" "${figures[@]}"
  done
  rm -rf scattered
}

part_cliffs() {
  caps_between
  cliffs_at $((scale - 2)) "bfs --source" "bfs --parents --source" "sssp --source" "sssp --target" "reach --source" \
    "pagerank --iterations 5" degree wcc scc "cdlp --iterations 3" kcore triangles lcc msf "diameter --max-searches 3" mis \
    leiden "betweenness --source" "maxflow --target"
  bipartite=yes cliffs_at $((scale - 2)) matching
  # These have as many rounds as the graph is wide. More registers only repeat the pass.
  grid_size=$((scale > 10 ? scale - 6 : 4)) cliffs_at $((scale - 2)) "harmonic --registers 64" "closeness --registers 64"
}
