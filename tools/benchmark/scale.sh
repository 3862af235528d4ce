# Sourced by benchmark.sh: how graphmill does as graphs outgrow its memory, and what it asks of the disk and the cores.
# shellcheck shell=bash

# hub_of GRAPH: the node with the most arcs out.
hub_of() { "$graphmill" degree "$1" --top 1 --by out --quiet | awk 'END { print $1 }'; }

# time_main MEMORY SHAPE SIZE [OPTION]...: appends to `times` the seconds of each of `main_works`, with all rows written.
readonly main_works=(import "pagerank --iterations 2" bfs sssp wcc degree)
time_main() {
  local memory=$1 work words hub
  for work in "${main_works[@]}"; do
    read -ra words <<<"$work"
    case $work in
      import) repeats=1 measure_import - graph "$memory" < <(generate "${@:2}" --weights) && hub=$(hub_of graph) ;;
      bfs | sssp) measure "$whole_run" "$work" graph --source "$hub" -o result.tsv.zst --memory "$memory" ;;
      *) measure "$whole_run" "${words[0]}" graph "${words[@]:1}" -o result.tsv.zst --memory "$memory" ;;
    esac
    times+=("$seconds")
  done
  rm -rf graph result.tsv.zst
}

# growth_cell BEFORE AFTER
growth_cell() { echo "$(figure "$1") to $(figure "$2") ($(ratio "$2" "$1")×)"; }

# grow MEMORY SHAPE SIZE LARGER_SIZE [OPTION]...
grow() {
  local times=() figures=() count=${#main_works[@]} i
  time_main "$1" "$2" "$3" "${@:5}"
  time_main "$1" "$2" "$4" "${@:5}"
  for ((i = 0; i < count; ++i)); do figures+=("$(growth_cell "${times[i]}" "${times[i + count]}")"); done
  row "$2 $3 to $4, at $1" "${figures[@]}"
}

# for_each_other FUNCTION: calls it with each of the analyses that `main_works` leaves out, and its options for `graph`.
for_each_other() {
  local hub target words
  hub=$(hub_of graph)
  target=$("$graphmill" bfs graph --source "$hub" --top 1 --quiet | awk 'END { print $1 }')
  while read -ra words -u 3; do "$1" "${words[@]}"; done 3<<END
reach --source $hub
diameter --max-searches 2
toposort --condense
betweenness --source $hub
harmonic --registers 16
hits --iterations 2
kcore
scc
leiden
cdlp --iterations 2
triangles
bridges
maxflow --source $hub --target $target
msf
mis
cover
walks --per-node 1 --length 4
partition --parts 4
similar --per-node 2
END
}

# take_timed SHAPE SIZE [OPTION]...: imports it as `graph`, with weights and times.
take_timed() {
  generate "$@" --weights | awk '!/^#/ { print $0 "\t" $3 }' | "$graphmill" import - -o graph --force --time-column 4 --quiet
}

grow_others() {
  local -A smaller
  time_other() { measure "$whole_run" "$1" graph "${@:2}" -o result.tsv.zst --memory 32M; }
  note_smaller() { time_other "$@" && smaller[$1]=$seconds; }
  show_larger() { time_other "$@" && row "\`$1\`" "$(growth_cell "${smaller[$1]}" "$seconds")" "$mib"; }
  heading "at 32M" "seconds, uniform $((scale - 2)) to $scale" "peak MiB"
  take_timed uniform $((scale - 2)) --edge-factor 2
  for_each_other note_smaller
  take_timed uniform "$scale" --edge-factor 2
  for_each_other show_larger
  rm -rf graph result.tsv.zst
}

part_growth() {
  local memory side
  side=$(side_at "$scale")
  heading "seconds, for 16 times the graph" "${main_works[@]}"
  for memory in 32M 64M; do
    grow "$memory" uniform "$scale" $((scale + 4)) --edge-factor 2
    grow "$memory" rmat $((scale - 2)) $((scale + 2))
    grow "$memory" web $((scale - 2)) $((scale + 2))
    grow "$memory" grid "$side" $((4 * side))
  done
  grow_others
}

# A spinning disk streams 200 MB a second, and takes 8 ms for a seek.
part_seeks() {
  local size=$((scale + 2))
  modelled() {
    local streamed seeks
    repeats=1 measure '(.bytes_read + .bytes_written) / 200e6' "$@" --memory 256M --direct-io
    streamed=$seconds seeks=$(jq .seeks stats.json)
    row "\`$1\`" "$(figure "$streamed * 200e6 / 1024 / ($seeks + 1)")" "$(figure "$streamed + $seeks * 0.008")" "$(figure "$streamed")"
  }
  heading "uniform $size at 256M" "KiB a seek" "seconds on a spinning disk" "if streamed"
  generate uniform "$size" --edge-factor 2 --binary >edges.bin
  modelled import edges.bin --format binary -o graph --force
  modelled pagerank graph --iterations 2 --top 1 -o result.tsv
  modelled bfs graph --source "$(hub_of graph)" --top 1 -o result.tsv
  modelled wcc graph --top 1 -o result.tsv
  rm -rf edges.bin graph result.tsv
}

part_cores() {
  local size=$((scale - 1)) text
  busy() {
    local figures=() output
    for output in result.tsv.zst result.parquet; do
      measure "$busy_cores" "$1" graph "${@:2}" -o "$output" --memory 256M
      figures+=("$(figure "$seconds")")
    done
    row "\`$1\`" "${figures[@]}"
  }
  heading "CPU time over elapsed, web $size at 256M" "to .tsv.zst" "to Parquet"
  text=$(text_of web "$size")
  measure "$busy_cores" import "$text" -o graph --force --memory 256M
  row "\`import\`" "$(figure "$seconds")" ''
  busy pagerank --iterations 3
  busy bfs --source 5
  for analysis in wcc degree scc kcore; do busy "$analysis"; done
  rm -rf graph result.*
}

# past_memory MEMORY DIRECTION ITERATIONS SHAPE SCALE [OPTION]...: without ITERATIONS, PageRank converges.
past_memory() {
  local memory=$1 direction=$2 iterations=$3 shape=("${@:4}") source before=ranks.tsv.zst
  shown() {
    repeats=1 measure "$whole_run" "${@:2}" --memory "$memory" --direct-io
    row "$1" "$(figure "$seconds")" "$(figure "$(jq '.seconds.write // empty' stats.json)")" "$mib" \
      "$(figure "$(jq '.peak_scratch_bytes / 1e9' stats.json)")" "$(jq '.rounds | length' stats.json)"
  }
  edges() { generate "${shape[@]}" --binary; }
  heading "${shape[*]} at $memory" seconds "of them, writing rows" "peak MiB" "peak scratch, GB" rounds
  shown import import - --format binary -o graph --force < <(edges)
  shown pagerank pagerank graph ${iterations:+--iterations "$iterations"} -o ranks.tsv.zst
  shown wcc wcc graph -o components.tsv.zst
  # The commonest label among the first rows is a node of the largest component.
  source=$( (zstd -dc components.tsv.zst || true) | awk 'NR > 1 && ++seen[$2] > most { most = seen[$2]; label = $2 }
                                                         NR > 1000 { exit } END { print label }')
  shown "bfs --direction $direction" bfs graph --source "$source" --direction "$direction" -o hops.tsv.zst
  if [[ -n $iterations ]]; then
    before=before.tsv.zst
    "$graphmill" pagerank graph --iterations $((iterations - 1)) -o $before --quiet
  fi
  echo && "$graphmill" info graph --json | jq -r '"\(.edges) edges, stored in \(.bytes) bytes"'
  "$build/graphmill_certify" "${shape[1]}" <(edges) <(edges) <(zstd -dc $before) <(zstd -dc ranks.tsv.zst) \
    <(zstd -dc hops.tsv.zst) "$direction" <(zstd -dc components.tsv.zst)
  rm -rf graph ./*.tsv.zst
}

# The last nodes that there can be each point to the next and to node 1, and all others have no edges.
most_nodes() {
  local nodes=$(((1 << (scale + 8 < 32 ? scale + 8 : 32)) - 2)) last=2000 import_seconds
  awk -v n=$nodes -v k=$last 'BEGIN { printf "%%%%MatrixMarket matrix coordinate pattern general\n%.0f %.0f %d\n", n, n, 2 * k
    for (i = 0; i < k; ++i) printf "%.0f %.0f\n%.0f 1\n", n - i, n - (i + 1) % k, n - i }' >most.mtx
  repeats=1 measure_import most.mtx graph 64M
  import_seconds=$seconds
  repeats=1 measure "$whole_run" pagerank graph --iterations 1 --top 1 -o result.tsv --memory 64M
  # Ranks are whole multiples of 2^-62, and each of the shares is rounded down.
  awk -v n=$nodes -v k=$last 'END { exact = (0.85 * k / 2 + 0.15 + 0.85 * (n - k) / n) / n; off = $2 - exact
    printf "\nWith %.0f nodes, the hub has rank %s, and its equation gives %.17g.\n", n, $2, exact
    exit $1 != 1 || off * off > (2 * k / 2 ^ 62) ^ 2 }' result.tsv
  echo "The import took $(figure "$import_seconds") s, and the round $(figure "$seconds") s and $mib MiB."
  rm -rf graph most.mtx result.tsv
}

part_billions() {
  past_memory 64M both 3 uniform $((scale + 6)) --edge-factor 1
  past_memory 256M out '' web $((scale + 4))
  most_nodes
}
