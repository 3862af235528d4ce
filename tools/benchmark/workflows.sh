# Sourced by benchmark.sh: the steps before and after an analysis, each beside the plain work that it adds to.
# shellcheck shell=bash

# versus LABEL BASE_LABEL BASE_SECONDS
versus() { row "$1" "$(figure "$seconds")" "$mib" "$2" "$(figure "$3")" "$(ratio "$seconds" "$3")"; }

part_workflows() {
  local text base thresholds=() threshold
  text=$(text_of rmat "$scale" --weights)
  heading "rmat $scale with weights, at 64M" seconds "peak MiB" beside "its seconds" "ours over its"
  measure_import "$text" graph 64M
  base=$seconds
  "$graphmill" degree graph -o degrees.tsv --quiet
  awk 'NR > 1 { print $1 "\t" int($1 / 4) }' degrees.tsv >map.tsv
  measure_import graph derived 64M --map map.tsv
  versus "\`import --map\`" "the import" "$base"
  measure_import graph derived 64M --where 'weight >= 128'
  versus "\`import --where\`" "the import" "$base"
  rm -rf derived

  measure "$whole_run" wcc graph --threshold 125 -o result.tsv --memory 64M
  base=$seconds
  for threshold in {25..225..25}; do thresholds+=(--threshold "$threshold"); done
  measure "$whole_run" wcc graph "${thresholds[@]}" -o result.tsv --memory 64M
  versus "\`wcc\` at nine thresholds" one "$base"

  measure .seconds.write pagerank graph --iterations 1 -o result.tsv --memory 64M
  base=$seconds
  measure "$whole_run - ($all_rounds)" pagerank graph --iterations 1 --with degrees.tsv --sort -o result.tsv --memory 64M
  versus "rows \`--with\` a table, and \`--sort\`" "plain rows" "$base"

  measure "$but_rows" bfs graph --source "$(first_source "$text")" -o result.tsv --memory 64M
  base=$seconds
  tail -n +2 degrees.tsv | cut -f 1 | shuf -r -n 2000 --random-source "$text" | paste - - >pairs.tsv
  measure "$whole_run" bfs graph --pairs pairs.tsv -o result.tsv --memory 64M
  versus "\`bfs --pairs\`, of 1,000" "one search" "$base"
  rm -rf graph ./*.tsv
}
