# Sourced by benchmark.sh: the analyses that prepare a graph for learning, beside programs that hold it in memory.
# shellcheck shell=bash

# take_arrays SHAPE SIZE [OPTION]...: imports it as `graph`, exports that to `arrays`, and sets `name`.
take_arrays() {
  name=$*
  rm -rf graph
  need graph "$@"
  "$graphmill" export graph --csr arrays --quiet
}

# learn ANALYSIS [OPTION]...: a run at 64M, into result.tsv. Deriving views is left out, as the peers' loading is.
learn() { measure "$but_views" "$1" graph "${@:2}" -o result.tsv --memory 64M; }

# beside LABEL PEER SECONDS [REMARK]
beside() { row "$1, $name" "$(figure "$seconds")" "$mib" "$2" "$(figure "$3")" "$(ratio "$seconds" "$3")${4:-}"; }

python_peer() { /usr/bin/python3 "$root/tools/benchmark/learning.py" "$1" arrays result.tsv; }

partition_beside_metis() {
  local theirs cut
  learn partition --parts 16
  theirs=$(python_peer partition)
  cut=$(ratio "$(jq .summary.cut_edges stats.json)" "${theirs#* }")
  beside "\`partition --parts 16\`" METIS "${theirs% *}" "; the cut, $cut"
}

part_learning() {
  local size=$((scale - 2)) name theirs
  heading "at 64M" seconds "peak MiB" beside "its seconds" "ours over its"
  take_arrays web "$size"
  partition_beside_metis
  learn toposort --condense
  theirs=$(python_peer toposort)
  beside "\`toposort --condense\`" igraph "$theirs"
  take_arrays groups "$size"
  partition_beside_metis
  learn similar
  theirs=$(python_peer similar)
  beside "\`similar\`" "SciPy's products" "$theirs"
  take_arrays grid "$(side_at "$size")" --shuffle
  partition_beside_metis
  take_arrays uniform "$size" --edge-factor 1
  learn bridges
  theirs=$(python_peer bridges)
  beside "\`bridges\`" igraph "$theirs"

  take_arrays rmat "$size"
  "$graphmill" degree graph -o result.tsv --quiet
  python_peer degree >/dev/null
  learn walks --per-node 1 --length 41
  theirs=$("$build/graphmill_walker" arrays 41 result.tsv)
  beside "\`walks\` of 40 steps" "a plain walker" "$theirs"
  measure_round graph 64M
  theirs=$seconds
  measure "$a_round" hits graph --iterations "$rounds" -o result.tsv --memory 64M
  beside "an iteration of \`hits\`" "a PageRank round" "$theirs"

  take_arrays rmat "$scale"
  measure "$whole_run" export graph -o edges.parquet --memory 64M
  theirs=$seconds
  measure "$whole_run" export graph --csr arrays --memory 64M
  beside "\`export --csr\`" "\`export\` to Parquet" "$theirs"
  rm -rf graph arrays edges.parquet result.tsv pagerank.tsv
}
