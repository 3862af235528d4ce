# Sourced by benchmark.sh: graphmill at a small cap and a large one, beside programs that hold the graph in memory.
# shellcheck shell=bash

readonly but_rows_and_views="$but_views - .seconds.write"

# at_both_caps FILTER ANALYSIS [OPTION]...: sets `ours` to the seconds and MiB at 64M and at 2G. The rows must be the same.
at_both_caps() {
  ours=()
  for memory in 64M 2G; do
    measure "$1" "$2" graph "${@:3}" -o "$memory.tsv" --memory "$memory"
    ours+=("$seconds" "$mib")
  done
  cmp 64M.tsv 2G.tsv
  mv 2G.tsv result.tsv
}

# beside_peer LABEL PEER "SECONDS [MIB]"
beside_peer() {
  local theirs peak times=-
  read -r theirs peak <<<"$3"
  [[ -z $theirs ]] || times="$(ratio "${ours[0]}" "$theirs"); $(ratio "${ours[2]}" "$theirs")"
  row "$1" "$name" "$(figure "${ours[0]}") (${ours[1]})" "$(figure "${ours[2]}") (${ours[3]})" \
    "$2 $(figure "$theirs")${peak:+ ($peak)}" "$times"
}

# take_for_gap SHAPE SIZE [OPTION]...: imports it as `graph`, and sets `name` and `source`.
take_for_gap() {
  local text
  name=$* text=$(text_of "$@") source=5
  [[ $1 == web ]] || source=$(first_source "$text")
  repeats=1 measure_import "$text" graph 64M
  row "\`import\`" "$name" "$(figure "$seconds") ($mib)" - - -
  gap_prepare "$text"
}

beside_gap_on() {
  take_for_gap "$1" "$scale"
  at_both_caps "$a_round" pagerank --iterations "$rounds"
  beside_peer "a PageRank round" GAP "$(gap_seconds pr_spmv -i "$rounds" -t 0)"
  at_both_caps "$but_rows" pagerank
  beside_peer "\`pagerank\` to 1e-8" GAP "$(gap_seconds pr -t 1e-8 -i 200)"
  at_both_caps "$but_rows" wcc
  beside_peer "\`wcc\`" GAP "$(gap_seconds cc)"
  beside_gap_bfs "\`bfs\`"
}

beside_gap_bfs() {
  at_both_caps "$but_rows" bfs --source "$source"
  beside_peer "$1" GAP "$(gap_seconds bfs -r "$source")"
}

beside_gap_on_road() {
  local first
  take_for_gap grid "$(side_at "$scale")" --weights --shuffle
  for memory in 64M 2G; do
    rm -rf fresh && cp -r graph fresh
    repeats=1 measure "$but_rows" bfs fresh --source "$source" -o result.tsv --memory "$memory"
    first+=" $seconds $mib"
    [[ $memory != 64M ]] || mv fresh clustered
  done
  rm -rf fresh graph && mv clustered graph
  read -ra ours <<<"$first"
  beside_peer "the first \`bfs\`, once" GAP "$(gap_seconds bfs -r "$source")"
  beside_gap_bfs "a later \`bfs\`"
  at_both_caps "$but_rows" sssp --source "$source"
  beside_peer "\`sssp\`" GAP "$(gap_seconds sssp -r "$source" -d 256)"
}

# peak_of FILTER COMMAND...: the median of what an awk program takes from its output, and then its peak in MiB.
peak_of() {
  env time -f %M -o rss "${@:2}" >peer.log
  echo "$(awk "$1" peer.log | median) $(($(<rss) / 1024))"
}

# shellcheck disable=SC2016  # the variables are awk's
part_ram() {
  local name source ours memory theirs='' size=$((scale - 2))
  heading work graph "seconds (MiB) at 64M" "at 2G" peer "ours over its"
  beside_gap_on rmat
  "$graphmill" bfs graph --source "$source" --direction in --top 1 --quiet >/dev/null
  beside_gap_bfs "\`bfs\` with the reversed view"
  beside_gap_on web
  beside_gap_on_road

  take_arrays rmat "$size"
  at_both_caps "$but_rows_and_views" kcore
  python_peer gbbs >/dev/null
  [[ -z $gbbs ]] || theirs=$(peak_of '/Running Time/ { print $4 }' "$gbbs" -s -b -rounds "$repeats" peer.bin)
  beside_peer "\`kcore\`" GBBS "$theirs"

  take_arrays web "$size"
  at_both_caps "$but_rows_and_views" scc
  theirs=$(for ((run = 0; run < repeats; ++run)); do python_peer scc; done | median)
  beside_peer "\`scc\`" SciPy "$theirs"

  take_arrays groups "$size"
  repeats=1 at_both_caps "$but_rows_and_views" leiden
  theirs='' name+=", to $(figure "$(jq .summary.modularity stats.json)")"
  if [[ -n $gve ]]; then
    "$graphmill" export graph -o peer.mtx --quiet 2>/dev/null
    theirs=$(peak_of '/leidenStatic/ { print substr($1, 2) / 1000 }' "$gve" peer.mtx)
    name+=" against $(figure "$(awk '/leidenStatic/ { print $(NF - 4) }' peer.log)")"
  fi
  beside_peer "\`leiden\`, once" GVE-Leiden "$theirs"
  rm -rf graph arrays peer.* ./*.tsv
}
